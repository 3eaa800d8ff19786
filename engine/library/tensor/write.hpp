// Writing a tensor as text.

#pragma once

#include <string>

#include "engine/library/tensor/tensor.hpp"

namespace xeval::core::tensor {

/// The innermost dimension is `[1, 2,]`, or `[,]` if it is empty, with floats as `%g`. Each outer one is `[`,
/// a line break, two spaces for each level, its parts joined by `, `, then `,`, a line break and `]`.
std::string text(Runtime& runtime, const Tensor& tensor);

/// Such as `[2, 3]`.
std::string shape_text(Dimensions shape);

}  // namespace xeval::core::tensor
