// Conversion between the kinds of number.

#include "engine/library/number/convert.hpp"

#include "engine/library/number/exact/decimals.hpp"
#include "engine/library/number/exact/fraction.hpp"
#include "engine/library/number/exact/rationals.hpp"
#include "engine/library/number/float_digits.hpp"
#include "engine/library/number/operands.hpp"
#include "engine/library/number/read.hpp"

namespace xeval::core::number {

using exact::Fraction;
using exact::Unboxed;

namespace {

bool fits_int64(double whole) { return whole >= -0x1p63 && whole < 0x1p63; }

double decimal_to_double(Runtime& runtime, Value value) {
  // One operation on two exact doubles is rounded correctly.
  const auto& decimal = value.as<Decimal>();
  const std::size_t places = exact::magnitude_of(decimal.exponent);
  if (is_double_sized(decimal.coefficient) && places < exact_powers_of_ten.size()) {
    const auto coefficient = static_cast<double>(decimal.coefficient.as_int());
    const double scale = exact_powers_of_ten[places];
    return decimal.exponent < 0 ? coefficient / scale : coefficient * scale;
  }
  const Fraction fraction = Fraction::of(runtime, value);
  return exact::nearest_double(fraction.numerator, fraction.denominator);
}

Value shortest_decimal(Runtime& runtime, Value value, int digits) {
  if (!is_finite(value)) throw Failure(errors::not_finite, value);
  const FloatDigits shortest = shortest_digits(value.as_double());
  std::int64_t coefficient = 0;
  for (const char digit : shortest.digits) coefficient = coefficient * 10 + digit_value(digit);
  return exact::decimals::make(runtime, value.as_double() < 0 ? -coefficient : coefficient,
                               shortest.leading_power + 1 - std::ssize(shortest.digits), digits);
}

}  // namespace

double to_double(Runtime& runtime, Value value) {
  if (value.is_double()) return value.as_double();
  if (value.is_int()) return static_cast<double>(value.as_int());
  switch (kind_of_real(value)) {
    case Kind::decimal: return decimal_to_double(runtime, value);
    case Kind::rational:
      return divide_real(runtime, value.as<Rational>().numerator, value.as<Rational>().denominator)
          .as_double();
    default: return exact::nearest_double(*Unboxed(runtime, value));
  }
}

Value to_integer(Runtime& runtime, Value value, Rounding rounding) {
  if (kind_of_real(value) == Kind::integer) return value;
  if (value.is_double()) {
    const double whole = round(value.as_double(), rounding);
    if (fits_int64(whole)) return Value::integer(static_cast<std::int64_t>(whole));
  }
  if (const auto* decimal = value.to<Decimal>(); decimal != nullptr && decimal->exponent == 0) {
    return decimal->coefficient;
  }
  const Fraction fraction = Fraction::of(runtime, value);
  return exact::box(runtime, exact::divide(fraction.numerator, fraction.denominator, rounding));
}

Value to_rational(Runtime& runtime, Value value, DoubleAs reading) {
  const Kind kind = kind_of_real(value);
  if (kind == Kind::rational) return value;
  if (kind == Kind::integer) return exact::rationals::from_lowest_terms(runtime, value, Value::integer(1));
  if (kind == Kind::real && reading == DoubleAs::shortest) {
    value = shortest_decimal(runtime, value, exact::decimals::all_digits);
  }
  Fraction fraction = Fraction::of(runtime, value);
  return make_rational(runtime, exact::box(runtime, std::move(fraction.numerator)),
                       exact::box(runtime, std::move(fraction.denominator)));
}

Value to_decimal(Runtime& runtime, Value value, int digits, DoubleAs reading) {
  const Kind kind = kind_of_real(value);
  if (kind == Kind::integer) return make_decimal(runtime, value, 0, digits);
  if (kind == Kind::decimal) {
    return make_decimal(runtime, value.as<Decimal>().coefficient, value.as<Decimal>().exponent, digits);
  }
  if (kind == Kind::real && reading == DoubleAs::shortest) return shortest_decimal(runtime, value, digits);
  const Value fraction = to_rational(runtime, value);
  const auto& rational = fraction.as<Rational>();
  return exact::decimals::divide(runtime, rational.numerator, rational.denominator, digits);
}

std::complex<double> complex_of(Runtime& runtime, Value number) {
  if (const auto* complex = number.to<Complex>()) return {complex->real, complex->imaginary};
  return to_double(runtime, number);
}

Value to_complex(Runtime& runtime, Value value) {
  return value.is<Complex>() ? value : make_complex(runtime, complex_of(runtime, value));
}

std::optional<std::int64_t> to_int64(Runtime& runtime, Value value) {
  if (!is_whole(value)) return std::nullopt;
  const Value integer = to_integer(runtime, value);
  return integer.is_int() ? std::optional(integer.as_int()) : std::nullopt;
}

std::int64_t saturate(Runtime& runtime, Value value) {
  if (value.is_int()) return value.as_int();
  if (!is_whole(value)) throw Failure(is_number(value) ? errors::not_whole : errors::not_a_number, value);
  return to_int64(runtime, value).value_or(sign_of(value) < 0 ? INT64_MIN : INT64_MAX);
}

Value from_unsigned(Runtime& runtime, std::uint64_t word) {
  if (word <= INT64_MAX) return Value::integer(static_cast<std::int64_t>(word));
  return exact::box(runtime, exact::BigInt::from_unsigned(runtime.heap, word));
}

}  // namespace xeval::core::number
