#include "engine/jit/context.hpp"

#include <algorithm>

namespace xeval::core::jit {

Fact* Context::find(Slot slot) {
  const auto found =
      std::find_if(facts.begin(), facts.end(), [&](const Fact& fact) { return fact.slot == slot; });
  return found != facts.end() ? &*found : nullptr;
}

bool Context::implies(const Context& other) const {
  const auto holds = [&](const Fact& wanted) {
    const Fact* fact = find(wanted.slot);
    return fact != nullptr && fact->tag == wanted.tag && (!wanted.layout || fact->layout == wanted.layout) &&
           (wanted.klass == nullptr || fact->klass == wanted.klass) &&
           (!wanted.constant || fact->constant == wanted.constant);
  };
  return slot_room >= other.slot_room && call_room >= other.call_room &&
         std::all_of(other.facts.begin(), other.facts.end(), holds);
}

int Context::weight() const {
  int weight = call_room > 0 ? 1 : 0;
  for (const Fact& fact : facts) weight += 2 + (fact.layout ? 1 : 0) + (fact.klass != nullptr ? 1 : 0);
  return weight;
}

void Context::meet(const Context& other) {
  std::erase_if(facts, [&](const Fact& fact) {
    const Fact* theirs = other.find(fact.slot);
    return theirs == nullptr || theirs->tag != fact.tag;
  });
  for (Fact& fact : facts) {
    const Fact& theirs = *other.find(fact.slot);
    if (fact.layout != theirs.layout) fact.layout.reset();
    if (fact.klass != theirs.klass) fact.klass = nullptr;
    if (fact.constant != theirs.constant) fact.constant.reset();
  }
  slot_room = std::min(slot_room, other.slot_room);
  call_room = std::min(call_room, other.call_room);
}

}  // namespace xeval::core::jit
