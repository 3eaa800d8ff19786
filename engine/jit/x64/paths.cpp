// Jumps, and the versions that they lead to.

#include <algorithm>

#include "engine/jit/x64/translator.hpp"

namespace xeval::core::jit {
namespace {

// A loop needs one for its first turn and one for the rest. The others are for values of several types.
constexpr std::size_t most_versions = 4;

}  // namespace

// An entry is the version that assumes nothing.
void Translator::add_entry(const Instruction* entry) {
  const Place place{root_, entry};
  if (entries_.contains(entry) || !is_reached(place) || budget_ < 0) return;
  const Context current = std::exchange(slots_.context, {});
  entries_[entry] = version_for(place).label;
  slots_.context = current;
}

// The place in the function that the slot belongs to: in an outer one, at its call or just after.
Translator::Place Translator::owner_of(Slot slot, Place place, bool is_after_call) const {
  while (slot < place.call->first || is_decider(*place.call))
    place = {place.call->outer, place.call->site + (is_after_call ? 1 : 0)};
  return place;
}

bool Translator::is_live(Place place, Slot slot) {
  if (is_decider(*place.call) && slot == place.call->first) return true;
  const Place owner = owner_of(slot, place, false);
  const bool holds_closure =
      slot == owner.call->first && owner.call != root_ && owner.call->method == nullptr;
  if (holds_closure) return true;
  return liveness_of(*owner.call->code).is_live(owner.op, slot - owner.call->first);
}

const Liveness& Translator::liveness_of(const Code& function) {
  return livenesses_.try_emplace(&function, function).first->second;
}

// Otherwise a value that nothing will read could push out one that is still wanted. A saved slot's fact
// stays, since it tells that the next value of that tag need not store it. A nil stays too, and is saved at a
// call or an exit: code clears a variable so that the collector may free what the frame held there.
void Translator::free_dead_registers() {
  std::vector<Fact>& facts = slots_.context.facts;
  std::erase_if(facts, [&](const Fact& fact) {
    return !fact.is_saved() && fact.tag != Tag::nil && !is_live(here_, fact.slot);
  });
  for (Fact& fact : facts) {
    if (fact.home != Fact::homeless && fact.is_saved() && !is_live(here_, fact.slot))
      fact.home = Fact::homeless;
  }
}

// Brings the frame up to date, as far as anything from that place on can tell.
void Translator::save_for(Place place) {
  for (Fact& fact : slots_.context.facts) {
    if (!fact.is_saved() && (fact.tag == Tag::nil || is_live(place, fact.slot))) slots_.save(fact);
  }
}

// What is worth knowing at a place. To know less there is to need fewer versions.
Context Translator::context_for(Place place) {
  const auto matters = [&](Slot slot) {
    const Place owner = owner_of(slot, place, true);
    return flow_of(*owner.call).matters(owner.op, slot - owner.call->first) && is_live(place, slot);
  };
  Context context = slots_.context;
  std::erase_if(context.facts, [&](const Fact& fact) { return !matters(fact.slot); });
  for (Fact& fact : context.facts) fact.constant.reset();
  return context;
}

// The frame must be up to date.
Translator::Version& Translator::version_for(Place place) {
  Context context = context_for(place);
  std::deque<Version>& versions = versions_[place];
  Version* best = nullptr;
  for (Version& version : versions) {
    if (context.implies(version.context) &&
        (best == nullptr || version.context.weight() > best->context.weight()))
      best = &version;
  }
  const bool is_full = versions.size() >= most_versions;
  if (best != nullptr && (is_full || best->context.weight() == context.weight())) return *best;

  // What all have in common suits most that are still to come, and can shrink only so often.
  if (is_full) {
    for (const Version& version : versions) context.meet(version.context);
  }
  if (place.call == root_ && flow_of(*root_).is_in_loop(place.op)) Slots::find_homes(context);
  return *waiting_.emplace_back(&versions.emplace_back(Version{place, std::move(context), out_.newLabel()}));
}

void Translator::jump_to(Place place) {
  save_for(place);
  const Version& version = version_for(place);
  slots_.prepare_for(version.context);
  out_.jmp(version.label);
}

// With no steps left, the interpreter does the instruction over, and so asks the budget for more.
void Translator::count_step() {
  out_.test(registers::steps, registers::steps);
  out_.jle(exit(Reason::routine));
  out_.dec(registers::steps);
}

// Takes the instruction's jump if the flags say so, and otherwise goes on.
void Translator::jump_if(CondCode condition) {
  const bool closes_loop = code().closes_loop(op());
  if (!closes_loop && !is_reached(target())) {
    out_.j(condition, exit_at(target(), Reason::deoptimisation));
    return;
  }
  save_for(target());
  const Version& version = version_for(target());
  if (!closes_loop && slots_.is_ready_for(version.context)) {
    out_.j(condition, version.label);
    return;
  }
  const Context staying = slots_.context;
  const Label stay = out_.newLabel();
  out_.j(x86::negateCond(condition), stay);
  if (closes_loop) count_step();
  slots_.prepare_for(version.context);
  out_.jmp(version.label);
  out_.bind(stay);
  slots_.context = staying;
}

// The same for an instruction that has nothing more to do, so that the path can follow the only way seen.
void Translator::branch(CondCode condition) {
  if (is_reached(following()) || !is_reached(target())) return jump_if(condition);
  out_.j(x86::negateCond(condition), exit_at(following(), Reason::deoptimisation));
  branch(true);
}

void Translator::branch(bool is_taken) {
  if (!is_taken) return;
  if (code().closes_loop(op())) count_step();
  next_ = target();
}

}  // namespace xeval::core::jit
