// A function's machine code, and the one function that a processor's back end provides.

#pragma once

#include <string>
#include <vector>

#include "engine/jit/executable_memory.hpp"
#include "engine/vm/code.hpp"

namespace xeval::core {
class Machine;
}

namespace xeval::core::jit {

struct Translation {
  /// An instruction at which machine code can take over, whatever the frame holds.
  struct Entry {
    const Instruction* op;
    const void* address;
  };

  ExecutableMemory memory;  ///< Empty if the system gave none.
  std::vector<Entry> entries;
  std::vector<const Object*> constants;  ///< Those whose addresses are in the code.
  bool relies_on_caches = false;         ///< Whether it is wrong once a class has changed.
  std::string listing;                   ///< Only if the runtime dumps machine code.
};

/// Translates those parts of the function that its profile has seen run.
Translation translate(Machine& machine, const Code& code);

}  // namespace xeval::core::jit
