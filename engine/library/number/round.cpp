// Rounding to a number of places, judged on the exact value.

#include <limits>

#include "engine/library/number/exact/decimals.hpp"
#include "engine/library/number/exact/fraction.hpp"
#include "engine/library/number/float_digits.hpp"
#include "engine/library/number/operands.hpp"

namespace xeval::core::number {

using exact::BigInt;
using exact::Fraction;

namespace {

/// How many units of the last place the rounded value has.
BigInt count_units(const Fraction& value, Rounding rounding, std::int64_t places) {
  Heap& heap = value.numerator.heap();
  if (places >= 0) {
    const BigInt scale = exact::power_of_ten(heap, exact::magnitude_of(places));
    return exact::divide(value.numerator * scale, value.denominator, rounding);
  }

  // Once the unit is more than twice the value, a larger one gives the same count.
  const std::uint64_t enough = value.numerator.bit_length() / 3 + 2;
  const BigInt unit = exact::power_of_ten(heap, std::min(exact::magnitude_of(places), enough));
  return exact::divide(value.numerator, value.denominator * unit, rounding);
}

Fraction round_fraction(const Fraction& value, Rounding rounding, std::int64_t places) {
  return Fraction::scaled(count_units(value, rounding, places), -std::max(places, -INT64_MAX));
}

double round_double(Runtime& runtime, double value, Rounding rounding, std::int64_t places) {
  using Limits = std::numeric_limits<double>;
  if (!std::isfinite(value) || places >= most_float_digits) return value;
  if (places == 0) return round(value, rounding);
  if (const auto quick = round_by_scaling(value, rounding, places)) return *quick;

  places = std::max<std::int64_t>(places, -Limits::max_exponent10 - 2);
  const Fraction rounded = round_fraction(Fraction::of(runtime, Value::real(value)), rounding, places);
  return std::copysign(exact::nearest_double(rounded.numerator, rounded.denominator), value);
}

// A sum of money has few digits. A double holds those exactly, and their quotient by a power of ten is too
// far from any whole number or half that it is not on for the division to round it there.
std::optional<std::int64_t> count_short_units(const Decimal& decimal, Rounding rounding,
                                              std::int64_t places) {
  const std::int64_t dropped = -places - decimal.exponent;
  if (!decimal.coefficient.is_int() || dropped >= std::ssize(exact_powers_of_ten)) return std::nullopt;
  const auto coefficient = static_cast<double>(decimal.coefficient.as_int());
  if (std::abs(coefficient) >= 0x1p50) return std::nullopt;
  return static_cast<std::int64_t>(
      round(coefficient / exact_powers_of_ten[static_cast<std::size_t>(dropped)], rounding));
}

Value round_decimal(Runtime& runtime, Value value, Rounding rounding, std::int64_t places) {
  if (places >= -value.as<Decimal>().exponent) return value;
  places = std::max(places, -Decimal::largest_power - 2);
  if (const auto units = count_short_units(value.as<Decimal>(), rounding, places)) {
    return exact::decimals::make(runtime, *units, -places, exact::decimals::all_digits);
  }
  BigInt units = count_units(Fraction::of(runtime, value), rounding, places);
  return exact::decimals::make(runtime, {std::move(units), -places}, exact::decimals::all_digits);
}

// If the digits of a fraction end at all, they do within as many places as its denominator has bits.
bool surely_ends_within(const Fraction& value, std::int64_t places) {
  const std::size_t bits = value.denominator.bit_length();
  if (places < static_cast<std::int64_t>(bits)) return false;
  const BigInt scale = exact::power_of_ten(value.denominator.heap(), bits);
  return exact::divide(scale, value.denominator).remainder.is_zero();
}

Value round_rational(Runtime& runtime, Value value, Rounding rounding, std::int64_t places) {
  const Fraction fraction = Fraction::of(runtime, value);
  if (surely_ends_within(fraction, places)) return value;
  Fraction rounded = round_fraction(fraction, rounding, places);
  return make_rational(runtime, exact::box(runtime, std::move(rounded.numerator)),
                       exact::box(runtime, std::move(rounded.denominator)));
}

}  // namespace

Value round(Runtime& runtime, Value value, Rounding rounding, std::int64_t places) {
  switch (kind_of_real(value)) {
    case Kind::real: return Value::real(round_double(runtime, value.as_double(), rounding, places));
    case Kind::decimal: return round_decimal(runtime, value, rounding, places);
    case Kind::rational: return round_rational(runtime, value, rounding, places);
    default: break;
  }
  if (places >= 0) return value;
  return exact::box(runtime, round_fraction(Fraction::of(runtime, value), rounding, places).numerator);
}

// Scaling rounds, but it never carries a value across a whole number or a half, only onto one. Then the
// rounding error tells from which side.
std::optional<double> round_by_scaling(double value, Rounding rounding, std::int64_t places) {
  if (places < 0 || places >= std::ssize(exact_powers_of_ten)) return std::nullopt;
  const double scale = exact_powers_of_ten[static_cast<std::size_t>(places)];
  double scaled = value * scale;
  if (std::abs(scaled) >= 0x1p50) return std::nullopt;
  if (2 * scaled == std::trunc(2 * scaled)) {
    const double error = std::fma(value, scale, -scaled);
    if (error != 0) scaled += std::copysign(0.25, error);
  }
  return round(scaled, rounding) / scale;
}

double round(double value, Rounding rounding) {
  switch (rounding) {
    case Rounding::down: return std::floor(value);
    case Rounding::up: return std::ceil(value);
    case Rounding::toward_zero: return std::trunc(value);
    case Rounding::away_from_zero: return std::copysign(std::ceil(std::abs(value)), value);
    case Rounding::half_away: return std::round(value);
    case Rounding::half_even: break;
  }
  return std::nearbyint(value);
}

}  // namespace xeval::core::number
