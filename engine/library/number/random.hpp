// Random numbers. Each runtime has its own generators: `runtime.service<number::Random>().below(6)`.

#pragma once

#include <array>

#include "engine/library/number/number.hpp"

namespace xeval::core::number {

/// A fast generator (xoshiro256**) that starts differently in each run. It is not for secrets.
class Random final : public Roots {
 public:
  explicit Random(Runtime& runtime);

  /// Makes what follows depend on `seed` alone.
  void seed(std::uint64_t seed);

  std::uint64_t next();

  /// From 0 to `bound` - 1, all equally likely. The bound must not be zero.
  std::uint64_t below(std::uint64_t bound);

  /// The same for an integer of any size. One that is not positive is errors::bad_argument.
  Value below(Runtime& runtime, Value bound);

  /// From 0 up to, but not including, 1.
  double fraction();

  void shuffle(Runtime& runtime, std::span<Value> items);

 private:
  void trace(Tracer& /*tracer*/) const override {}

  std::array<std::uint64_t, 4> state_{};
};

/// The additive generator behind glibc's `rand`, with the same sequence on every platform. It starts at
/// seed 1.
class AdditiveRandom final : public Roots {
 public:
  explicit AdditiveRandom(Runtime& runtime);

  /// Zero acts as one.
  void seed(std::uint32_t seed);

  /// From 0 to 2^31 - 1.
  std::int64_t next();

 private:
  static constexpr std::size_t long_lag = 31;
  static constexpr std::size_t short_lag = 3;

  void trace(Tracer& /*tracer*/) const override {}

  std::array<std::uint32_t, long_lag> recent_{};
  std::size_t oldest_ = 0;
};

}  // namespace xeval::core::number
