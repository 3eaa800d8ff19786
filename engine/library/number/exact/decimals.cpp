// Arithmetic on decimals. Sums of money have short coefficients, so those have paths of their own that
// stay in a machine word.

#include "engine/library/number/exact/decimals.hpp"

#include <algorithm>
#include <numbers>

#include "engine/library/number/words.hpp"

namespace xeval::core::number::exact::decimals {

namespace {

constexpr double digits_per_bit = std::numbers::ln2 / std::numbers::ln10;

/// An exponent beyond this is out of range whatever the coefficient, and sums of a few do not overflow.
constexpr std::int64_t wildest_exponent = std::int64_t{1} << 40;

/// A decimal whose coefficient is an int64.
struct Short {
  static std::optional<Short> of(Value value) {
    if (value.is_int()) return Short{value.as_int(), 0};
    const auto* decimal = value.to<Decimal>();
    if (decimal == nullptr || !decimal->coefficient.is_int()) return std::nullopt;
    return Short{decimal->coefficient.as_int(), decimal->exponent};
  }

  /// Lowers the exponent, unless the coefficient would overflow.
  bool lower_to(std::int64_t lower) {
    const auto gap = static_cast<std::size_t>(exponent - lower);
    return gap < words::powers_of_ten.size() &&
           !__builtin_mul_overflow(coefficient, words::powers_of_ten[gap], &coefficient);
  }

  std::int64_t coefficient;
  std::int64_t exponent;
};

/// Two coefficients over one exponent.
template <class Coefficient>
struct Aligned {
  Coefficient left;
  Coefficient right;
  std::int64_t exponent;
};

std::optional<Aligned<std::int64_t>> align_short(Value left, Value right) {
  auto first = Short::of(left);
  auto second = Short::of(right);
  if (!first || !second) return std::nullopt;
  const std::int64_t exponent = std::min(first->exponent, second->exponent);
  if (!first->lower_to(exponent) || !second->lower_to(exponent)) return std::nullopt;
  return Aligned<std::int64_t>{first->coefficient, second->coefficient, exponent};
}

BigInt lowered_to(Scaled value, std::int64_t exponent) {
  if (value.exponent == exponent) return std::move(value.coefficient);
  return value.coefficient * power_of_ten(value.coefficient.heap(), magnitude_of(value.exponent - exponent));
}

Aligned<BigInt> align(Runtime& runtime, Value left, Value right) {
  Scaled first = Scaled::of(runtime, left);
  Scaled second = Scaled::of(runtime, right);
  const std::int64_t exponent = std::min(first.exponent, second.exponent);
  return {lowered_to(std::move(first), exponent), lowered_to(std::move(second), exponent), exponent};
}

/// The number of digits, or one fewer.
std::int64_t estimate_digits(const BigInt& value) {
  return static_cast<std::int64_t>(static_cast<double>(value.bit_length()) * digits_per_bit);
}

// Tries fewer zeros each time that so many are not there, which keeps a long run of them cheap.
void strip_zeros(Scaled& value) {
  std::size_t zeros = value.coefficient.trailing_zeros();
  while (zeros > 0) {
    Division parts = exact::divide(value.coefficient, power_of_ten(value.coefficient.heap(), zeros));
    if (parts.remainder.is_zero()) {
      value = {std::move(parts.quotient), value.exponent + static_cast<std::int64_t>(zeros)};
      zeros = std::min(zeros, value.coefficient.trailing_zeros());
    } else {
      zeros /= 2;
    }
  }
}

Value zero(Runtime& runtime) {
  return runtime.heap.make<Decimal>(runtime.classes.decimal, Value::integer(0), 0);
}

void refuse_if_too_large(std::int64_t leading_power) {
  if (leading_power > Decimal::largest_power) throw LimitReached("a decimal would be 1e10000 or more");
}

Value make_in_range(Runtime& runtime, Value coefficient, std::int64_t exponent, std::int64_t digits) {
  const std::int64_t leading_power = exponent + digits - 1;
  refuse_if_too_large(leading_power);
  if (leading_power < -Decimal::largest_power) return zero(runtime);
  return runtime.heap.make<Decimal>(runtime.classes.decimal, coefficient, exponent);
}

// A quotient that ends within the digits of a word, as a percentage does.
std::optional<Short> divide_short(Value left, Value right) {
  const auto dividend = Short::of(left);
  const auto divisor = Short::of(right);
  if (!dividend || !divisor) return std::nullopt;
  const std::int64_t spare =
      std::ssize(words::powers_of_ten) - 1 - words::count_digits(dividend->coefficient);
  if (spare < 0) return std::nullopt;
  const std::int64_t scaled = dividend->coefficient * words::powers_of_ten[static_cast<std::size_t>(spare)];
  if (scaled % divisor->coefficient != 0) return std::nullopt;
  return Short{scaled / divisor->coefficient, dividend->exponent - divisor->exponent - spare};
}

}  // namespace

Scaled Scaled::of(Runtime& runtime, Value decimal_or_integer) {
  const auto* decimal = decimal_or_integer.to<Decimal>();
  if (decimal == nullptr) return {*Unboxed(runtime, decimal_or_integer), 0};
  return {*Unboxed(runtime, decimal->coefficient), decimal->exponent};
}

std::int64_t count_digits(const BigInt& value) {
  if (const auto small = value.to_int64()) return words::count_digits(*small);
  const std::int64_t estimate = estimate_digits(value);
  const BigInt bound = power_of_ten(value.heap(), magnitude_of(estimate)).with_sign(value.is_negative());
  const bool is_reached = value.is_negative() ? value <= bound : value >= bound;
  return is_reached ? estimate + 1 : estimate;
}

Scaled round_to_digits(Scaled value, std::int64_t digits, Rounding rounding) {
  if (estimate_digits(value.coefficient) < digits) return value;
  const std::int64_t excess = count_digits(value.coefficient) - digits;
  if (excess <= 0) return value;
  const BigInt unit = power_of_ten(value.coefficient.heap(), magnitude_of(excess));
  return {exact::divide(value.coefficient, unit, rounding), value.exponent + excess};
}

Scaled divide_for_rounding(const Scaled& dividend, const Scaled& divisor, int digits) {
  Heap& heap = dividend.coefficient.heap();
  const std::int64_t extra = std::max<std::int64_t>(
      0, digits + 2 + estimate_digits(divisor.coefficient) - estimate_digits(dividend.coefficient));
  const std::int64_t exponent = dividend.exponent - divisor.exponent - extra;
  Division parts =
      exact::divide(dividend.coefficient * power_of_ten(heap, magnitude_of(extra)), divisor.coefficient);
  if (parts.remainder.is_zero()) return {std::move(parts.quotient), exponent};
  return {parts.quotient * BigInt(heap, 10) + parts.quotient.sign(), exponent - 1};
}

Value make(Runtime& runtime, Scaled value, int digits) {
  if (value.coefficient.is_zero()) return zero(runtime);
  value.exponent = std::clamp(value.exponent, -wildest_exponent, wildest_exponent);
  refuse_if_too_large(value.exponent + estimate_digits(value.coefficient) - 1);

  value = round_to_digits(std::move(value), digits, Rounding::half_even);
  strip_zeros(value);
  const std::int64_t count = count_digits(value.coefficient);
  return make_in_range(runtime, box(runtime, std::move(value.coefficient)), value.exponent, count);
}

Value make(Runtime& runtime, std::int64_t coefficient, std::int64_t exponent, int digits) {
  if (coefficient == 0) return zero(runtime);
  exponent = std::clamp(exponent, -wildest_exponent, wildest_exponent);
  for (; coefficient % 10 == 0; coefficient /= 10) ++exponent;

  // Where any word would fit, its digits need not be counted.
  constexpr std::int64_t most = std::ssize(words::powers_of_ten);
  if (digits >= most && std::abs(exponent) <= Decimal::largest_power - most) {
    return runtime.heap.make<Decimal>(runtime.classes.decimal, Value::integer(coefficient), exponent);
  }
  const std::int64_t count = words::count_digits(coefficient);
  if (count > digits) return make(runtime, {BigInt(runtime.heap, coefficient), exponent}, digits);
  return make_in_range(runtime, Value::integer(coefficient), exponent, count);
}

std::strong_ordering compare(Runtime& runtime, Value left, Value right) {
  if (const auto pair = align_short(left, right)) return pair->left <=> pair->right;
  const Aligned<BigInt> pair = align(runtime, left, right);
  return pair.left <=> pair.right;
}

Value add(Runtime& runtime, Value left, Value right, int digits) {
  std::int64_t sum = 0;
  if (const auto pair = align_short(left, right);
      pair && !__builtin_add_overflow(pair->left, pair->right, &sum)) {
    return make(runtime, sum, pair->exponent, digits);
  }
  const Aligned<BigInt> pair = align(runtime, left, right);
  return make(runtime, {pair.left + pair.right, pair.exponent}, digits);
}

Value subtract(Runtime& runtime, Value left, Value right, int digits) {
  std::int64_t difference = 0;
  if (const auto pair = align_short(left, right);
      pair && !__builtin_sub_overflow(pair->left, pair->right, &difference)) {
    return make(runtime, difference, pair->exponent, digits);
  }
  const Aligned<BigInt> pair = align(runtime, left, right);
  return make(runtime, {pair.left - pair.right, pair.exponent}, digits);
}

Value multiply(Runtime& runtime, Value left, Value right, int digits) {
  const auto short_left = Short::of(left);
  const auto short_right = Short::of(right);
  std::int64_t product = 0;
  if (short_left && short_right &&
      !__builtin_mul_overflow(short_left->coefficient, short_right->coefficient, &product)) {
    return make(runtime, product, short_left->exponent + short_right->exponent, digits);
  }
  const Scaled first = Scaled::of(runtime, left);
  const Scaled second = Scaled::of(runtime, right);
  return make(runtime, {first.coefficient * second.coefficient, first.exponent + second.exponent}, digits);
}

Value divide(Runtime& runtime, Value left, Value right, int digits) {
  if (const auto ended = divide_short(left, right)) {
    return make(runtime, ended->coefficient, ended->exponent, digits);
  }
  return make(runtime, divide_for_rounding(Scaled::of(runtime, left), Scaled::of(runtime, right), digits),
              digits);
}

Value quotient(Runtime& runtime, Value left, Value right, Rounding rounding, int digits) {
  const Aligned<BigInt> pair = align(runtime, left, right);
  return make(runtime, {exact::divide(pair.left, pair.right, rounding), 0}, digits);
}

Value remainder(Runtime& runtime, Value left, Value right, Rounding rounding, int digits) {
  const Aligned<BigInt> pair = align(runtime, left, right);
  const BigInt taken = exact::divide(pair.left, pair.right, rounding) * pair.right;
  return make(runtime, {pair.left - taken, pair.exponent}, digits);
}

}  // namespace xeval::core::number::exact::decimals
