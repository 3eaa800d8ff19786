// Arithmetic on integers of any size.

#include "engine/library/number/exact/integers.hpp"

#include <algorithm>
#include <numeric>

#include "engine/library/number/integer.hpp"
#include "engine/library/number/words.hpp"

namespace xeval::core::number::exact {

std::size_t BigInteger::hash() const {
  if (known_hash != 0) return known_hash;
  const std::span<const Word> words = value.words();
  const std::string_view bytes(reinterpret_cast<const char*>(words.data()), words.size_bytes());
  return known_hash = String::hash_of(bytes) + (value.is_negative() ? 1 : 0);
}

// Tables compare keys where nothing may throw, so this reports no work.
bool BigInteger::same_key(const BigInteger& other) const {
  return value.sign() == other.value.sign() && std::ranges::equal(value.words(), other.value.words());
}

Value box(Runtime& runtime, BigInt value) {
  if (const auto small = value.to_int64()) return Value::integer(*small);
  if (value.bit_length() > most_bits) require_bits(runtime.heap, static_cast<double>(value.bit_length()));
  if (value.is_wasteful()) value = BigInt(value);
  return runtime.heap.make<BigInteger>(runtime.classes.integer, std::move(value));
}

namespace integers {

namespace {

bool are_small(Value left, Value right) { return left.is_int() && right.is_int(); }

// The processor cannot divide the lowest int64 by -1.
bool divide_in_a_word(Value left, Value right) { return are_small(left, right) && right.as_int() != -1; }

}  // namespace

int sign(Value integer) {
  if (!integer.is_int()) return integer.as<BigInteger>().value.sign();
  return static_cast<int>(integer.as_int() > 0) - static_cast<int>(integer.as_int() < 0);
}

std::strong_ordering compare(Value left, Value right) {
  if (are_small(left, right)) return left.as_int() <=> right.as_int();
  if (left.is_int()) return 0 <=> sign(right);
  if (right.is_int()) return sign(left) <=> 0;
  return left.as<BigInteger>().value <=> right.as<BigInteger>().value;
}

Value negate(Runtime& runtime, Value integer) { return subtract(runtime, Value::integer(0), integer); }

Value add(Runtime& runtime, Value left, Value right) {
  std::int64_t sum = 0;
  if (are_small(left, right) && !__builtin_add_overflow(left.as_int(), right.as_int(), &sum)) {
    return Value::integer(sum);
  }
  return box(runtime, *Unboxed(runtime, left) + *Unboxed(runtime, right));
}

Value subtract(Runtime& runtime, Value left, Value right) {
  std::int64_t difference = 0;
  if (are_small(left, right) && !__builtin_sub_overflow(left.as_int(), right.as_int(), &difference)) {
    return Value::integer(difference);
  }
  return box(runtime, *Unboxed(runtime, left) - *Unboxed(runtime, right));
}

Value multiply(Runtime& runtime, Value left, Value right) {
  std::int64_t product = 0;
  if (are_small(left, right) && !__builtin_mul_overflow(left.as_int(), right.as_int(), &product)) {
    return Value::integer(product);
  }
  if (is_exactly(left, 1)) return right;
  if (is_exactly(right, 1)) return left;
  require_bits(runtime.heap, static_cast<double>(bit_length(left) + bit_length(right) - 1));
  return box(runtime, *Unboxed(runtime, left) * *Unboxed(runtime, right));
}

Value quotient(Runtime& runtime, Value left, Value right) {
  if (is_exactly(right, 1)) return left;
  if (divide_in_a_word(left, right)) return Value::integer(left.as_int() / right.as_int());
  return box(runtime, divide(*Unboxed(runtime, left), *Unboxed(runtime, right)).quotient);
}

Value floor_quotient(Runtime& runtime, Value left, Value right) {
  if (divide_in_a_word(left, right))
    return Value::integer(words::floor_quotient(left.as_int(), right.as_int()));
  return box(runtime, divide(*Unboxed(runtime, left), *Unboxed(runtime, right), Rounding::down));
}

Value remainder(Runtime& runtime, Value left, Value right) {
  if (divide_in_a_word(left, right)) return Value::integer(left.as_int() % right.as_int());
  return box(runtime, divide(*Unboxed(runtime, left), *Unboxed(runtime, right)).remainder);
}

Value modulo(Runtime& runtime, Value left, Value right) {
  if (divide_in_a_word(left, right)) return Value::integer(words::modulo(left.as_int(), right.as_int()));
  const Value rest = remainder(runtime, left, right);
  return sign(rest) == -sign(right) ? add(runtime, rest, right) : rest;
}

Value gcd(Runtime& runtime, Value left, Value right) {
  if (is_exactly(left, 1) || is_exactly(right, 1)) return Value::integer(1);
  if (are_small(left, right)) {
    return from_unsigned(runtime, std::gcd(magnitude_of(left.as_int()), magnitude_of(right.as_int())));
  }
  return box(runtime, exact::gcd(*Unboxed(runtime, left), *Unboxed(runtime, right)));
}

Value power(Runtime& runtime, Value base, Value exponent) {
  // An exponent beyond a word is past the limit unless the base is 0, 1 or -1, and then its parity decides.
  const std::uint64_t count =
      exponent.is_int() ? magnitude_of(exponent.as_int()) : UINT64_MAX - (is_odd(exponent) ? 0 : 1);
  if (base.is_int()) {
    if (const auto small = words::power(base.as_int(), count)) return Value::integer(*small);
  }
  return box(runtime, exact::power(*Unboxed(runtime, base), count));
}

}  // namespace integers

}  // namespace xeval::core::number::exact
