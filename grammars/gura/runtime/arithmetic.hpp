// The built-in meaning of the operators on scalars. None of this runs a script.

#pragma once

#include "grammars/gura/language.hpp"

namespace xeval::core::gura {

// Each gives unset if it has no rule for the operands.
Value calculate(Gura& gura, Op op, Value left, Value right);
Value calculate(Gura& gura, Op op, Value operand);

/// Whether a comparison holds for operands that are in this order.
bool holds(Op comparison, int order);

}  // namespace xeval::core::gura
