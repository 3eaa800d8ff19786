// Compiles the core tree to bytecode.

#pragma once

#include "engine/tree/tree.hpp"

namespace xeval::core {

/// Compiles a function that lies inside no other, with all the functions in it. A tree may hold many.
/// This runs no script. Throws a Rejection if it meets a limit.
Closure* compile(const Tree& tree, Node function);

}  // namespace xeval::core
