#include "engine/formula/host_call.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace xeval::core::formula {
namespace {

using Arguments = std::array<double, HostFunction::most_arguments>;

// An effect has two operands, so any further arguments are left here by the effects just before the call.
thread_local Arguments passed;

struct Passing : Effect {
  explicit Passing(std::size_t index) : Effect{pass}, index(index) {}

  static double pass(double left, double right, const Effect& effect) noexcept {
    const std::size_t index = static_cast<const Passing&>(effect).index;
    passed[index] = left;
    passed[index + 1] = right;
    return 0;
  }

  std::size_t index;
};

struct Call;

thread_local const Call* failed = nullptr;
thread_local std::exception_ptr thrown;

struct Call : Effect {
  Call(HostFunction function, std::string_view name, Position at, std::size_t count)
      : Effect{call}, function(std::move(function)), name(name), at(at), count(count) {}

  static double call(double left, double right, const Effect& effect) noexcept {
    if (failed != nullptr) return 0;
    const auto& self = static_cast<const Call&>(effect);

    // They are copied, since the function may run a formula itself.
    Arguments arguments;
    arguments[0] = left;
    arguments[1] = right;
    for (std::size_t i = 2; i < self.count; ++i) arguments[i] = passed[i];
    try {
      return self.function.call(self.function.state.get(), arguments.data());
    } catch (...) {
      failed = &self;
      thrown = std::current_exception();
      return 0;
    }
  }

  HostFunction function;
  std::string name;
  Position at;
  std::size_t count;
};

}  // namespace

Id call_host(Graph& graph, const HostFunction& function, std::string_view name, Position at,
             std::span<const Id> arguments, Id when) {
  const auto argument = [&](std::size_t index) {
    return index < arguments.size() ? arguments[index] : Graph::never;
  };
  for (std::size_t i = 2; i < arguments.size(); i += 2) {
    graph.effect(std::make_shared<Passing>(i), argument(i), argument(i + 1), when);
  }
  return graph.effect(std::make_shared<Call>(function, name, at, arguments.size()), argument(0), argument(1),
                      when);
}

std::optional<HostFailure> take_host_failure() {
  if (failed == nullptr) return {};
  const Call& call = *std::exchange(failed, nullptr);
  return HostFailure{std::exchange(thrown, nullptr), call.at, call.name};
}

}  // namespace xeval::core::formula
