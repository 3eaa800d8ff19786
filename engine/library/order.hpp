// The order that all languages agree on.

#pragma once

#include "engine/library/number/arithmetic.hpp"
#include "engine/library/string_search.hpp"

namespace xeval::core {

/// Two real numbers have an order, and so have two strings or characters. Any other pair has none.
inline std::optional<std::partial_ordering> natural_order(Runtime& runtime, Value left, Value right) {
  if (Text::accepts(left) && Text::accepts(right)) {
    return strings::compare(runtime, Text::from(left), Text::from(right)) <=> 0;
  }
  if (number::is_real(left) && number::is_real(right)) return number::compare(runtime, left, right);
  return std::nullopt;
}

/// Whether a comparison holds for operands that are in this order.
constexpr bool satisfies(std::partial_ordering order, Primitive comparison) {
  switch (comparison) {
    case Primitive::equal: return std::is_eq(order);
    case Primitive::not_equal: return std::is_neq(order);
    case Primitive::less: return std::is_lt(order);
    case Primitive::less_equal: return std::is_lteq(order);
    case Primitive::greater: return std::is_gt(order);
    default: return std::is_gteq(order);
  }
}

}  // namespace xeval::core
