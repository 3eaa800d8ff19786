#include "engine/jit/liveness.hpp"

namespace xeval::core::jit {

Liveness::Liveness(const Code& code) : code_(code), live_(code.instructions.size()) {
  // Scopes count from 1. If variables are shown, the target and the receiver are in all of them.
  std::vector<SlotSet> in_scope{SlotSet(code.language->shows_variables ? 0b11 : 0)};
  for (const Local& local : code.locals) {
    SlotSet slots = in_scope[local.next];
    if (local.home == Local::Home::frame && local.index < most_slots) slots.set(local.index);
    in_scope.push_back(slots);
  }

  std::vector<Accesses> accesses;
  for (const Instruction& op : code.instructions) {
    const Note& note = code.note_of(&op);
    Accesses& access = accesses.emplace_back(op, note.opcode);
    access.reads |= in_scope[note.scope];
    if (note.opcode == Opcode::end_cleanup) access.reads.set();  // It may go back to any caller.
    if (can_jump(note.opcode)) access.writes.reset();            // Only one of its ways writes.
  }

  // A pass carries liveness around one more level of loops. If there are too many, all counts as live.
  constexpr int most_passes = 16;
  for (int pass = 0; pass < most_passes; ++pass) {
    if (!spread(accesses)) return;
  }
  for (SlotSet& slots : live_) slots.set();
}

// Returns whether anything changed.
bool Liveness::spread(std::span<const Accesses> accesses) {
  std::vector<SlotSet> caught{SlotSet()};
  for (const Catcher& catcher : code_.catchers) caught.push_back(caught[catcher.next] | live_[catcher.start]);

  bool has_changed = false;
  for (std::size_t i = live_.size(); i-- > 0;) {
    const Note& note = code_.notes[i];
    SlotSet after;
    if (!ends_path(note.opcode) && i + 1 < live_.size()) after = live_[i + 1];
    if (can_jump(note.opcode))
      after |= live_[static_cast<std::size_t>(code_.instructions[i].target() - code_.entry)];

    const SlotSet before = accesses[i].reads | caught[note.catcher] | (after & ~accesses[i].writes);
    has_changed |= std::exchange(live_[i], before) != before;
  }
  return has_changed;
}

}  // namespace xeval::core::jit
