// Calls from a formula to a function of the host.
//
// No exception may pass through machine code. What a function throws is therefore kept for its thread, the
// rest of the formula runs without calling the host again, and whoever started it collects the failure.

#pragma once

#include <exception>
#include <span>
#include <string>

#include "engine/formula/graph.hpp"
#include "engine/text/source.hpp"

namespace xeval::core::formula {

/// A function that takes only doubles, and whose result a double can hold.
struct HostFunction {
  enum class Result : std::uint8_t { real, integer, boolean };

  static constexpr std::size_t most_arguments = 16;

  double (*call)(void* state, const double* arguments) = nullptr;
  std::shared_ptr<void> state{};
  Result result = Result::real;
  bool is_pure = false;
};

struct HostFailure {
  std::exception_ptr exception;
  Position at;
  std::string name;
};

/// Adds a call that happens only where `when` holds. A failure is reported at `at`.
Id call_host(Graph& graph, const HostFunction& function, std::string_view name, Position at,
             std::span<const Id> arguments, Id when);

/// Why the program that this thread has just run failed, if it did.
std::optional<HostFailure> take_host_failure();

}  // namespace xeval::core::formula
