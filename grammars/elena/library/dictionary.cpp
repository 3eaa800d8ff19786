// Dictionary: a list of pairs whose keys match by `equal`.
//
// That is a search from the front, but for most keys the PairTable finds the same pair at once. A mutable
// number or String is stored as the value that it has at the time.

#include "engine/library/index.hpp"
#include "engine/library/natives.hpp"
#include "engine/object/intrinsic.hpp"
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

Result has_key(Leaf& leaf, PairTable& table, Value key) {
  const PairTable::Slot* slot = table.find(leaf.language<Elena>(), key);
  return slot != nullptr ? Value::boolean(!slot->is_free()) : leaf.forward("$hasBySearch", &table, {key});
}

Result set_value(Leaf& leaf, PairTable& table, Value key, Value value) {
  PairTable::Slot* slot = table.find(leaf.language<Elena>(), key);
  if (slot == nullptr) return leaf.forward("$setBySearch", &table, {key, value});
  if (slot->is_free()) {
    table.add_new(leaf.language<Elena>(), *slot, key, value);
  } else {
    table.store_in(*slot, value);
  }
  return &table;
}

Result remove_key(Leaf& leaf, PairTable& table, Value key) {
  PairTable::Slot* slot = table.find(leaf.language<Elena>(), key);
  if (slot == nullptr) return leaf.forward("$removeBySearch", &table, {key});
  if (!slot->is_free()) table.remove(leaf.language<Elena>(), *slot);
  return &table;
}

PairTable* append_value(Leaf& leaf, PairTable& table, Value key, Value value) {
  auto& elena = leaf.language<Elena>();
  PairTable::Slot* slot = table.holds_values_in_index() ? table.find(elena, key) : nullptr;
  if (slot != nullptr && slot->is_free()) {
    table.add_new(elena, *slot, key, value);  // A new key needs no pair.
  } else {
    table.append(elena, key, value);
  }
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

Value position_by_hash(Leaf& leaf, PairTable& table, Value key) {
  const std::optional<std::size_t> position = table.position_by_hash(leaf.language<Elena>(), key);
  return position ? Value::integer(static_cast<std::int64_t>(*position)) : Value::nil();
}

std::size_t next_unhashed(Leaf& leaf, PairTable& table, Index from) {
  return table.next_unhashed(leaf.language<Elena>(), from);
}

/// An enumerator that stays with its pair, or just before the next, when pairs are removed.
class PairCursor : public Payload {
 public:
  explicit PairCursor(PairTable* table) : table(table) {}

  std::int64_t position(Runtime& runtime) const {
    return is_at_a_pair() ? static_cast<std::int64_t>(table->count_before(runtime, mark_.serial)) : outside_;
  }

  /// Unset where only its position can tell.
  Value pair() const { return table->pair_in_place(mark_); }

  bool move_to(Runtime& runtime, std::int64_t position) {
    const bool is_inside = position >= 0 && position < size();
    mark_ = is_inside ? table->mark_at(runtime, static_cast<std::size_t>(position)) : PairTable::Mark();
    outside_ = position;
    return is_inside;
  }

  bool advance(Elena& elena) {
    if (!is_at_a_pair()) return outside_ < size() && move_to(elena.runtime(), outside_ + 1);
    return table->advance(elena, mark_) || move_to(elena.runtime(), size());
  }

  void trace(Tracer& tracer) const { tracer.mark(table); }

  PairTable* table;

 private:
  std::int64_t size() const { return static_cast<std::int64_t>(table->size()); }
  bool is_at_a_pair() const { return mark_.serial >= 0; }

  PairTable::Mark mark_;
  std::int64_t outside_ = -1;  // Its position while it is at no pair.
};

PairCursor* make_cursor(Leaf& leaf, PairTable& table) {
  table.pairs(leaf.language<Elena>());
  return leaf.heap().make<PairCursor>(leaf.language<Elena>().cursor_class(), &table);
}

bool advance_cursor(Leaf& leaf, PairCursor& cursor) { return cursor.advance(leaf.language<Elena>()); }
std::int64_t cursor_position(Runtime& runtime, PairCursor& cursor) { return cursor.position(runtime); }
PairTable* table_of(PairCursor& cursor) { return cursor.table; }

PairCursor* move_cursor(Runtime& runtime, PairCursor& cursor, Index position) {
  cursor.move_to(runtime, position);
  return &cursor;
}

Result current_pair(Leaf& leaf, PairCursor& cursor) {
  if (const Value pair = cursor.pair(); !pair.is_unset()) return pair;
  return pair_at(leaf, *cursor.table, Index{cursor.position(leaf)});
}

constexpr Method cursor_methods[] = {
    natives::repeatable(method<advance_cursor>("next")),
    natives::repeatable(method<current_pair>("get")),
    natives::repeatable(method<cursor_position>("index")),
    natives::repeatable(method<move_cursor>("set&index")),
    method<table_of>("$table"),
    script("set", 1, "set:pair [ $self $table@($self index) := pair. ]"),
    script("reset", 0, "reset = $self set &index:-1."),
    script("available", 0, "available = $self index >= 0 && $self index < $self $table length."),
};

constexpr Method dictionary_constructors[] = {
    natives::repeatable(method<make_dictionary>("new")),
    natives::repeatable(method<make_with_default>("new&default")),
};

constexpr Method dictionary_methods[] = {
    dispatches_as("enumerable"),
    with_intrinsic(Intrinsic::keyed_item, natives::repeatable(method<value_at>("getAt&key"))),
    with_intrinsic(Intrinsic::keyed_has, natives::repeatable(method<has_key>("ifExist&key"))),
    with_intrinsic(Intrinsic::keyed_store, natives::repeatable(method<set_value>("set&key&value"))),
    natives::repeatable(method<remove_key>("remove&key")),
    natives::repeatable(method<append_value>("append&key&value")),
    natives::repeatable(method<append_pair>("append")),
    natives::repeatable(method<pair_at>(protocol::get_index)),
    natives::repeatable(method<replace_pair>(protocol::set_index)),
    with_intrinsic(Intrinsic::keyed_remove_first, natives::repeatable(method<remove_pair>("remove&index"))),
    method<remove_all>("clear"),
    with_intrinsic(Intrinsic::keyed_size, method<count_pairs>(protocol::size)),
    natives::repeatable(method<make_cursor>("enumerator")),
    natives::repeatable(method<make_cursor>(hidden::enumerator)),
    natives::repeatable(method<position_by_hash>("$positionByHash")),
    natives::repeatable(method<next_unhashed>("$nextUnhashed")),
    method<default_of>("$default"),
    script("$search", 1, R"($search:key [
        #var found := $self $positionByHash:key.
        nil == found ? [ ^ $self $searchAll:key. ].
        #var i := $self $nextUnhashed:0.
        #loop (i < found) ? [ key == $self@i key ? [ ^ i. ]. i := $self $nextUnhashed:(i + 1). ].
        ^ found < $self length ? [ found ].
      ])"),
    script("$searchAll", 1, R"($searchAll:key [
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
    script("$hasBySearch", 1, "$hasBySearch:key = nil != $self $search:key."),
    script("Keys", 0, "Keys = $self~enumerable select: pair [ pair key ]."),
    script("Values", 0, "Values = $self~enumerable select: pair [ pair value ]."),
    script("First", 0, "First = $self@0."),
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

}  // namespace

constinit const Entries dictionary_entries = {
    declare(Entry::klass, "system'collections'Dictionary", {dictionary_methods},
            {.form = Form::opaque, .constructors = dictionary_constructors}),
    declare(Entry::klass, "system'collections'$Pair", {pair_methods}, {.fields = "theKey theValue"}),
    declare(Entry::klass, "system'collections'$PairEnumerator", {cursor_methods}, {.form = Form::opaque}),
};

}  // namespace xeval::core::elena
