#include "engine/jit/flow.hpp"

#include <algorithm>
#include <map>

namespace xeval::core::jit {
namespace {

struct Row {
  Slot first;
  Slot count;
};

// The slots that operand B stands for.
Row row_at_b(const Instruction& op, Opcode opcode) {
  const Slot first = slot_at(op.b);
  switch (opcode) {
    case Opcode::make_closure:
    case Opcode::make_instance:
    case Opcode::make_list:
    case Opcode::make_table:
    case Opcode::fail: return {first, op.c};
    case Opcode::send:
    case Opcode::call: return {first + 2, op.d};
    case Opcode::send_as: return {first, op.d + 2};
    case Opcode::send_general: return {first - 2, op.d + 4};
    default: return {first, 1};
  }
}

}  // namespace

Flow::Flow(const Code& code, const std::function<bool(const Instruction*)>& is_reached)
    : code_(code), points_(code.instructions.size()) {
  for (const Instruction& op : code.instructions) {
    if (!is_reached(&op)) continue;
    const Opcode opcode = code.note_of(&op).opcode;
    points_[index_of(&op)].access = {op, opcode};

    // A jump back counts twice, so that a path which follows it comes to an end.
    if (can_jump(opcode)) points_[index_of(op.target())].ways_in += op.target() <= &op ? 2 : 1;
    if (!ends_path(opcode) && index_of(&op) + 1 < points_.size()) ++points_[index_of(&op) + 1].ways_in;
  }

  // A pass carries liveness around one more level of loops.
  constexpr int most_passes = 8;
  for (int pass = 0; pass < most_passes && spread_liveness();) ++pass;
  narrow_to_loops();
}

Accesses::Accesses(const Instruction& op, Opcode opcode) {
  const auto add = [](SlotSet& set, Row row) {
    for (Slot slot = row.first; slot < std::min(row.first + row.count, most_slots); ++slot)
      set.set(static_cast<std::size_t>(slot));
  };
  for (const char operand : operands_of(opcode)) {
    switch (operand) {
      case 'A': add(writes, {slot_at(op.a), 1}); break;
      case 'B': add(reads, row_at_b(op, opcode)); break;
      case 'C': add(reads, {slot_at(op.c), 1}); break;
      case 'D': add(reads, {slot_at(op.d), 1}); break;
      default: break;
    }
  }
}

// Returns whether anything changed.
bool Flow::spread_liveness() {
  bool has_changed = false;
  for (std::size_t i = points_.size(); i-- > 0;) {
    const Opcode opcode = code_.notes[i].opcode;
    SlotSet after;
    if (!ends_path(opcode) && i + 1 < points_.size()) after = points_[i + 1].wanted;
    if (can_jump(opcode)) after |= point(code_.instructions[i].target()).wanted;

    Point& here = points_[i];
    const SlotSet before = here.access.reads | (after & ~here.access.writes);
    has_changed |= std::exchange(here.wanted, before) != before;
  }
  return has_changed;
}

void Flow::narrow_to_loops() {
  std::map<std::size_t, std::size_t> ends;
  for (const Instruction& op : code_.instructions) {
    if (code_.closes_loop(op) && op.target() <= &op) ends[index_of(op.target())] = index_of(&op) + 1;
  }
  for (const auto& [head, end] : ends) {
    const std::span body = std::span(points_).subspan(head, end - head);
    SlotSet used;
    for (const Point& here : body) used |= here.access.reads;
    for (Point& here : body) {
      here.wanted &= used;
      here.is_in_loop = true;
    }
  }
}

}  // namespace xeval::core::jit
