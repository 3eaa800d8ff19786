// Arithmetic and order, where the interpreter's own fast paths do not apply.

#pragma once

#include "grammars/newlang/library/values.hpp"

namespace xeval::core::newlang {

/// `+value`
Value positive(Leaf& leaf, Value value);

/// `left + right`, for values of no other language.
Value add(Leaf& leaf, Value left, Value right);

/// Of two real numbers or two strings. `spelling` is for the error.
std::partial_ordering order(Leaf& leaf, Value left, Value right, std::string_view spelling);

}  // namespace xeval::core::newlang
