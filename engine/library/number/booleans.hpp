// Booleans where a language lets them count as numbers.

#pragma once

#include "engine/object/value.hpp"

namespace xeval::core::number {

/// A boolean as 1 or 0, and anything else as it is.
inline Value without_boolean(Value value) {
  return value.is_boolean() ? Value::integer(value.is_true() ? 1 : 0) : value;
}

}  // namespace xeval::core::number
