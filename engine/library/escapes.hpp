// Reading string literals, and writing strings as literals. A style is a table that a language fills in:
//
//     constexpr EscapeStyle escapes{.letters = "n\nt\t", .octal = {1, 3}};
//     constexpr QuoteStyle quotes{.quote = '\'', .letters = "n\nt\t"};

#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/library/string_builder.hpp"
#include "engine/text/source.hpp"

namespace xeval::core {

/// The letters of C: each is followed by the character that it stands for.
inline constexpr std::string_view c_escape_letters = "a\ab\bf\fn\nr\rt\tv\v";

struct EscapeStyle {
  /// How many digits an escape takes. With none at most, there is no such escape.
  struct Digits {
    std::uint8_t least = 0;
    std::uint8_t most = 0;
  };

  char lead = '\\';               ///< What starts an escape; NUL if nothing does.
  std::string_view letters{};     ///< Pairs: what follows the lead, then what the two stand for.
  Digits octal{};                 ///< Digits right after the lead. With too few, `letters` is tried.
  Digits decimal{};               ///< Likewise.
  Digits hex{};                   ///< Digits after `x`.
  bool has_unicode = false;       ///< Whether `u` takes four hex digits and `U` eight.
  bool gives_bytes = false;       ///< Whether octal and hex escapes are bytes rather than code points.
  bool allows_any_bytes = false;  ///< Whether those bytes need not add up to UTF-8.
  bool joins_lines = false;       ///< Whether the lead and a line break stand for nothing.
  bool refuses_unknown = false;   ///< Else the lead before any other character gives that character.
  std::string_view doubled{};     ///< A quote that stands for itself when it is written twice.
};

struct Unescaped {
  struct Error {
    std::size_t offset;  ///< Of the escape at fault, in the body.
    std::string message;
  };

  std::string text;
  std::optional<Error> error{};
};

/// Decodes the body of a literal: what lies between its quotes.
Unescaped unescape(std::string_view body, const EscapeStyle& style);

/// The same for a body that starts at `start` in a source. Throws a Rejection at a bad escape.
std::string unescape(const Source& source, Position start, std::string_view body, const EscapeStyle& style);

struct QuoteStyle {
  char quote = '"';
  char other_quote = '\0';     ///< If not NUL, used instead for text that has `quote` and not this.
  bool doubles_quote = false;  ///< Else the quote and the backslash get a backslash.
  std::string_view letters{};  ///< As in EscapeStyle: these characters are written as their letters.
  bool hex_controls = false;   ///< Whether other control characters are written like `\x01`.
};

void append_quoted(StringBuilder& out, std::string_view text, const QuoteStyle& style);

}  // namespace xeval::core
