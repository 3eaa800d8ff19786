// Conversion between the kinds of real number, and rounding. All of it is judged on exact values.
//
// Where the result cannot be inf or nan, such an operand is errors::not_finite.

#pragma once

#include <optional>

#include "engine/library/number/number.hpp"

namespace xeval::core::number {

enum class Rounding : std::uint8_t {
  down,
  up,
  toward_zero,
  away_from_zero,
  half_away,  ///< To the nearest, and a tie away from zero.
  half_even   ///< To the nearest, and a tie to the even one.
};

/// Which number a double stands for.
enum class DoubleAs : std::uint8_t {
  exact,    ///< 0.1 is 3602879701896397 / 2^55.
  shortest  ///< 0.1 is one tenth, as its shortest text says.
};

/// The nearest double, with ties to even; inf if it is too large.
double to_double(Runtime& runtime, Value value);

/// An integer of any size.
Value to_integer(Runtime& runtime, Value value, Rounding rounding = Rounding::toward_zero);

Value to_rational(Runtime& runtime, Value value, DoubleAs reading = DoubleAs::exact);

/// Rounds to `digits` significant digits, with ties to even.
Value to_decimal(Runtime& runtime, Value value, int digits = default_digits,
                 DoubleAs reading = DoubleAs::shortest);

/// Takes any number.
Value to_complex(Runtime& runtime, Value value);

/// The value of a whole number of any real kind if it fits. Nothing for all else, numbers or not.
std::optional<std::int64_t> to_int64(Runtime& runtime, Value value);

/// The same for counts and indexes: one that does not fit is the nearest int64, and one that is not whole
/// is errors::not_whole.
std::int64_t saturate(Runtime& runtime, Value value);

/// The integer for an unsigned word.
Value from_unsigned(Runtime& runtime, std::uint64_t word);

/// Rounds to so many places after the point, or before it if negative. The result has the kind of `value`;
/// inf and nan stay as they are, and a double that becomes zero keeps its sign. Places far beyond the
/// number's own cost nothing, so `saturate` may supply them.
Value round(Runtime& runtime, Value value, Rounding rounding, std::int64_t places = 0);

/// The same for a double and no places.
double round(double value, Rounding rounding);

/// The same for a double and a few places, without exact arithmetic. Nothing if that would not do.
std::optional<double> round_by_scaling(double value, Rounding rounding, std::int64_t places);

}  // namespace xeval::core::number
