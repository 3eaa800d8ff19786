#include "engine/jit/executable_memory.hpp"

#ifdef XEVAL_WITH_ASMJIT

#include <asmjit/core.h>
#include <pthread.h>

#include <atomic>
#include <mutex>

namespace xeval::core {

/// Pages that are mapped twice. Such pages stay shared with a forked process, where either side could write
/// over code that the other is running. So after a fork both leave the arena as it is, and start another.
struct ExecutableMemory::Arena {
  static std::shared_ptr<Arena> current();

  static asmjit::JitAllocator::CreateParams parameters() {
    asmjit::JitAllocator::CreateParams result;
    result.options = asmjit::JitAllocatorOptions::kUseDualMapping;
    return result;
  }

  asmjit::JitAllocator::CreateParams settings = parameters();
  asmjit::JitAllocator allocator{&settings};
  std::atomic<bool> retired = false;
};

std::shared_ptr<ExecutableMemory::Arena> ExecutableMemory::Arena::current() {
  // Never destroyed, since a thread may still be compiling while the process exits.
  static auto& arena = *new std::shared_ptr<Arena>;
  static std::mutex mutex;
  static const auto after_fork = [] {
    if (arena) arena->retired = true;
    arena.reset();
    mutex.unlock();
  };
  static const int refusal = pthread_atfork([] { mutex.lock(); }, after_fork, after_fork);
  if (refusal != 0) return nullptr;

  const std::lock_guard lock(mutex);
  if (!arena) arena = std::make_shared<Arena>();
  return arena;
}

ExecutableMemory::ExecutableMemory(asmjit::CodeHolder& code) {
  constexpr asmjit::Error ok = asmjit::kErrorOk;
  if (code.flatten() != ok || code.resolveUnresolvedLinks() != ok || code.hasUnresolvedLinks()) return;

  const std::size_t size = code.codeSize();
  std::shared_ptr<Arena> arena = Arena::current();
  void* to_run = nullptr;
  void* to_write = nullptr;
  if (!arena || arena->allocator.alloc(&to_run, &to_write, size) != ok) return;

  code_ = {static_cast<std::byte*>(to_run), Release{std::move(arena), size}};
  if (code.relocateToBase(reinterpret_cast<std::uintptr_t>(to_run)) != ok ||
      code.copyFlattenedData(to_write, size) != ok)
    *this = {};
}

void ExecutableMemory::Release::operator()(std::byte* code) const noexcept {
  // A retired arena's lock may be held by a thread that the fork left behind. It is freed whole instead.
  if (!arena->retired) arena->allocator.release(code);
}

}  // namespace xeval::core

#else

void xeval::core::ExecutableMemory::Release::operator()(std::byte*) const noexcept {}

#endif
