// Reading and writing UTF-8, the encoding of all source text and strings.

#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace xeval::core::utf8 {

inline constexpr char32_t replacement = 0xFFFD;

/// One code point and the bytes it took. A size of zero means that the bytes were not UTF-8.
struct Decoded {
  char32_t code = replacement;
  unsigned size = 0;
};

constexpr bool is_continuation(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) == 0x80; }

/// Whether UTF-8 can hold `code`: it is in Unicode's range and is no surrogate.
constexpr bool is_scalar(long long code) {
  return code >= 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

/// The first code point of `text`, which may be empty or malformed.
Decoded decode(std::string_view text);

void append(std::string& text, char32_t code);
std::string encode(char32_t code);

bool is_ascii(std::string_view text);

/// The offset of the first malformed byte, or npos.
std::size_t find_invalid(std::string_view text);

/// A copy of `text` with U+FFFD for each malformed byte.
std::string repair(std::string_view text);

/// The number of code points in well-formed text.
std::size_t length(std::string_view text);

/// The offset that lies `count` code points into well-formed text, or its size if it is shorter.
std::size_t skip(std::string_view text, std::size_t count);

}  // namespace xeval::core::utf8
