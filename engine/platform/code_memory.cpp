// Small code gets a piece of a block, whose size is a power of two, and large code a block of its own.
//
// Blocks stay shared with a forked process, where one side must not write over code that the other is
// running. So a child takes no piece of an older block, and neither side uses a piece again that held code at
// a fork. A block is unmapped once none of its pieces is in use or free.
//
// Emulators, such as qemu and valgrind, do not see a write through a block's other mapping, and would go on
// running what a piece held before. So under them each piece is used once.

#include "engine/platform/code_memory.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdio>
#include <utility>
#include <vector>

#include "engine/platform/files.hpp"
#include "engine/platform/process.hpp"

namespace xeval::core::platform {
namespace {

constexpr std::size_t smallest_piece = 64;
constexpr std::size_t block_size = std::size_t{64} << 10;

// No code starts a block. A host that is built with clang's UBSan reads the bytes before what it calls.
constexpr std::size_t margin = smallest_piece;

bool is_small(std::size_t size) { return size <= block_size / 2; }
std::size_t piece_for(std::size_t size) { return std::bit_ceil(std::max(size, smallest_piece)); }

/// A branch predictor keeps only the low bits of a target, so a call from the program to where the system
/// likes to put a mapping takes half as long again as a short formula.
void* place_near_the_program(std::size_t size) {
  static std::uint32_t used = 0;
  constexpr std::uintptr_t distance = std::uintptr_t{1} << 35;
  const std::uintptr_t start = (reinterpret_cast<std::uintptr_t>(&used) ^ distance) / block_size * block_size;
  return reinterpret_cast<void*>(start + std::exchange(used, used + static_cast<std::uint32_t>(size)));
}

}  // namespace

/// Memory that is mapped twice: to be run, and to be written.
class CodeMemory::Block {
 public:
  explicit Block(std::size_t size) : size_(size) {
    code_ =
        mmap(place_near_the_program(size), size, PROT_READ | PROT_EXEC, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (code_ == MAP_FAILED) return;
    data_ = mremap(code_, 0, size, MREMAP_MAYMOVE);  // Moving nothing makes a second mapping.
    is_emulated_ = data_ == MAP_FAILED;
    is_ready_ = is_emulated_ ? map_a_file() : mprotect(data_, size, PROT_READ | PROT_WRITE) == 0;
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
  bool is_emulated() const { return is_emulated_; }

 private:
  // Those emulators refuse to move nothing. A file is second best, since it is subject to the host's limits
  // on descriptors and on the size of files.
  bool map_a_file() {
    const Descriptor file(memfd_create("xeval", MFD_CLOEXEC));
    if (!file || ftruncate(*file, static_cast<off_t>(size_)) != 0) return false;
    data_ = mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_SHARED, *file, 0);
    return data_ != MAP_FAILED &&
           mmap(code_, size_, PROT_READ | PROT_EXEC, MAP_SHARED | MAP_FIXED, *file, 0) == code_;
  }

  std::size_t size_;
  void* code_ = MAP_FAILED;
  void* data_ = MAP_FAILED;
  bool is_ready_ = false;
  bool is_emulated_ = false;
};

/// The pieces that this process may write to.
class CodeMemory::Arena {
 public:
  struct Piece {
    std::shared_ptr<Block> block;
    std::byte* code = nullptr;
  };

  static Arena& current(const ProcessLock& lock) {
    // Never destroyed, since a thread may still be compiling while the process exits.
    static Arena& arena = *new Arena;
    if (arena.generation_ != forks(lock).generation) {
      arena = {};
      arena.generation_ = forks(lock).generation;
    }
    return arena;
  }

  Piece take(std::size_t size) {
    if (!is_small(size)) return map((margin + size + block_size - 1) / block_size * block_size);
    if (std::vector<Piece>& pieces = free_list(size); !pieces.empty()) {
      Piece piece = std::move(pieces.back());
      pieces.pop_back();
      return piece;
    }
    if (unused_size_ < piece_for(size)) {
      Piece fresh = map(block_size);
      if (fresh.code == nullptr) return {};
      unused_ = std::move(fresh);
      unused_size_ = block_size - margin;
    }
    unused_size_ -= piece_for(size);
    return {unused_.block, std::exchange(unused_.code, unused_.code + piece_for(size))};
  }

  std::vector<Piece>& free_list(std::size_t size) {
    return free_pieces_.at(std::countr_zero(piece_for(size)));
  }

 private:
  static Piece map(std::size_t size) {
    const auto block = std::make_shared<Block>(size);
    return {block, block->code() != nullptr ? block->code() + margin : nullptr};
  }

  std::array<std::vector<Piece>, std::bit_width(block_size)> free_pieces_;
  Piece unused_;  // The end of the newest block.
  std::size_t unused_size_ = 0;
  std::uint64_t generation_ = 0;
};

CodeMemory::CodeMemory(std::size_t size) {
  const ProcessLock lock;
  Arena::Piece piece = Arena::current(lock).take(size);
  code_ = {piece.code, Release{std::move(piece.block), size, forks(lock).count}};
}

std::byte* CodeMemory::writable() const {
  const Block& block = *code_.get_deleter().block;
  return block.data() + (address() - block.code());
}

void CodeMemory::Release::operator()(std::byte* code) noexcept {
  const ProcessLock lock;
  if (!is_small(size) || block->is_emulated() || earlier_forks != forks(lock).count) return;
  try {
    Arena::current(lock).free_list(size).push_back({std::move(block), code});
  } catch (const std::bad_alloc&) {  // NOLINT(bugprone-empty-catch): the piece is only not used again.
  }
}

bool names_code() {
  static const bool is_asked = !test_setting("XEVAL_PERF_MAP").empty();
  return is_asked;
}

// Anyone may make a file in /tmp, so a link there is not followed.
void name_code(const void* address, std::size_t size, const std::string& name) {
  const DeferredCancellation deferred;
  const std::string path = "/tmp/perf-" + std::to_string(getpid()) + ".map";
  const int file =
      open(path.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC, 0600);
  if (file < 0) return;
  std::string line = name;
  std::ranges::replace(line, '\n', ' ');
  dprintf(file, "%zx %zx %s\n", reinterpret_cast<std::size_t>(address), size, line.c_str());
  close(file);
}

}  // namespace xeval::core::platform
