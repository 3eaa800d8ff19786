// The local variables and parameters that are in scope.

#pragma once

#include "engine/tree/name_stack.hpp"
#include "engine/tree/tree.hpp"

namespace xeval::core::elena {

struct Local {
  Variable variable;
  Value zero{};           ///< Nil, or zero of the one type of number that it holds.
  unsigned closures = 0;  ///< How many closures lie around its declaration, inlined ones too.
  unsigned objects = 0;   ///< Likewise for nested objects.
  bool is_open_list = false;
};

using Scope = NameStack<Local>;

}  // namespace xeval::core::elena
