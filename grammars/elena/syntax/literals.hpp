// What literals and hints mean.

#pragma once

#include "engine/object/runtime.hpp"
#include "grammars/elena/syntax/syntax.hpp"

namespace xeval::core::elena {

constexpr bool is_literal(Kind kind) {
  return kind == Kind::integer || kind == Kind::real || kind == Kind::string;
}

Value literal_value(Runtime& runtime, Syntax literal);

bool has_hint(Syntax hints, std::string_view name);

/// What a variable or field with these hints starts as: zero of its type, or nil if it has none.
/// Rejects the hints that are not supported.
Value initial_value(Syntax hints);

}  // namespace xeval::core::elena
