// The whole-number division of doubles, for code that has no values to pass, such as a loop over a tensor.

#pragma once

#include <cmath>

namespace xeval::core::number::doubles {

/// Has the sign of the divisor, also when it is zero.
inline double modulo(double left, double right) {
  const double rest = std::fmod(left, right);
  if (rest == 0) return std::copysign(0.0, right);
  return (rest < 0) != (right < 0) ? rest + right : rest;
}

/// Cuts the true quotient, and so agrees with `fmod`. The rounded quotient may already be the next whole
/// number: 1 / 0.1 gives 10, though the double 0.1 is a little more than a tenth.
inline double quotient(double left, double right) {
  const double rounded = left / right;
  if (!std::isfinite(rounded) || rounded != std::trunc(rounded)) return std::trunc(rounded);
  const bool overshoots = rounded != 0 && std::fma(-rounded, right, left) * std::copysign(1.0, left) < 0;
  return overshoots ? std::copysign(std::abs(rounded) - 1, rounded) : rounded;
}

/// Agrees with `modulo` in the same way.
inline double floor_quotient(double left, double right) {
  const double cut = quotient(left, right);
  return (left < 0) != (right < 0) && std::fmod(left, right) != 0 ? cut - 1 : cut;
}

}  // namespace xeval::core::number::doubles
