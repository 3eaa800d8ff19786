// Dictionary: a list of pairs whose keys match by `equal`.
//
// That is a search from the front. But while every key is a value that cannot change, and so is the key
// that is sought, a hash index finds the same pair at once.

#include "engine/library/number/convert.hpp"
#include "engine/text/utf8.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/library/operands.hpp"
#include "grammars/elena/library/reflection.hpp"

namespace xeval::core::elena {
namespace {

enum DictionaryField : std::uint8_t { pairs_field, index_field, default_field };
enum PairField : std::uint8_t { key_field, value_field };

/// From each key to the position of its first pair. It covers the pairs before `covered`.
struct KeyIndex : Payload {
  explicit KeyIndex(Table* positions) : positions(positions) {}
  void trace(Tracer& tracer) const { tracer.mark(positions); }

  Table* positions;
  std::size_t covered = 0;
  bool has_characters = false;
};

/// The one form of all the keys of its kind that equal this one; unset if only `equal` can tell.
Value hashable(Leaf& leaf, Value key) {
  if (key.is_double()) {
    if (number::is_nan(key)) return Value::unset();
    return number::is_whole(key) ? number::to_integer(leaf, key) : key;
  }
  if (!key.is_object() || key.is<String>() || number::is_integer(key)) return key;
  auto& elena = leaf.language<Elena>();
  const bool goes_by_identity = !responds_by_itself(elena, key, leaf.runtime().selector(protocol::equal, 1));
  return goes_by_identity && !may_be_plain(elena, key) ? key : Value::unset();
}

/// Extends the index over the pairs that are new. Returns false if it cannot cover one.
bool update(Leaf& leaf, KeyIndex& index, const List& pairs) {
  for (; index.covered < pairs.size(); ++index.covered) {
    leaf.work(1);
    const Value pair = pairs[index.covered];
    const Value key = is_library_name(pair, "$Pair") ? hashable(leaf, pair.as<Instance>().field(key_field))
                                                     : Value::unset();
    if (key.is_unset()) return false;
    index.has_characters = index.has_characters || key.is_character();
    if (index.positions->find(key) == nullptr) {
      index.positions->append(leaf.heap(), key, Value::integer(static_cast<std::int64_t>(index.covered)));
    }
  }
  return true;
}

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

/// The first pair with this key, or nil; unset if the pairs have to be searched.
Value find_pair(Leaf& leaf, const Instance& dictionary, Value sought) {
  Value& kept = dictionary.field(index_field);
  if (kept.is_nil()) kept = leaf.heap().make<KeyIndex>(leaf.runtime().classes.object, leaf.runtime().table());
  auto& index = kept.as<KeyIndex>();
  const auto& pairs = dictionary.field(pairs_field).as<List>();
  const Value key = hashable(leaf, unboxed(sought));
  if (key.is_unset() || !update(leaf, index, pairs)) return Value::unset();

  const auto position_of = [&](Value candidate) {
    const Table::Entry* entry = candidate.is_unset() ? nullptr : index.positions->find(candidate);
    return entry != nullptr ? entry->value.bits() : pairs.size();
  };
  std::size_t first = position_of(key);
  if (index.has_characters || key.is_character()) {
    for (const Value alias : aliases_of(leaf, unboxed(sought))) first = std::min(first, position_of(alias));
  }
  return first < pairs.size() ? pairs[first] : Value::nil();
}

Result value_at(Leaf& leaf, const Instance& dictionary, Value key) {
  const Value pair = find_pair(leaf, dictionary, key);
  if (pair.is_unset()) return leaf.forward("$getBySearch", &dictionary, {key});
  return pair.is_nil() ? dictionary.field(default_field) : pair.as<Instance>().field(value_field);
}

Result set_value(Leaf& leaf, const Instance& dictionary, Value key, Value value) {
  const Value pair = find_pair(leaf, dictionary, key);
  if (pair.is_unset()) return leaf.forward("$setBySearch", &dictionary, {key, value});
  if (pair.is_nil()) return leaf.forward("append&key&value", &dictionary, {key, value});
  pair.as<Instance>().field(value_field) = value;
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

}  // namespace

constinit const Entries dictionary_entries = entries;

}  // namespace xeval::core::elena
