// The table of real functions, and the complex ones.

#include "engine/library/number/functions.hpp"

#include <algorithm>
#include <cmath>

#include "engine/library/number/convert.hpp"
#include "engine/library/number/exact/fraction.hpp"
#include "engine/library/number/operands.hpp"

namespace xeval::core::number {

namespace {

constexpr RealFunction unary(std::string_view name, double (*function)(double)) { return {name, function}; }

constexpr RealFunction binary(std::string_view name, double (*function)(double, double)) {
  return {name, nullptr, function};
}

// The C library's cbrt can be a bit off even for a cube, such as 27.
double cube_root(double value) { return static_cast<double>(std::cbrt(static_cast<long double>(value))); }

// The plain lgamma stores its sign in a global, which threads would race for.
double log_gamma(double value) {
  int sign = 0;
  return ::lgamma_r(value, &sign);
}

constexpr std::array table{
    unary("sqrt", ::sqrt),     unary("cbrt", cube_root),   unary("exp", ::exp),
    unary("log", ::log),       unary("log2", ::log2),      unary("log10", ::log10),
    unary("sin", ::sin),       unary("cos", ::cos),        unary("tan", ::tan),
    unary("asin", ::asin),     unary("acos", ::acos),      unary("atan", ::atan),
    unary("sinh", ::sinh),     unary("cosh", ::cosh),      unary("tanh", ::tanh),
    unary("asinh", ::asinh),   unary("acosh", ::acosh),    unary("atanh", ::atanh),
    unary("fabs", ::fabs),     unary("floor", ::floor),    unary("ceil", ::ceil),
    unary("trunc", ::trunc),   unary("round", ::round),    unary("nearbyint", ::nearbyint),
    binary("atan2", ::atan2),  binary("hypot", ::hypot),   binary("pow", ::pow),
    binary("fmod", ::fmod),    unary("erf", ::erf),        unary("erfc", ::erfc),
    unary("tgamma", ::tgamma), unary("lgamma", log_gamma), unary("expm1", ::expm1),
    unary("log1p", ::log1p),
};

/// A finite number of any size, as a double times a power of two.
struct WideReal {
  WideReal(Runtime& runtime, Value real) {
    const exact::Fraction value = exact::Fraction::of(runtime, real);
    const auto bits = [](const exact::BigInt& term) { return static_cast<int>(term.bit_length()); };
    twos = (bits(value.numerator) - bits(value.denominator)) / 6 * 6;
    scaled = exact::nearest_double(value.numerator << static_cast<std::size_t>(std::max(-twos, 0)),
                                   value.denominator << static_cast<std::size_t>(std::max(twos, 0)));
  }

  long double log2() const { return std::log2(static_cast<long double>(scaled)) + twos; }

  double scaled;
  int twos;  ///< Both 2 and 3 divide it, for the sake of roots.
};

/// Whether rounding to a double has lost the size of a number.
bool is_beyond_doubles(Value real, double rounded) {
  return !real.is_double() && !std::isnormal(rounded) && !is_zero(real);
}

/// The functions that bring such a number back into range. Nothing for the others.
std::optional<long double> call_on_wide(std::string_view name, WideReal value) {
  const long double ln2 = std::log(2.0L);  // libc++'s <numbers> has only the digits of a double.
  if (name == "log2") return value.log2();
  if (name == "log") return value.log2() * ln2;
  if (name == "log10") return value.log2() * ln2 / std::log(10.0L);
  if (name == "sqrt") return std::ldexp(std::sqrt(value.scaled), value.twos / 2);
  if (name == "cbrt") return std::ldexp(cube_root(value.scaled), value.twos / 3);
  if (value.twos < 0 || (name != "acosh" && name != "asinh")) return {};
  const double sign = name == "asinh" ? std::copysign(1.0, value.scaled) : 1;
  value.scaled *= sign;
  return sign * (value.log2() + 1) * ln2;
}

double wide_power(WideReal base, double exponent) {
  const double sign = std::pow(std::copysign(1.0, base.scaled), exponent);
  base.scaled = std::abs(base.scaled);
  return sign * static_cast<double>(std::exp2(base.log2() * exponent));
}

double wide_angle(WideReal rise, WideReal run) {
  const int twos = std::max(rise.twos, run.twos);
  return std::atan2(std::ldexp(rise.scaled, rise.twos - twos), std::ldexp(run.scaled, run.twos - twos));
}

// libc++'s goes by the angle, and so gives the root of -4 a real part. The C library's does not.
std::complex<double> complex_root(std::complex<double> argument) {
  const __complex__ double given{argument.real(), argument.imag()};
  const __complex__ double root = __builtin_csqrt(given);
  return {__real__ root, __imag__ root};
}

std::complex<double> evaluate(ComplexFunction function, std::complex<double> argument) {
  switch (function) {
    case ComplexFunction::sqrt: return complex_root(argument);
    case ComplexFunction::exp: return std::exp(argument);
    case ComplexFunction::log: return std::log(argument);
    case ComplexFunction::log10: return std::log10(argument);
    case ComplexFunction::sin: return std::sin(argument);
    case ComplexFunction::cos: return std::cos(argument);
    case ComplexFunction::tan: return std::tan(argument);
    case ComplexFunction::sinh: return std::sinh(argument);
    case ComplexFunction::cosh: return std::cosh(argument);
    case ComplexFunction::tanh: return std::tanh(argument);
    case ComplexFunction::conj: break;
  }
  return std::conj(argument);
}

}  // namespace

std::span<const RealFunction> real_functions() { return table; }

const RealFunction* find_real_function(std::string_view name) {
  const auto* found = std::ranges::find(table, name, &RealFunction::name);
  return found == table.end() ? nullptr : found;
}

double call(Runtime& runtime, const RealFunction& function, Value argument) {
  const double rounded = to_double(runtime, argument);
  if (is_beyond_doubles(argument, rounded)) [[unlikely]] {
    if (const auto result = call_on_wide(function.name, {runtime, argument}))
      return static_cast<double>(*result);
  }
  return function.unary(rounded);
}

double call(Runtime& runtime, const RealFunction& function, Value first, Value second) {
  const double rounded_first = to_double(runtime, first);
  const double rounded_second = to_double(runtime, second);
  if (is_beyond_doubles(first, rounded_first) && function.name == "pow") [[unlikely]] {
    return wide_power({runtime, first}, rounded_second);
  }
  if ((is_beyond_doubles(first, rounded_first) || is_beyond_doubles(second, rounded_second)) &&
      function.name == "atan2" && is_finite(first) && is_finite(second)) [[unlikely]] {
    return wide_angle({runtime, first}, {runtime, second});
  }
  return function.binary(rounded_first, rounded_second);
}

Value call(Runtime& runtime, ComplexFunction function, Value argument) {
  return make_complex(runtime, evaluate(function, complex_of(runtime, argument)));
}

}  // namespace xeval::core::number
