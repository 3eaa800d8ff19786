// Bytes into text, and back. ICU's converter does all of it, and nothing is guessed: a byte-order mark
// decides, or else the name that the user gave, or else the bytes are UTF-8 and need no converter.

#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct UConverter;

namespace xeval::core {

struct Encoding {
  /// That of a file which starts so, given the name of the user's choice, which may be empty.
  static Encoding of(std::string_view start, std::string_view given = {});

  bool is_utf8() const;

  /// The message for bytes that are not text in this encoding.
  std::string complaint() const;

  std::string name = "UTF-8";
  std::size_t mark_size = 0;  ///< Of the byte-order mark, if the file has one.
};

/// UTF-16 without a mark may well be valid as UTF-8, but no text in that starts with a zero byte.
constexpr bool is_wide_text(std::string_view start) {
  return start.substr(0, 2).find('\0') != std::string_view::npos;
}

inline constexpr std::string_view wide_text_complaint =
    "text does not start with a zero byte; if this is UTF-16, give --encoding=utf-16le or "
    "--encoding=utf-16be";

/// Converts a stream, piece by piece. A character may lie across two pieces.
class Converter {
 public:
  /// Throws a Rejection if ICU knows no such encoding.
  Converter(const std::string& from, const std::string& to);

  /// Appends a piece. Answers false at a character that the source spoils or the target lacks, having
  /// appended those before it; the stream ends there.
  bool convert(std::string_view piece, bool is_last, std::string& result);

 private:
  struct Closer {
    void operator()(UConverter* converter) const;
  };
  using Pointer = std::unique_ptr<UConverter, Closer>;

  static Pointer open(const std::string& name);

  Pointer from_;
  Pointer to_;
  std::array<char16_t, 512> pivot_{};  // ICU goes by way of UTF-16, which waits here.
  std::size_t pivot_start_ = 0;
  std::size_t pivot_end_ = 0;
};

/// Is told the size of each piece of text that is made, and may throw to stop the work.
using Meter = std::function<void(std::size_t bytes)>;

/// The text of a whole file, without its byte-order mark. Throws a Rejection at bytes that are not valid,
/// unless the file is in UTF-8: that is left for its reader to check, who may come upon an earlier mistake.
std::string decode_text(const std::string& name, std::string bytes, std::string_view encoding = {},
                        const Meter& meter = {});

}  // namespace xeval::core
