#include "engine/jit/executable_memory.hpp"

#ifdef XEVAL_WITH_ASMJIT

#include <asmjit/core.h>
#include <pthread.h>
#include <sys/mman.h>

#include <array>
#include <bit>
#include <map>
#include <mutex>
#include <span>

namespace xeval::core {
namespace {

using Views = asmjit::VirtMem::DualMapping;

constexpr std::size_t smallest_piece = 64;
constexpr std::size_t block_size = std::size_t{64} << 10;

std::mutex mutex;

/// A branch predictor keeps only the low bits of a target, so a call from the program to where the system
/// likes to put a mapping takes half as long again as a short formula. That is also why asmjit's allocator is
/// not used. If the move fails, the code is only slower.
void move_near_the_program(void*& mapping, std::size_t size) {
  static std::uint32_t used = 0;
  constexpr std::uintptr_t distance = std::uintptr_t{1} << 35;
  const std::uintptr_t start =
      (reinterpret_cast<std::uintptr_t>(&mutex) ^ distance) / block_size * block_size;
  void* place =
      mmap(reinterpret_cast<void*>(start + used), size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  used += static_cast<std::uint32_t>(size);
  if (place == MAP_FAILED) return;
  if (mremap(mapping, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, place) == place) {
    mapping = place;
  } else {
    munmap(place, size);
  }
}

}  // namespace

/// Blocks that are mapped twice. Small code gets a piece whose size is a power of two, and large code a block
/// of its own. Every use of an arena holds the mutex.
///
/// Such blocks stay shared with a forked process, where either side could write over code that the other is
/// running. So after a fork both leave the arena as it is, and start another.
struct ExecutableMemory::Arena {
  struct Block {
    Views views;
    std::size_t size;
  };

  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() {
    for (auto& [start, block] : blocks) asmjit::VirtMem::releaseDualMapping(&block.views, block.size);
  }

  static std::shared_ptr<Arena>& current() {
    // Never destroyed, since a thread may still be compiling while the process exits.
    static auto& arena = *new std::shared_ptr<Arena>;
    return arena;
  }

  static bool watch_for_forks() {
    static const auto after_fork = [] {
      current().reset();
      mutex.unlock();
    };
    static const int refusal = pthread_atfork([] { mutex.lock(); }, after_fork, after_fork);
    return refusal == 0;
  }

  static bool is_small(std::size_t size) { return size <= block_size / 2; }
  static std::size_t piece_for(std::size_t size) { return std::bit_ceil(std::max(size, smallest_piece)); }
  std::byte*& free_list(std::size_t size) { return free_pieces.at(std::countr_zero(piece_for(size))); }

  std::byte* writable(std::byte* code) const {
    const auto& [start, block] = *std::prev(blocks.upper_bound(code));
    return static_cast<std::byte*>(block.views.rw) + (code - start);
  }

  std::byte* map(std::size_t size) {
    Views views{};
    if (asmjit::VirtMem::allocDualMapping(&views, size, asmjit::VirtMem::MemoryFlags::kAccessRWX) != 0)
      return nullptr;
    move_near_the_program(views.rx, size);
    return blocks.emplace(static_cast<std::byte*>(views.rx), Block{views, size}).first->first;
  }

  std::byte* allocate(std::size_t size) {
    if (!is_small(size)) return map(asmjit::Support::alignUp(size, block_size));
    if (std::byte*& first = free_list(size); first != nullptr)
      return std::exchange(first, *reinterpret_cast<std::byte**>(writable(first)));

    const std::size_t piece = piece_for(size);
    if (unused.size() < piece) {
      std::byte* block = map(block_size);
      if (block == nullptr) return nullptr;
      unused = {block, block_size};
    }
    return std::exchange(unused, unused.subspan(piece)).data();
  }

  void free(std::byte* code, std::size_t size) {
    if (!is_small(size)) {
      Block block = blocks.extract(code).mapped();
      asmjit::VirtMem::releaseDualMapping(&block.views, block.size);
    } else if (this == current().get()) {
      *reinterpret_cast<std::byte**>(writable(code)) = std::exchange(free_list(size), code);
    }
  }

  std::map<std::byte*, Block> blocks;  // By where their code runs.
  std::array<std::byte*, std::bit_width(block_size)> free_pieces{};
  std::span<std::byte> unused;  // The end of the newest block.
};

ExecutableMemory::ExecutableMemory(asmjit::CodeHolder& code) {
  constexpr asmjit::Error ok = asmjit::kErrorOk;
  if (code.flatten() != ok || code.resolveUnresolvedLinks() != ok || code.hasUnresolvedLinks()) return;
  if (!Arena::watch_for_forks()) return;

  const std::size_t size = code.codeSize();
  std::unique_lock lock(mutex);
  std::shared_ptr<Arena>& arena = Arena::current();
  if (!arena) arena = std::make_shared<Arena>();
  code_ = {arena->allocate(size), Release{arena, size}};
  if (!code_) return;
  std::byte* destination = arena->writable(code_.get());
  lock.unlock();

  if (code.relocateToBase(reinterpret_cast<std::uintptr_t>(code_.get())) != ok ||
      code.copyFlattenedData(destination, size) != ok)
    *this = {};
}

void ExecutableMemory::Release::operator()(std::byte* code) const noexcept {
  const std::lock_guard lock(mutex);
  arena->free(code, size);
}

}  // namespace xeval::core

#else

void xeval::core::ExecutableMemory::Release::operator()(std::byte*) const noexcept {}

#endif
