// The two random generators.

#include "engine/library/number/random.hpp"

#include <bit>

#include "engine/library/number/exact/integers.hpp"
#include "engine/object/counted.hpp"
#include "engine/platform/clock.hpp"

namespace xeval::core::number {

Random::Random(Runtime& runtime) : Roots(runtime.heap) {
  // The address tells apart runtimes that start at one moment.
  const auto now = platform::wall_time().time_since_epoch().count();
  seed(static_cast<std::uint64_t>(now) ^ std::rotl(std::uint64_t{std::bit_cast<std::uintptr_t>(this)}, 24));
}

// SplitMix64 spreads the seed over the state, and never leaves it all zero.
void Random::seed(std::uint64_t seed) {
  for (std::uint64_t& word : state_) {
    seed += 0x9E3779B97F4A7C15;
    word = (seed ^ seed >> 30) * 0xBF58476D1CE4E5B9;
    word = (word ^ word >> 27) * 0x94D049BB133111EB;
    word ^= word >> 31;
  }
}

std::uint64_t Random::next() {
  const std::uint64_t result = std::rotl(state_[1] * 5, 7) * 9;
  const std::uint64_t shifted = state_[1] << 17;
  state_[2] ^= state_[0];
  state_[3] ^= state_[1];
  state_[1] ^= state_[2];
  state_[0] ^= state_[3];
  state_[2] ^= shifted;
  state_[3] = std::rotl(state_[3], 45);
  return result;
}

std::uint64_t Random::below(std::uint64_t bound) {
  // The first 2^64 mod `bound` words would make small results more likely than the others.
  const std::uint64_t unfair = (0 - bound) % bound;
  std::uint64_t word = next();
  while (word < unfair) word = next();
  return word % bound;
}

Value Random::below(Runtime& runtime, Value bound) {
  if (!is_integer(bound)) throw Failure(errors::not_whole, bound);
  if (exact::integers::sign(bound) <= 0) {
    throw Failure(errors::bad_argument, runtime.string("the bound of a random number must be above zero"));
  }
  if (bound.is_int()) return from_unsigned(runtime, below(exact::magnitude_of(bound.as_int())));

  const exact::Unboxed limit(runtime, bound);
  CountedVector<exact::Word> words(limit->size(), runtime.heap);
  while (true) {
    for (exact::Word& word : words) word = next();
    exact::BigInt drawn = exact::BigInt::from_words(runtime.heap, words).bits_below(limit->bit_length());
    if (drawn < *limit) return exact::box(runtime, std::move(drawn));
  }
}

double Random::fraction() { return static_cast<double>(next() >> 11) * 0x1p-53; }

void Random::shuffle(Runtime& runtime, std::span<Value> items) {
  for (std::size_t left = items.size(); left > 1; --left) {
    runtime.work(1);
    std::swap(items[left - 1], items[below(left)]);
  }
}

AdditiveRandom::AdditiveRandom(Runtime& runtime) : Roots(runtime.heap) { seed(1); }

void AdditiveRandom::seed(std::uint32_t seed) {
  constexpr std::int64_t modulus = INT32_MAX;
  constexpr std::size_t discarded = 10 * long_lag;

  // glibc takes the seed as a signed word.
  std::int64_t word = seed == 0 ? 1 : static_cast<std::int32_t>(seed);
  for (std::uint32_t& entry : recent_) {
    entry = static_cast<std::uint32_t>(word);
    word = (16807 * word % modulus + modulus) % modulus;
  }

  // The first three are repeated as they are, so the sums start after them.
  oldest_ = short_lag;
  for (std::size_t count = 0; count < discarded; ++count) next();
}

std::int64_t AdditiveRandom::next() {
  std::uint32_t& entry = recent_[oldest_];
  entry += recent_[(oldest_ + long_lag - short_lag) % long_lag];
  oldest_ = (oldest_ + 1) % long_lag;
  return entry >> 1;
}

}  // namespace xeval::core::number
