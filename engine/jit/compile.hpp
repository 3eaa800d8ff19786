// The way from a profile to machine code:
//
//     bytecode and profile ─▶ builder/ ─▶ passes/ ─▶ registers ─▶ emitter ─▶ x64/ or arm64/

#pragma once

#include "engine/jit/hot_function.hpp"

namespace xeval::core::jit {

/// Whether there is an assembler for this processor.
bool has_back_end();

/// The function by which C++ runs the machine code of the context's `ip`. Empty if the system gives no
/// memory.
ExecutableMemory make_gate(Context& context);

/// Null if the function cannot be compiled, or would be no faster for it.
std::unique_ptr<CompiledUnit> compile_unit(Context& context, HotFunction& function, const Instruction* start);

/// How much a graph may take in.
struct Appetite {
  std::int32_t instructions;  ///< Past so many, the rest is left to the interpreter.
  std::int32_t inlined;       ///< Past so many, only the shortest functions are inlined.
  bool is_first_try = false;  ///< Recursion is inlined only once, since a short run would not repay more.
};

/// Builds the graph of a unit whose `code` and `start` are set, and fills in what its nodes point to.
std::unique_ptr<Graph> build_graph(Context& context, CompiledUnit& unit, Appetite appetite);

}  // namespace xeval::core::jit
