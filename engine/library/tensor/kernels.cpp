// A loop for each operation, on doubles and on integers. A loop that can fail notes so and goes on, since
// one with a way out cannot be vectorised.

#include "engine/library/tensor/kernels.hpp"

#include "engine/library/number/doubles.hpp"
#include "engine/library/number/words.hpp"
#include "engine/library/tensor/vectorise.hpp"

namespace xeval::tensor {

namespace {

/// An operation notes a failure by setting the sign bit of this.
using Trouble = std::int64_t;

/// Returns whether all went well.
template <class Wide, class Each>
[[gnu::always_inline]] inline bool combine(const Wide* __restrict left, const Wide* __restrict right,
                                           Wide* __restrict result, std::size_t count, Each each) {
  Trouble trouble = 0;
  for_each_index(count, [&](std::size_t index) { result[index] = each(left[index], right[index], trouble); });
  return trouble >= 0;
}

// Subtracting one from the bits of a magnitude makes only those of zero negative.
double nonzero(double divisor, Trouble& trouble) {
  trouble |= (std::bit_cast<std::int64_t>(divisor) & INT64_MAX) - 1;
  return divisor;
}

double real_power(double base, double exponent, Trouble& trouble) {
  return std::pow(exponent < 0 ? nonzero(base, trouble) : base, exponent);
}

bool compute_reals(Operation operation, const double* left, const double* right, double* result,
                   std::size_t count) {
  namespace doubles = number::doubles;
  const auto run = [&](auto each) { return combine(left, right, result, count, each); };
  switch (operation) {
    case Operation::add: return run([](double x, double y, Trouble&) { return x + y; });
    case Operation::subtract: return run([](double x, double y, Trouble&) { return x - y; });
    case Operation::multiply: return run([](double x, double y, Trouble&) { return x * y; });
    case Operation::divide:
      return run([](double x, double y, Trouble& trouble) { return x / nonzero(y, trouble); });
    case Operation::floor_quotient:
      return run([](double x, double y, Trouble& trouble) {
        return doubles::floor_quotient(x, nonzero(y, trouble));
      });
    case Operation::modulo:
      return run(
          [](double x, double y, Trouble& trouble) { return doubles::modulo(x, nonzero(y, trouble)); });
    case Operation::power: break;
  }
  return run(real_power);
}

// A sum overflows if its sign is that of neither operand.
constexpr auto add = [](std::int64_t x, std::int64_t y, Trouble& trouble) {
  const auto sum = static_cast<std::int64_t>(static_cast<std::uint64_t>(x) + static_cast<std::uint64_t>(y));
  trouble |= (x ^ sum) & (y ^ sum);
  return sum;
};

constexpr auto subtract = [](std::int64_t x, std::int64_t y, Trouble& trouble) {
  const auto rest = static_cast<std::int64_t>(static_cast<std::uint64_t>(x) - static_cast<std::uint64_t>(y));
  trouble |= (x ^ y) & (x ^ rest);
  return rest;
};

constexpr auto multiply = [](std::int64_t x, std::int64_t y, Trouble& trouble) {
  std::int64_t product = 0;
  if (__builtin_mul_overflow(x, y, &product)) trouble = -1;
  return product;
};

constexpr auto floor_quotient = [](std::int64_t x, std::int64_t y, Trouble& trouble) {
  if (y == 0) throw Failure(errors::division_by_zero);
  return y == -1 ? subtract(0, x, trouble) : number::words::floor_quotient(x, y);
};

constexpr auto modulo = [](std::int64_t x, std::int64_t y, Trouble& /*trouble*/) {
  if (y == 0) throw Failure(errors::division_by_zero);
  return y == -1 ? 0 : number::words::modulo(x, y);
};

constexpr auto power = [](std::int64_t x, std::int64_t y, Trouble& trouble) {
  const auto result = number::words::power(x, static_cast<std::uint64_t>(y));
  if (!result) trouble = -1;
  return result.value_or(0);
};

bool compute_integers(Operation operation, const std::int64_t* left, const std::int64_t* right,
                      std::int64_t* result, std::size_t count) {
  assert(operation != Operation::divide);
  switch (operation) {
    case Operation::add: return combine(left, right, result, count, add);
    case Operation::subtract: return combine(left, right, result, count, subtract);
    case Operation::multiply: return combine(left, right, result, count, multiply);
    case Operation::floor_quotient: return combine(left, right, result, count, floor_quotient);
    case Operation::modulo: return combine(left, right, result, count, modulo);
    default: return combine(left, right, result, count, power);
  }
}

}  // namespace

void compute(Operation operation, std::span<const double> left, std::span<const double> right,
             double* result) {
  if (!compute_reals(operation, left.data(), right.data(), result, left.size())) {
    throw Failure(errors::division_by_zero);
  }
}

void compute(Operation operation, std::span<const std::int64_t> left, std::span<const std::int64_t> right,
             std::int64_t* result) {
  if (!compute_integers(operation, left.data(), right.data(), result, left.size())) {
    throw Failure(errors::element_overflow);
  }
}

}  // namespace xeval::tensor
