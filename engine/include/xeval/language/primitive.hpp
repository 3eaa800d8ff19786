// The operations on two operands that the interpreter and machine code do by themselves.
//
// Where languages disagree about an operator, there is a primitive for each opinion.

#pragma once

#include <cstdint>

namespace xeval::language {

enum class Primitive : std::uint8_t {
  add,
  subtract,
  multiply,
  divide_truncating,  ///< Two integers give an integer, rounded toward zero.
  divide_real,        ///< Two integers give a double.
  divide_exact,       ///< Two integers give an integer if that is exact, else a double.
  quotient,           ///< A whole number, rounded toward zero.
  floor_quotient,     ///< A whole number, rounded down.
  remainder,          ///< Has the sign of the left operand.
  modulo,             ///< Has the sign of the right operand.
  bit_and,
  bit_or,
  bit_xor,
  shift_left,
  shift_right,
  equal,
  not_equal,
  less,
  less_equal,
  greater,
  greater_equal,
};

}  // namespace xeval::language
