// Failures that are returned, for the errors that scripts catch as a matter of course.

#pragma once

#include <optional>

#include "engine/vm/leaf.hpp"

namespace xeval::core {

/// What a function made, or the failure that stopped it. Its operands are not kept alive, so no script may
/// run before it is passed on.
template <class T>
struct [[nodiscard]] Outcome {
  Outcome(T made) : value(made) {}
  Outcome(const Failure& failure) : failure(failure) {}

  T or_throw() const {
    if (failure) throw Failure(*failure);
    return value;
  }

  T value{};
  std::optional<Failure> failure;
};

/// A native's answer for a failure, or for an outcome of either kind.
inline Result result_of(Leaf& leaf, const Failure& failure) {
  return leaf.fail(*failure.kind, failure.operands[0], failure.operands[1], failure.operands[2]);
}

template <class T>
Result result_of(Leaf& leaf, const Outcome<T>& outcome) {
  return outcome.failure ? result_of(leaf, *outcome.failure) : Result(outcome.value);
}

}  // namespace xeval::core
