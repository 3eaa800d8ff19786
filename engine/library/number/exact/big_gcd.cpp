// The greatest common divisor, by Lehmer's method: many of Euclid's steps are decided by the leading bits
// alone, and then applied to the whole numbers at once.

#include <numeric>

#include "engine/library/number/exact/big_arithmetic.hpp"

namespace xeval::core::number::exact {

namespace {

using Wide = __int128_t;

constexpr std::size_t leading_bits = 124;

/// A number in Euclid's sequence, as a sum of multiples of the first two.
struct Multiples {
  BigInt of(const BigInt& larger, const BigInt& smaller) const {
    Heap& heap = larger.heap();
    return larger * BigInt(heap, static_cast<std::int64_t>(of_larger)) +
           smaller * BigInt(heap, static_cast<std::int64_t>(of_smaller));
  }

  Wide of_larger;
  Wide of_smaller;
};

/// Two neighbours in that sequence.
struct Steps {
  Multiples larger{1, 0};
  Multiples smaller{0, 1};
};

// Takes steps for as long as the bits that were cut off could not change a quotient.
Steps steps_from_leading_bits(Wide larger, Wide smaller) {
  Steps steps;
  while (smaller + steps.smaller.of_larger > 0 && smaller + steps.smaller.of_smaller > 0) {
    const Wide quotient = (larger + steps.larger.of_larger) / (smaller + steps.smaller.of_larger);
    if (quotient != (larger + steps.larger.of_smaller) / (smaller + steps.smaller.of_smaller)) break;

    const Multiples next{steps.larger.of_larger - quotient * steps.smaller.of_larger,
                         steps.larger.of_smaller - quotient * steps.smaller.of_smaller};
    if (next.of_smaller > INT64_MAX || next.of_smaller < INT64_MIN) break;
    steps = {steps.smaller, next};
    larger = std::exchange(smaller, larger - quotient * smaller);
  }
  return steps;
}

// Replaces the two with a later pair of Euclid's sequence.
void advance(BigInt& larger, BigInt& smaller) {
  const std::size_t dropped = larger.bit_length() - std::min(larger.bit_length(), leading_bits);
  const Steps steps = steps_from_leading_bits(static_cast<Wide>(larger.double_word_at(dropped)),
                                              static_cast<Wide>(smaller.double_word_at(dropped)));
  if (steps.larger.of_smaller == 0) {
    larger = std::exchange(smaller, divide(larger, smaller).remainder);
    return;
  }
  BigInt next = steps.smaller.of(larger, smaller);
  larger = steps.larger.of(larger, smaller);
  smaller = std::move(next);
}

}  // namespace

BigInt gcd(const BigInt& left, const BigInt& right) {
  BigInt larger = left.with_sign(false);
  BigInt smaller = right.with_sign(false);
  if (larger < smaller) std::swap(larger, smaller);

  while (smaller.size() > 1) advance(larger, smaller);
  if (smaller.is_zero()) return larger;
  const BigInt last = divide(larger, smaller).remainder;
  return BigInt::from_unsigned(left.heap(), std::gcd(smaller.words()[0], last.words()[0]));
}

}  // namespace xeval::core::number::exact
