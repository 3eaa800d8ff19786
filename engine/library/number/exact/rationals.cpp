// Arithmetic on rationals. Common factors are taken out before multiplying, while the numbers are small:
// adding 1/n to a long sum then needs no greatest common divisor of two long numbers.

#include "engine/library/number/exact/rationals.hpp"

#include "engine/library/number/exact/integers.hpp"

namespace xeval::core::number::exact::rationals {

namespace {

struct Terms {
  Value numerator;
  Value denominator;
};

Terms terms_of(Runtime& runtime, Value value) {
  if (is_integer(value)) return {value, Value::integer(1)};
  const Value fraction = to_rational(runtime, value);
  const auto& rational = fraction.as<Rational>();
  return {rational.numerator, rational.denominator};
}

Terms inverse(Runtime& runtime, const Terms& terms) {
  if (integers::sign(terms.numerator) > 0) return {terms.denominator, terms.numerator};
  return {integers::negate(runtime, terms.denominator), integers::negate(runtime, terms.numerator)};
}

Value sum(Runtime& runtime, const Terms& left, const Terms& right) {
  const Value shared = integers::gcd(runtime, left.denominator, right.denominator);
  const Value only_left = integers::quotient(runtime, left.denominator, shared);
  const Value only_right = integers::quotient(runtime, right.denominator, shared);
  const Value total = integers::add(runtime, integers::multiply(runtime, left.numerator, only_right),
                                    integers::multiply(runtime, right.numerator, only_left));

  const Value common = integers::gcd(runtime, total, shared);
  const Value rest_of_right = integers::quotient(runtime, right.denominator, common);
  return from_lowest_terms(runtime, integers::quotient(runtime, total, common),
                           integers::multiply(runtime, only_left, rest_of_right));
}

Terms reduced(Runtime& runtime, Value numerator, Value denominator) {
  const Value common = integers::gcd(runtime, numerator, denominator);
  return {integers::quotient(runtime, numerator, common), integers::quotient(runtime, denominator, common)};
}

Value product(Runtime& runtime, const Terms& left, const Terms& right) {
  const Terms first = reduced(runtime, left.numerator, right.denominator);
  const Terms second = reduced(runtime, right.numerator, left.denominator);
  return from_lowest_terms(runtime, integers::multiply(runtime, first.numerator, second.numerator),
                           integers::multiply(runtime, first.denominator, second.denominator));
}

}  // namespace

Value from_lowest_terms(Runtime& runtime, Value numerator, Value denominator) {
  return runtime.heap.make<Rational>(runtime.classes.rational, numerator, denominator);
}

Value add(Runtime& runtime, Value left, Value right) {
  return sum(runtime, terms_of(runtime, left), terms_of(runtime, right));
}

Value subtract(Runtime& runtime, Value left, Value right) {
  const Terms taken = terms_of(runtime, right);
  return sum(runtime, terms_of(runtime, left),
             {integers::negate(runtime, taken.numerator), taken.denominator});
}

Value multiply(Runtime& runtime, Value left, Value right) {
  return product(runtime, terms_of(runtime, left), terms_of(runtime, right));
}

Value divide(Runtime& runtime, Value left, Value right) {
  return product(runtime, terms_of(runtime, left), inverse(runtime, terms_of(runtime, right)));
}

Value quotient(Runtime& runtime, Value left, Value right, Rounding rounding) {
  return to_rational(runtime, to_integer(runtime, divide(runtime, left, right), rounding));
}

Value remainder(Runtime& runtime, Value left, Value right, Rounding rounding) {
  return subtract(runtime, left, multiply(runtime, quotient(runtime, left, right, rounding), right));
}

Value power(Runtime& runtime, Value base, Value exponent) {
  Terms terms = terms_of(runtime, base);
  if (integers::sign(exponent) < 0) {
    terms = inverse(runtime, terms);
    exponent = integers::negate(runtime, exponent);
  }

  // The larger term goes first, so that a result past the limit is refused before any work.
  const bool is_proper =
      Unboxed(runtime, terms.numerator)->with_sign(false) < *Unboxed(runtime, terms.denominator);
  Value& larger = is_proper ? terms.denominator : terms.numerator;
  Value& smaller = is_proper ? terms.numerator : terms.denominator;
  larger = integers::power(runtime, larger, exponent);
  smaller = integers::power(runtime, smaller, exponent);
  return from_lowest_terms(runtime, terms.numerator, terms.denominator);
}

}  // namespace xeval::core::number::exact::rationals
