// The table of real functions, and the complex ones.

#include "engine/library/number/functions.hpp"

#include <cmath>

#include "engine/library/number/convert.hpp"
#include "engine/library/number/operands.hpp"

namespace xeval::core::number {

namespace {

constexpr RealFunction unary(std::string_view name, double (*function)(double)) { return {name, function}; }

constexpr RealFunction binary(std::string_view name, double (*function)(double, double)) {
  return {name, nullptr, function};
}

constexpr std::array table{
    unary("sqrt", ::sqrt),    unary("cbrt", ::cbrt),    unary("exp", ::exp),
    unary("log", ::log),      unary("log2", ::log2),    unary("log10", ::log10),
    unary("sin", ::sin),      unary("cos", ::cos),      unary("tan", ::tan),
    unary("asin", ::asin),    unary("acos", ::acos),    unary("atan", ::atan),
    unary("sinh", ::sinh),    unary("cosh", ::cosh),    unary("tanh", ::tanh),
    unary("asinh", ::asinh),  unary("acosh", ::acosh),  unary("atanh", ::atanh),
    unary("fabs", ::fabs),    unary("floor", ::floor),  unary("ceil", ::ceil),
    unary("trunc", ::trunc),  unary("round", ::round),  unary("nearbyint", ::nearbyint),
    binary("atan2", ::atan2), binary("hypot", ::hypot), binary("pow", ::pow),
    binary("fmod", ::fmod),
};

std::complex<double> evaluate(ComplexFunction function, std::complex<double> argument) {
  switch (function) {
    case ComplexFunction::sqrt: return std::sqrt(argument);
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
  return function.unary(to_double(runtime, argument));
}

double call(Runtime& runtime, const RealFunction& function, Value first, Value second) {
  const double rounded_first = to_double(runtime, first);
  return function.binary(rounded_first, to_double(runtime, second));
}

Value call(Runtime& runtime, ComplexFunction function, Value argument) {
  return make_complex(runtime, evaluate(function, complex_of(runtime, argument)));
}

}  // namespace xeval::core::number
