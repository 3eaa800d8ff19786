#include "grammars/elam/library/model.hpp"

#include <algorithm>
#include <cmath>

#include "engine/interop/values.hpp"
#include "engine/library/escapes.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/number/write.hpp"
#include "engine/library/strings.hpp"
#include "engine/vm/vm.hpp"

namespace xeval::core::elam {

using number::Kind;

namespace {

// Text from outside may have been written with the other decimal mark, and 1.5 must not become 15. So a
// group character that could be such a mark counts only before exactly three digits.
bool may_be_decimal_mark(std::string_view text, std::string_view group) {
  if (group != "." && group != ",") return false;
  const std::size_t last = text.rfind(group);
  if (last == std::string_view::npos) return false;
  const std::string_view after = text.substr(last + 1);
  return std::min(after.find_first_not_of("0123456789"), after.size()) != 3;
}

}  // namespace

Model::Model(Runtime& runtime, const Settings& settings)
    : runtime_(runtime), settings_(settings), no_(runtime.heap), yes_(runtime.heap) {
  const bool is_ieee = numbers().zero_division == ZeroDivision::ieee && !numbers().is_exact();
  rules_ = {is_ieee ? number::ZeroDivisor::ieee : number::ZeroDivisor::error, numbers().digits};
  no_ = values().booleans_are_numbers ? integer(0) : Value::boolean(false);
  yes_ = values().booleans_are_numbers ? integer(1) : Value::boolean(true);
}

Value Model::conform(Value number) const {
  const Kind kind = number::kind_of(number);
  if (kind == Kind::complex) return number;
  if (kind == Kind::real && numbers().must_be_finite() && !std::isfinite(number.as_double())) {
    throw Failure(errors::not_finite, number);
  }
  switch (numbers().model) {
    case NumberModel::decimal:
      return kind == Kind::decimal ? number : number::to_decimal(runtime_, number, numbers().digits);
    case NumberModel::rational:
      return kind == Kind::rational ? number
                                    : number::to_rational(runtime_, number, number::DoubleAs::shortest);
    case NumberModel::mixed:
      if (kind == Kind::integer) return number;
      if (kind != Kind::real && number::is_whole(number)) return number::to_integer(runtime_, number);
      break;
    case NumberModel::real: break;
  }
  return kind == Kind::real ? number : conform(Value::real(number::to_double(runtime_, number)));
}

Value Model::from_outside(Value value) const {
  if (!number::is_number(value)) return interop::without_character(runtime_, value);
  const bool may_be_too_long = numbers().model == NumberModel::decimal && value.is<number::Decimal>();
  return may_be_too_long ? number::to_decimal(runtime_, value, numbers().digits) : conform(value);
}

Value Model::to_outside(Value value) const {
  return numbers().is_exact() && number::is_whole(value) ? number::to_integer(runtime_, value) : value;
}

number::ReadStyle Model::style(std::string_view point, std::string_view group) const {
  constexpr std::array models{number::Model::mixed, number::Model::real, number::Model::decimal,
                              number::Model::rational};
  return {.model = models.at(static_cast<std::size_t>(numbers().model)),
          .digits = numbers().digits,
          .point = point,
          .group = group};
}

Value Model::literal(std::string_view digits, int base, std::string_view point,
                     std::string_view group) const {
  const number::ReadStyle in_base{.model = number::Model::integer, .base = base, .group = group};
  return conform(number::read(runtime_, digits, base == 0 ? style(point, group) : in_base).value());
}

std::optional<Value> Model::read(const String& text) const {
  const String* trimmed = strings::trim_unicode_space(runtime_, text);
  if (may_be_decimal_mark(trimmed->view(), numbers().group)) return std::nullopt;
  const std::optional<Value> value =
      number::read(runtime_, trimmed->view(), style(numbers().point, numbers().group));
  return value ? std::optional(conform(*value)) : std::nullopt;
}

bool Model::is_true(Value value) const {
  if (value.is_int()) return value.as_int() != 0;
  if (const String* string = value.to<String>()) {
    const std::string_view text = string->view();
    constexpr std::string_view word = "false";
    const bool says_false =
        text.size() == word.size() && strings::equal(runtime_, text, word, strings::Case::folded);
    return !text.empty() && text != "0" && !says_false;
  }
  return !value.is_nil() && !value.is_false() && !number::is_zero(value);
}

Types Model::types_of(Value value) const {
  if (value.is<String>()) return types::string;
  if (value.is_boolean()) return types::boolean;
  if (value.is_nil()) return types::null;
  if (!number::is_number(value)) return types::other;

  const bool is_integer =
      numbers().model == NumberModel::mixed ? number::is_integer(value) : number::is_whole(value);
  if (!is_integer) return types::real;
  if (!values().booleans_are_numbers) return types::integer;
  const std::int64_t small = value.is_int() ? value.as_int() : number::to_int64(runtime_, value).value_or(-1);
  return small == 0 || small == 1 ? types::integer | types::boolean : types::integer;
}

TextWriter::TextWriter(Vm& vm, Language& site, const Model& model)
    : Printer(vm.runtime()), vm_(vm), site_(site), model_(model) {}

// No dialect can write a list, so one from outside is printed in a notation of its own, whatever the dialect.
void TextWriter::write(Value value) {
  if (Text::accepts(value)) {
    write_string(Text::from(value));
  } else if (number::is_number(value)) {
    const std::string_view point = is_nested() ? std::string_view(".") : model_.numbers().point;
    out.append(number::text(runtime(), value, {.point = point}));
  } else if (value.is_boolean()) {
    write_boolean(value.is_true());
  } else if (value.is_nil()) {
    out.append(is_nested() ? "nil" : "");
  } else if (const List* list = value.to<List>(); list != nullptr && !interop::is_foreign(site_, value)) {
    write_list(*list, {.open = "[", .close = "]", .cycle = "[...]"});
  } else if (interop::is_foreign(site_, value)) {
    out.append(interop::text_of(vm_, site_, value)->view());
  } else {
    out.append(describe(runtime(), value));
  }
}

void TextWriter::write_string(std::string_view text) {
  if (is_nested()) {
    append_quoted(out, text, {.quote = '\'', .doubles_quote = true});
  } else {
    out.append(text);
  }
}

void TextWriter::write_boolean(bool truth) {
  if (is_nested()) {
    out.append(truth ? "true" : "false");
  } else if (model_.values().booleans_are_numbers) {
    out.append(truth ? '1' : '0');
  } else {
    out.append(model_.values().boolean_texts.at(truth ? 1 : 0));
  }
}

}  // namespace xeval::core::elam
