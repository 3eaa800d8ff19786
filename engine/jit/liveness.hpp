// Which registers of a frame may still be read.
//
// Machine code does not store the others, so unlike Flow this must never err toward "dead". It covers code
// that has not run yet, handlers and cleanups, and variables that something may look up by name.
// A dead nil is stored all the same, since code clears a variable to let the collector free its object.

#pragma once

#include "engine/jit/flow.hpp"

namespace xeval::core::jit {

class Liveness {
 public:
  explicit Liveness(const Code& code);

  /// Whether anything may read the value that the slot has just before the instruction.
  bool is_live(const Instruction* op, Slot slot) const {
    return slot >= most_slots ||
           live_[static_cast<std::size_t>(op - code_.entry)][static_cast<std::size_t>(slot)];
  }

 private:
  bool spread(std::span<const Accesses> accesses);

  const Code& code_;
  std::vector<SlotSet> live_;
};

}  // namespace xeval::core::jit
