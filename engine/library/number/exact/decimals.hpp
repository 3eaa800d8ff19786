// Arithmetic on decimals. An operand may also be an integer, and no divisor is zero. Each result is worked
// out exactly and then rounded once, to `digits` significant digits with ties to even.

#pragma once

#include "engine/library/number/exact/integers.hpp"

namespace xeval::core::number::exact::decimals {

/// For a result that is known to need no rounding.
inline constexpr int all_digits = INT32_MAX;

/// A coefficient times a power of ten, in no particular form.
struct Scaled {
  static Scaled of(Runtime& runtime, Value decimal_or_integer);

  BigInt coefficient;
  std::int64_t exponent;
};

/// The base-ten digits of the magnitude; none for zero.
std::int64_t count_digits(const BigInt& value);

Scaled round_to_digits(Scaled value, std::int64_t digits, Rounding rounding);

/// A quotient that is not exact gets more than `digits` digits, the last of them not zero, so that rounding
/// it gives what rounding the true quotient would.
Scaled divide_for_rounding(const Scaled& dividend, const Scaled& divisor, int digits);

/// Rounds, and brings into canonical form and range.
Value make(Runtime& runtime, Scaled value, int digits);
Value make(Runtime& runtime, std::int64_t coefficient, std::int64_t exponent, int digits);

std::strong_ordering compare(Runtime& runtime, Value left, Value right);

Value add(Runtime& runtime, Value left, Value right, int digits);
Value subtract(Runtime& runtime, Value left, Value right, int digits);
Value multiply(Runtime& runtime, Value left, Value right, int digits);
Value divide(Runtime& runtime, Value left, Value right, int digits);
Value quotient(Runtime& runtime, Value left, Value right, Rounding rounding, int digits);

/// What that quotient leaves over.
Value remainder(Runtime& runtime, Value left, Value right, Rounding rounding, int digits);

/// The exponent is an integer.
Value power(Runtime& runtime, Value base, Value exponent, int digits);

}  // namespace xeval::core::number::exact::decimals
