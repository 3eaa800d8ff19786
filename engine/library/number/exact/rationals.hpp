// Arithmetic on rationals. An operand may also be an integer or a decimal, and no divisor is zero.

#pragma once

#include "engine/library/number/convert.hpp"

namespace xeval::core::number::exact::rationals {

/// Takes two integers that have no common factor, of which the second is above zero.
Value from_lowest_terms(Runtime& runtime, Value numerator, Value denominator);

Value add(Runtime& runtime, Value left, Value right);
Value subtract(Runtime& runtime, Value left, Value right);
Value multiply(Runtime& runtime, Value left, Value right);
Value divide(Runtime& runtime, Value left, Value right);
Value quotient(Runtime& runtime, Value left, Value right, Rounding rounding);

/// What that quotient leaves over.
Value remainder(Runtime& runtime, Value left, Value right, Rounding rounding);

/// The exponent is an integer.
Value power(Runtime& runtime, Value base, Value exponent);

}  // namespace xeval::core::number::exact::rationals
