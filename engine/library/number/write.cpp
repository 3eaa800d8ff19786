// Writing numbers as text.

#include "engine/library/number/write.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>

#include "engine/library/number/exact/integers.hpp"
#include "engine/library/number/exact_model.hpp"
#include "engine/library/number/float_digits.hpp"
#include "engine/library/number/operands.hpp"
#include "engine/library/number/short_digits.hpp"
#include "engine/text/ascii.hpp"

namespace xeval::core::number {

namespace {

std::string lay_out(const FloatDigits& digits, const WriteStyle& style) {
  const bool is_scientific = style.precision > 0 ? digits.is_scientific_at(style.precision)
                                                 : digits.leading_power < style.lowest_plain ||
                                                       digits.leading_power > style.highest_plain;
  if (is_scientific) return digits.mantissa(style.point) + digits.exponent();

  std::string text = digits.plain(style.point);
  if (style.marks_whole && digits.leading_power + 1 >= std::ssize(digits.digits))
    text.append(style.point) += '0';
  return text;
}

std::string with_sign(bool is_negative, std::string magnitude) {
  if (is_negative) magnitude.insert(magnitude.begin(), '-');
  return magnitude;
}

std::string decimal_text(Runtime& runtime, const Decimal& decimal, const WriteStyle& style) {
  return with_sign(sign_of(decimal.coefficient) < 0,
                   exact_digits(runtime, decimal.coefficient, decimal.exponent).plain(style.point));
}

std::string rational_text(Runtime& runtime, const Rational& rational, const WriteStyle& style) {
  if (rational.is_recurring_decimal)
    return number::text(runtime, exact_model::shown(runtime, &rational), style);
  std::string text = integer_text(runtime, rational.numerator);
  if (style.shows_unit_denominator || !exact::is_exactly(rational.denominator, 1)) {
    const Charge numerator(runtime.heap, text.size());
    text.append(style.fraction_bar).append(integer_text(runtime, rational.denominator));
  }
  text.append(style.fraction_suffix);
  return text;
}

std::string complex_text(const Complex& complex, const WriteStyle& style) {
  if (style.omits_zero_part && complex.imaginary == 0) {
    return double_text(complex.real == 0 ? 0.0 : complex.real, style);
  }
  std::string imaginary = double_text(complex.imaginary, style) + "j";
  if (style.omits_zero_part && complex.real == 0) return imaginary;
  return double_text(complex.real, style).append(imaginary.starts_with('-') ? "" : "+").append(imaginary);
}

}  // namespace

std::string text(Runtime& runtime, Value value, const WriteStyle& style) {
  switch (kind_of_number(value)) {
    case Kind::integer: return integer_text(runtime, value);
    case Kind::decimal: return decimal_text(runtime, value.as<Decimal>(), style);
    case Kind::rational: return rational_text(runtime, value.as<Rational>(), style);
    case Kind::real: return double_text(value.as_double(), style);
    default: return complex_text(value.as<Complex>(), style);
  }
}

std::string double_text(double value, const WriteStyle& style) {
  if (std::isnan(value)) return "nan";
  if (std::isinf(value)) return with_sign(value < 0, "inf");
  FloatDigits digits = style.precision > 0
                           ? rounded_digits(value, std::min(style.precision, most_float_digits))
                           : shortest_digits(value);
  digits.trim();
  return with_sign(std::signbit(value), lay_out(digits, style));
}

std::string integer_text(Runtime& runtime, Value integer, int base, bool capitals) {
  if (base < 2 || base > 36) throw Failure(errors::bad_base, Value::integer(base));
  if (!is_integer(integer)) throw Failure(errors::not_whole, integer);

  std::string text;
  if (integer.is_int()) {
    std::array<char, exact::word_bits + 1> buffer;
    text.assign(buffer.data(), std::to_chars(buffer.begin(), buffer.end(), integer.as_int(), base).ptr);
  } else {
    text = with_sign(sign_of(integer) < 0, exact::write_digits(*exact::Unboxed(runtime, integer), base));
  }
  if (capitals) std::ranges::transform(text, text.begin(), ascii::to_upper);
  return text;
}

IntText::IntText(std::int64_t value) {
  if (ShortDigits::fit(value)) {
    const ShortDigits digits(value);
    std::memcpy(bytes_.data(), &digits.bytes, sizeof digits.bytes);
    size_ = digits.size;
  } else {
    size_ = static_cast<std::size_t>(std::to_chars(bytes_.begin(), bytes_.end(), value).ptr - bytes_.data());
  }
}

}  // namespace xeval::core::number
