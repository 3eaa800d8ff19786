#include "grammars/elam/model/values.hpp"

#include <algorithm>
#include <cmath>

#include "engine/interop/values.hpp"
#include "engine/library/escapes.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/number/doubles.hpp"
#include "engine/library/number/exact_model.hpp"
#include "engine/library/number/float_digits.hpp"
#include "engine/library/number/write.hpp"
#include "engine/library/strings.hpp"
#include "engine/standard/values.hpp"
#include "engine/vm/vm.hpp"
#include "grammars/elam/model/dates.hpp"
#include "grammars/elam/model/lookup.hpp"
#include "grammars/elam/model/packed_cells.hpp"

namespace xeval::core::elam {

using number::Kind;
namespace exact_model = number::exact_model;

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
  const Value result = nearest(number);
  if (!admits(result)) throw Failure(errors::not_finite, result);
  return result;
}

Value Model::nearest(Value number) const {
  const Kind kind = number::kind_of(number);
  if (kind == Kind::complex || !admits(number)) return number;
  switch (numbers().model) {
    case NumberModel::exact: return exact_model::conform(runtime_, number);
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
  return kind == Kind::real ? number : Value::real(number::to_double(runtime_, number));
}

Value Model::apply(Primitive primitive, Value left, Value right) const {
  if (are_in_exact_model(left, right)) return exact_model::apply(runtime_, primitive, left, right);
  return nearest(number::apply(runtime_, primitive, left, right, rules_));
}

bool Model::refuses_divisor(Primitive primitive, Value right) const {
  return number::divides(primitive) && rules_.zero_divisor == number::ZeroDivisor::error &&
         number::is_zero(right);
}

Value Model::power(Value base, Value exponent) const {
  if (are_in_exact_model(base, exponent)) return exact_model::power(runtime_, base, exponent);

  // A compiled formula multiplies out a small power of a double, and must find the same bits here.
  if ((base.is_double() || exponent.is_double()) && number::is_real(base) && number::is_real(exponent)) {
    const double count = number::to_double(runtime_, exponent);
    if (number::doubles::is_small_exponent(count)) {
      return nearest(Value::real(number::doubles::power(number::to_double(runtime_, base), count)));
    }
  }
  return nearest(number::power(runtime_, base, exponent, rules_));
}

Value Model::round(Value number, number::Rounding rounding, std::int64_t places) const {
  if (is_exact_model()) return exact_model::round(runtime_, number, rounding, places);
  return conform(number::round(runtime_, number, rounding, places));
}

std::partial_ordering Model::compare(Value left, Value right) const {
  return is_exact_model() ? exact_model::compare(runtime_, left, right)
                          : number::compare(runtime_, left, right);
}

Value Model::settled(Value number) const {
  return is_exact_model() ? exact_model::settled(runtime_, number) : number;
}

Value Model::shown(Value number) const {
  return is_exact_model() ? exact_model::shown(runtime_, number) : number;
}

// The zeros at the end of a large double would pass for digits.
bool Model::is_extreme(Value number) const {
  if (const auto* decimal = number.to<number::Decimal>(); decimal != nullptr && decimal->exponent >= -4)
    return false;
  if ((!is_exact_model() && numbers().model != NumberModel::decimal) || !number::is_real(number))
    return false;
  const double size = std::abs(number::to_double(runtime_, number));
  return size < 1e-4 || (number.is_double() && size >= 1e16);
}

std::string Model::text(Value number, std::string_view point) const {
  if (!has_exponent(number)) return number::text(runtime_, shown(number), {.point = point});
  const Value rounded = number::to_decimal(runtime_, shown(number), exact_model::most_digits);
  const auto& decimal = rounded.as<number::Decimal>();
  const number::FloatDigits digits = number::exact_digits(runtime_, decimal.coefficient, decimal.exponent);
  return (number::sign_of(number) < 0 ? "-" : "") + digits.mantissa(point) + digits.exponent();
}

Value Model::meaning_of(Spelled& cell) const {
  if (cell.is_blank() && values().converts_blanks) return integer(0);
  const Value meaning = cell.meaning();
  return meaning.is_boolean() ? boolean(meaning.is_true()) : meaning;
}

// Two cells are put in order by their meanings, so that a placeholder among numbers is an error.
Value Model::comparand(Value value, Value other, bool is_equality) const {
  Spelled* cell = value.to<Spelled>();
  if (cell != nullptr && cell->is_date)
    return compares_as_date(*cell, other, is_equality) ? cell->meaning() : cell->text;
  if (is_date_cell(other)) {
    if (!compares_as_date(other.as<Spelled>(), value, is_equality)) {
      other = spelling_of(other);
    } else if (const String* text = value.to<String>()) {
      // A day with no time is that day where the cell was written.
      const auto* written = other.as<Spelled>().meaning().to<standard::Instant>();
      const bool is_local = written != nullptr && text->view().find_first_of("T ") == std::string_view::npos;
      const auto instant = instant_in(text->view(), is_local ? written->value.zone : time::Zone());
      return instant ? date(*instant) : value;
    }
  }
  if (cell == nullptr) return value;
  const bool adapts = cell->is_blank() && values().converts_blanks;
  if (other.is<String>()) return is_equality || adapts || !cell->is_empty() ? cell->text : Value::nil();

  Spelled* peer = other.to<Spelled>();
  if (peer != nullptr && is_equality && peer->text->view() == cell->text->view()) return cell->text;
  const Value theirs = peer != nullptr ? peer->meaning() : other;
  if (theirs.is<String>() && (is_equality || adapts)) return cell->text;
  if (theirs.is_nil() && peer == nullptr) return cell->meaning();
  return theirs.is_boolean() && adapts ? boolean(false) : meaning_of(*cell);
}

Value Model::from_outside(Value value) const {
  if (is_date_cell(value)) return value;
  if (Spelled* cell = value.to<Spelled>(); cell != nullptr && !cell->is_text() && !cell->is_empty()) {
    const Value meaning = from_outside(cell->meaning());
    return meaning.identical(cell->meaning()) ? value : Spelled::make(runtime_, meaning, cell->text);
  }
  if (!number::is_number(value)) return interop::without_character(runtime_, value);
  if (is_exact_model() && number::is_real(value)) return exact_model::adopt(runtime_, value);
  if (const auto* fraction = value.to<number::Rational>();
      fraction != nullptr && fraction->is_recurring_decimal) {
    value = number::make_rational(runtime_, fraction->numerator, fraction->denominator);
  }
  const bool may_be_too_long = numbers().model == NumberModel::decimal && value.is<number::Decimal>();
  return may_be_too_long ? number::to_decimal(runtime_, value, numbers().digits) : conform(value);
}

Value Model::to_outside(Value value) const {
  if (Spelled* cell = value.to<Spelled>()) {
    if (cell->is_date) return cell->text;
    cell->was_given_out = true;
    value = cell->meaning();
  }
  const bool is_container = value.is<List>() || value.is<Table>();
  if (is_container && (row_cells != nullptr || has_tables(runtime_)))
    value = without_packed_cells(*this, value);
  const bool is_whole = numbers().is_exact() && !value.is_double() && number::is_whole(value);
  return is_whole ? number::to_integer(runtime_, value) : value;
}

number::ReadStyle Model::style(std::string_view point, std::string_view group) const {
  constexpr std::array models{number::Model::mixed, number::Model::real, number::Model::decimal,
                              number::Model::rational, number::Model::decimal};
  return {.model = models.at(static_cast<std::size_t>(numbers().model)),
          .digits = is_exact_model() ? exact_model::most_digits : numbers().digits,
          .point = point,
          .group = group};
}

Value Model::literal(std::string_view digits, int base, std::string_view point,
                     std::string_view group) const {
  const number::ReadStyle in_base{.model = number::Model::integer, .base = base, .group = group};
  return conform(number::read(runtime_, digits, base == 0 ? style(point, group) : in_base).value());
}

// The lowering interns each literal that has a mark, and no computed text is interned.
std::optional<Value> Model::read_in_row(const String& text, std::optional<Value> own) const {
  if (row_cells == nullptr || (text.flags & Object::interned_flag) != 0) return own;
  return row_cells->number_in(strings::trim_unicode_space(runtime_, text)->view(), own);
}

bool Model::stand_for_numbers(Value left, Value right) const {
  const Spelled* one = left.to<Spelled>();
  const Spelled* other = right.to<Spelled>();
  return row_cells != nullptr && one != nullptr && other != nullptr && one->is_text() && other->is_text() &&
         row_cells->stand_for_numbers(*one, *other);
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
  if (Spelled* cell = value.to<Spelled>()) return cell->is_date || is_true(cell->meaning());
  if (const String* string = value.to<String>()) {
    const std::string_view text = string->view();
    constexpr std::string_view word = "false";
    const bool says_false =
        text.size() == word.size() && strings::equal(runtime_, text, word, strings::Case::folded);
    return !text.empty() && text != "0" && !says_false;
  }
  return !value.is_nil() && !value.is_false() && !number::is_zero(value);
}

std::optional<bool> Model::condition(Value value) const {
  if (Spelled* cell = value.to<Spelled>()) value = cell->meaning();
  const String* string = value.to<String>();
  if (values().arrays && value.is<List>()) return {};
  if (string == nullptr) return is_true(value);
  const auto says = [&](std::string_view word) {
    return strings::equal(runtime_, string->view(), word, strings::Case::folded);
  };
  if (says("true") || says(values().boolean_texts[1])) return true;
  if (says("false") || says(values().boolean_texts[0])) return false;
  return {};
}

Types Model::types_of(Value value) const {
  if (is_date_cell(value))
    return types::string | (values().converts_formatted ? types::number : types::other);
  value = meaning_of(value);
  if (value.is<String>()) return types::string;
  if (value.is_boolean()) return types::boolean;
  if (value.is_nil()) return types::null;
  if (!number::is_number(value)) return types::other;

  const bool is_integer =
      numbers().model == NumberModel::mixed ? number::is_integer(value) : number::is_whole(settled(value));
  if (!is_integer) return types::real;
  if (!values().booleans_are_numbers) return types::integer;
  const std::int64_t small = value.is_int() ? value.as_int() : number::to_int64(runtime_, value).value_or(-1);
  return small == 0 || small == 1 ? types::integer | types::boolean : types::integer;
}

bool is_own_map(Runtime& runtime, Value value) {
  return value.is<Table>() && value.as<Table>().klass == standard::record_class(runtime);
}

TextWriter::TextWriter(Vm& vm, CoreLanguage& site, const Model& model)
    : Printer(vm.runtime()), vm_(vm), site_(site), model_(model) {}

// Lists and maps are printed in one notation, whatever brackets the dialect has for them.
void TextWriter::write(Value value) {
  value = spelling_of(value);
  if (Text::accepts(value)) {
    write_string(Text::from(value));
  } else if (number::is_number(value)) {
    out.append(is_nested() ? number::text(runtime(), value) : model_.text(value, model_.numbers().point));
  } else if (value.is_boolean()) {
    write_boolean(value.is_true());
  } else if (value.is_nil()) {
    out.append(is_nested() ? "nil" : "");
  } else if (is_array(value)) {
    write_array(value.as<List>());
  } else if (const List* list = value.to<List>(); list != nullptr && !interop::is_foreign(site_, value)) {
    write_list(*list, {.open = "[", .close = "]", .cycle = "[...]"});
  } else if (is_own_map(runtime(), value)) {
    write_table(value.as<Table>(), {.open = "{", .close = "}", .cycle = "{...}"});
  } else if (interop::is_foreign(site_, value)) {
    out.append(interop::text_of(vm_, site_, value)->view());
  } else {
    out.append(describe(runtime(), value));
  }
}

bool TextWriter::is_array(Value value) const {
  const List* rows = model_.values().arrays && !is_nested() ? value.to<List>() : nullptr;
  return rows != nullptr && !rows->empty() && std::ranges::all_of(*rows, &Value::is<List>);
}

// As an array constant is written, with its items as the dialect shows them.
void TextWriter::write_array(const List& rows) {
  write_items(&rows, rows.size(), {.open = "{", .separator = "; ", .close = "}"}, [&](std::size_t row) {
    const Handle items(runtime().heap, row < rows.size() ? rows[row] : Value());
    for (std::size_t i = 0; items->is<List>() && i < items->as<List>().size(); ++i) {
      const Value item = items->as<List>()[i];
      runtime().work(1);
      out.append(i > 0 ? ", " : "");
      if (item.is<String>()) {
        append_quoted(out, item.as<String>().view(), {.quote = '"', .doubles_quote = true});
      } else if (item.is_boolean()) {
        out.append(model_.values().boolean_texts.at(item.is_true() ? 1 : 0));
      } else if (number::is_real(item) && model_.admits(item)) {
        out.append(model_.text(model_.from_outside(item), model_.numbers().point));
      } else if (!item.is_nil()) {
        print(item);
      }
    }
  });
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
