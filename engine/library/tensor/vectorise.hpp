// A loop that the compiler turns into vector instructions.

#pragma once

#include <cstddef>

namespace xeval::tensor {

/// Calls `visit` with each index below `count`. At -O2 a loop is vectorised only if it has a fixed length
/// and its arrays cannot overlap. So this goes in fixed groups, and its callers say `__restrict`.
template <class Visit>
[[gnu::always_inline]] inline void for_each_index(std::size_t count, Visit visit) {
  constexpr std::size_t group = 32;
  std::size_t start = 0;
  for (; start + group <= count; start += group) {
    for (std::size_t lane = 0; lane < group; ++lane) visit(start + lane);
  }
  for (; start < count; ++start) visit(start);
}

}  // namespace xeval::tensor
