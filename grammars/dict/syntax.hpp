// The syntax tree of a dict program: what the grammar builds and the lowering walks.

#pragma once

#include <array>

#include "engine/syntax/syntax_tree.hpp"

namespace xeval::core::dict {

inline constexpr std::array<std::string_view, 30> reserved_words = {
    "AND",     "ASSERT",   "BEGIN", "CLASS", "DIV",   "DO",  "ELSE",  "ELSEIF", "END",     "FALSE",
    "FOREACH", "FUNCTION", "IF",    "IN",    "IS",    "MOD", "NIL",   "NOT",    "OR",      "REPEAT",
    "SHL",     "SHR",      "THEN",  "TRUE",  "UNTIL", "VAR", "WHILE", "WRITE",  "WRITELN", "XOR"};

/// Each comment lists a node's children.
enum class Kind : std::uint8_t {
  // Statements. Any expression is one too.
  block,              // statement...
  if_statement,       // (condition, block)..., [block]
  while_loop,         // condition, block
  repeat_loop,        // block, condition
  foreach_loop,       // name, [name], collection, block
  function,           // name, parameters, variables, block
  parameters,         // parameter...
  parameter,          // name, [default]
  variables,          // name...
  class_declaration,  // name, function...
  write,              // [expression]
  write_line,         // [expression]
  assertion,          // condition

  // Expressions
  assignment,   // target..., value
  operations,   // operand, (symbol, operand)...; all of one precedence, and after `is` the operand is a name
  unary,        // symbol, operand
  postfix,      // operand, then calls, method calls, members and indexes
  call,         // argument...
  method_call,  // name, argument...
  member,       // name
  index,        // expression...
  brackets,     // expression...; only `write` and `writeln` take other than one
  list,         // item...
  dictionary,   // (name or string, value)...
  symbol,
  name,  // In a method's name, with its `^`.
  integer,
  string,
  nil,
  yes,
  no,
};

using Syntax = xeval::core::Syntax<Kind>;

/// Parses the tree's source into a block. Throws a Rejection.
Syntax parse(SyntaxTree& tree);

}  // namespace xeval::core::dict
