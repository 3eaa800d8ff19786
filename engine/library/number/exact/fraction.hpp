// The exact value of any finite real number. Kinds are compared, converted and rounded by way of it.

#pragma once

#include "engine/library/number/exact/integers.hpp"

namespace xeval::core::number::exact {

/// It need not be in lowest terms.
struct Fraction {
  /// Fails with errors::not_finite for inf and nan.
  static Fraction of(Runtime& runtime, Value real);

  /// An integer times a power of ten.
  static Fraction scaled(const BigInt& coefficient, std::int64_t exponent);

  BigInt numerator;
  BigInt denominator;  ///< Above zero.
};

std::strong_ordering compare(const Fraction& left, const Fraction& right);

/// The double nearest to a quotient, with ties to even. The divisor must not be zero.
double nearest_double(const BigInt& dividend, const BigInt& divisor);
double nearest_double(const BigInt& integer);

}  // namespace xeval::core::number::exact
