// Dictionary: a list of pairs whose keys match by `equal`.
//
// That is a search from the front. But while every key is a value that cannot change, and so is the key
// that is sought, a hash index finds the same pair at once.

#include "engine/text/utf8.hpp"
#include "grammars/elena/library/key_index.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/library/operands.hpp"

namespace xeval::core::elena {
namespace {

enum DictionaryField : std::uint8_t { pairs_field, index_field, default_field };

Class& pair_class(Leaf& leaf);

/// A character equals both its code and the string of it, so a key may have two aliases. Unset is none.
std::array<Value, 2> aliases_of(Runtime& runtime, Value key) {
  std::array<Value, 2> aliases{Value::unset(), Value::unset()};
  if (key.is_character())
    aliases = {Value::integer(key.as_character()), runtime.string_of(key.as_character())};
  if (key.is_int() && utf8::is_scalar(key.as_int()))
    aliases[0] = Value::character(static_cast<char32_t>(key.as_int()));
  if (key.is<String>() && key.as<String>().length() == 1)
    aliases[0] = Value::character(key.as<String>().at(0));
  return aliases;
}

KeyIndex* index_of(Leaf& leaf, const Instance& dictionary) {
  Value& holder = dictionary.field(index_field);
  const auto& pairs = dictionary.field(pairs_field).as<List>();
  if (!holder.is_nil() && holder.as<KeyIndex>().covers(pairs)) return &holder.as<KeyIndex>();
  return KeyIndex::update(leaf, holder, pairs, pair_class(leaf));
}

/// The first pair with this key, or nil; unset if the pairs have to be searched.
Value find_pair(Leaf& leaf, const Instance& dictionary, Value sought) {
  const Value key = hashable(leaf, unboxed(sought));
  const KeyIndex* index = key.is_unset() ? nullptr : index_of(leaf, dictionary);
  if (index == nullptr) return Value::unset();

  KeyIndex::Slot first = index->find(leaf, key);
  if (index->has_characters() || key.is_character()) {
    for (const Value alias : aliases_of(leaf, unboxed(sought))) {
      const KeyIndex::Slot other = alias.is_unset() ? KeyIndex::Slot() : index->find(leaf, alias);
      if (other.pair != nullptr && (first.pair == nullptr || other.position < first.position)) first = other;
    }
  }
  return first.pair != nullptr ? first.pair : Value::nil();
}

Result value_at(Leaf& leaf, const Instance& dictionary, Value key) {
  const Value pair = find_pair(leaf, dictionary, key);
  if (pair.is_unset()) return leaf.forward("$getBySearch", &dictionary, {key});
  return pair.is_nil() ? dictionary.field(default_field) : pair.as<Instance>().field(value_field);
}

Result set_value(Leaf& leaf, const Instance& dictionary, Value key, Value value) {
  const Value pair = find_pair(leaf, dictionary, key);
  if (pair.is_unset()) return leaf.forward("$setBySearch", &dictionary, {key, value});
  if (pair.is_nil()) {
    const Instance* added = leaf.runtime().instance(&pair_class(leaf), std::array{key, value});
    dictionary.field(pairs_field).as<List>().push(leaf.heap(), added);
    index_of(leaf, dictionary);  // Now, while the pair is in the processor's cache.
  } else {
    pair.as<Instance>().field(value_field) = value;
  }
  return &dictionary;
}

constexpr Method dictionary_constructors[] = {
    script("new", 0, "new [ thePairs := List new. ]"),
    script("new&default", 1, "new &default:value [ thePairs := List new. theDefault := value. ]"),
};

constexpr Method dictionary_methods[] = {
    dispatches_as("enumerable"),
    method<value_at>("getAt&key"),
    method<set_value>("set&key&value"),
    script("$search", 1,
           "$search:key = control foreach:thePairs &do: pair [ key == pair key ? [ #break pair. ] ]."),
    script("$getBySearch", 1, R"($getBySearch:key [
        #var pair := $self $search:key.
        ^ nil == pair ? [ theDefault ] ! [ pair value ].
      ])"),
    script("$setBySearch", 2, R"($setBySearch:key:value [
        #var pair := $self $search:key.
        nil == pair ? [ thePairs += $Pair(key, value) ] ! [ pair set &value:value ].
      ])"),
    script("append&key&value", 2, "append &key:key &value:value [ thePairs += $Pair(key, value). ]"),
    script("append", 1, "append:pair [ thePairs += pair. ]"),
    script(protocol::size, 0, "length = thePairs length."),
    script(protocol::get_index, 1, "getAt:index = thePairs@index."),
    script(protocol::set_index, 2, "setAt:index:pair [ thePairs@index := pair. theIndex := nil. ]"),
    script("First", 0, "First = thePairs First."),
    script("remove&index", 1, "remove &index:index [ thePairs remove &index:index. theIndex := nil. ]"),
    script("clear", 0, "clear [ thePairs clear. theIndex := nil. ]"),
    script("enumerator", 0, "enumerator = $Indexer($self, -1)."),
    script(protocol::text, 0, "literal = thePairs literal."),
    script("$items", 0, R"($items [
        #var items := List new.
        control foreach:thePairs &do: pair [ items += (List new += pair key += pair value) ].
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
     .fields = "thePairs theIndex theDefault",
     .methods = {dictionary_methods},
     .constructors = dictionary_constructors},
    {.space = "system'collections", .name = "$Pair", .fields = "theKey theValue", .methods = {pair_methods}},
};

Class& pair_class(Leaf& leaf) { return leaf.language<Elena>().library(entries[1]).as<Class>(); }

}  // namespace

constinit const Entries dictionary_entries = entries;

}  // namespace xeval::core::elena
