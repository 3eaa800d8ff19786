// Compiles the expressions in a dialect's description, and computes its constants.
//
// Each function throws a Rejection at the key whose expression is wrong.

#pragma once

#include "grammars/elam/library/library.hpp"

namespace xeval::core::elam {

/// Compiles the bodies that have been asked for, and those that they use. This runs no script.
void compile_bodies(Library& library);

/// Compiles every body that a program could reach and computes every constant, to find their errors now.
void check_bodies(Vm& vm, Library& library, const Dialect& dialect);

}  // namespace xeval::core::elam
