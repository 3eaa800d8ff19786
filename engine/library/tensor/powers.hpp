// Powers of arrays of doubles.

#pragma once

#include "engine/library/tensor/kernels.hpp"

namespace xeval::core::tensor {

using ScalarPower = double (*)(double base, double exponent);

/// Whether `compute_powers` takes several elements at once on this processor.
bool has_vector_powers();

/// Raises each left element of a block to the right one; the result must be neither. A power is C's `pow` or
/// the double next to it, and is exact if it can be. Zeros and other rare cases are left to `scalar`.
void compute_powers(const Arrays<double>& arrays, ScalarPower scalar);

}  // namespace xeval::core::tensor
