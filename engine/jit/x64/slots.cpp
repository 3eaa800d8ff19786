#include "engine/jit/x64/slots.hpp"

#include <algorithm>

namespace xeval::core::jit {
namespace {

using registers::spare;

// Every look at a context searches it, and every guard copies it.
constexpr std::size_t most_facts = 40;

bool is_real(const Fact& fact) { return fact.tag == Tag::real; }
x86::Gp word_home(const Fact& fact) { return registers::homes[static_cast<std::size_t>(fact.home)]; }
x86::Xmm real_home(const Fact& fact) { return x86::xmm(registers::first_real_home + fact.home); }
bool has_word_home(const Fact* fact) {
  return fact != nullptr && fact->home != Fact::homeless && !is_real(*fact);
}
bool has_real_home(const Fact* fact) {
  return fact != nullptr && fact->home != Fact::homeless && is_real(*fact);
}

int free_home(const Context& context, bool for_real) {
  unsigned taken = 0;
  for (const Fact& fact : context.facts) {
    if (fact.home != Fact::homeless && is_real(fact) == for_real) taken |= 1U << fact.home;
  }
  const int home = std::countr_one(taken);
  return home < (for_real ? registers::real_homes : int{registers::homes.size()}) ? home : Fact::homeless;
}

}  // namespace

std::optional<Tag> Slots::tag(Slot slot) const {
  const Fact* known = fact(slot);
  return known != nullptr ? std::optional(known->tag) : std::nullopt;
}

Fact& Slots::learn(Slot slot, Tag tag) {
  Fact* known = context.find(slot);
  return known != nullptr ? *known : context.facts.emplace_back(Fact{slot, tag});
}

x86::Gp Slots::read(Slot slot, const x86::Gp& scratch) {
  const Fact* known = fact(slot);
  if (has_word_home(known)) return word_home(*known);
  if (has_real_home(known)) {
    out_.movq(scratch, real_home(*known));
  } else if (known != nullptr && known->constant) {
    out_.mov(scratch, *known->constant);
  } else {
    out_.mov(scratch, place(slot));
  }
  return scratch;
}

x86::Xmm Slots::read(Slot slot, const x86::Xmm& scratch) {
  const Fact* known = fact(slot);
  if (has_real_home(known)) return real_home(*known);
  if (known != nullptr && known->constant) {
    out_.movq(scratch, read(slot, spare));
  } else {
    out_.movsd(scratch, place(slot));
  }
  return scratch;
}

void Slots::read_into(Slot slot, const x86::Gp& target) {
  if (const x86::Gp source = read(slot, target); source != target) out_.mov(target, source);
}

void Slots::store_word(const x86::Mem& target, std::uint64_t word) {
  if (is_narrow(word)) {
    out_.mov(target, static_cast<std::int64_t>(word));
  } else {
    out_.mov(spare, word);
    out_.mov(target, spare);
  }
}

void Slots::store_bits(const x86::Mem& target, const Fact& fact) {
  if (fact.constant) {
    store_word(target, *fact.constant);
  } else if (has_real_home(&fact)) {
    out_.movsd(target, real_home(fact));
  } else {
    out_.mov(target, read(fact.slot, spare));
  }
}

void Slots::store(const x86::Mem& target, Slot slot) {
  if (const Fact* known = fact(slot)) {
    store_bits(target, *known);
    out_.mov(tag_of(target), known->tag);
    return;
  }
  for (const int half : {Offsets::bits, Offsets::tag}) {
    out_.mov(spare, place(slot).cloneAdjusted(half));
    out_.mov(target.cloneAdjusted(half), spare);
  }
}

void Slots::store(const x86::Mem& target, Value value) {
  store_word(target, value.bits());
  out_.mov(tag_of(target), value.tag());
}

void Slots::save(Fact& fact) {
  if (std::exchange(fact.has_new_bits, false)) store_bits(place(fact.slot), fact);
  if (std::exchange(fact.has_new_tag, false)) out_.mov(tag_of(place(fact.slot)), fact.tag);
}

void Slots::lose_registers() {
  std::erase_if(context.facts, [](const Fact& known) { return !known.is_saved(); });
  for (Fact& known : context.facts) known.home = Fact::homeless;
}

void Slots::push_homes() {
  for (const Fact& known : context.facts) {
    if (has_real_home(&known)) out_.movq(spare, real_home(known));
    if (known.home != Fact::homeless) out_.push(is_real(known) ? x86::Gp(spare) : word_home(known));
  }
}

void Slots::pop_homes() {
  for (auto known = context.facts.rbegin(); known != context.facts.rend(); ++known) {
    if (known->home != Fact::homeless) out_.pop(is_real(*known) ? x86::Gp(spare) : word_home(*known));
    if (has_real_home(&*known)) out_.movq(real_home(*known), spare);
  }
}

void Slots::forget(Slot slot) {
  std::erase_if(context.facts, [&](const Fact& known) { return known.slot == slot; });
}

// The facts are kept in the order of their writing, so the first is the one that is least likely to be
// wanted.
Fact& Slots::replace(Slot slot, Tag tag) {
  const Fact* old = fact(slot);
  const bool has_new_tag = old == nullptr || old->tag != tag || old->has_new_tag;
  forget(slot);
  if (context.facts.size() >= most_facts) {
    save(context.facts.front());
    context.facts.erase(context.facts.begin());
  }
  return context.facts.emplace_back(
      Fact{.slot = slot, .tag = tag, .has_new_bits = true, .has_new_tag = has_new_tag});
}

// A slot keeps its register, so that a loop's variables end a turn where they began it.
Fact& Slots::replace_in_register(Slot slot, Tag tag) {
  const Fact* old = fact(slot);
  const bool keeps_home = tag == Tag::real ? has_real_home(old) : has_word_home(old);
  const int home = keeps_home ? old->home : take_home(tag == Tag::real);
  Fact& made = replace(slot, tag);
  made.home = home;
  return made;
}

// The register keeps its contents, so it may still be the source of the write that it is taken for.
int Slots::take_home(bool for_real) {
  if (const int home = free_home(context, for_real); home != Fact::homeless) return home;
  Fact& oldest = *std::find_if(context.facts.begin(), context.facts.end(), [&](const Fact& known) {
    return for_real ? has_real_home(&known) : has_word_home(&known);
  });
  save(oldest);
  return std::exchange(oldest.home, Fact::homeless);
}

Fact& Slots::write(Slot slot, Tag tag, const x86::Gp& payload) {
  Fact& made = replace_in_register(slot, tag);
  out_.mov(word_home(made), payload);
  return made;
}

void Slots::write(Slot slot, const x86::Xmm& number) {
  out_.movaps(real_home(replace_in_register(slot, Tag::real)), number);
}

void Slots::write(Slot slot, Value constant) {
  Fact& made = replace(slot, constant.tag());
  made.constant = constant.bits();
  if (constant.is_object()) made.layout = constant.as_object()->layout;
}

void Slots::write(Slot slot, Tag tag, const x86::Mem& source) {
  const Fact& made = replace_in_register(slot, tag);
  if (is_real(made)) {
    out_.movsd(real_home(made), source);
  } else {
    out_.mov(word_home(made), source);
  }
}

void Slots::write(Slot slot, const x86::Mem& source) {
  forget(slot);
  for (const int half : {Offsets::bits, Offsets::tag}) {
    out_.mov(spare, source.cloneAdjusted(half));
    out_.mov(place(slot).cloneAdjusted(half), spare);
  }
}

void Slots::copy(Slot to, Slot from) {
  if (to == from) return;
  if (fact(from) == nullptr) {
    write(to, place(from));
    return;
  }
  const Fact source = *fact(from);
  if (source.constant) {
    write(to, Value::from_parts(source.tag, *source.constant));
  } else if (has_real_home(&source)) {
    write(to, real_home(source));
  } else if (has_word_home(&source)) {
    write(to, source.tag, word_home(source));
  } else {
    write(to, source.tag, place(from));
  }
  context.facts.back().layout = source.layout;
  context.facts.back().klass = source.klass;
}

void Slots::find_homes(Context& wanted) {
  // Numbers come first, since a loop's next turn waits for them.
  for (const TagSet tags : {tag_set(Tag::integer, Tag::real), tag_set(Tag::object, Tag::character)}) {
    for (Fact& known : wanted.facts) {
      if (known.home == Fact::homeless && (tags & tag_set(known.tag)) != 0)
        known.home = free_home(wanted, is_real(known));
    }
  }
}

bool Slots::is_ready_for(const Context& wanted) const {
  return std::all_of(wanted.facts.begin(), wanted.facts.end(), [&](const Fact& goal) {
    return goal.home == Fact::homeless || goal.home == fact(goal.slot)->home;
  });
}

// The frame has every value, so registers that would have to trade places are simply loaded again.
void Slots::prepare_for(const Context& wanted) {
  for (const Fact& goal : wanted.facts) {
    if (goal.home == Fact::homeless || goal.home == fact(goal.slot)->home) continue;
    if (!is_real(goal)) {
      read_into(goal.slot, word_home(goal));
    } else if (const x86::Xmm source = read(goal.slot, real_home(goal)); source != real_home(goal)) {
      out_.movaps(real_home(goal), source);
    }
    for (Fact& known : context.facts) {
      if (known.home == goal.home && is_real(known) == is_real(goal)) known.home = Fact::homeless;
    }
  }
  context = wanted;
}

}  // namespace xeval::core::jit
