// The spaces beyond ASCII that text picks up from web pages, word processors and input methods.
//
// They cannot be seen, so a language that took them for letters would silently make two names of one.

#pragma once

#include <array>
#include <string_view>

namespace xeval::core {

inline constexpr auto wide_blanks = std::to_array<std::string_view>(
    {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200B", "\u202F", "\u3000", "\uFEFF"});

/// The size of the one that the text starts with, or zero.
constexpr std::size_t wide_blank_size(std::string_view text) {
  if (text.size() < 2 || static_cast<unsigned char>(text.front()) < 0x80) return 0;
  if (text[1] != '\x80' && text[0] != '\xC2' && text[0] != '\xEF') return 0;  // Most letters end here.
  for (const std::string_view blank : wide_blanks) {
    if (text[0] == blank[0] && text.starts_with(blank)) return blank.size();
  }
  return 0;
}

}  // namespace xeval::core
