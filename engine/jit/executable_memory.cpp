#include "engine/jit/executable_memory.hpp"

#ifdef XEVAL_WITH_ASMJIT

#include <asmjit/core.h>

namespace xeval::core {

ExecutableMemory::ExecutableMemory(asmjit::CodeHolder& code) {
  constexpr asmjit::Error ok = asmjit::kErrorOk;
  if (code.flatten() != ok || code.resolveUnresolvedLinks() != ok || code.hasUnresolvedLinks()) return;

  platform::CodeMemory memory(code.codeSize());
  if (memory && code.relocateToBase(reinterpret_cast<std::uintptr_t>(memory.address())) == ok &&
      code.copyFlattenedData(memory.writable(), memory.size()) == ok)
    memory_ = std::move(memory);
}

}  // namespace xeval::core

#endif
