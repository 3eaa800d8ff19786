// The steps of the portable interpreter.
//
// Each is a function that ends by jumping to the next. The latest value is in an accumulator, with a short
// stack of earlier ones beneath it; these are arguments, and so live in registers. One step can put the
// accumulator away, load it afresh and do two operations, so there are fewer jumps than operations.

#pragma once

#include "engine/formula/program.hpp"

namespace xeval::core::formula {

struct Step {
  static constexpr std::size_t stack_depth = 3;

  using Handler = double (*)(double* frame, const Step* step, double accumulator, double top, double middle,
                             double bottom);

  Handler run = nullptr;
  std::uint32_t stored = 0;  ///< Where in the frame the accumulator goes, and where it is then loaded from.
  std::uint32_t loaded = 0;

  // The operand of each action: a place in the frame, or the bits of a constant.
  std::uint64_t first = 0;
  std::uint64_t second = 0;  ///< Or the place of a call's mask.

  const void* callee = nullptr;  ///< The C function, or the Effect.
};

/// An operation on the accumulator.
struct Action {
  enum class Form : std::uint8_t {
    plain,     ///< The accumulator is on the left. A copy replaces it with the operand.
    reversed,  ///< It is on the right.
    popped,    ///< So it is, and the top of the stack is on the left. Only for arithmetic.
    alone,     ///< There is no other operand. A multiplication squares.
  };

  bool may_pair() const { return is_arithmetic(op) && form != Form::alone; }

  Op op = Op::copy;
  Form form = Form::alone;
  bool has_constant = false;
  bool has_mask = false;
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
