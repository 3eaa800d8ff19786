// The base-ten digits of a number's magnitude, and the two ways of laying digits out. Nothing here depends
// on the locale.

#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "engine/library/number/number.hpp"

namespace xeval::core::number {

/// Every double is exact with this many digits, whether they count from the point or from the first.
inline constexpr int most_float_digits = 1100;

inline constexpr std::array exact_powers_of_ten{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

struct FloatDigits {
  /// Drops the zeros at the end, but keeps one digit.
  void trim();

  /// Such as `1200`, `1.2` or `0.012`.
  std::string plain(std::string_view point) const;

  /// Such as `1.2`, to be followed by the exponent.
  std::string mantissa(std::string_view point) const;

  /// Such as `e+03`.
  std::string exponent() const;

  /// Whether `%g` with this precision uses the exponent.
  bool is_scientific_at(std::int64_t precision) const {
    return leading_power < -4 || leading_power >= precision;
  }

  std::string digits;
  std::int64_t leading_power;  ///< The power of ten of the first digit.
};

// The value must be finite, and a count at most `most_float_digits`.

/// The fewest digits that read back as the same double.
FloatDigits shortest_digits(double value);

FloatDigits rounded_digits(double value, int count);

/// Those of the nearest double, unless the number is too large to have one.
FloatDigits rounded_digits(Runtime& runtime, Value real, int count);

/// All the digits of an integer times a power of ten.
FloatDigits exact_digits(Runtime& runtime, Value coefficient, std::int64_t exponent = 0);

/// What `%.Nf` gives.
std::string fixed_digits(double value, int places);

}  // namespace xeval::core::number
