// The way from a runtime to its Machine, for a caller to whom even the Handle that Vm::send answers is a
// cost.

#pragma once

#include "engine/object/runtime.hpp"

namespace xeval::core {

class Machine;

/// A service, which the Machine fills in.
struct MachineLink : Roots {
  explicit MachineLink(Runtime& runtime) : Roots(runtime.heap) {}

  void trace(Tracer& /*tracer*/) const override {}

  Machine* machine = nullptr;
};

}  // namespace xeval::core
