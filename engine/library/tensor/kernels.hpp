// The innermost loops of tensor arithmetic, over one block.

#pragma once

#include "engine/library/tensor/arithmetic.hpp"

namespace xeval::tensor {

// The result must not overlap an operand.

void compute(Operation operation, std::span<const double> left, std::span<const double> right,
             double* result);

/// Not for `divide`, and no exponent may be negative.
void compute(Operation operation, std::span<const std::int64_t> left, std::span<const std::int64_t> right,
             std::int64_t* result);

}  // namespace xeval::tensor
