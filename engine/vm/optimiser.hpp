// All that the VM knows of the JIT, which implements it.
//
// Machine code works on the interpreter's frames. For whatever it does not do itself it comes back, and names
// the instruction to go on at. So no script ever runs above machine code on the C++ stack, and no exception
// has to cross it.

#pragma once

#include "engine/vm/call_stack.hpp"

namespace xeval::core {

class Machine;

class Optimiser {
 public:
  virtual ~Optimiser() = default;

  /// Takes note of an instruction that is about to run. Returns the opcode to run it by.
  virtual Opcode observe(const Frame& frame, const Instruction* op) noexcept = 0;

  /// Takes note that the interpreter has used up its steps in this call, and is about to take more.
  virtual void end_slice(const Frame& frame) noexcept = 0;

  struct Resumption {
    const Instruction* op;
    const void* handler;
  };

  /// Runs the machine code of an instruction of the innermost call, until the interpreter is needed.
  virtual Resumption run(const Instruction* op) = 0;

  /// Whether the function has machine code that only computes its result: with no loop, call, allocation or
  /// effect. Such code cannot meet a limit, and a run of it may be abandoned.
  virtual bool is_self_contained(const Code& code) const noexcept = 0;

  /// Runs the innermost call, which is of such a function and has not begun. False if a guess has failed.
  virtual bool try_finish(const Instruction* entry) noexcept = 0;
};

std::unique_ptr<Optimiser> make_optimiser(Machine& machine);

/// Makes a function cold: it counts its calls and the turns of its loops, if it may ever be compiled.
void count_turns(Runtime& runtime, Code& code);

}  // namespace xeval::core
