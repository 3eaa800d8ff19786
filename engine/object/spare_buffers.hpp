// Small buffers that were freed, kept to be handed out again with the newest first.
//
// The C library keeps only a few of each size at hand. It merges the others with their neighbours and splits
// them again later, all over its heap, which is a third of the time of compiling deeply nested functions.

#pragma once

#include <array>
#include <cstdlib>
#include <new>
#include <utility>

namespace xeval::core {

class SpareBuffers {
 public:
  /// At most `room` bytes are kept.
  explicit SpareBuffers(std::size_t room) : room_(room), largest_(room == 0 ? 0 : size_of(classes - 1)) {}
  SpareBuffers(const SpareBuffers&) = delete;
  SpareBuffers& operator=(const SpareBuffers&) = delete;
  ~SpareBuffers() { clear(); }

  /// What to ask `malloc` for, so that the buffer can later serve any size of its class.
  std::size_t rounded(std::size_t bytes) const { return bytes < largest_ ? size_of(class_of(bytes)) : bytes; }

  /// Null if there is none.
  void* take(std::size_t bytes) {
    if (bytes >= largest_) return nullptr;
    Spare*& newest = newest_[class_of(bytes)];
    if (newest == nullptr) return nullptr;
    room_ += rounded(bytes);
    return std::exchange(newest, newest->older);
  }

  /// Keeps the buffer, or else frees it.
  void give(void* buffer, std::size_t bytes) noexcept {
    if (buffer == nullptr || bytes >= largest_ || rounded(bytes) > room_) return std::free(buffer);
    room_ -= rounded(bytes);
    Spare*& newest = newest_[class_of(bytes)];
    newest = new (buffer) Spare{newest};
  }

  void clear() noexcept {
    for (std::size_t size_class = 0; size_class < classes; ++size_class) {
      while (Spare* spare = newest_[size_class]) {
        newest_[size_class] = spare->older;
        room_ += size_of(size_class);
        std::free(spare);
      }
    }
  }

 private:
  struct Spare {
    Spare* older;
  };

  // The classes are glibc's own, 24, 40, 56 and so on, so rounding up to one costs nothing.
  static constexpr std::size_t classes = 64;
  static constexpr std::size_t class_of(std::size_t bytes) { return bytes <= 24 ? 0 : (bytes - 9) / 16; }
  static constexpr std::size_t size_of(std::size_t size_class) { return 16 * size_class + 24; }

  std::array<Spare*, classes> newest_{};
  std::size_t room_;
  std::size_t largest_;  // Only smaller buffers are kept.
};

}  // namespace xeval::core
