// What lowered code asks about globals and modules when a cell alone cannot answer.

#pragma once

#include "grammars/newlang/program/program.hpp"

namespace xeval::core::newlang {

/// Searches the namespaces outward, and then the imported modules. Null if nothing has the name.
Global* find_global(const Reference& reference);

/// The cell of that global, or else one that is unset.
Value find_cell(Leaf& leaf, const Reference& reference);

/// The function that a definition with `=` is about to replace, or None.
Value find_function(const Reference& reference);

/// The operand of these is a Reference that led nowhere. The message is made only when it is asked for.
inline constexpr ErrorKind unknown_name{"a name is not defined"};
inline constexpr ErrorKind unknown_target{"an assigned name is not defined"};

std::string word_unknown_name(const Reference& reference, bool is_assigned);

// Each store gives what it stored, which a declared type may have converted.

Value store_global(Leaf& leaf, Global& global, Value value);

/// For `:=` and `::=`. The types and the doc are nil if there are none.
Value define_global(Leaf& leaf, Global& global, Value value, bool must_be_new, Value types, Value doc);

/// For `=`.
Result assign_global(Leaf& leaf, const Reference& reference, Value value);

/// Makes all as new, since a compiled program may be run again, and sets what comes from outside. A program
/// that continues keeps what it has.
void start_program(Leaf& leaf, Program& program);

/// The value with which a negative interrupt ends the program normally, or None if it is an error.
Value result_of_fault(Leaf& leaf, const Fault& fault);

/// Runs a module's body unless it has started, and gives its value. The arguments may be nil.
Result start_module(Leaf& leaf, Module& module, Value arguments);
Result import_module(Leaf& leaf, Module& importer, Module& module, Value arguments);

/// `@@(file, arguments...)`
Result run_file(Leaf& leaf, Program& program, const Table& arguments);

/// `:Pointer(prototype)`
Value import_native(Leaf& leaf, Program& program, const Table& arguments);

}  // namespace xeval::core::newlang
