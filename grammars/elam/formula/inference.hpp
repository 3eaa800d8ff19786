// Finds the program on doubles that gives what a text in a dialect gives, if there is one.
//
// It walks the syntax once, with the text's own functions and the dialect's put in place of their calls. It
// reports no errors: whatever it cannot vouch for is left to the VM, which also says what is wrong.

#pragma once

#include <optional>
#include <span>
#include <string>

#include "engine/formula/host_call.hpp"
#include "engine/object/budget.hpp"
#include "grammars/elam/description/dialect.hpp"

namespace xeval::core::elam {

struct FormulaRequest {
  std::span<const std::string> inputs;
  Limits limits{};

  /// An input may stand for an integer below 2^53, and the result is to be written as a number. Then a
  /// result of nan always means that the VM must be asked.
  bool inputs_are_cells = false;

  std::string_view result{};  ///< The variable whose last value is wanted, instead of the text's value.
  bool wants_truth = false;   ///< The result is 1 if that value is true, and else 0.

  /// How to call one of the dialect's host functions. Without this, they are left to the VM.
  formula::HostFunction (*on_doubles)(const HostFunction&) = nullptr;
};

std::optional<formula::Program> infer_formula(const Dialect& dialect, const SourcePtr& source,
                                              const FormulaRequest& request);

}  // namespace xeval::core::elam
