#include "engine/jit/executable_memory.hpp"

#ifdef XEVAL_WITH_ASMJIT

#include "engine/jit/asmjit_names.hpp"

#include <stdexcept>

#include "engine/platform/pages.hpp"

namespace xeval::core {

ExecutableMemory::ExecutableMemory(asmjit::CodeHolder& code) {
  constexpr asmjit::Error ok = asmjit::kErrorOk;
  if (code.flatten() != ok || code.resolveUnresolvedLinks() != ok || code.hasUnresolvedLinks())
    throw std::logic_error("a jump leads nowhere");

  platform::CodeMemory memory(code.codeSize());
  if (memory && code.relocateToBase(reinterpret_cast<std::uintptr_t>(memory.address())) == ok &&
      code.copyFlattenedData(memory.writable(), memory.size()) == ok)
    memory_ = std::move(memory);
  if (!memory_) return;

  // A page counts as resident once for each mapping that has touched it.
  platform::discard({memory_.writable(), memory_.size()});

  // Some processors do not see new code in their instruction cache by themselves.
  auto* start = reinterpret_cast<char*>(memory_.address());
  __builtin___clear_cache(start, start + memory_.size());
}

}  // namespace xeval::core

#endif
