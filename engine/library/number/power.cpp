// Powers over the tower.

#include <bit>

#include "engine/library/number/exact/decimals.hpp"
#include "engine/library/number/exact/rationals.hpp"
#include "engine/library/number/functions.hpp"
#include "engine/library/number/integer.hpp"
#include "engine/library/number/operands.hpp"

namespace xeval::core::number {

namespace {

/// Up to this whole exponent, multiplying is more exact than going by way of logarithms.
constexpr std::uint64_t most_multiplied = 1024;

std::complex<double> complex_power(std::complex<double> base, std::complex<double> exponent) {
  const double size = std::abs(exponent.real());
  if (exponent.imag() != 0 || size > most_multiplied || size != std::trunc(size))
    return std::pow(base, exponent);

  const auto count = static_cast<std::uint64_t>(size);
  std::complex<double> result = 1;
  for (std::uint64_t bit = std::bit_floor(count); bit != 0; bit >>= 1) {
    result *= result;
    if ((count & bit) != 0) result *= base;
  }
  return exponent.real() < 0 ? 1.0 / result : result;
}

double real_power(Runtime& runtime, Value base, Value exponent) {
  static const RealFunction& pow = *find_real_function("pow");
  const double result = call(runtime, pow, base, exponent);

  // A large integer becomes even when it is rounded to a double.
  return is_integer(base) && is_integer(exponent) && is_odd(exponent) ? std::copysign(result, sign_of(base))
                                                                      : result;
}

}  // namespace

bool inverts(Value exponent) {
  return exponent.is<Complex>() ? exponent.as<Complex>().real < 0 : sign_of(exponent) < 0;
}

Value power(Runtime& runtime, Value base, Value exponent, Rules rules) {
  const Kind kind = common_kind(base, exponent);
  const bool is_inverse = inverts(exponent);
  if (is_inverse && is_zero(base)) permit_zero_divisor(kind, rules);

  if (kind == Kind::integer && !is_inverse) return exact::integers::power(runtime, base, exponent);
  if (kind == Kind::decimal && is_whole(exponent)) {
    return exact::decimals::power(runtime, base, to_integer(runtime, exponent), rules.digits);
  }
  if (kind == Kind::rational && is_whole(exponent)) {
    return exact::rationals::power(runtime, base, to_integer(runtime, exponent));
  }
  if (kind == Kind::complex) {
    return make_complex(runtime, complex_power(complex_of(runtime, base), complex_of(runtime, exponent)));
  }
  return Value::real(real_power(runtime, base, exponent));
}

}  // namespace xeval::core::number
