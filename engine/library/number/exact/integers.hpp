// Integers as values: the heap object of a large one, and arithmetic that stays in a machine word for as
// long as it can. Every operand here must be an integer, and no divisor zero.

#pragma once

#include "engine/library/number/exact/big_arithmetic.hpp"

namespace xeval::core::number::exact {

/// An integer that does not fit an int64.
struct BigInteger : Payload {
  explicit BigInteger(BigInt value) : value(std::move(value)) {}

  std::size_t hash() const;
  bool same_key(const BigInteger& other) const;
  std::string describe(Runtime& runtime) const;

  BigInt value;
  mutable std::size_t known_hash = 0;  ///< Zero until it is asked for.
};

/// An int64 if it fits, else a heap object. More than `most_bits` is a limit.
Value box(Runtime& runtime, BigInt value);

/// Any integer seen as a BigInt, with no copy of a large one.
class Unboxed {
 public:
  Unboxed(Runtime& runtime, Value integer)
      : small_(runtime.heap, integer.is_int() ? integer.as_int() : 0),
        large_(integer.is_int() ? nullptr : &integer.as<BigInteger>().value) {}

  const BigInt& operator*() const { return large_ != nullptr ? *large_ : small_; }
  const BigInt* operator->() const { return &**this; }

 private:
  BigInt small_;
  const BigInt* large_;
};

inline bool is_exactly(Value integer, std::int64_t small) { return integer.identical(Value::integer(small)); }

namespace integers {

int sign(Value integer);
std::strong_ordering compare(Value left, Value right);

Value negate(Runtime& runtime, Value integer);
Value add(Runtime& runtime, Value left, Value right);
Value subtract(Runtime& runtime, Value left, Value right);
Value multiply(Runtime& runtime, Value left, Value right);
Value quotient(Runtime& runtime, Value left, Value right);
Value floor_quotient(Runtime& runtime, Value left, Value right);
Value remainder(Runtime& runtime, Value left, Value right);
Value modulo(Runtime& runtime, Value left, Value right);
Value gcd(Runtime& runtime, Value left, Value right);

/// The exponent must not be negative.
Value power(Runtime& runtime, Value base, Value exponent);

}  // namespace integers

}  // namespace xeval::core::number::exact
