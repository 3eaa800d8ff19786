// The encodings that tables are saved in.
//
// UTF-16 becomes UTF-8 on the way in and is restored on the way out. Any other bytes pass through as they
// are, so only the cells that a program reads or computes need Windows-1252.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xeval::core::csv {

enum class Encoding : std::uint8_t { bytes, utf16_little, utf16_big };

inline constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The encoding that the first four bytes of a file show.
Encoding encoding_of(std::string_view start);

/// What kind of file starts so, if it is a known one that holds no table as text.
std::optional<std::string_view> foreign_format(std::string_view start);

/// Appends the UTF-8 of the whole characters in `bytes`, and answers how many bytes those took. Half of a
/// surrogate pair is kept as if it were a character, so that `to_utf16` restores it.
std::size_t from_utf16(std::string_view bytes, Encoding encoding, bool is_last, std::string& text);
void to_utf16(std::string_view text, Encoding encoding, std::string& bytes);

/// Whether what is not ASCII in the text is mostly not UTF-8 either.
bool is_legacy(std::string_view text);

/// Nothing if the bytes are not likely to be Western text.
std::optional<std::string> from_windows_1252(std::string_view bytes);

/// Nothing if the text has a character which that encoding lacks.
std::optional<std::string> to_windows_1252(std::string_view text);

}  // namespace xeval::core::csv
