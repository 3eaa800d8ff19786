// Numbers as they appear in error messages: in full if that is short, and else roughly.
//
// A message may be worded after the time or the memory has run out. So this charges nothing and never polls.

#include <cmath>
#include <numbers>

#include "engine/library/number/exact/integers.hpp"
#include "engine/library/number/float_digits.hpp"
#include "engine/library/number/write.hpp"

namespace xeval::core::number {

namespace {

/// The most zeros that are written out beside a decimal's digits.
constexpr std::int64_t most_zeros = 20;

/// All the digits of a magnitude of at most two words, and else the first six.
FloatDigits leading_digits(Value integer) {
  if (integer.is_int()) {
    std::string digits = std::to_string(exact::magnitude_of(integer.as_int()));
    return {digits, std::ssize(digits) - 1};
  }
  const exact::BigInt& large = integer.as<exact::BigInteger>().value;
  if (large.size() > 2) {
    const double power = exact::log2(large) * std::numbers::ln2 / std::numbers::ln10;
    FloatDigits rough = rounded_digits(std::pow(10, power - std::floor(power)), 6);
    rough.leading_power += static_cast<std::int64_t>(power);
    return rough;
  }
  std::string digits;
  for (exact::DoubleWord rest = large.double_word_at(0); rest != 0; rest /= 10) {
    digits.insert(digits.begin(), static_cast<char>('0' + rest % 10));
  }
  return {digits, std::ssize(digits) - 1};
}

std::string describe_scaled(Value coefficient, std::int64_t exponent = 0) {
  FloatDigits digits = leading_digits(coefficient);
  const bool is_short = digits.leading_power < std::ssize(digits.digits) && exponent <= most_zeros &&
                        digits.leading_power + exponent >= -most_zeros;
  digits.leading_power += exponent;
  digits.trim();
  std::string text = exact::integers::sign(coefficient) < 0 ? "-" : "";
  return text.append(is_short ? digits.plain(".") : digits.mantissa(".") + digits.exponent());
}

}  // namespace

std::string exact::BigInteger::describe(Runtime& /*runtime*/) const { return describe_scaled(this); }

std::string Decimal::describe(Runtime& /*runtime*/) const { return describe_scaled(coefficient, exponent); }

std::string Rational::describe(Runtime& /*runtime*/) const {
  return describe_scaled(numerator) + "/" + describe_scaled(denominator);
}

std::string Complex::describe(Runtime& runtime) const { return text(runtime, this); }

}  // namespace xeval::core::number
