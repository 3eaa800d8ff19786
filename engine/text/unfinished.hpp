// Source that is wrong only in ending too early, so that a prompt can ask for more of it.

#pragma once

#include "engine/text/diagnostic.hpp"

namespace xeval::core {

/// What `reject` throws for a syntax error at the very end of the text.
class Unfinished : public Rejection {
 public:
  using Rejection::Rejection;
};

/// For a string, a comment or the like that the text ends in, and that is reported where it opens.
[[noreturn]] void reject_unfinished(const Source& source, Position opened, std::string message);

}  // namespace xeval::core
