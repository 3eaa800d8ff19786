// Dictionary: a list of pairs whose keys match by `equal`.
//
// That is a search from the front, but for most keys the PairTable finds the same pair at once. A mutable
// number or String is stored as the value that it has at the time.

#include "engine/library/index.hpp"
#include "engine/library/natives.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/library/operands.hpp"
#include "grammars/elena/library/pair_table.hpp"

namespace xeval::core::elena {
namespace {

PairTable* make_with_default(Runtime& runtime, Class& klass, Value fallback) {
  return runtime.heap.make<PairTable>(&klass, fallback);
}
PairTable* make_dictionary(Runtime& runtime, Class& klass) {
  return make_with_default(runtime, klass, Value::nil());
}

std::size_t count_pairs(const PairTable& table) { return table.size(); }
Value default_of(const PairTable& table) { return table.fallback; }

Result value_at(Leaf& leaf, PairTable& table, Value key) {
  const PairTable::Slot* slot = table.find(leaf.language<Elena>(), key);
  if (slot == nullptr) return leaf.forward("$getBySearch", &table, {key});
  return slot->is_free() ? table.fallback : table.value_in(*slot);
}

Result set_value(Leaf& leaf, PairTable& table, Value key, Value value) {
  PairTable::Slot* slot = table.find(leaf.language<Elena>(), key);
  if (slot == nullptr) return leaf.forward("$setBySearch", &table, {key, value});
  if (slot->is_free()) {
    table.add_new(leaf.language<Elena>(), key, value);
  } else {
    table.store_in(*slot, value);
  }
  return &table;
}

Result remove_key(Leaf& leaf, PairTable& table, Value key) {
  const PairTable::Slot* slot = table.find(leaf.language<Elena>(), key);
  if (slot == nullptr) return leaf.forward("$removeBySearch", &table, {key});
  if (!slot->is_free()) table.remove(leaf.language<Elena>(), *slot);
  return &table;
}

PairTable* append_value(Leaf& leaf, PairTable& table, Value key, Value value) {
  table.append(leaf.language<Elena>(), key, value);
  return &table;
}

PairTable* append_pair(Leaf& leaf, PairTable& table, Value pair) {
  table.append_pair(leaf.language<Elena>(), pair);
  return &table;
}

Result pair_at(Leaf& leaf, PairTable& table, Index index) {
  if (!position_of(index, table.size())) return refuse_index(leaf, index);
  return table.pair_at(leaf.language<Elena>(), index);
}

Result replace_pair(Leaf& leaf, PairTable& table, Index index, Value pair) {
  if (!position_of(index, table.size())) return refuse_index(leaf, index);
  table.replace_at(leaf.language<Elena>(), index, pair);
  return &table;
}

Result remove_pair(Leaf& leaf, PairTable& table, Index index) {
  if (!position_of(index, table.size())) return refuse_index(leaf, index);
  table.remove_at(leaf.language<Elena>(), index);
  return &table;
}

PairTable* remove_all(PairTable& table) {
  table.clear();
  return &table;
}

constexpr Method dictionary_constructors[] = {
    natives::repeatable(method<make_dictionary>("new")),
    natives::repeatable(method<make_with_default>("new&default")),
};

constexpr Method dictionary_methods[] = {
    dispatches_as("enumerable"),
    natives::repeatable(method<value_at>("getAt&key")),
    natives::repeatable(method<set_value>("set&key&value")),
    natives::repeatable(method<remove_key>("remove&key")),
    natives::repeatable(method<append_value>("append&key&value")),
    natives::repeatable(method<append_pair>("append")),
    natives::repeatable(method<pair_at>(protocol::get_index)),
    natives::repeatable(method<replace_pair>(protocol::set_index)),
    natives::repeatable(method<remove_pair>("remove&index")),
    method<remove_all>("clear"),
    method<count_pairs>(protocol::size),
    method<count_pairs>(hidden::enumerator),
    method<default_of>("$default"),
    script("$search", 1, R"($search:key [
        #var i := 0.
        #loop (i < $self length) ? [ key == $self@i key ? [ ^ i. ]. i := i + 1. ].
        ^ nil.
      ])"),
    script("$getBySearch", 1, R"($getBySearch:key [
        #var i := $self $search:key.
        ^ nil == i ? [ $self $default ] ! [ $self@i value ].
      ])"),
    script("$setBySearch", 2, R"($setBySearch:key:value [
        #var i := $self $search:key.
        nil == i ? [ $self append &key:key &value:value ] ! [ $self@i set &value:value ].
      ])"),
    script("$removeBySearch", 1, R"($removeBySearch:key [
        #var i := $self $search:key.
        nil == i ! [ $self remove &index:i ].
      ])"),
    script("First", 0, "First = $self@0."),
    script("enumerator", 0, "enumerator = $Indexer($self, -1)."),
    script(protocol::text, 0, "literal = $self $joined."),
    script("$items", 0, R"($items [
        #var items := List new.
        control foreach:$self &do: pair [ items += (List new += pair key += pair value) ].
        ^ items.
      ])"),
};

constexpr Method pair_methods[] = {
    script("key", 0, "key = theKey."),
    script("value", 0, "value = theValue."),
    script("set&value", 1, "set &value:value [ theValue := value. ]"),
    script(protocol::text, 0, R"(literal = (TextBuffer new << theKey << ":" << theValue) literal.)"),
};

constexpr Entry entries[] = {
    {.space = "system'collections",
     .name = "Dictionary",
     .form = Form::opaque,
     .methods = {dictionary_methods},
     .constructors = dictionary_constructors},
    {.space = "system'collections", .name = "$Pair", .fields = "theKey theValue", .methods = {pair_methods}},
};

}  // namespace

constinit const Entries dictionary_entries = entries;

}  // namespace xeval::core::elena
