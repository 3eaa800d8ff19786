// A host's limits as the kernel has them.

#pragma once

#include <algorithm>

#include "api/errors.hpp"
#include "engine/object/budget.hpp"
#include "xeval/engine.hpp"

namespace xeval::api {

inline core::Limits limits_of(const Limits& limits) {
  if (limits.seconds && !(*limits.seconds > 0)) refuse_usage("the time limit must be above 0");

  // Limits stay within a signed word, so that nothing that counts towards one can wrap.
  const auto capped = [](std::size_t count) { return std::min<std::size_t>(count, PTRDIFF_MAX); };
  return {.nesting = capped(limits.nesting),
          .depth = capped(limits.depth),
          .memory = capped(limits.memory),
          .seconds = limits.seconds,
          .steps = limits.steps};
}

}  // namespace xeval::api
