// Finished machine code, placed where it can run. Any thread may make, run and free it.

#pragma once

#include <cstddef>

#include "engine/platform/code_memory.hpp"

#ifdef XEVAL_WITH_ASMJIT
#include <asmjit/core/api-config.h>

// asmjit puts its names in an inline namespace that depends on its version.
ASMJIT_BEGIN_NAMESPACE
class CodeHolder;
ASMJIT_END_NAMESPACE
#endif

namespace xeval::core {

class ExecutableMemory {
 public:
  ExecutableMemory() = default;

#ifdef XEVAL_WITH_ASMJIT
  /// Copies the code to an address that is a multiple of 64. The result is empty if the system refuses
  /// executable memory: the caller then interprets. It throws std::logic_error for an unbound label.
  explicit ExecutableMemory(asmjit::CodeHolder& code);
#endif

  explicit operator bool() const { return static_cast<bool>(memory_); }
  const void* address() const { return memory_.address(); }
  std::size_t size() const { return memory_.size(); }

  /// The code at `offset`, as a function: `memory.entry<double(const double*)>()`.
  template <class Function>
  Function* entry(std::size_t offset = 0) const {
    return reinterpret_cast<Function*>(memory_.address() + offset);
  }

 private:
  platform::CodeMemory memory_;
};

}  // namespace xeval::core
