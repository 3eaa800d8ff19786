// Immutable UTF-8 strings, indexed by code point.
//
// ASCII text is indexed directly. Other text gets the offset of every 32nd code point written behind
// its bytes the first time it is indexed, so any index costs a short scan from the nearest of those.

#pragma once

#include <string_view>

#include "engine/object/heap.hpp"

namespace xeval::core {

class String : public Object {
 public:
  static constexpr Layout own_layout = Layout::string;

  /// Copies `text`. Bytes that are not UTF-8 become U+FFFD, so a string is always well formed.
  static String* make(Heap& heap, Class* klass, std::string_view text);

  /// A string whose bytes the caller fills in, through `trailing`, with `length` well-formed code points.
  static String* allocate(Heap& heap, Class* klass, std::size_t bytes, std::size_t length);

  /// The two joined, in the class of the first.
  static String* concatenate(Heap& heap, const String& left, const String& right);

  /// The bytes. A NUL follows them.
  std::string_view view() const { return {trailing<char>(this), count}; }
  std::size_t byte_size() const { return count; }
  bool empty() const { return count == 0; }

  /// The number of code points.
  std::size_t length() const { return length_; }
  bool is_ascii() const { return length_ == count; }

  /// Where code point `index` starts. The index may be the length.
  std::size_t offset_of(std::size_t index) const { return is_ascii() ? index : find_offset(index); }

  /// The code point that starts at byte `offset`, which may be the size.
  std::size_t index_of(std::size_t offset) const;

  char32_t at(std::size_t index) const {
    return is_ascii() ? static_cast<char32_t>(view()[index]) : decode_at(index);
  }

  /// The bytes of `length` code points from `start`, which must lie inside the string.
  std::string_view slice(std::size_t start, std::size_t length) const {
    const std::size_t from = offset_of(start);
    return view().substr(from, offset_of(start + length) - from);
  }

  std::uint32_t hash() const { return hash_ != 0 ? hash_ : hash_ = hash_of(view()); }
  static std::uint32_t hash_of(std::string_view text);

 private:
  friend struct Offsets;

  std::span<const std::uint32_t> milestones() const;
  std::size_t find_offset(std::size_t index) const;
  char32_t decode_at(std::size_t index) const;

  std::uint32_t length_ = 0;
  mutable std::uint32_t hash_ = 0;  // Zero until it is asked for.
};

}  // namespace xeval::core
