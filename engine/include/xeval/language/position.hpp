// A place in the text of a program.

#pragma once

#include <cstdint>

namespace xeval::syntax {

/// A byte offset into a source. It becomes a line and a column only when an error is reported.
struct Position {
  std::uint32_t offset = 0;

  friend bool operator==(Position, Position) = default;
};

}  // namespace xeval::syntax
