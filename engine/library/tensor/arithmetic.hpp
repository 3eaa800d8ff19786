// Arithmetic on tensors, element by element.
//
// One operand at least is a tensor; the other may be an integer, a boolean or a double. Shapes broadcast:
// they are lined up at their last dimensions, and a dimension that is 1 or missing is repeated.
//
// The result has the wider element type of the tensors. If that is an integer type, it becomes float64 for
// `divide`, a double operand or a negative exponent; otherwise it widens until every result fits, and past
// int64 is errors::element_overflow. Any zero divisor is errors::division_by_zero.

#pragma once

#include "engine/library/outcome.hpp"
#include "engine/library/tensor/tensor.hpp"

namespace xeval::core::tensor {

/// `floor_quotient` rounds down, and `modulo` has the sign of the divisor.
enum class Operation : std::uint8_t { add, subtract, multiply, divide, floor_quotient, modulo, power };

Outcome<Tensor*> apply(Runtime& runtime, Operation operation, Value left, Value right);

Outcome<Tensor*> negate(Runtime& runtime, const Tensor& tensor);

/// The sum of all elements: an exact integer of any size, or a double.
Value sum(Runtime& runtime, const Tensor& tensor);

/// Whether the shapes and the values are the same. The element types may differ.
bool equal(Runtime& runtime, const Tensor& left, const Tensor& right);

}  // namespace xeval::core::tensor
