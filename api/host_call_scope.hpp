// What every call from a host sets up for the kernel, and puts back when it returns.

#pragma once

#include "engine/platform/float_mode.hpp"
#include "engine/platform/stack.hpp"

namespace xeval::api {

class HostCallScope {
 public:
  /// `stack` is Limits::stack.
  explicit HostCallScope(const std::optional<std::size_t>& stack = {}) : stack_(stack) {}

 private:
  core::platform::StackClaim stack_;
  core::platform::DefaultFloatMode float_mode_;
};

}  // namespace xeval::api
