// Telling numbers apart, making them, and using them as table keys.

#include "engine/library/number/number.hpp"

#include <cmath>

#include "engine/library/number/exact/decimals.hpp"
#include "engine/library/number/exact/rationals.hpp"

namespace xeval::core::number {

namespace {

std::size_t hash_pair(Value first, Value second) {
  return Table::hash_key(first) * 31 + Table::hash_key(second);
}

}  // namespace

std::size_t Rational::hash() const { return hash_pair(numerator, denominator); }

bool Rational::same_key(const Rational& other) const {
  return Table::same_key(numerator, other.numerator) && Table::same_key(denominator, other.denominator);
}

std::size_t Decimal::hash() const { return hash_pair(coefficient, Value::integer(exponent)); }

bool Decimal::same_key(const Decimal& other) const {
  return exponent == other.exponent && Table::same_key(coefficient, other.coefficient);
}

std::size_t Complex::hash() const { return hash_pair(Value::real(real), Value::real(imaginary)); }

bool Complex::same_key(const Complex& other) const {
  return Table::same_key(Value::real(real), Value::real(other.real)) &&
         Table::same_key(Value::real(imaginary), Value::real(other.imaginary));
}

Kind kind_of_object(Value object) {
  if (object.is<Decimal>()) return Kind::decimal;
  if (object.is<exact::BigInteger>()) return Kind::integer;
  if (object.is<Rational>()) return Kind::rational;
  return object.is<Complex>() ? Kind::complex : Kind::none;
}

bool is_zero(Value value) {
  switch (kind_of(value)) {
    case Kind::integer: return exact::is_exactly(value, 0);
    case Kind::decimal: return is_zero(value.as<Decimal>().coefficient);
    case Kind::rational: return is_zero(value.as<Rational>().numerator);
    case Kind::real: return value.as_double() == 0;
    case Kind::complex: return value.as<Complex>().real == 0 && value.as<Complex>().imaginary == 0;
    case Kind::none: break;
  }
  return false;
}

bool is_whole(Value value) {
  switch (kind_of(value)) {
    case Kind::integer: return true;
    case Kind::decimal: return value.as<Decimal>().exponent >= 0;
    case Kind::rational: return exact::is_exactly(value.as<Rational>().denominator, 1);
    case Kind::real: return is_finite(value) && std::trunc(value.as_double()) == value.as_double();
    default: return false;
  }
}

bool is_finite(Value value) {
  if (value.is_double()) return std::isfinite(value.as_double());
  const auto* complex = value.to<Complex>();
  return complex != nullptr ? std::isfinite(complex->real) && std::isfinite(complex->imaginary)
                            : is_number(value);
}

bool is_nan(Value value) {
  if (value.is_double()) return std::isnan(value.as_double());
  const auto* complex = value.to<Complex>();
  return complex != nullptr && (std::isnan(complex->real) || std::isnan(complex->imaginary));
}

Value make_rational(Runtime& runtime, Value numerator, Value denominator) {
  for (const Value term : {numerator, denominator}) {
    if (!is_integer(term)) throw Failure(errors::not_whole, term);
  }
  if (is_zero(denominator)) throw Failure(errors::division_by_zero);
  return exact::rationals::divide(runtime, numerator, denominator);
}

Value make_decimal(Runtime& runtime, Value coefficient, std::int64_t exponent, int digits) {
  if (coefficient.is_int()) return exact::decimals::make(runtime, coefficient.as_int(), exponent, digits);
  if (!is_integer(coefficient)) throw Failure(errors::not_whole, coefficient);
  return exact::decimals::make(runtime, {*exact::Unboxed(runtime, coefficient), exponent}, digits);
}

Value make_complex(Runtime& runtime, double real, double imaginary) {
  return runtime.heap.make<Complex>(runtime.classes.complex, real, imaginary);
}

}  // namespace xeval::core::number
