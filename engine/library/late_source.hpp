// For source that is compiled while a script runs, whose mistakes that script may catch.

#pragma once

#include "engine/object/budget.hpp"
#include "engine/text/diagnostic.hpp"

namespace xeval::core {

/// What was wrong with the source. A limit is thrown instead, since no script may catch one.
inline const Diagnostic& unless_limit(const Rejection& rejection) {
  const Diagnostic& diagnostic = rejection.diagnostic();
  if (diagnostic.severity == Severity::limit) throw LimitReached(diagnostic.message);
  return diagnostic;
}

}  // namespace xeval::core
