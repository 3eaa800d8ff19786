// Dictionary: a list of pairs whose keys match by `equal`.
//
// That is a search from the front. But while every key is a value that cannot change, and so is the key
// that is sought, a hash index finds the same pair at once. Until a program asks for a pair, there are
// none: the index holds the values themselves.

#include "engine/text/utf8.hpp"
#include "grammars/elena/library/key_index.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/library/operands.hpp"

namespace xeval::core::elena {
namespace {

enum DictionaryField : std::uint8_t { pairs_field, index_field, default_field };
enum PairField : std::uint8_t { key_field, value_field };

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

/// An equal string that another dictionary already has, if one is at hand. Records with the same few keys
/// then take less memory, and the keys stay in the processor's cache.
Value shared(Leaf& leaf, Value key) {
  constexpr std::size_t longest = 32;
  constexpr std::size_t remembered = 4096;
  if (!key.is<String>() || key.as<String>().view().size() > longest) return key;
  List& recent = leaf.language<Elena>().recent_keys();
  if (recent.empty()) recent.resize(leaf.heap(), remembered);
  Value& known = recent[key.as<String>().hash() % remembered];
  if (!Table::same_key(known, key)) known = key;
  return known;
}

bool has_pairs(const Instance& dictionary) { return !dictionary.field(pairs_field).is_nil(); }

std::size_t size_of(const Instance& dictionary) {
  if (has_pairs(dictionary)) return dictionary.field(pairs_field).as<List>().size();
  const Value index = dictionary.field(index_field);
  return index.is_nil() ? 0 : index.as<KeyIndex>().size();
}

Value length(Leaf& /*leaf*/, const Instance& dictionary) {
  return Value::integer(static_cast<std::int64_t>(size_of(dictionary)));
}

Value pairs_of(Leaf& leaf, const Instance& dictionary) {
  if (has_pairs(dictionary)) return dictionary.field(pairs_field);
  List* pairs = leaf.runtime().list();
  pairs->resize(leaf.heap(), size_of(dictionary));
  if (const Value index = dictionary.field(index_field); !index.is_nil()) {
    for (const KeyIndex::Slot& slot : index.as<KeyIndex>().slots()) {
      leaf.work(1);
      if (slot.is_free()) continue;
      (*pairs)[slot.position()] =
          leaf.runtime().instance(&pair_class(leaf), std::array{slot.key(), slot.held()});
    }
  }
  dictionary.field(index_field) = Value::nil();
  return dictionary.field(pairs_field) = pairs;
}

/// Brings the index up to date with pairs that were added at the end. Fails if a key is not hashable.
bool index_pairs(Leaf& leaf, const Instance& dictionary) {
  const auto& pairs = dictionary.field(pairs_field).as<List>();
  for (;;) {
    KeyIndex& index = KeyIndex::with_room(leaf, dictionary.field(index_field));
    if (index.size() == pairs.size()) return true;
    leaf.work(1);
    auto* pair = pairs[index.size()].to<Instance>();
    if (pair == nullptr || pair->klass != &pair_class(leaf)) return false;
    const Value key = hashable(leaf, pair->field(key_field));
    if (key.is_unset()) return false;
    index.add(key, pair);
  }
}

/// The slot of the first key that equals this one, or a free slot; null if the pairs have to be searched.
KeyIndex::Slot* find_slot(Leaf& leaf, const Instance& dictionary, Value sought) {
  const Value key = sought.is<String>() ? sought : hashable(leaf, unboxed(sought));
  if (key.is_unset() || (has_pairs(dictionary) && !index_pairs(leaf, dictionary))) return nullptr;
  Value& holder = dictionary.field(index_field);
  const KeyIndex& index = holder.is_nil() ? KeyIndex::with_room(leaf, holder) : holder.as<KeyIndex>();

  KeyIndex::Slot* first = &index.find(key);
  if (index.has_characters() || key.is_character()) {
    for (const Value alias : aliases_of(leaf, unboxed(sought))) {
      if (alias.is_unset()) continue;
      KeyIndex::Slot& other = index.find(alias);
      if (!other.is_free() && (first->is_free() || other.position() < first->position())) first = &other;
    }
  }
  return first;
}

Value& value_of_pair(const KeyIndex::Slot& slot) { return slot.held().as<Instance>().field(value_field); }

Result value_at(Leaf& leaf, const Instance& dictionary, Value key) {
  KeyIndex::Slot* slot = find_slot(leaf, dictionary, key);
  if (slot == nullptr) return leaf.forward("$getBySearch", &dictionary, {key});
  if (slot->is_free()) return dictionary.field(default_field);
  return has_pairs(dictionary) ? value_of_pair(*slot) : slot->held();
}

Result set_value(Leaf& leaf, const Instance& dictionary, Value key, Value value) {
  KeyIndex::Slot* slot = find_slot(leaf, dictionary, key);
  if (slot == nullptr) return leaf.forward("$setBySearch", &dictionary, {key, value});
  if (!slot->is_free() && has_pairs(dictionary)) {
    value_of_pair(*slot) = value;
  } else if (!slot->is_free()) {
    slot->hold(value);
  } else if (!has_pairs(dictionary) && hashable(leaf, key).identical(key)) {
    KeyIndex::with_room(leaf, dictionary.field(index_field)).add(shared(leaf, key), value);
  } else {
    const Instance* added = leaf.runtime().instance(&pair_class(leaf), std::array{key, value});
    pairs_of(leaf, dictionary).as<List>().push(leaf.heap(), added);
  }
  return &dictionary;
}

constexpr Method dictionary_constructors[] = {
    script("new", 0, "new [ ]"),
    script("new&default", 1, "new &default:value [ theDefault := value. ]"),
};

constexpr Method dictionary_methods[] = {
    dispatches_as("enumerable"),
    method<value_at>("getAt&key"),
    method<set_value>("set&key&value"),
    method<pairs_of>("$pairs"),
    script("$search", 1,
           "$search:key = control foreach:($self $pairs) &do: pair [ key == pair key ? [ #break pair. ] ]."),
    script("$getBySearch", 1, R"($getBySearch:key [
        #var pair := $self $search:key.
        ^ nil == pair ? [ theDefault ] ! [ pair value ].
      ])"),
    script("$setBySearch", 2, R"($setBySearch:key:value [
        #var pair := $self $search:key.
        nil == pair ? [ ($self $pairs) += $Pair(key, value) ] ! [ pair set &value:value ].
      ])"),
    script("append&key&value", 2, "append &key:key &value:value [ ($self $pairs) += $Pair(key, value). ]"),
    script("append", 1, "append:pair [ ($self $pairs) += pair. ]"),
    method<length>(protocol::size),
    script(protocol::get_index, 1, "getAt:index = ($self $pairs)@index."),
    script(protocol::set_index, 2,
           "setAt:index:pair [ #var pairs := $self $pairs. pairs@index := pair. theIndex := nil. ]"),
    script("First", 0, "First = ($self $pairs) First."),
    script("remove&index", 1, "remove &index:index [ ($self $pairs) remove &index:index. theIndex := nil. ]"),
    script("clear", 0, "clear [ thePairs := nil. theIndex := nil. ]"),
    script("enumerator", 0, "enumerator = $Indexer($self, -1)."),
    script(protocol::text, 0, "literal = ($self $pairs) literal."),
    script("$items", 0, R"($items [
        #var items := List new.
        control foreach:($self $pairs) &do: pair [ items += (List new += pair key += pair value) ].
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
