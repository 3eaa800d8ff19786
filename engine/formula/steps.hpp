// The steps of the portable interpreter.
//
// Each is a function that ends by jumping to the next. The latest value is in an accumulator, with a short
// stack of earlier ones beneath it; these are arguments, and so live in registers. One step can put the
// accumulator away, load it afresh and do two operations, so there are fewer jumps than operations.

#pragma once

#include "engine/formula/program.hpp"

namespace xeval::core::formula {

/// Where an operand is: in the frame or among the constants. A mask tells which, so that no branch has to.
struct Address {
  std::uintptr_t in_frame = 0;
  std::uintptr_t offset = 0;
};

struct Step {
  static constexpr std::size_t stack_depth = 3;

  using Handler = double (*)(double* frame, const Step* step, double accumulator, double top, double middle,
                             double bottom);

  Handler run = nullptr;
  std::size_t stored = 0;  ///< Where in the frame the accumulator goes before it is loaded.
  Address loaded;
  Address first;
  Address second;  ///< Or a call's mask.
  const void* callee = nullptr;
};

/// An operation on the accumulator.
struct Action {
  enum class Form : std::uint8_t {
    plain,       ///< The accumulator is on the left, and any right operand in memory.
    reversed,    ///< The other way round.
    popped,      ///< The top of the stack is on the left. Only for arithmetic.
    squared,     ///< The accumulator is on both sides of a multiplication.
    unary_call,  ///< This and the next are plain calls with no mask, whose callee is the C function itself.
    binary_call,
  };

  bool may_pair() const { return is_arithmetic(op) && form != Form::squared; }

  Op op = Op::copy;
  Form form = Form::plain;
};

/// What a step does, apart from its operands.
struct Shape {
  /// What becomes of the accumulator first. Unless it is kept, it is then loaded.
  enum class Opening : std::uint8_t { start, keep, push, store };

  Opening opening = Opening::keep;
  Action first;
  Action second;         ///< Both must be able to pair, unless this is a copy.
  bool is_last = false;  ///< It returns the accumulator.
};

/// The function for a step. The one that starts is an Entry instead, whose context is the step.
struct StepCode {
  Entry start = nullptr;
  Step::Handler handler = nullptr;
};

StepCode code_for(const Shape& shape);

}  // namespace xeval::core::formula
