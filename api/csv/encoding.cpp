#include "api/csv/encoding.hpp"

#include <algorithm>
#include <array>

#include "engine/text/utf8.hpp"

namespace xeval::core::csv {
namespace {

using namespace std::string_view_literals;

// The characters for the bytes from 0x80 to 0x9F; all others are their own code points. A zero stands for a
// byte with no character, and for 0x83, which is far more often the start of a Japanese letter than an 'ƒ'.
constexpr std::u32string_view windows_1252 = U"€\0‚\0„…†‡ˆ‰Š‹Œ\0Ž\0\0‘’“”•–—˜™š›œ\0žŸ"sv;
static_assert(windows_1252.size() == 0x20);

constexpr bool is_high_surrogate(char32_t unit) { return unit >> 10 == 0x36; }
constexpr bool is_low_surrogate(char32_t unit) { return unit >> 10 == 0x37; }

// Neither of these two checks anything, so a lone surrogate passes both.

char* put_code(char* to, char32_t code) {
  if (code < 0x80) {
    *to = static_cast<char>(code);
    return to + 1;
  }
  const int followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  *to++ = static_cast<char>(0xFF80 >> followers | code >> 6 * followers);
  for (int i = followers; i-- > 0;) *to++ = static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
  return to;
}

char32_t take_code(std::string_view& text) {
  char32_t code = static_cast<unsigned char>(text.front());
  const std::size_t size = std::min<std::size_t>(code < 0x80   ? 1
                                                 : code < 0xE0 ? 2
                                                 : code < 0xF0 ? 3
                                                               : 4,
                                                 text.size());
  if (size > 1) code &= 0x7FU >> size;
  for (std::size_t i = 1; i < size; ++i) code = code << 6 | (text[i] & 0x3F);
  text.remove_prefix(size);
  return code;
}

}  // namespace

Encoding encoding_of(std::string_view start) {
  if (start.starts_with("\xFF\xFE")) return Encoding::utf16_little;
  if (start.starts_with("\xFE\xFF")) return Encoding::utf16_big;

  // Without a mark, UTF-16 shows by the zero halves of its first characters.
  const auto has_zeros = [&](std::size_t at) {
    return start.size() >= 4 && start[at] == 0 && start[at + 2] == 0;
  };
  if (has_zeros(0) == has_zeros(1)) return Encoding::bytes;
  return has_zeros(0) ? Encoding::utf16_big : Encoding::utf16_little;
}

std::optional<std::string_view> foreign_format(std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 6> formats{{
      {"PK\3\4", "a workbook or a zip archive"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook"},
      {"\x1F\x8B", "compressed"},
      {"%PDF", "a PDF document"},
      {"\xFF\xFE\0\0"sv, "in UTF-32"},
      {"\0\0\xFE\xFF"sv, "in UTF-32"},
  }};
  for (const auto& [magic, format] : formats) {
    if (start.starts_with(magic)) return format;
  }
  return {};
}

std::size_t from_utf16(std::string_view bytes, Encoding encoding, bool is_last, std::string& text) {
  const std::size_t high = encoding == Encoding::utf16_big ? 0 : 1;
  const auto unit = [&](std::size_t at) -> char32_t {
    return static_cast<unsigned char>(bytes[at + high]) << 8 |
           static_cast<unsigned char>(bytes[at + 1 - high]);
  };
  const std::size_t before = text.size();
  text.resize(before + bytes.size() / 2 * 3);
  char* to = text.data() + before;
  std::size_t at = 0;
  for (; at + 2 <= bytes.size(); at += 2) {
    char32_t code = unit(at);
    if (is_high_surrogate(code)) {
      const bool has_next = at + 4 <= bytes.size();
      if (!has_next && !is_last) break;
      if (has_next && is_low_surrogate(unit(at + 2))) {
        at += 2;
        code = 0x10000 + ((code & 0x3FF) << 10 | (unit(at) & 0x3FF));
      }
    }
    to = put_code(to, code);
  }
  text.resize(static_cast<std::size_t>(to - text.data()));
  return at;
}

void to_utf16(std::string_view text, Encoding encoding, std::string& bytes) {
  const std::size_t high = encoding == Encoding::utf16_big ? 0 : 1;
  bytes.resize(2 * text.size());
  char* to = bytes.data();
  const auto put = [&](char32_t unit) {
    to[high] = static_cast<char>(unit >> 8);
    to[1 - high] = static_cast<char>(unit);
    to += 2;
  };
  while (!text.empty()) {
    const char32_t code = take_code(text);
    if (code >= 0x10000) put(0xD800 | (code - 0x10000) >> 10);
    put(code >= 0x10000 ? 0xDC00 | (code & 0x3FF) : code);
  }
  bytes.resize(static_cast<std::size_t>(to - bytes.data()));
}

bool is_legacy(std::string_view text) {
  if (utf8::is_ascii(text)) return false;
  std::ptrdiff_t excess = 0;
  while (!text.empty()) {
    const std::size_t size = utf8::decode(text).size;
    excess += size == 0 ? 1 : size > 1 ? -1 : 0;
    text.remove_prefix(std::max<std::size_t>(size, 1));
  }
  return excess > 0;
}

std::optional<std::string> from_windows_1252(std::string_view bytes) {
  constexpr std::size_t most_in_a_row = 3;  // Other alphabets have whole words of such bytes.
  std::string text;
  std::size_t in_a_row = 0;
  for (const char byte : bytes) {
    const char32_t number = static_cast<unsigned char>(byte);
    const char32_t code = number >= 0x80 && number < 0xA0 ? windows_1252[number - 0x80] : number;
    in_a_row = number > 0xA0 ? in_a_row + 1 : 0;
    if (in_a_row > most_in_a_row || (code == 0 && number != 0)) return {};
    utf8::append(text, code);
  }
  return text;
}

std::optional<std::string> to_windows_1252(std::string_view text) {
  std::string bytes;
  while (!text.empty()) {
    const char32_t code = take_code(text);
    const bool is_own = code < 0x80 || (code >= 0xA0 && code <= 0xFF);
    const std::size_t place = windows_1252.find(code);
    if (!is_own && place == std::u32string_view::npos) return {};
    bytes += static_cast<char>(is_own ? code : 0x80 + place);
  }
  return bytes;
}

}  // namespace xeval::core::csv
