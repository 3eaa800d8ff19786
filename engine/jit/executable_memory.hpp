// Finished machine code, and the memory that it runs from.
//
// No mapping is ever both writable and executable: code is written at one address and run at another. Nothing
// is asked of the system until the first code is made. Any thread may make, run and free code.

#pragma once

#include <cstddef>
#include <memory>
#include <utility>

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
  /// Copies the code to an address that is a multiple of 64. The result is empty if the code has an unbound
  /// label, or if the system refuses executable memory: the caller then interprets.
  explicit ExecutableMemory(asmjit::CodeHolder& code);
#endif

  explicit operator bool() const { return code_ != nullptr; }
  const void* address() const { return code_.get(); }
  std::size_t size() const { return code_ ? code_.get_deleter().size : 0; }

  /// The code at `offset`, as a function: `memory.entry<double(const double*)>()`.
  template <class Function>
  Function* entry(std::size_t offset = 0) const {
    return reinterpret_cast<Function*>(code_.get() + offset);
  }

 private:
  struct Arena;
  struct Release {
    void operator()(std::byte* code) const noexcept;

    std::shared_ptr<Arena> arena;
    std::size_t size;
  };

  std::unique_ptr<std::byte, Release> code_;
};

}  // namespace xeval::core
