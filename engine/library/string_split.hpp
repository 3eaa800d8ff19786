// Taking strings apart. Each function gives a new List of the shared class, which the caller may change.

#pragma once

#include "engine/library/strings.hpp"

namespace xeval::core::strings {

/// The parts between the first `most` separators, empty ones too. An empty separator is
/// errors::bad_argument.
List* split(Runtime& runtime, std::string_view text, std::string_view separator, std::size_t most = all,
            Case mode = Case::exact);

/// The runs of code points that are not among `spaces`.
List* words(Runtime& runtime, std::string_view text, std::string_view spaces = ascii_space);

enum class LineEnds : std::uint8_t { drop, keep };

/// The lines, which end in LF or CRLF. No empty line follows a final line end.
List* lines(Runtime& runtime, std::string_view text, LineEnds ends = LineEnds::drop);

/// Pieces of `length` code points that start `step` apart. Neither may be zero (errors::bad_argument).
List* chunks(Runtime& runtime, const Text& text, std::size_t length, std::size_t step,
             bool keeps_short = true);

enum class Element : std::uint8_t { string, character, integer };

/// Each code point as a value of the given kind.
List* code_points(Runtime& runtime, std::string_view text, Element kind);

}  // namespace xeval::core::strings
