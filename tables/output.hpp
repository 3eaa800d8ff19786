// The bytes that a worker has made, until they are written.

#pragma once

#include <cstring>
#include <string_view>

#include "engine/vm/vm.hpp"
#include "tables/stream.hpp"

namespace xeval::core::csv {

class Output {
 public:
  /// How much is due to be written. Computed text may be far longer than the rows that it comes from.
  static constexpr std::size_t batch_size = 16 * Stream::block_size;

  explicit Output(Vm& vm) : vm_(vm) {}
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  std::string_view text() const { return {bytes_, size_}; }
  std::size_t size() const { return size_; }
  void cut_to(std::size_t size) { size_ = size; }

  /// The same, and it gives back what a huge row took. The size is at most that of a batch.
  void shrink_to(std::size_t size) noexcept;

  /// The end of the text, with room behind it. Whatever is more than a batch needs counts toward the memory
  /// limit, so this may collect, and may throw LimitReached.
  char* room(std::size_t size) {
    if (capacity_ - size_ < size) [[unlikely]]
      grow(size);
    return bytes_ + size_;
  }
  void end_at(const char* end) { size_ = static_cast<std::size_t>(end - bytes_); }

  void add(char byte) {
    *room(1) = byte;
    ++size_;
  }
  void add(std::string_view bytes) {
    if (!bytes.empty()) std::memcpy(room(bytes.size()), bytes.data(), bytes.size());
    size_ += bytes.size();
  }

 private:
  void grow(std::size_t more);

  Vm& vm_;
  char* bytes_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
  std::size_t charged_ = 0;
};

}  // namespace xeval::core::csv
