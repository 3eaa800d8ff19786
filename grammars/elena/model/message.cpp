#include "grammars/elena/model/message.hpp"

#include <algorithm>
#include <array>

#include "engine/interop/contract.hpp"

namespace xeval::core::elena {
namespace {

constexpr auto verbs = std::to_array<std::string_view>(
    {"new",     "get",        "set",     "eval",   "equal",  "notequal",   "less",       "greater",
     "notless", "notgreater", "and",     "or",     "xor",    "add",        "subtract",   "multiply",
     "divide",  "append",     "reduce",  "getAt",  "setAt",  "multiplyBy", "divideInto", "read",
     "write",   "do",         "stop",    "run",    "start",  "find",       "seek",       "retrieve",
     "rewind",  "exchange",   "indexOf", "insert", "delete", "clear",      "close",      "reset",
     "save",    "load",       "convert", "fill",   "shift",  "invert",     "validate",   "next",
     "raise",   "ifFailed"});

struct SharedName {
  std::string_view spelling;
  int count;
  std::string_view protocol;
};

constexpr auto shared_names = std::to_array<SharedName>({
    {"eval", any_count, protocol::call},
    {"add", 1, protocol::add},
    {"subtract", 1, protocol::subtract},
    {"multiply", 1, protocol::multiply},
    {"divide", 1, protocol::divide},
    {"equal", 1, protocol::equal},
    {"less", 1, protocol::less},
    {"greater", 1, protocol::greater},
    {"notgreater", 1, protocol::less_equal},
    {"notless", 1, protocol::greater_equal},
    {"getAt", 1, protocol::get_index},
    {"setAt", 2, protocol::set_index},
    {"literal", 0, protocol::text},
    {"length", 0, protocol::size},
    {"negative", 0, protocol::negate},
    {"bool", 0, protocol::truth},
    {"$iterate", 0, protocol::iterate},
    {"$next", 1, protocol::next},
});

constexpr std::string_view open_mark = "&:";

std::optional<std::string_view> as_verb(std::string_view word) {
  const auto* verb = std::find(verbs.begin(), verbs.end(), word == "evaluate" ? "eval" : word);
  return verb == verbs.end() ? std::nullopt : std::optional(*verb);
}

std::string_view first_word_of(std::string_view words) { return words.substr(0, words.find('&')); }

}  // namespace

MessageName MessageName::start(std::string_view first_word, bool is_alone) {
  if (const auto verb = as_verb(first_word)) return {*verb};
  return {is_alone ? "get" : "eval", std::string(first_word)};
}

MessageName MessageName::of(const Selector& selector) {
  std::string_view spelling = spelling_of(selector);
  const bool is_open = spelling.ends_with(open_mark);
  if (is_open) spelling.remove_suffix(open_mark.size());

  const std::string_view first = first_word_of(spelling);
  MessageName name = start(first, selector.arity == 0 && first == spelling);
  if (first != spelling) name.add_subject(spelling.substr(first.size() + 1));
  name.count = selector.arity - (is_open ? 1 : 0);
  name.is_open = is_open;
  return name;
}

void MessageName::add_subject(std::string_view subject) {
  if (!signature.empty()) signature += '&';
  signature += subject;
}

std::string MessageName::shortest_spelling() const {
  if (is_generic()) return std::string(verb);
  const std::string_view first = first_word_of(signature);
  const bool is_alone = count == 0 && !is_open && first == signature;
  const bool is_verb_implied = !as_verb(first) && verb == (is_alone ? "get" : "eval");
  return is_verb_implied ? signature : std::string(verb) + '&' + signature;
}

Selector* MessageName::selector(Runtime& runtime) const {
  std::string spelling = shortest_spelling();
  if (is_open) return runtime.selector(spelling.append(open_mark), count + 1);
  for (const SharedName& shared : shared_names) {
    if (shared.spelling == spelling && (shared.count == count || shared.count == any_count)) {
      return runtime.selector(shared.protocol, count);
    }
  }
  return runtime.selector(spelling, count);
}

std::string MessageName::text() const {
  std::string text(verb);
  if (!is_generic()) text += '&';
  bool is_in_mark = false;
  for (const char byte : signature) {
    is_in_mark = byte == module_mark || (is_in_mark && byte != '&');
    if (!is_in_mark) text += byte;
  }
  return count == any_count ? text : text + '(' + std::to_string(count) + (is_open ? ",)" : ")");
}

std::string_view spelling_of(const Selector& selector) {
  for (const SharedName& shared : shared_names) {
    if (shared.protocol == selector.text()) return shared.spelling;
  }
  return selector.text();
}

Selector* generic_selector(Runtime& runtime, std::string_view verb, int count) {
  return MessageName{.verb = verb, .count = count}.selector(runtime);
}

}  // namespace xeval::core::elena
