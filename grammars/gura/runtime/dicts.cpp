// Finding, storing and ordering the keys of a dict.

#include "grammars/gura/runtime/dicts.hpp"

#include <fmt/core.h>

#include "engine/library/lists.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/sort.hpp"
#include "engine/library/string_search.hpp"
#include "grammars/gura/language.hpp"
#include "grammars/gura/runtime/comparison.hpp"
#include "grammars/gura/runtime/errors.hpp"
#include "grammars/gura/runtime/text.hpp"

namespace xeval::core::gura {
namespace {

[[noreturn]] void refuse_key(Runtime& runtime, std::string_view complaint, Value key) {
  StringBuilder text(runtime);
  append_simple(text, key);
  fail(runtime, ErrorType::key, fmt::format("{} '{}'", complaint, text.view()));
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

void store_at(Gura& gura, Table& dict, Value key, Value value, Repeat repeat) {
  Table::Entry* entry = find_key(gura, dict, key);
  if (entry == nullptr) return dict.append(gura.runtime().heap, uniform_key(gura, key), value);
  if (repeat == Repeat::is_refused) refuse_key(gura.runtime(), "duplicated key", key);
  if (repeat == Repeat::replaces) entry->value = value;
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

}  // namespace xeval::core::gura
