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

constexpr std::size_t smallest_piece = 64;
constexpr std::size_t block_size = std::size_t{64} << 10;

std::mutex mutex;

/// Memory that is mapped twice: to be run, and to be written.
class Block {
 public:
  explicit Block(std::size_t size) : size_(size) {
    code_ =
        mmap(place_near_the_program(size), size, PROT_READ | PROT_EXEC, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (code_ == MAP_FAILED) return;
    data_ = mremap(code_, 0, size, MREMAP_MAYMOVE);  // Moving nothing makes a second mapping.
    is_ready_ = data_ != MAP_FAILED && mprotect(data_, size, PROT_READ | PROT_WRITE) == 0;
  }
  Block(const Block&) = delete;
  Block& operator=(const Block&) = delete;
  ~Block() {
    for (void* mapping : {code_, data_}) {
      if (mapping != MAP_FAILED) munmap(mapping, size_);
    }
  }

  /// Null if the system refused.
  std::byte* code() const { return is_ready_ ? static_cast<std::byte*>(code_) : nullptr; }
  std::byte* data() const { return static_cast<std::byte*>(data_); }

 private:
  /// A branch predictor keeps only the low bits of a target, so a call from the program to where the system
  /// likes to put a mapping takes half as long again as a short formula. asmjit's allocator takes no such
  /// hint.
  static void* place_near_the_program(std::size_t size) {
    static std::uint32_t used = 0;
    constexpr std::uintptr_t distance = std::uintptr_t{1} << 35;
    const std::uintptr_t start =
        (reinterpret_cast<std::uintptr_t>(&used) ^ distance) / block_size * block_size;
    return reinterpret_cast<void*>(start + std::exchange(used, used + static_cast<std::uint32_t>(size)));
  }

  std::size_t size_;
  void* code_ = MAP_FAILED;
  void* data_ = MAP_FAILED;
  bool is_ready_ = false;
};

}  // namespace

/// Small code gets a piece of a block, whose size is a power of two, and large code a block of its own. Every
/// use of an arena holds the mutex.
///
/// Blocks stay shared with a forked process, where either side could write over code that the other is
/// running. So after a fork both leave the arena as it is, and start another.
struct ExecutableMemory::Arena {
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
    return block->data() + (code - start);
  }

  std::byte* map(std::size_t size) {
    auto block = std::make_unique<Block>(size);
    std::byte* code = block->code();
    if (code != nullptr) blocks.emplace(code, std::move(block));
    return code;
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
      blocks.erase(code);
    } else if (this == current().get()) {
      *reinterpret_cast<std::byte**>(writable(code)) = std::exchange(free_list(size), code);
    }
  }

  std::map<std::byte*, std::unique_ptr<Block>> blocks;  // By where their code runs.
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
