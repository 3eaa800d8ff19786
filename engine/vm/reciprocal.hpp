// Division by a constant, as a multiplication and a shift.
//
// For a divisor d above 1 and at most 2^w, the multiplier is 2^(63+w) / d rounded up. It fits in 64 bits,
// and its error is too small to change the quotient of any dividend below 2^63.

#pragma once

#include <bit>
#include <cstdint>

#include "engine/tree/primitive.hpp"

namespace xeval::core::reciprocal {

__extension__ using Wide = unsigned __int128;

/// Whether the primitive gives the whole quotient or the remainder of two positive integers.
constexpr bool serves(Primitive primitive) {
  return primitive == Primitive::divide_truncating || primitive == Primitive::quotient ||
         primitive == Primitive::floor_quotient || primitive == Primitive::remainder ||
         primitive == Primitive::modulo;
}

/// Zero for a divisor that has none.
constexpr std::uint64_t multiplier(std::int64_t divisor) {
  if (divisor < 2) return 0;
  const auto positive = static_cast<std::uint64_t>(divisor);
  return static_cast<std::uint64_t>(((Wide{1} << (63 + std::bit_width(positive - 1))) + positive - 1) /
                                    positive);
}

/// How far the high word of the product is from being the quotient.
constexpr int shift(std::uint64_t divisor) { return static_cast<int>(std::bit_width((divisor - 1) | 1)) - 1; }

constexpr std::uint64_t divide(std::uint64_t dividend, std::uint64_t divisor, std::uint64_t multiplier) {
  return static_cast<std::uint64_t>(Wide{dividend} * multiplier >> 64) >> shift(divisor);
}

}  // namespace xeval::core::reciprocal
