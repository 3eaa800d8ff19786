// The keys of dicts, and their methods.

#include "grammars/gura/runtime/dicts.hpp"

#include <fmt/core.h>

#include "engine/interop/contract.hpp"
#include "engine/library/lists.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/sort.hpp"
#include "engine/library/string_search.hpp"
#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/runtime/calls.hpp"
#include "grammars/gura/runtime/comparison.hpp"
#include "grammars/gura/runtime/iterator.hpp"
#include "grammars/gura/runtime/text.hpp"

namespace xeval::core::gura {
namespace {

/// What storing does where the key is there already.
enum class Repeat : std::uint8_t { replaces, is_ignored, is_refused };

[[noreturn]] void refuse_key(Runtime& runtime, std::string_view complaint, Value key) {
  StringBuilder text(runtime);
  append_simple(text, key);
  fail(runtime, ErrorType::key, fmt::format("{} '{}'", complaint, text.view()));
}

void store(Gura& gura, Table& dict, Value key, Value value, Repeat repeat) {
  Table::Entry* entry = find_key(gura, dict, key);
  if (entry == nullptr) return dict.append(gura.runtime().heap, uniform_key(gura, key), value);
  if (repeat == Repeat::is_refused) refuse_key(gura.runtime(), "duplicated key", key);
  if (repeat == Repeat::replaces) entry->value = value;
}

Repeat repeat_named(std::string_view name) {
  if (name == "strict") return Repeat::is_refused;
  return name == "timid" ? Repeat::is_ignored : Repeat::replaces;
}

Table* make_dict(Leaf& leaf, bool ignores_case) {
  return Table::make(leaf.heap(), gura_of(leaf).class_for(ignores_case ? Type::folded_dict : Type::dict));
}

/// The source is a dict, or a list of pairs or of keys and values in turn.
Table* fill(Leaf& leaf, Table& dict, Value source, const Symbol& mode) {
  Gura& gura = gura_of(leaf);
  const Repeat repeat = repeat_named(mode.text());
  if (type_of(gura, source) == Type::dict) source = lists::pairs(leaf, source.as<Table>());
  if (!source.is<List>()) fail(leaf, ErrorType::value, "a dict is made from a list or another dict");

  const List& items = source.as<List>();
  for (std::size_t index = 0; index < items.size(); ++index) {
    leaf.work(1);
    const auto* pair = items[index].to<List>();
    if (pair != nullptr ? pair->size() != 2 : index + 1 == items.size()) {
      fail(leaf, ErrorType::value, "unmatching key-value pair");
    }
    const Values entry = pair != nullptr ? pair->items() : items.items().subspan(index++, 2);
    store(gura, dict, entry[0], entry[1], repeat);
  }
  return &dict;
}

std::size_t size(const Table& dict) { return dict.size(); }
bool is_empty(const Table& dict) { return dict.empty(); }
bool has_key(Leaf& leaf, const Table& dict, Value key) {
  return find_key(gura_of(leaf), dict, key) != nullptr;
}
Value get_index(Leaf& leaf, const Table& dict, Value key) { return value_at(gura_of(leaf), dict, key); }

Value get(Leaf& leaf, const Table& dict, Value key, std::optional<Value> fallback) {
  if (has_attribute(leaf, "raise")) return get_index(leaf, dict, key);
  const Table::Entry* entry = find_key(gura_of(leaf), dict, key);
  return entry != nullptr ? entry->value : fallback.value_or(Value::nil());
}

Table* put(Leaf& leaf, Table& dict, Value key, Value value) {
  const Repeat lenient = has_attribute(leaf, "timid") ? Repeat::is_ignored : Repeat::replaces;
  store(gura_of(leaf), dict, key, value, has_attribute(leaf, "strict") ? Repeat::is_refused : lenient);
  return &dict;
}

void erase(Leaf& leaf, Table& dict, Value key) {
  if (const Table::Entry* entry = find_key(gura_of(leaf), dict, key)) dict.remove(entry->key);
}

void clear(Table& dict) { dict.clear(); }
Iterator* items(Leaf& leaf, const Table& dict) { return iterate(gura_of(leaf), &dict); }
Iterator* keys(Leaf& leaf, const Table& dict) {
  return iterate(gura_of(leaf), sorted_keys(gura_of(leaf), dict));
}

Iterator* values(Leaf& leaf, const Table& dict) {
  List* values = sorted_keys(gura_of(leaf), dict);
  for (Value& item : *values) item = dict.find(item)->value;
  return iterate(gura_of(leaf), values);
}

}  // namespace

Value uniform_key(Gura& gura, Value key) {
  if (key.is_int() || key.is<String>() || key.is<Symbol>()) return key;
  if (key.is_character()) return gura.runtime().string_of(key.as_character());
  if (type_of(gura, key) != Type::number) fail(gura.runtime(), ErrorType::key, "invalid value type for key");
  return number::is_whole(key) ? number::to_integer(gura.runtime(), key) : key;
}

Table::Entry* find_key(Gura& gura, const Table& dict, Value key) {
  key = uniform_key(gura, key);
  Table::Entry* exact = dict.find(key);
  if (exact != nullptr || dict.klass != gura.class_for(Type::folded_dict) || !key.is<String>()) return exact;
  for (Table::Entry& entry : dict.entries()) {
    gura.runtime().work(1);
    const auto* known = entry.key.to<String>();
    if (known != nullptr &&
        strings::equal(gura.runtime(), known->view(), key.as<String>().view(), strings::Case::folded)) {
      return &entry;
    }
  }
  return nullptr;
}

Value value_at(Gura& gura, const Table& dict, Value key) {
  const Table::Entry* entry = find_key(gura, dict, key);
  if (entry == nullptr) refuse_key(gura.runtime(), "dictionary doesn't have a key", key);
  return entry->value;
}

void store_at(Gura& gura, Table& dict, Value key, Value value) {
  store(gura, dict, key, value, Repeat::replaces);
}

List* sorted_keys(Gura& gura, const Table& dict) {
  Runtime& runtime = gura.runtime();
  List* keys = lists::keys(runtime, dict);
  if (lists::sort_plain(runtime, *keys)) return keys;
  const auto rank = [](Value key) { return key.is<String>() ? 2 : static_cast<int>(key.is<Symbol>()); };
  lists::sort(runtime, *keys, [&](Value left, Value right) {
    return rank(left) != rank(right) ? rank(left) < rank(right) : plain_order(runtime, left, right) < 0;
  });
  return keys;
}

List* sorted_pairs(Gura& gura, const Table& dict) {
  List* pairs = sorted_keys(gura, dict);
  for (Value& item : *pairs) item = gura.runtime().list(std::array{item, dict.find(item)->value});
  return pairs;
}

Methods dict_rows() {
  static constexpr std::array rows = {
      role_method<size>(protocol::size),
      role_method<items>(protocol::iterate),
      native_method<size>("len()"),
      native_method<is_empty>("isempty()"),
      native_method<clear>("clear()"),
      native_method<has_key>("haskey(key):map"),
      native_method<get>("get(key, default?):map:[raise]"),
      native_method<put>("put(key, value):map:reduce:[overwrite,strict,timid]"),
      native_method<erase>("erase(key):map"),
      native_method<keys>("keys():iterates"),
      native_method<values>("values():iterates"),
      native_method<items>("items():iterates"),
      in_gura(R"(append(elems?):[overwrite,strict,timid] {`block?} = {
        mode = if (__arg__.isset(`strict)) { `strict } elsif (__arg__.isset(`timid)) { `timid } else { `overwrite }
        if (elems) { __fill_dict(this, __list(elems), mode) }
        if (block) { __fill_dict(this, __elements(block), mode) }
        this
      })"),
  };
  return rows;
}

Methods dict_functions() {
  static constexpr std::array rows = {
      function<make_dict>("__new_dict"),
      function<fill>("__fill_dict"),
  };
  return rows;
}

}  // namespace xeval::core::gura
