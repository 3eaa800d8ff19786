// Puts a string together from pieces.
//
// Short text stays inside the builder, so most uses allocate only the finished string. Longer text is
// counted against the memory limit, and copying it is reported as work. The builder holds no heap
// objects, so it may live across calls into scripts.

#pragma once

#include <array>
#include <cstring>
#include <string_view>

#include "engine/object/runtime.hpp"

namespace xeval::core {

class StringBuilder {
 public:
  /// Give the size in bytes if it is known: an absurd one is then refused before any copying.
  explicit StringBuilder(Runtime& runtime, std::size_t capacity = 0) : runtime_(runtime) {
    reserve(capacity);
  }
  StringBuilder(const StringBuilder&) = delete;
  StringBuilder& operator=(const StringBuilder&) = delete;
  ~StringBuilder() {
    if (!is_inline()) runtime_.heap.free_buffer(bytes_, capacity_);
  }

  Runtime& runtime() const { return runtime_; }

  std::string_view view() const { return {bytes_, size_}; }
  std::size_t byte_size() const { return size_; }
  bool empty() const { return size_ == 0; }

  /// Makes room for `capacity` bytes in all.
  void reserve(std::size_t capacity) {
    if (capacity > capacity_) grow(capacity);
  }

  void append(char byte) {
    reserve(size_ + 1);
    bytes_[size_++] = byte;
  }

  /// The text may be the builder's own.
  void append(std::string_view text) {
    if (text.size() > short_text || text.size() > capacity_ - size_) {
      append_long(text);
    } else if (!text.empty()) {
      std::memcpy(bytes_ + size_, text.data(), text.size());
      size_ += text.size();
    }
  }

  void append_code(char32_t code) {
    if (code < 0x80) {
      append(static_cast<char>(code));
    } else {
      append_wide(code);
    }
  }

  /// The text must not be the builder's own.
  void append_repeated(std::string_view text, std::size_t times);

  /// Puts `text`, which may be the builder's own, in the place of `size` bytes from `offset`.
  void replace(std::size_t offset, std::size_t size, std::string_view text);

  /// Keeps the first `size` bytes, which must be there.
  void truncate(std::size_t size) { size_ = size; }
  void clear() { size_ = 0; }

  /// The text so far as a string. The builder keeps it too.
  String* finish() const;

 private:
  static constexpr std::size_t short_text = 256;

  bool is_inline() const { return bytes_ == inline_bytes_.data(); }
  bool owns(std::string_view text) const;
  void grow(std::size_t needed);
  void append_long(std::string_view text);
  void append_wide(char32_t code);

  Runtime& runtime_;
  std::array<char, 96> inline_bytes_;
  char* bytes_ = inline_bytes_.data();
  std::size_t size_ = 0;
  std::size_t capacity_ = inline_bytes_.size();
};

}  // namespace xeval::core
