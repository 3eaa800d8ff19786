// Making values of what the parser finds.

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "engine/library/json/reader.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/exact_model.hpp"
#include "engine/library/number/parse_double.hpp"
#include "engine/library/number/read.hpp"
#include "engine/library/pieces.hpp"
#include "engine/text/ascii.hpp"

namespace xeval::core::json {
namespace {

/// So many digits always fit a word.
constexpr std::size_t word_digits = 18;

/// So many always come back from a double as they went in.
constexpr std::size_t double_digits = 15;

bool has_exponent(std::string_view written) {
  return std::any_of(written.begin(), written.end(), [](char byte) { return byte == 'e' || byte == 'E'; });
}

Value nearest_double(Runtime& runtime, std::string_view written) {
  if (const auto value = written.size() <= 64 ? number::parse_double(written) : std::nullopt)
    return Value::real(*value);
  return *number::read(runtime, written, {.model = number::Model::real});
}

Value every_digit(Runtime& runtime, std::string_view written) {
  if (written.size() > word_digits || has_exponent(written)) {
    const Value decimal = *number::read(
        runtime, written, {.model = number::Model::decimal, .digits = static_cast<int>(written.size())});
    if (number::is_zero(decimal) && written.find_first_of("123456789") < written.find_first_of("eE"))
      throw Refusal{"this number is too small"};
    return decimal;
  }
  std::int64_t digits = 0;
  for (const char byte : written) {
    if (ascii::is_digit(byte)) digits = digits * 10 + (byte - '0');
  }
  auto exponent = digits == 0 ? 0 : static_cast<std::int64_t>(written.find('.') + 1 - written.size());
  for (; digits != 0 && digits % 10 == 0; digits /= 10) ++exponent;
  return runtime.heap.make<number::Decimal>(
      runtime.classes.decimal, Value::integer(written.starts_with('-') ? -digits : digits), exponent);
}

Value faithful_number(Runtime& runtime, std::string_view written) {
  const Value real = nearest_double(runtime, written);
  if (written.size() <= double_digits + 1 && !has_exponent(written)) return real;

  // Most long numbers were written from a double in the first place.
  std::array<char, 32> shortest;
  if (written == std::string_view(shortest.data(),
                                  std::to_chars(shortest.begin(), shortest.end(), real.as_double()).ptr))
    return real;
  const Value decimal = every_digit(runtime, written);
  const bool is_same =
      number::is_finite(real) && number::equal(runtime, decimal, number::to_decimal(runtime, real));
  return is_same ? real : decimal;
}

/// Keeps the finished parts of the open containers on one stack. So a container is made when its size is
/// known.
class ValueBuilder final : public Handler {
 public:
  ValueBuilder(Runtime& runtime, const ReadStyle& style)
      : runtime_(runtime), style_(style), parts_(runtime.heap) {
    parts_.reserve(32);
  }

  Value value() const { return parts_.back(); }

  void null() override { parts_.emplace_back(); }
  void boolean(bool truth) override { parts_.push_back(Value::boolean(truth)); }
  void number(std::string_view written) override {
    parts_.push_back(number_value(runtime_, written, style_.fractions));
  }
  void key(std::string_view text) override { parts_.emplace_back(runtime_.intern(text)); }
  void begin_array() override {}
  void begin_object() override {}

  // The parser has checked the encoding, so it is not checked again.
  void string(std::string_view text) override {
    SizedString made(runtime_, text.size(), count_code_points(runtime_, text));
    made.append(text);
    parts_.emplace_back(made.finish());
  }

  void end_array(std::size_t items) override {
    replace_last(items, runtime_.list(Values(parts_).last(items)));
  }

  void end_object(std::size_t members) override {
    Class* klass = style_.object_class != nullptr ? style_.object_class : runtime_.classes.table;
    Table* table = Table::make(runtime_.heap, klass, members);
    for (Values rest = Values(parts_).last(2 * members); !rest.empty(); rest = rest.subspan(2)) {
      runtime_.work(1);
      if (Value* place = table->try_add_member(&rest[0].as<String>())) {
        store(*table, *place, rest[1]);
      } else {
        table->set(runtime_.heap, rest[0], rest[1]);
      }
    }
    replace_last(2 * members, style_.convert_object ? style_.convert_object(*table) : table);
  }

 private:
  void replace_last(std::size_t count, Value container) {
    parts_.resize(parts_.size() - count);
    parts_.push_back(container);
  }

  Runtime& runtime_;
  const ReadStyle& style_;
  CountedVector<Value> parts_;
};

}  // namespace

Value number_value(Runtime& runtime, std::string_view as_written, Fractions fractions) {
  std::int64_t whole = 0;
  const auto [end, error] = std::from_chars(as_written.begin(), as_written.end(), whole);
  if (end == as_written.end())
    return error == std::errc() ? Value::integer(whole) : *number::read(runtime, as_written);

  switch (fractions) {
    case Fractions::faithful: return faithful_number(runtime, as_written);
    case Fractions::decimal: return every_digit(runtime, as_written);
    case Fractions::rational: return number::to_rational(runtime, every_digit(runtime, as_written));
    case Fractions::exact: return number::exact_model::conform(runtime, every_digit(runtime, as_written));
    case Fractions::real: break;
  }
  const Value real = nearest_double(runtime, as_written);
  if (!std::isfinite(real.as_double())) throw Refusal{"this number is too large"};
  return real;
}

Document read(Runtime& runtime, std::string_view text, const ReadStyle& style, std::size_t* size) {
  ValueBuilder builder(runtime, style);
  if (std::optional<SyntaxError> error = parse(runtime, text, builder, size))
    return {.error = std::move(error)};
  return {builder.value()};
}

}  // namespace xeval::core::json
