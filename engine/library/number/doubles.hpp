// Whole-number division and powers of doubles, for code that has no values to pass, such as a formula.

#pragma once

#include <bit>
#include <cmath>
#include <functional>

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

/// Whether `power` multiplies. Each product rounds, so a larger exponent would lose too many bits.
inline bool is_small_exponent(double exponent) {
  return exponent >= 1 && exponent <= 8 && exponent == static_cast<int>(exponent);
}

/// The one order of multiplying, so that compiled code has the same bits. The exponent is not zero.
template <class Number, class Multiply>
Number small_power(Number base, unsigned exponent, const Multiply& multiply) {
  Number result = base;
  for (unsigned bit = std::bit_floor(exponent) >> 1; bit != 0; bit >>= 1) {
    result = multiply(result, result);
    if ((exponent & bit) != 0) result = multiply(result, base);
  }
  return result;
}

/// C's `pow`, but many times faster for a small whole exponent, where the last bits may differ from it.
inline double power(double base, double exponent) {
  if (!is_small_exponent(exponent)) return std::pow(base, exponent);
  return small_power(base, static_cast<unsigned>(exponent), std::multiplies());
}

}  // namespace xeval::core::number::doubles
