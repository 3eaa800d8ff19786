// The whole expression, and literals.

#include <charconv>
#include <cmath>
#include <unordered_set>

#include "grammars/cel/lowering/lowering.hpp"

namespace xeval::cel {
namespace {

void append_utf8(std::string& text, std::uint32_t code) {
  const int more = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>(more == 0 ? code : 0xFF80U >> more | code >> (6 * more));
  for (int index = more - 1; index >= 0; --index)
    text += static_cast<char>(0x80 | (code >> (6 * index) & 0x3F));
}

/// Takes off the text what follows a backslash, and appends what it stands for. Else gives a complaint.
std::string_view take_escape(std::string_view& rest, bool is_bytes, std::string& text) {
  constexpr std::string_view letters = "abfnrtv\\?\"'`";
  const char letter = rest.front();
  if (const std::size_t index = letters.find(letter); index != std::string_view::npos) {
    text += "\a\b\f\n\r\t\v\\?\"'`"[index];
    rest.remove_prefix(1);
    return {};
  }

  const bool is_octal = letter >= '0' && letter <= '3';
  const std::size_t size = is_octal                         ? 3
                           : letter == 'x' || letter == 'X' ? 2
                           : letter == 'u'                  ? 4
                           : letter == 'U'                  ? 8
                                                            : 0;
  if (size == 0) return "there is no such escape; write a backslash twice, or use a raw string as in r'\\d'";
  if (is_bytes && size > 3) return "bytes cannot have a \\u or a \\U";
  const std::string_view digits = rest.substr(is_octal ? 0 : 1, size);
  std::uint32_t code = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), code, is_octal ? 8 : 16).ptr -
          digits.data() !=
      static_cast<std::ptrdiff_t>(size))
    return "this escape has too few digits";
  if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
    return "this escape is not a character of Unicode";

  is_bytes ? text.push_back(static_cast<char>(code)) : append_utf8(text, code);
  rest.remove_prefix(is_octal ? size : size + 1);
  return {};
}

}  // namespace

Node Lowering::program(Syntax syntax) {
  for (std::vector<Syntax> unseen{syntax}; !unseen.empty() && !calls_type_;) {
    const Syntax next = unseen.back();
    unseen.pop_back();
    calls_type_ = is_type_call(next);
    for (const Syntax part : next) unseen.push_back(part);
  }
  const Operand whole = lower(syntax);
  if (contract_ != nullptr) contract_->check_result(syntax.position(), whole.type.kind());
  return whole.node;
}

Lowering::Operand Lowering::lower(Syntax syntax) {
  switch (syntax.kind()) {
    case Kind::conditional: return conditional(syntax);
    case Kind::disjunction: return logic(syntax, true);
    case Kind::conjunction: return logic(syntax, false);
    case Kind::operations: return operations(syntax);
    case Kind::negation:
    case Kind::negative: return prefixed(syntax);
    case Kind::chain:
    case Kind::name: return chain(syntax);
    case Kind::call:
      return syntax[0].text() == "has" ? presence(syntax)
                                       : call(syntax[0], plain_name(syntax[0]), syntax.after(1));
    case Kind::list: return list(syntax);
    case Kind::map: return map(syntax);
    case Kind::integer:
    case Kind::unsigned_integer: return integer(syntax);
    case Kind::quoted: return quoted(syntax);
    case Kind::null: return {tree_.nil(), Sort::null, true};
    case Kind::yes:
    case Kind::no: return {tree_.boolean(syntax.is(Kind::yes)), Sort::boolean, true};
    default: return real(syntax);
  }
}

Lowering::Operand Lowering::real(Syntax literal) {
  const Node node = unit_.number(literal.position(), literal.text());
  if (std::isinf(real_of(*unit_.value_of(node))))
    unit_.reject(literal.position(), "this number is too large for a double");
  return {node, Sort::real, true};
}

Lowering::Operand Lowering::integer(Syntax literal) {
  std::string_view digits = literal.text();
  const bool is_negative = digits.starts_with('-');
  if (is_negative) digits.remove_prefix(1);
  const bool is_hex = digits.starts_with("0x");
  if (is_hex) digits.remove_prefix(2);

  std::uint64_t size = 0;
  const bool fits =
      std::from_chars(digits.data(), digits.data() + digits.size(), size, is_hex ? 16 : 10).ec == std::errc();
  if (literal.is(Kind::unsigned_integer)) {
    if (!fits) unit_.reject(literal.position(), "this number is too large for a uint");
    return constant(Sort::uint, [&](Call& call) { return make_uint(call, size); });
  }
  if (!fits || size > std::uint64_t{INT64_MAX} + (is_negative ? 1 : 0))
    unit_.reject(literal.position(), "this number is too large for an int");
  return {tree_.integer(static_cast<std::int64_t>(is_negative ? 0 - size : size)), Sort::integer, true};
}

Lowering::Operand Lowering::quoted(Syntax literal) {
  const std::string_view whole = literal.text();
  const std::string_view prefix = whole.substr(0, whole.find_first_of("'\""));
  const bool is_bytes = prefix.find_first_of("bB") != std::string_view::npos;
  const bool is_raw = prefix.find_first_of("rR") != std::string_view::npos;
  const std::size_t quotes = whole.substr(prefix.size()).starts_with(std::string(3, whole.back())) ? 3 : 1;

  std::string text;
  std::string_view rest = whole.substr(prefix.size() + quotes, whole.size() - prefix.size() - 2 * quotes);
  for (std::size_t size = 0; !is_raw && (size = rest.find('\\')) != std::string_view::npos;) {
    text += rest.substr(0, size);
    const auto offset = static_cast<std::uint32_t>(rest.data() + size - whole.data());
    rest.remove_prefix(size + 1);
    if (const std::string_view complaint = take_escape(rest, is_bytes, text); !complaint.empty())
      unit_.reject({literal.position().offset + offset}, std::string(complaint));
  }
  text += rest;
  if (is_bytes) return constant(Sort::bytes, [&](Call& call) { return make_bytes(call, text); });
  return {tree_.string(text), Sort::string, true};
}

Lowering::Operand Lowering::list(Syntax syntax) {
  std::vector<Node> items;
  std::optional<Type> type;
  bool has_marks = false;
  bool are_constant = true;
  for (const Syntax item : syntax) has_marks |= is_marked(item);
  for (const Syntax item : syntax) {
    const Operand value = entry_value(item);
    type = type ? common(*type, value.type) : value.type;
    are_constant = are_constant && unit_.value_of(value.node);
    items.push_back(value.node);
    if (has_marks) items.push_back(tree_.boolean(is_marked(item)));
  }

  Operand made{tree_.list(syntax.position(), items), {Sort::list, type.value_or(Type())}, true};
  if (has_marks) made.node = send(syntax.position(), "@list", {made.node});
  if (are_constant && !has_marks) made.constants = std::make_shared<std::vector<Node>>(std::move(items));
  return made;
}

Lowering::Operand Lowering::map(Syntax syntax) {
  std::vector<Node> parts;
  std::optional<Type> key_type;
  std::optional<Type> value_type;
  std::unordered_set<std::string_view> names;
  for (const Syntax entry : syntax) {
    const Syntax key_syntax = entry[entry.size() - 2];
    const Operand key = lower(key_syntax);
    const Sort sort = key.type.sort();
    if (sort != Sort::dyn && !is_key(sort)) complain(key_syntax.position(), wrong_key(key.type.name()));
    if (const auto name = constant_string(key); name && !is_marked(entry)) names.insert(name->bytes());

    const Operand value = entry_value(entry);
    key_type = key_type ? common(*key_type, key.type) : key.type;
    value_type = value_type ? common(*value_type, value.type) : value.type;
    parts.insert(parts.end(), {key.node, value.node});
  }
  const Type type(Sort::map, value_type.value_or(Type()), key_type.value_or(Type()).sort());
  if (names.size() == syntax.size()) return {unit_.dictionary(syntax.position(), parts), type, true};

  // Any other keys are checked by the run.
  std::vector<Node> marked;
  for (std::size_t index = 0; index < syntax.size(); ++index)
    marked.insert(marked.end(),
                  {parts[2 * index], parts[2 * index + 1], tree_.boolean(is_marked(syntax[index]))});
  return {send(syntax.position(), "@map", {tree_.list(syntax.position(), marked)}), type, true};
}

/// The value of an item or an entry. If that is marked, the type is of what the optional holds.
Lowering::Operand Lowering::entry_value(Syntax entry) {
  Operand value = lower(entry.back());
  if (!is_marked(entry)) return value;
  checked(entry.back().position(), "@present", {&value, 1});
  return {value.node, value.type.item()};
}

Lowering::Operand Lowering::constant(Sort sort, const std::function<ValueRef(Call&)>& make) {
  return {unit_.constant(make).node, sort, true};
}

std::optional<ValueRef> Lowering::constant_string(const Operand& operand) {
  const std::optional<ValueRef> value = unit_.value_of(operand.node);
  return value && sort_of(*value) == Sort::string ? value : std::nullopt;
}

}  // namespace xeval::cel
