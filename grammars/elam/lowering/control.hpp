// Lowers the built-ins that decide which of their operands run, or that stop their errors.

#pragma once

#include "grammars/elam/lowering/emitter.hpp"

namespace xeval::core::elam {

/// There are as many operands as the built-in takes.
Operand lower_control(Emitter& emitter, Position at, Control control, Operands operands);

/// Whether a null is to blame for the fault in a variable.
Node is_null_fault(Emitter& emitter, Position at, Variable fault);

}  // namespace xeval::core::elam
