// Exact values, and their rounding to doubles.

#include "engine/library/number/exact/fraction.hpp"

#include <bit>
#include <cmath>
#include <limits>

namespace xeval::core::number::exact {

namespace {

using DoubleLimits = std::numeric_limits<double>;

constexpr int significant_bits = DoubleLimits::digits;

/// The power of two of the smallest double above zero.
constexpr std::int64_t lowest_bit = DoubleLimits::min_exponent - significant_bits;

Fraction fraction_of(Heap& heap, double value) {
  int exponent = 0;
  const double scaled = std::ldexp(std::frexp(value, &exponent), significant_bits);
  exponent -= significant_bits;
  const BigInt significand(heap, static_cast<std::int64_t>(scaled));
  return {significand << static_cast<std::size_t>(std::max(exponent, 0)),
          BigInt(heap, 1) << static_cast<std::size_t>(std::max(-exponent, 0))};
}

// Rounds `leading` times 2^exponent, plus a little if `has_more`. It has more bits than a double keeps.
double round_leading_bits(Word leading, std::int64_t exponent, bool has_more) {
  const std::int64_t excess = static_cast<std::int64_t>(std::bit_width(leading)) - significant_bits;
  const std::int64_t dropped = std::max(excess, lowest_bit - exponent);
  if (dropped > static_cast<std::int64_t>(word_bits)) return 0;

  const DoubleWord unit = DoubleWord{1} << dropped;
  const DoubleWord rest = leading % unit;
  auto kept = static_cast<Word>(leading / unit);
  if (rest > unit / 2 || (rest == unit / 2 && (has_more || kept % 2 == 1))) ++kept;
  return std::ldexp(static_cast<double>(kept), static_cast<int>(exponent + dropped));
}

std::int64_t rough_log2(const BigInt& dividend, const BigInt& divisor) {
  return static_cast<std::int64_t>(dividend.bit_length()) - static_cast<std::int64_t>(divisor.bit_length());
}

}  // namespace

Fraction Fraction::of(Runtime& runtime, Value real) {
  if (real.is_double()) {
    if (!std::isfinite(real.as_double())) throw Failure(errors::not_finite, real);
    return fraction_of(runtime.heap, real.as_double());
  }
  if (const auto* rational = real.to<Rational>()) {
    return {*Unboxed(runtime, rational->numerator), *Unboxed(runtime, rational->denominator)};
  }
  if (const auto* decimal = real.to<Decimal>()) {
    return scaled(*Unboxed(runtime, decimal->coefficient), decimal->exponent);
  }
  return {*Unboxed(runtime, real), BigInt(runtime.heap, 1)};
}

Fraction Fraction::scaled(const BigInt& coefficient, std::int64_t exponent) {
  Heap& heap = coefficient.heap();
  if (coefficient.is_zero()) return {coefficient, BigInt(heap, 1)};
  BigInt scale = power_of_ten(heap, magnitude_of(exponent));
  if (exponent < 0) return {coefficient, std::move(scale)};
  return {coefficient * scale, BigInt(heap, 1)};
}

std::strong_ordering compare(const Fraction& left, const Fraction& right) {
  if (left.numerator.sign() != right.numerator.sign())
    return left.numerator.sign() <=> right.numerator.sign();
  return left.numerator * right.denominator <=> right.numerator * left.denominator;
}

double nearest_double(const BigInt& dividend, const BigInt& divisor) {
  const double sign = dividend.is_negative() != divisor.is_negative() ? -1 : 1;
  if (dividend.is_zero()) return sign * 0;

  // The quotient is scaled to have 62 or 63 bits.
  const std::int64_t exponent = rough_log2(dividend, divisor) - 62;
  const Division scaled = exponent < 0 ? divide(dividend << magnitude_of(exponent), divisor)
                                       : divide(dividend, divisor << magnitude_of(exponent));
  return sign * round_leading_bits(scaled.quotient.words()[0], exponent, !scaled.remainder.is_zero());
}

double nearest_double(const BigInt& integer) {
  if (const auto small = integer.to_int64()) return static_cast<double>(*small);
  const std::size_t dropped = integer.bit_length() - word_bits;
  if (dropped > DoubleLimits::max_exponent) return integer.sign() * DoubleLimits::infinity();
  const auto leading = static_cast<Word>(integer.double_word_at(dropped));
  return integer.sign() *
         round_leading_bits(leading, static_cast<std::int64_t>(dropped), integer.trailing_zeros() < dropped);
}

}  // namespace xeval::core::number::exact
