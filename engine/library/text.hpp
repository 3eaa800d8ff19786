// A string, or a character acting as a string of length one.
//
// A native with a `Text` parameter takes either, so one table of methods can be a language's view of both
// classes. It borrows the string, and does not keep it alive.

#pragma once

#include <array>
#include <string_view>

#include "engine/object/string.hpp"

namespace xeval::core {

class Text {
 public:
  Text(const String& string) : string_(&string) {}
  explicit Text(char32_t code);

  static bool accepts(Value value) { return value.is<String>() || value.is_character(); }

  /// The value must be one that `accepts`.
  static Text from(Value value) {
    return value.is_character() ? Text(value.as_character()) : Text(value.as<String>());
  }

  /// The string, or null for a character.
  const String* string() const { return string_; }

  /// The bytes. A character's lie in this object, so never return them from a native.
  std::string_view view() const {
    return string_ != nullptr ? string_->view() : std::string_view(bytes_.data(), size_);
  }
  operator std::string_view() const { return view(); }

  bool empty() const { return view().empty(); }
  std::size_t length() const { return string_ != nullptr ? string_->length() : 1; }
  bool is_ascii() const { return length() == view().size(); }
  char32_t at(std::size_t index) const { return string_ != nullptr ? string_->at(index) : code_; }

  std::size_t offset_of(std::size_t index) const {
    return string_ != nullptr ? string_->offset_of(index) : index * size_;
  }
  std::size_t index_of(std::size_t offset) const {
    return string_ != nullptr ? string_->index_of(offset) : offset / size_;
  }

 private:
  const String* string_ = nullptr;
  char32_t code_ = 0;
  std::array<char, 4> bytes_{};
  std::uint8_t size_ = 1;
};

template <class T>
struct Unbox;

template <>
struct Unbox<Text> {
  static bool accepts(Value value) { return Text::accepts(value); }
  static Text from(Value value) { return Text::from(value); }
};

}  // namespace xeval::core
