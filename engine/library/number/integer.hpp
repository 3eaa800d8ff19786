// What only whole numbers can do.
//
// An operand may be a whole number of any real kind, such as 2.0; any other is errors::not_whole. The
// results are integers. Bits are those of an endless two's complement, so `bit_not` of 5 is -6.

#pragma once

#include "engine/library/number/number.hpp"

namespace xeval::core::number {

Value bit_and(Runtime& runtime, Value left, Value right);
Value bit_or(Runtime& runtime, Value left, Value right);
Value bit_xor(Runtime& runtime, Value left, Value right);
Value bit_not(Runtime& runtime, Value value);

// A negative count is errors::negative_operand. Shifting right rounds down.
Value shift_left(Runtime& runtime, Value value, Value count);
Value shift_right(Runtime& runtime, Value value, Value count);

// Neither is ever negative.
Value gcd(Runtime& runtime, Value left, Value right);
Value lcm(Runtime& runtime, Value left, Value right);

/// A negative number is errors::negative_operand.
Value factorial(Runtime& runtime, Value value);

// These three take integers only.
bool is_odd(Value integer);
std::size_t bit_length(Value integer);  ///< Of the magnitude; 0 for zero.
std::int64_t low_bits(Value integer);   ///< The last 64 bits, as a cast that wraps would keep them.

}  // namespace xeval::core::number
