// The work on big integers that takes more than linear time, cut into pieces that poll.

#pragma once

#include <string>
#include <string_view>

#include "engine/library/number/convert.hpp"
#include "engine/library/number/exact/big_int.hpp"

namespace xeval::core::number::exact {

/// Throws LimitReached if no integer may have so many bits, or if one would not fit the memory limit.
void require_bits(Heap& heap, double bits);

BigInt operator*(const BigInt& left, const BigInt& right);

/// Rounds toward zero, so the remainder has the sign of the dividend. The divisor must not be zero.
Division divide(const BigInt& dividend, const BigInt& divisor);
BigInt divide(const BigInt& dividend, const BigInt& divisor, Rounding rounding);

BigInt power(const BigInt& base, std::uint64_t exponent);
BigInt power_of_ten(Heap& heap, std::uint64_t exponent);
BigInt factorial(Heap& heap, std::uint64_t count);
BigInt gcd(const BigInt& left, const BigInt& right);

/// Of the magnitude, which must not be zero, to about fifteen digits.
double log2(const BigInt& value);

/// The digits of the magnitude, in small letters.
std::string write_digits(const BigInt& value, int base);

/// All of the digits must be of the base.
BigInt read_digits(Heap& heap, std::string_view digits, int base);

}  // namespace xeval::core::number::exact
