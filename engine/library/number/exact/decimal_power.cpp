// Whole powers of decimals, rounded once.
//
// The exact power of an interest rate can have millions of digits. So it is enclosed instead, between one
// power that is rounded down at each step and one that is rounded up. If the two give the same answer it is
// the right one; if not, the working precision doubles, and at worst becomes exact.

#include <cmath>

#include "engine/library/number/exact/decimals.hpp"

namespace xeval::core::number::exact::decimals {

namespace {

constexpr std::int64_t guard_digits = 8;

bool is_far_out_of_range(const Scaled& value) {
  return std::abs(value.exponent + count_digits(value.coefficient)) > 2 * Decimal::largest_power;
}

Scaled multiply_rounded(const Scaled& left, const Scaled& right, std::int64_t digits, Rounding rounding) {
  return round_to_digits({left.coefficient * right.coefficient, left.exponent + right.exponent}, digits,
                         rounding);
}

// Powers only move away from one, so it stops at the first that is far out of range.
Scaled bound_power(const Scaled& base, const BigInt& exponent, std::int64_t digits, Rounding rounding) {
  Scaled result{BigInt(exponent.heap(), 1), 0};
  for (std::size_t bit = exponent.bit_length(); bit-- > 0 && !is_far_out_of_range(result);) {
    result = multiply_rounded(result, result, digits, rounding);
    if (exponent.double_word_at(bit) % 2 == 1) result = multiply_rounded(result, base, digits, rounding);
  }
  return result;
}

Scaled finish(Scaled power, bool inverts, int digits) {
  if (inverts) power = divide_for_rounding({BigInt(power.coefficient.heap(), 1), 0}, power, digits);
  return round_to_digits(std::move(power), digits, Rounding::half_even);
}

bool have_same_value(const Scaled& left, const Scaled& right) {
  if (left.exponent < right.exponent) return have_same_value(right, left);
  const BigInt scale = power_of_ten(left.coefficient.heap(), magnitude_of(left.exponent - right.exponent));
  return left.coefficient * scale == right.coefficient;
}

// The base is positive, and is not one.
Scaled rounded_power(const Scaled& base, const BigInt& exponent, int digits) {
  // Each bit of the exponent may double the error. Beyond a few bits for each digit of the base, even the
  // base nearest to one is out of range.
  const auto bits = static_cast<std::int64_t>(exponent.bit_length());
  const std::int64_t lost_digits = std::min(bits / 3, count_digits(base.coefficient) + guard_digits);

  for (std::int64_t working = digits + lost_digits + guard_digits;; working *= 2) {
    const bool inverts = exponent.is_negative();
    Scaled low = finish(bound_power(base, exponent, working, Rounding::down), inverts, digits);
    if (is_far_out_of_range(low)) return low;
    const Scaled high = finish(bound_power(base, exponent, working, Rounding::up), inverts, digits);
    if (have_same_value(low, high)) return low;
  }
}

}  // namespace

Value power(Runtime& runtime, Value base, Value exponent, int digits) {
  const Scaled given = Scaled::of(runtime, base);
  if (given.exponent == 0 && given.coefficient.bit_length() <= 1) {
    const Value count = integers::sign(exponent) < 0 ? integers::negate(runtime, exponent) : exponent;
    return make(runtime, integers::power(runtime, box(runtime, given.coefficient), count).as_int(), 0,
                digits);
  }

  const Unboxed count(runtime, exponent);
  const Scaled result = rounded_power({given.coefficient.with_sign(false), given.exponent}, *count, digits);
  const bool is_negative = given.coefficient.is_negative() && count->is_odd();
  return make(runtime, {result.coefficient.with_sign(is_negative), result.exponent}, digits);
}

}  // namespace xeval::core::number::exact::decimals
