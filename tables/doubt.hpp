// How code that does not know where a cell lies says that it cannot be read or written.

#pragma once

#include <string>

#include "engine/text/diagnostic.hpp"

namespace xeval::core::csv {

/// Whoever catches it adds the row and the column. Its severity is `usage` if a flag settles it.
struct Doubt {
  std::string message;
  Severity severity = Severity::runtime;
};

}  // namespace xeval::core::csv
