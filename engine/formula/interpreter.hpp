// Runs a program for one row where there is no machine code.
//
// The latest value stays in an accumulator, which is an argument and so lives in a register. Each step is a
// function that ends by jumping to the next. One step can store the accumulator, load it afresh and do two
// operations, so there are fewer jumps than operations.

#pragma once

#include "engine/formula/program.hpp"

namespace xeval::core::formula {

class Interpreter {
 public:
  explicit Interpreter(const Program& program);
  Interpreter(const Interpreter&) = delete;
  Interpreter& operator=(const Interpreter&) = delete;
  ~Interpreter();

  // These are valid for as long as this and the program exist.
  Entry entry() const { return entry_; }
  const void* context() const { return context_; }

  struct Step;

 private:
  template <std::size_t Capacity>
  static double run_in_frame(const double* inputs, const void* context);
  double run(const double* inputs, double* frame) const;

  std::vector<Step> steps_;
  std::vector<std::uint32_t> copied_inputs_;
  std::size_t frame_size_ = 0;
  Entry first_ = nullptr;
  Entry entry_ = nullptr;
  const void* context_ = nullptr;
};

}  // namespace xeval::core::formula
