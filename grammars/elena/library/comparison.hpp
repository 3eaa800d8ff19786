// Comparing numbers, characters and strings. One table serves all three, and their boxes.

#pragma once

#include "grammars/elena/library/operands.hpp"

namespace xeval::core::elena {

/// Whether two plain values are equal. Those of unlike kinds are not, and nor is anything else.
bool are_equal(Runtime& runtime, Value left, Value right);

/// Answers a comparison of the target with the one argument.
Result compare(Leaf& leaf, Primitive comparison, Value left, Value right);

template <Primitive Comparison>
Result comparison(Leaf& leaf, Value left, Value right) {
  return compare(leaf, Comparison, left, right);
}

inline constexpr Method comparison_methods[] = {
    method<comparison<Primitive::equal>>(protocol::equal),
    method<comparison<Primitive::not_equal>>(protocol::not_equal),
    method<comparison<Primitive::less>>(protocol::less),
    method<comparison<Primitive::less_equal>>(protocol::less_equal),
    method<comparison<Primitive::greater>>(protocol::greater),
    method<comparison<Primitive::greater_equal>>(protocol::greater_equal),
};

}  // namespace xeval::core::elena
