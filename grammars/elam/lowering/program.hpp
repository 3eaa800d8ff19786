// Lowers a program: its statements, its variables and definitions, and the names it shares with other files.

#pragma once

#include "grammars/elam/library/library.hpp"

namespace xeval::core::elam {

/// The function that runs the unit and gives its last value. Throws a Rejection.
Closure* compile_program(Library& library, const Dialect& dialect, const Unit& unit);

}  // namespace xeval::core::elam
