// Lowers the built-ins that decide which of their operands run, or that stop their errors.

#pragma once

#include "grammars/elam/lowering/emitter.hpp"

namespace xeval::core::elam {

/// There are as many operands as the built-in takes.
Operand lower_control(Emitter& emitter, Position at, Control control, Operands operands);

}  // namespace xeval::core::elam
