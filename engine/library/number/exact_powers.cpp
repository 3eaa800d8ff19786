// Powers and roots in the exact model.

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/exact/decimals.hpp"
#include "engine/library/number/exact/rationals.hpp"
#include "engine/library/number/exact_model.hpp"
#include "engine/library/number/integer.hpp"

namespace xeval::core::number::exact_model {

namespace {

using exact::BigInt;

double log10_of(Runtime& runtime, Value integer) {
  return exact::log2(*exact::Unboxed(runtime, integer)) * std::numbers::ln2 / std::numbers::ln10;
}

std::optional<Value> power_of_amount(Runtime& runtime, Value base, Value exponent) {
  const std::optional<Amount> amount = Amount::of(base);
  if (!amount || !exponent.is_int() || exponent.as_int() < 0 || exponent.as_int() > most_places) return {};
  const std::int64_t places = amount->places * exponent.as_int();
  const auto digits = words::power(amount->digits, exponent.bits());
  return digits && places <= most_places ? std::optional(scaled(runtime, *digits, places)) : std::nullopt;
}

// A power that would outgrow exactness is never spelt out: that of an interest rate can have a million
// digits.
Value whole_power(Runtime& runtime, Value base, Value exponent) {
  if (const std::optional<Value> small = power_of_amount(runtime, base, exponent)) return *small;
  if (base.is_int() && exact::magnitude_of(base.as_int()) <= 1) {
    return exact::integers::power(runtime, base, abs(runtime, exponent));
  }
  const Value fraction = to_rational(runtime, base);
  const double count = std::clamp(to_double(runtime, exponent), -1e300, 1e300);
  const double above = std::abs(count) * log10_of(runtime, fraction.as<Rational>().numerator);
  const double below = std::abs(count) * log10_of(runtime, fraction.as<Rational>().denominator);
  const auto [numerator_digits, denominator_digits] =
      count < 0 ? std::pair(below, above) : std::pair(above, below);
  if (denominator_digits <= most_places && numerator_digits <= most_digits) {
    return conform(runtime, exact::rationals::power(runtime, fraction, exponent));
  }

  // Each digit of the exponent costs one of the base's. A result that is out of range needs none.
  const double whole_digits = numerator_digits - denominator_digits + 1;
  const int digits = whole_digits > outgrown_digits && whole_digits < most_digits
                         ? static_cast<int>(whole_digits)
                         : outgrown_digits;
  const int base_digits = digits + static_cast<int>(log10_of(runtime, exponent)) + double_digits;
  return conform(runtime,
                 exact::decimals::power(runtime, to_decimal(runtime, base, base_digits), exponent, digits));
}

/// Nothing unless the integer, which is above zero, is such a power.
std::optional<Value> whole_root(Runtime& runtime, Value integer, std::int64_t degree) {
  if (exact::is_exactly(integer, 1)) return integer;
  const auto count = static_cast<std::uint64_t>(degree);
  if (bit_length(integer) <= count) return {};
  if (integer.is_int()) {
    const double nearest = std::pow(static_cast<double>(integer.as_int()), 1 / static_cast<double>(degree));
    const std::int64_t guess = std::llround(nearest);
    return words::power(guess, count) == integer.as_int() ? std::optional(Value::integer(guess))
                                                          : std::nullopt;
  }

  // Newton's method comes down to the root, from a guess that is a little too high.
  const BigInt& whole = integer.as<exact::BigInteger>().value;
  const double bits = exact::log2(whole) / static_cast<double>(degree);
  const double shift = std::max(std::floor(bits) - 40, 0.0);
  const auto leading = static_cast<std::int64_t>(std::exp2(bits - shift) * (1 + 1e-9)) + 1;
  BigInt guess = BigInt(runtime.heap, leading) << static_cast<std::size_t>(shift);
  while (true) {
    const exact::Division parts = exact::divide(whole, exact::power(guess, count - 1));
    if (parts.quotient >= guess) {
      if (parts.quotient != guess || !parts.remainder.is_zero()) return {};
      return exact::box(runtime, std::move(guess));
    }
    const BigInt sum = guess * BigInt(runtime.heap, degree - 1) + parts.quotient;
    guess = exact::divide(sum, BigInt(runtime.heap, degree)).quotient;
  }
}

Value inexact_power(Runtime& runtime, Value base, Value exponent) {
  const Value result = number::power(runtime, base, Value::real(to_double(runtime, exponent)));
  if (std::isnormal(result.as_double()) || is_nan(result)) return result;

  // The whole part of a power goes on beyond the range of doubles.
  const Value count = settled(runtime, exponent);
  if (!is_integer(count) && sign_of(base) <= 0) return conform(runtime, result);
  const Value whole = exact_model::round(runtime, count, Rounding::down, 0);
  const Value rest = exact_model::apply(runtime, Primitive::subtract, count, whole);
  const Value factor = Value::real(std::pow(to_double(runtime, base), to_double(runtime, rest)));
  const Value product =
      exact_model::apply(runtime, Primitive::multiply, settled(runtime, conform(runtime, factor)),
                         whole_power(runtime, settled(runtime, base), whole));
  return conform(runtime, to_decimal(runtime, product, double_digits));
}

}  // namespace

std::optional<Value> root(Runtime& runtime, Value value, std::int64_t degree) {
  const bool is_negative = sign_of(value) < 0;
  if (value.is_double() || (is_negative && degree % 2 == 0)) return {};
  if (is_zero(value)) return value;
  const auto signed_like_value = [&](Value size) { return is_negative ? negate(runtime, size) : size; };

  // A Decimal ends in no zero, and nor does any power of it, so its places must divide.
  if (const auto* decimal = value.to<Decimal>()) {
    if (decimal->exponent % degree != 0) return {};
    const std::optional<Value> digits = whole_root(runtime, abs(runtime, decimal->coefficient), degree);
    if (!digits) return {};
    return make_decimal(runtime, signed_like_value(*digits), decimal->exponent / degree, most_digits);
  }
  const auto* rational = value.to<Rational>();
  const auto above =
      whole_root(runtime, abs(runtime, rational != nullptr ? rational->numerator : value), degree);
  if (!above) return {};
  const auto below =
      whole_root(runtime, rational != nullptr ? rational->denominator : Value::integer(1), degree);
  if (!below) return {};
  return exact_model::apply(runtime, Primitive::divide_exact, signed_like_value(*above), *below);
}

Value power(Runtime& runtime, Value base, Value exponent) {
  if (is_zero(base) && sign_of(exponent) < 0) throw Failure(errors::division_by_zero);
  if (exponent.is_double()) {
    return inexact_power(runtime, base, sign_of(base) < 0 ? settled(runtime, exponent) : exponent);
  }
  if (is_integer(exponent)) {
    return base.is_double() ? inexact_power(runtime, base, exponent) : whole_power(runtime, base, exponent);
  }
  const Value fraction = to_rational(runtime, exponent);
  const Value count = fraction.as<Rational>().numerator;
  const Value degree = fraction.as<Rational>().denominator;

  // Of the fractional powers of a negative number, only its odd roots are taken for real.
  if (sign_of(base) < 0 && is_odd(degree) && exact::is_exactly(abs(runtime, count), 1)) {
    return conform(runtime, negate(runtime, exact_model::power(runtime, negate(runtime, base), exponent)));
  }
  if (sign_of(base) >= 0 && degree.is_int()) {
    if (const std::optional<Value> found = root(runtime, base, degree.as_int())) {
      return whole_power(runtime, *found, count);
    }
  }
  return inexact_power(runtime, base, exponent);
}

}  // namespace xeval::core::number::exact_model
