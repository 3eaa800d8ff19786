// The innermost loops of tensor arithmetic, over one block.

#pragma once

#include "engine/library/tensor/arithmetic.hpp"

namespace xeval::core::tensor {

enum class Store : std::uint8_t {
  cached,
  streamed  ///< Past the caches, where that is quicker. The result must start a cache line.
};

/// The result must not overlap an operand.
template <class Wide>
struct Arrays {
  const Wide* left;
  const Wide* right;
  Wide* result;
  std::size_t count;
  Store store = Store::cached;
};

/// Null, or the kind of error that some element came to.
[[nodiscard]] const ErrorKind* compute(Operation operation, const Arrays<double>& arrays);

/// Not for `divide`, and no exponent may be negative.
[[nodiscard]] const ErrorKind* compute(Operation operation, const Arrays<std::int64_t>& arrays);

/// Adds in order, so that the sum is the one that a script's own loop would get.
double add_up(double total, std::span<const double> items);

}  // namespace xeval::core::tensor
