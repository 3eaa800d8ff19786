// The last two stages: giving each node a register, and telling an assembler what to do.

#pragma once

#include "engine/jit/assembler.hpp"
#include "engine/jit/unit.hpp"

namespace xeval::core::jit {

/// A node with the places of its operands, or without a node a move from `a` to `result`.
struct Step {
  Ref node = 0;
  std::uint32_t exit = 0;
  Operand result{};
  Operand a{};
  Operand b{};
  Operand c{};
  RegisterSet live = 0;  ///< What a slow path must leave as it is.
};

struct Allocation {
  std::vector<std::vector<Step>> steps;  ///< By block.
  std::vector<std::int32_t> spills;  ///< By node: where in the context it is stored once it is made, or zero.
};

/// It adds the unit's exits too, since those say where each value is.
Allocation allocate_registers(const Graph& graph, const Registers& registers, CompiledUnit& unit);

/// Gives the unit its memory, and its proxies their machine code.
void emit_unit(Assembler& out, const Context& context, const Graph& graph, const Allocation& allocation,
               CompiledUnit& unit);

}  // namespace xeval::core::jit
