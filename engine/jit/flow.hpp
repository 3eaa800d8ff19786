// The shape of a function's control flow: where paths meet, and which registers are still of interest there.
//
// The translator uses this only to choose what is worth remembering, so an approximation does no harm.

#pragma once

#include <bitset>
#include <functional>
#include <vector>

#include "engine/vm/code.hpp"

namespace xeval::core::jit {

/// A register of a frame, by its number.
using Slot = std::int32_t;

constexpr Slot slot_at(std::int32_t offset) { return offset / std::int32_t{sizeof(Value)}; }

/// Later slots are not followed.
inline constexpr Slot most_slots = 128;
using SlotSet = std::bitset<most_slots>;

/// The slots that one instruction reads and writes.
struct Accesses {
  Accesses() = default;
  Accesses(const Instruction& op, Opcode opcode);

  SlotSet reads;
  SlotSet writes;
};

class Flow {
 public:
  /// Instructions that are not `is_reached` are left out.
  Flow(const Code& code, const std::function<bool(const Instruction*)>& is_reached);

  /// Whether several paths that were reached lead here, or a jump back does.
  bool is_join(const Instruction* op) const { return point(op).ways_in > 1; }
  bool is_in_loop(const Instruction* op) const { return point(op).is_in_loop; }

  /// Whether the slot's value will be read, and the innermost loop around here, if any, uses the slot.
  bool matters(const Instruction* op, Slot slot) const {
    return slot < most_slots && point(op).wanted[static_cast<std::size_t>(slot)];
  }

 private:
  struct Point {
    Accesses access;
    SlotSet wanted;
    int ways_in = 0;
    bool is_in_loop = false;
  };

  std::size_t index_of(const Instruction* op) const { return static_cast<std::size_t>(op - code_.entry); }
  const Point& point(const Instruction* op) const { return points_[index_of(op)]; }

  bool spread_liveness();
  void narrow_to_loops();

  const Code& code_;
  std::vector<Point> points_;
};

}  // namespace xeval::core::jit
