// Products by halves, division by blocks, and what is built on the two.

#include "engine/library/number/exact/big_arithmetic.hpp"

#include <bit>
#include <cmath>
#include <numbers>

namespace xeval::core::number::exact {

namespace {

/// Boost divides slowly, so splitting pays long before a piece would take too long.
constexpr std::size_t division_words = 48;

// Karatsuba's method, for a left operand that is no shorter than the right. The result may have either sign.
BigInt multiply_by_halves(const BigInt& left, const BigInt& right) {
  const std::size_t half = (left.size() + 1) / 2 * word_bits;
  const BigInt left_high = left.bits_from(half);
  const BigInt left_low = left.bits_below(half);
  if (right.bit_length() <= half) return ((left_high * right) << half) + left_low * right;

  const BigInt right_high = right.bits_from(half);
  const BigInt right_low = right.bits_below(half);
  const BigInt high = left_high * right_high;
  const BigInt low = left_low * right_low;
  const BigInt middle = (left_high + left_low) * (right_high + right_low) - high - low;
  return (((high << half) + middle) << half) + low;
}

Division divide_positive(const BigInt& dividend, const BigInt& divisor);

// A short quotient is decided by the tops of the operands: their quotient is right, or one too large.
Division divide_by_tops(const BigInt& dividend, const BigInt& divisor, std::size_t dropped) {
  Division top = divide_positive(dividend.bits_from(dropped), divisor.bits_from(dropped));
  BigInt remainder =
      (top.remainder << dropped) + dividend.bits_below(dropped) - top.quotient * divisor.bits_below(dropped);
  if (remainder.is_negative()) return {top.quotient - 1, remainder + divisor};
  return {std::move(top.quotient), std::move(remainder)};
}

// Long division with two digits, of which the lower has `low_bits`.
Division divide_by_halves(const BigInt& dividend, const BigInt& divisor, std::size_t low_bits) {
  const Division high = divide_positive(dividend.bits_from(low_bits), divisor);
  Division low = divide_positive((high.remainder << low_bits) + dividend.bits_below(low_bits), divisor);
  return {(high.quotient << low_bits) + low.quotient, std::move(low.remainder)};
}

bool is_one_piece(const BigInt& dividend, const BigInt& divisor) {
  return dividend.size() <= (divisor.size() == 1 ? BigInt::piece_words : division_words);
}

Division divide_positive(const BigInt& dividend, const BigInt& divisor) {
  if (dividend.size() < divisor.size()) return {BigInt(dividend.heap(), 0), dividend};
  if (is_one_piece(dividend, divisor)) return dividend.divide_piece(divisor);

  const std::size_t quotient_words = dividend.size() - divisor.size() + 1;
  const std::size_t deciding_words = quotient_words + 2;
  if (divisor.size() > deciding_words) {
    return divide_by_tops(dividend, divisor, (divisor.size() - deciding_words) * word_bits);
  }
  return divide_by_halves(dividend, divisor, quotient_words / 2 * word_bits);
}

// Whether a quotient that was cut toward zero, and is not exact, moves one further from zero.
bool rounds_away(const Division& cut, const BigInt& divisor, bool negative, Rounding rounding) {
  switch (rounding) {
    case Rounding::down: return negative;
    case Rounding::up: return !negative;
    case Rounding::toward_zero: return false;
    case Rounding::away_from_zero: return true;
    case Rounding::half_away:
    case Rounding::half_even: break;
  }
  const auto to_half = (cut.remainder << 1).with_sign(false) <=> divisor.with_sign(false);
  return to_half > 0 || (to_half == 0 && (rounding == Rounding::half_away || cut.quotient.is_odd()));
}

// The product from `first` to `last`, as a tree, so that the large factors are of about one size.
BigInt product_of_range(Heap& heap, std::uint64_t first, std::uint64_t last) {
  if ((last - first + 1) * std::bit_width(last) <= 2 * word_bits) {
    DoubleWord product = 1;
    for (std::uint64_t factor = first; factor <= last; ++factor) product *= factor;
    return BigInt::from_unsigned(heap, product);
  }
  const std::uint64_t middle = first + (last - first) / 2;
  return product_of_range(heap, first, middle) * product_of_range(heap, middle + 1, last);
}

}  // namespace

void require_bits(Heap& heap, double bits) {
  if (bits > static_cast<double>(most_bits)) throw LimitReached("an integer would have more than 2^28 bits");
  heap.require(static_cast<std::size_t>(bits / 8));
}

BigInt operator*(const BigInt& left, const BigInt& right) {
  if (left.size() < right.size()) return right * left;
  if (right.size() == 1 || left.size() <= BigInt::piece_words) return left.multiply_piece(right);

  // At the last step the product exists twice, beside its parts.
  left.heap().require(3 * (left.size() + right.size()) * sizeof(Word));
  return multiply_by_halves(left, right).with_sign(left.is_negative() != right.is_negative());
}

Division divide(const BigInt& dividend, const BigInt& divisor) {
  if (!dividend.is_negative() && !divisor.is_negative()) return divide_positive(dividend, divisor);
  Division result = divide_positive(dividend.with_sign(false), divisor.with_sign(false));
  return {std::move(result.quotient).with_sign(dividend.is_negative() != divisor.is_negative()),
          std::move(result.remainder).with_sign(dividend.is_negative())};
}

BigInt divide(const BigInt& dividend, const BigInt& divisor, Rounding rounding) {
  Division cut = divide(dividend, divisor);
  const bool negative = dividend.is_negative() != divisor.is_negative();
  if (cut.remainder.is_zero() || !rounds_away(cut, divisor, negative, rounding)) {
    return std::move(cut.quotient);
  }
  return cut.quotient + (negative ? -1 : 1);
}

BigInt power(const BigInt& base, std::uint64_t exponent) {
  BigInt result(base.heap(), 1);
  if (exponent == 0) return result;
  if (base.is_zero()) return base;
  require_bits(base.heap(), std::floor(log2(base) * static_cast<double>(exponent)) + 1);

  // The factors of two are a shift at the end.
  const std::size_t twos = base.trailing_zeros();
  const BigInt odd = base.bits_from(twos);
  for (std::uint64_t bit = std::bit_floor(exponent); bit != 0; bit >>= 1) {
    result = result * result;
    if ((exponent & bit) != 0) result = result * odd;
  }
  return (result << twos * exponent).with_sign(base.is_negative() && exponent % 2 == 1);
}

BigInt power_of_ten(Heap& heap, std::uint64_t exponent) {
  static constexpr auto small = [] {
    std::array<DoubleWord, 39> powers{1};
    for (std::size_t index = 1; index < powers.size(); ++index) powers[index] = powers[index - 1] * 10;
    return powers;
  }();
  constexpr std::size_t last = small.size() - 1;
  if (exponent <= last) return BigInt::from_unsigned(heap, small[exponent]);
  if (exponent <= 4 * last) return power_of_ten(heap, last) * power_of_ten(heap, exponent - last);
  return power(BigInt(heap, 10), exponent);
}

BigInt factorial(Heap& heap, std::uint64_t count) {
  if (count < 2) return {heap, 1};

  // Stirling's formula, which is a little too low.
  const auto real = static_cast<double>(count);
  require_bits(heap, real * std::log2(real / std::numbers::e) + std::log2(2 * std::numbers::pi * real) / 2);
  return product_of_range(heap, 2, count);
}

double log2(const BigInt& value) {
  const std::size_t dropped = value.bit_length() - std::min(value.bit_length(), word_bits);
  return std::log2(static_cast<double>(value.double_word_at(dropped))) + static_cast<double>(dropped);
}

}  // namespace xeval::core::number::exact
