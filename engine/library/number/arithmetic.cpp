// Arithmetic over the tower: each function finds the kind in which its operands meet, and works there.

#include "engine/library/number/arithmetic.hpp"

#include "engine/library/number/doubles.hpp"
#include "engine/library/number/exact/decimals.hpp"
#include "engine/library/number/exact/fraction.hpp"
#include "engine/library/number/exact/rationals.hpp"
#include "engine/library/number/integer.hpp"
#include "engine/library/number/operands.hpp"

namespace xeval::core::number {

namespace decimals = exact::decimals;
namespace integers = exact::integers;
namespace rationals = exact::rationals;

namespace {

/// The kind in which a division is done. Integers that may be divided by zero are divided as doubles.
Kind dividing_kind(Kind common, Value divisor, Rules rules) {
  if (!is_zero(divisor)) return common;
  permit_zero_divisor(common, rules);
  return std::max(common, Kind::real);
}

/// The quotient rounded down or toward zero.
Value whole_quotient(Runtime& runtime, Value left, Value right, Rounding rounding, Rules rules) {
  const bool floors = rounding == Rounding::down;
  switch (dividing_kind(common_real_kind(left, right), right, rules)) {
    case Kind::integer: return (floors ? integers::floor_quotient : integers::quotient)(runtime, left, right);
    case Kind::decimal: return decimals::quotient(runtime, left, right, rounding, rules.digits);
    case Kind::rational: return rationals::quotient(runtime, left, right, rounding);
    default: break;
  }
  const auto divide = floors ? doubles::floor_quotient : doubles::quotient;
  return Value::real(divide(to_double(runtime, left), to_double(runtime, right)));
}

/// What that quotient leaves over.
Value left_over(Runtime& runtime, Value left, Value right, Rounding rounding, Rules rules) {
  const bool floors = rounding == Rounding::down;
  switch (dividing_kind(common_real_kind(left, right), right, rules)) {
    case Kind::integer: return (floors ? integers::modulo : integers::remainder)(runtime, left, right);
    case Kind::decimal: return decimals::remainder(runtime, left, right, rounding, rules.digits);
    case Kind::rational: return rationals::remainder(runtime, left, right, rounding);
    default: break;
  }
  const double dividend = to_double(runtime, left);
  const double divisor = to_double(runtime, right);
  return Value::real(floors ? doubles::modulo(dividend, divisor) : std::fmod(dividend, divisor));
}

Value nearest_quotient(Runtime& runtime, Value left, Value right) {
  if (is_double_sized(left) && is_double_sized(right)) {
    return Value::real(static_cast<double>(left.as_int()) / static_cast<double>(right.as_int()));
  }
  return Value::real(exact::nearest_double(*exact::Unboxed(runtime, left), *exact::Unboxed(runtime, right)));
}

Value whole_or_nearest_quotient(Runtime& runtime, Value left, Value right) {
  if (is_double_sized(left) && is_double_sized(right)) {
    if (left.as_int() % right.as_int() == 0) return Value::integer(left.as_int() / right.as_int());
  } else {
    exact::Division parts = exact::divide(*exact::Unboxed(runtime, left), *exact::Unboxed(runtime, right));
    if (parts.remainder.is_zero()) return exact::box(runtime, std::move(parts.quotient));
  }
  return nearest_quotient(runtime, left, right);
}

// An exact number may be too large for a double although its product or quotient with one is not.
template <Primitive P>
Value scale_real(Runtime& runtime, Value left, Value right) {
  const double one = to_double(runtime, left);
  const double other = to_double(runtime, right);
  const bool has_overflowed = (std::isinf(one) || std::isinf(other)) && is_finite(left) && is_finite(right);
  if (!has_overflowed || (P != Primitive::multiply && other == 0)) [[likely]] {
    return Value::real(P == Primitive::multiply ? one * other : one / other);
  }
  const exact::Fraction first = exact::Fraction::of(runtime, left);
  exact::Fraction second = exact::Fraction::of(runtime, right);
  if (P != Primitive::multiply) std::swap(second.numerator, second.denominator);
  const double nearest =
      exact::nearest_double(first.numerator * second.numerator, first.denominator * second.denominator);
  return Value::real(std::signbit(one) == std::signbit(other) ? std::abs(nearest) : -std::abs(nearest));
}

Value divide(Runtime& runtime, Value left, Value right, Rules rules,
             Value (*divide_integers)(Runtime&, Value, Value)) {
  switch (dividing_kind(common_kind(left, right), right, rules)) {
    case Kind::integer: return divide_integers(runtime, left, right);
    case Kind::decimal: return decimals::divide(runtime, left, right, rules.digits);
    case Kind::rational: return rationals::divide(runtime, left, right);
    case Kind::real: return scale_real<Primitive::divide_real>(runtime, left, right);
    default: return make_complex(runtime, complex_of(runtime, left) / complex_of(runtime, right));
  }
}

}  // namespace

void permit_zero_divisor(Kind kind, Rules rules) {
  const bool is_permitted = kind >= Kind::real
                                ? rules.zero_divisor != ZeroDivisor::error
                                : kind == Kind::integer && rules.zero_divisor == ZeroDivisor::ieee;
  if (!is_permitted) throw Failure(errors::division_by_zero);
}

Value add(Runtime& runtime, Value left, Value right, Rules rules) {
  switch (common_kind(left, right)) {
    case Kind::integer: return integers::add(runtime, left, right);
    case Kind::decimal: return decimals::add(runtime, left, right, rules.digits);
    case Kind::rational: return rationals::add(runtime, left, right);
    case Kind::real: return Value::real(to_double(runtime, left) + to_double(runtime, right));
    default: return make_complex(runtime, complex_of(runtime, left) + complex_of(runtime, right));
  }
}

Value subtract(Runtime& runtime, Value left, Value right, Rules rules) {
  switch (common_kind(left, right)) {
    case Kind::integer: return integers::subtract(runtime, left, right);
    case Kind::decimal: return decimals::subtract(runtime, left, right, rules.digits);
    case Kind::rational: return rationals::subtract(runtime, left, right);
    case Kind::real: return Value::real(to_double(runtime, left) - to_double(runtime, right));
    default: return make_complex(runtime, complex_of(runtime, left) - complex_of(runtime, right));
  }
}

Value multiply(Runtime& runtime, Value left, Value right, Rules rules) {
  switch (common_kind(left, right)) {
    case Kind::integer: return integers::multiply(runtime, left, right);
    case Kind::decimal: return decimals::multiply(runtime, left, right, rules.digits);
    case Kind::rational: return rationals::multiply(runtime, left, right);
    case Kind::real: return scale_real<Primitive::multiply>(runtime, left, right);
    default: return make_complex(runtime, complex_of(runtime, left) * complex_of(runtime, right));
  }
}

Value divide_truncating(Runtime& runtime, Value left, Value right, Rules rules) {
  return divide(runtime, left, right, rules, integers::quotient);
}

Value divide_real(Runtime& runtime, Value left, Value right, Rules rules) {
  return divide(runtime, left, right, rules, nearest_quotient);
}

Value divide_exact(Runtime& runtime, Value left, Value right, Rules rules) {
  return divide(runtime, left, right, rules, whole_or_nearest_quotient);
}

Value quotient(Runtime& runtime, Value left, Value right, Rules rules) {
  return whole_quotient(runtime, left, right, Rounding::toward_zero, rules);
}

Value floor_quotient(Runtime& runtime, Value left, Value right, Rules rules) {
  return whole_quotient(runtime, left, right, Rounding::down, rules);
}

Value remainder(Runtime& runtime, Value left, Value right, Rules rules) {
  return left_over(runtime, left, right, Rounding::toward_zero, rules);
}

Value modulo(Runtime& runtime, Value left, Value right, Rules rules) {
  return left_over(runtime, left, right, Rounding::down, rules);
}

Value apply(Runtime& runtime, Primitive primitive, Value left, Value right, Rules rules) {
  switch (primitive) {
    case Primitive::add: return add(runtime, left, right, rules);
    case Primitive::subtract: return subtract(runtime, left, right, rules);
    case Primitive::multiply: return multiply(runtime, left, right, rules);
    case Primitive::divide_truncating: return divide_truncating(runtime, left, right, rules);
    case Primitive::divide_real: return divide_real(runtime, left, right, rules);
    case Primitive::divide_exact: return divide_exact(runtime, left, right, rules);
    case Primitive::quotient: return quotient(runtime, left, right, rules);
    case Primitive::floor_quotient: return floor_quotient(runtime, left, right, rules);
    case Primitive::remainder: return remainder(runtime, left, right, rules);
    case Primitive::modulo: return modulo(runtime, left, right, rules);
    case Primitive::bit_and: return bit_and(runtime, left, right);
    case Primitive::bit_or: return bit_or(runtime, left, right);
    case Primitive::bit_xor: return bit_xor(runtime, left, right);
    case Primitive::shift_left: return shift_left(runtime, left, right);
    case Primitive::shift_right: return shift_right(runtime, left, right);
    default: return Value::boolean(holds(runtime, primitive, left, right));
  }
}

Value negate(Runtime& runtime, Value value) {
  switch (kind_of_number(value)) {
    case Kind::integer: return integers::negate(runtime, value);
    case Kind::decimal: {
      const auto& decimal = value.as<Decimal>();
      return runtime.heap.make<Decimal>(runtime.classes.decimal, negate(runtime, decimal.coefficient),
                                        decimal.exponent);
    }
    case Kind::rational: {
      const auto& rational = value.as<Rational>();
      return rationals::from_lowest_terms(runtime, negate(runtime, rational.numerator), rational.denominator);
    }
    case Kind::real: return Value::real(-value.as_double());
    // Subtracting leaves a zero part positive, so that -2j is not -0-2j.
    default: return make_complex(runtime, std::complex<double>() - complex_of(runtime, value));
  }
}

Value abs(Runtime& runtime, Value value) {
  if (value.is_double()) return Value::real(std::abs(value.as_double()));
  if (value.is<Complex>()) return Value::real(std::abs(complex_of(runtime, value)));
  return sign_of(value) < 0 ? negate(runtime, value) : value;
}

Value sign(Runtime& runtime, Value value) {
  const int unit = sign_of(value);
  if (unit == 0) return value;
  switch (kind_of(value)) {
    case Kind::decimal: return make_decimal(runtime, Value::integer(unit), 0);
    case Kind::rational: return to_rational(runtime, Value::integer(unit));
    case Kind::real: return Value::real(unit);
    default: return Value::integer(unit);
  }
}

int sign_of(Value value) {
  switch (kind_of_real(value)) {
    case Kind::integer: return integers::sign(value);
    case Kind::decimal: return integers::sign(value.as<Decimal>().coefficient);
    case Kind::rational: return integers::sign(value.as<Rational>().numerator);
    default: return static_cast<int>(value.as_double() > 0) - static_cast<int>(value.as_double() < 0);
  }
}

}  // namespace xeval::core::number
