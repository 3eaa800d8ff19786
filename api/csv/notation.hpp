// Works out how a file writes its numbers, from its first rows.
//
// A cell such as `2,5` or `1,234.5` is a number with only one of the two decimal marks, and so is a vote for
// it. `1,234` is one with both, and proves nothing. The columns that the program reads vote first, and those
// that hold mostly text, such as versions or addresses, do not vote at all.

#pragma once

#include "api/csv/layout.hpp"
#include "api/csv/numeral.hpp"
#include "engine/text/diagnostic.hpp"

namespace xeval::core::csv {

struct Notation {
  /// How the mark came to be known.
  enum class Basis : std::uint8_t { given, shown, assumed };

  enum class Content : std::uint8_t { unknown, numbers, money, text };

  /// The number that a cell's text is in a column, as Numeral::plain has it. Throws Doubt.
  std::optional<std::string> read(std::string_view text, std::size_t column) const;

  /// Whether `1.234` needs no second look.
  bool trusts_mark() const { return basis != Basis::assumed || separator == ','; }

  char mark = '.';
  Basis basis = Basis::assumed;
  char separator = ',';
  std::vector<Content> contents{};  ///< Of each column.
};

/// Thrown for a cell that cannot be read or written, by code that does not know where the cell lies.
struct Doubt {
  std::string message;
  Severity severity = Severity::runtime;
};

/// The stream starts with the row after the header. This may read more of it, and consumes none.
Notation find_notation(Stream& stream, const Layout& layout, char given_mark,
                       std::span<const std::size_t> read_columns);

}  // namespace xeval::core::csv
