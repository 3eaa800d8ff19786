// The checks that the number library's functions make of their operands.

#pragma once

#include <algorithm>
#include <complex>

#include "engine/library/number/arithmetic.hpp"

namespace xeval::core::number {

inline Kind kind_of_number(Value value) {
  const Kind kind = kind_of(value);
  if (kind == Kind::none) throw Failure(errors::not_a_number, value);
  return kind;
}

inline Kind kind_of_real(Value value) {
  const Kind kind = kind_of_number(value);
  if (kind == Kind::complex) throw Failure(errors::not_real, value);
  return kind;
}

/// The kind in which two numbers meet.
inline Kind common_kind(Value left, Value right) {
  const Kind first = kind_of_number(left);
  return std::max(first, kind_of_number(right));
}

inline Kind common_real_kind(Value left, Value right) {
  const Kind first = kind_of_real(left);
  return std::max(first, kind_of_real(right));
}

/// Whether a double holds this value exactly because it is a small enough integer.
inline bool is_double_sized(Value value) {
  constexpr std::int64_t bound = std::int64_t{1} << 53;
  return value.is_int() && value.as_int() >= -bound && value.as_int() <= bound;
}

/// Throws unless the rules let numbers of this kind be divided by zero.
void permit_zero_divisor(Kind kind, Rules rules);

std::complex<double> complex_of(Runtime& runtime, Value number);

inline Value make_complex(Runtime& runtime, std::complex<double> value) {
  return make_complex(runtime, value.real(), value.imag());
}

}  // namespace xeval::core::number
