// Arithmetic on int64 that C++ lacks, for code that has no values to pass, such as a loop over a tensor.

#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>

namespace xeval::core::number::words {

inline constexpr auto powers_of_ten = [] {
  std::array<std::int64_t, 19> powers{1};
  for (std::size_t index = 1; index < powers.size(); ++index) powers[index] = powers[index - 1] * 10;
  return powers;
}();

/// The base-ten digits of the magnitude; none for zero.
constexpr std::int64_t count_digits(std::int64_t value) {
  const auto is_reached = [&](std::int64_t power) { return value >= power || value <= -power; };
  return std::ranges::partition_point(powers_of_ten, is_reached) - powers_of_ten.begin();
}

// The divisor of these two must not be 0, nor -1, by which the processor cannot divide the lowest int64.

constexpr std::int64_t modulo(std::int64_t left, std::int64_t right) {
  const std::int64_t rest = left % right;
  return rest != 0 && (rest < 0) != (right < 0) ? rest + right : rest;
}

constexpr std::int64_t floor_quotient(std::int64_t left, std::int64_t right) {
  return left / right - (left % right != 0 && (left < 0) != (right < 0) ? 1 : 0);
}

/// Nothing if it overflows.
constexpr std::optional<std::int64_t> power(std::int64_t base, std::uint64_t exponent) {
  std::int64_t result = 1;
  for (std::uint64_t bit = std::bit_floor(exponent); bit != 0; bit >>= 1) {
    if (__builtin_mul_overflow(result, result, &result)) return std::nullopt;
    if ((exponent & bit) != 0 && __builtin_mul_overflow(result, base, &result)) return std::nullopt;
  }
  return result;
}

}  // namespace xeval::core::number::words
