// Powers of arrays of doubles.

#pragma once

#include "engine/library/tensor/kernels.hpp"

namespace xeval::core::tensor {

/// Raises each left element of a block to the right one. A result is C's `pow` or the double next to it, and
/// is exact if it can be. Zero to a negative power is errors::division_by_zero.
void compute_powers(const Arrays<double>& arrays);

}  // namespace xeval::core::tensor
