// Small algorithms over bytes, for names, settings and source text.
//
// They need no runtime and report no work, so they suit text that the size of a source bounds. For strings
// that scripts make, see library/strings.hpp. Bytes above ASCII are never letters, and never change.

#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace xeval::core::ascii {

inline constexpr std::string_view blanks = " \t";
inline constexpr std::string_view white_space = " \t\n\v\f\r";

constexpr bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
constexpr bool is_upper(char byte) { return byte >= 'A' && byte <= 'Z'; }
constexpr bool is_lower(char byte) { return byte >= 'a' && byte <= 'z'; }
constexpr bool is_letter(char byte) { return is_upper(byte) || is_lower(byte); }

/// A letter, a digit or an underscore.
constexpr bool is_word_part(char byte) { return is_letter(byte) || is_digit(byte) || byte == '_'; }

constexpr char to_upper(char byte) { return is_lower(byte) ? static_cast<char>(byte - 'a' + 'A') : byte; }
constexpr char to_lower(char byte) { return is_upper(byte) ? static_cast<char>(byte - 'A' + 'a') : byte; }

inline std::string upper(std::string_view text) {
  std::string changed(text);
  for (char& byte : changed) byte = to_upper(byte);
  return changed;
}

constexpr bool equal_ignoring_case(std::string_view left, std::string_view right) {
  const auto same = [](char one, char other) { return to_lower(one) == to_lower(other); };
  return std::equal(left.begin(), left.end(), right.begin(), right.end(), same);
}

/// The part of the text between the `unwanted` bytes at its two ends.
constexpr std::string_view trimmed(std::string_view text, std::string_view unwanted = white_space) {
  text.remove_prefix(std::min(text.find_first_not_of(unwanted), text.size()));
  return text.substr(0, text.find_last_not_of(unwanted) + 1);
}

/// Takes the next run of bytes that are not `separators` off the text. It is empty if there is none.
constexpr std::string_view take_word(std::string_view& text, std::string_view separators = white_space) {
  text.remove_prefix(std::min(text.find_first_not_of(separators), text.size()));
  const std::string_view word = text.substr(0, text.find_first_of(separators));
  text.remove_prefix(word.size());
  return word;
}

}  // namespace xeval::core::ascii
