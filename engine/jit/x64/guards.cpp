// Asking what a slot holds: the guards that cases start with, and the instructions that branch on a type.

#include "engine/jit/x64/translator.hpp"

namespace xeval::core::jit {
namespace {

using registers::spare;
using x86::rax;
using x86::rcx;

constexpr TagSet every_tag = tag_set(Tag::signal) - 1;

x86::Mem tag_in_frame(Slot slot) { return tag_of(Slots::place(slot)); }

bool has_no_payload(std::optional<Tag> tag) {
  return tag && (tag_set(Tag::nil, Tag::no, Tag::yes, Tag::unset) & tag_set(*tag)) != 0;
}

}  // namespace

// After a guard that must fail, code is still emitted, and is never run.
void Translator::expect(Slot slot, Tag tag, Label miss) {
  if (const std::optional<Tag> known = slots_.tag(slot)) {
    if (known == tag) return;
    out_.jmp(miss);
    slots_.forget(slot);
  } else {
    out_.cmp(tag_in_frame(slot), tag);
    out_.jne(miss);
  }
  slots_.learn(slot, tag);
}

void Translator::expect(Slot slot, Layout layout, Label miss) {
  expect(slot, Tag::object, miss);
  if (slots_.fact(slot)->layout == layout) return;
  out_.cmp(x86::byte_ptr(slots_.read(slot, spare), Offsets::layout), layout);
  out_.jne(miss);
  slots_.learn(slot, Tag::object).layout = layout;
}

void Translator::expect(Slot slot, Kind kind, Label miss) {
  const auto expect_flag = [&](int flag) {
    out_.mov(spare, word_at(slots_.read(slot, spare), Offsets::klass));
    out_.cmp(x86::byte_ptr(spare, flag), 0);
    out_.je(miss);
  };
  switch (kind) {
    case Kind::integer: return expect(slot, Tag::integer, miss);
    case Kind::real: return expect(slot, Tag::real, miss);
    case Kind::character: return expect(slot, Tag::character, miss);
    case Kind::nil: return expect(slot, Tag::nil, miss);
    case Kind::string: return expect(slot, Layout::string, miss);
    case Kind::list: return expect(slot, Layout::list, miss);
    case Kind::closure: return expect(slot, Layout::closure, miss);
    case Kind::sequence: expect(slot, Layout::table, miss); return expect_flag(Offsets::indexes_by_position);
    case Kind::boxed_integer:
    case Kind::boxed_real:
      expect(slot, Tag::object, miss);
      expect_flag(Offsets::is_box);
      out_.cmp(tag_of(word_at(slots_.read(slot, spare), sizeof(Instance))),
               kind == Kind::boxed_real ? Tag::real : Tag::integer);
      out_.jne(miss);
      return;
    case Kind::boolean:
      if (slots_.tag(slot) == Tag::no || slots_.tag(slot) == Tag::yes) return;
      if (slots_.tag(slot)) break;
      out_.mov(spare, tag_in_frame(slot));
      out_.sub(spare, Tag::no);
      out_.cmp(spare, 1);
      out_.ja(miss);
      return;
    case Kind::other:  // Any object that no arithmetic or comparison takes will do.
      expect(slot, Tag::object, miss);
      refuse(slot, Layout::string, miss);
      out_.mov(spare, word_at(slots_.read(slot, spare), Offsets::klass));
      out_.cmp(x86::byte_ptr(spare, Offsets::is_box), 0);
      out_.jne(miss);
      return;
  }
  out_.jmp(miss);
}

// For a slot whose tag is known.
void Translator::refuse(Slot slot, Layout layout, Label miss) {
  if (slots_.tag(slot) != Tag::object || slots_.fact(slot)->layout.value_or(layout) != layout) return;
  out_.cmp(x86::byte_ptr(slots_.read(slot, spare), Offsets::layout), layout);
  out_.je(miss);
}

// The key is a send site's: a class, or the tag of a value that is no object.
void Translator::expect_key(Slot slot, std::uintptr_t key, Label miss) {
  if (key < static_cast<std::uintptr_t>(Tag::signal)) return expect(slot, static_cast<Tag>(key), miss);
  const auto* klass = std::bit_cast<const Class*>(key);
  expect(slot, Tag::object, miss);
  const Fact& known = *slots_.fact(slot);
  if (known.klass == klass) return;

  // Of the objects that a script has seen, only Tables and closures are ever given another class.
  const bool is_fixed = known.constant && known.layout != Layout::table && known.layout != Layout::closure;
  if (is_fixed && std::bit_cast<const Object*>(*known.constant)->klass == klass) return;
  compare_word(word_at(slots_.read(slot, rax), Offsets::klass), keep(klass));
  out_.jne(miss);
  slots_.learn(slot, Tag::object).klass = klass;
}

// The kinds to make cases for. What is certain counts for more than what was seen.
Kinds Translator::kinds_at(Slot slot, Kinds profiled) const {
  const std::optional<Tag> tag = slots_.tag(slot);
  if (!tag) return profiled.empty() ? Kinds{Kind::integer, Kind::real} : profiled;
  switch (*tag) {
    case Tag::integer: return {Kind::integer};
    case Tag::real: return {Kind::real};
    case Tag::character: return {Kind::character};
    case Tag::nil: return {Kind::nil};
    case Tag::no:
    case Tag::yes: return {Kind::boolean};
    default: return profiled;
  }
}

void Translator::test() {
  const auto jumping = static_cast<TagSet>(op().c);
  const auto staying = static_cast<TagSet>(op().k) & ~jumping;
  const Slot condition = slot(op().b);
  if (const std::optional<Tag> tag = slots_.tag(condition)) {
    if (((jumping | staying) & tag_set(*tag)) == 0) return hand_over();
    return branch((jumping & tag_set(*tag)) != 0);
  }

  const TagSet decided = (jumping | staying) & every_tag;
  if (decided != every_tag) {
    const Label ask = exit(reason_for_miss(true));
    out_.j(x86::negateCond(has_tag(condition, decided, every_tag)), ask);
  }
  branch(has_tag(condition, jumping & decided, decided));
}

// Sets the flags, and returns the condition under which the slot's tag, which is a `possible` one, is in
// `tags`.
CondCode Translator::has_tag(Slot slot, TagSet tags, TagSet possible) {
  for (const bool is_inverse : {false, true}) {
    const TagSet run = is_inverse ? possible & ~tags : tags;
    const int lowest = std::countr_zero(run);
    if (run == 0 || !std::has_single_bit((run >> lowest) + 1)) continue;
    if (std::has_single_bit(run)) {
      out_.cmp(tag_in_frame(slot), lowest);
      return is_inverse ? CondCode::kNotEqual : CondCode::kEqual;
    }
    out_.mov(rcx, tag_in_frame(slot));
    out_.sub(rcx, lowest);
    out_.cmp(rcx, std::popcount(run));
    return is_inverse ? CondCode::kAE : CondCode::kB;
  }
  out_.mov(rcx, tag_in_frame(slot));
  out_.mov(x86::eax, tags);
  out_.bt(x86::eax, x86::ecx);
  return CondCode::kC;
}

void Translator::jump_identical() {
  Slot left = slot(op().b);
  Slot right = slot(op().c);
  const bool jumps_if = op().k != 0;
  if (slots_.tag(left)) std::swap(left, right);
  const std::optional<Tag> tag = slots_.tag(right);
  if (slots_.tag(left) && (slots_.tag(left) != tag || has_no_payload(tag)))
    return branch((slots_.tag(left) == tag) == jumps_if);

  const Label decided = out_.newLabel();
  if (!tag) {
    out_.mov(rax, tag_in_frame(right));
    out_.cmp(tag_in_frame(left), rax);
  } else if (!slots_.tag(left)) {
    out_.cmp(tag_in_frame(left), *tag);
  }
  if (!has_no_payload(tag)) {
    if (!slots_.tag(left)) out_.jne(decided);
    const x86::Gp one = slots_.read(left, rax);
    out_.cmp(one, slots_.read(right, rcx));
  }
  out_.bind(decided);
  branch(jumps_if ? CondCode::kEqual : CondCode::kNotEqual);
}

void Translator::jump_class() {
  const Slot object = slot(op().b);
  const bool jumps_if = op().c != 0;
  const Fact* known = slots_.fact(object);
  if (known != nullptr && (known->tag != Tag::object || known->klass != nullptr))
    return branch((known->klass == op().large<Class*>()) == jumps_if);

  const Label decided = out_.newLabel();
  if (known == nullptr) {
    out_.cmp(tag_in_frame(object), Tag::object);
    out_.jne(decided);
  }
  compare_word(word_at(slots_.read(object, rax), Offsets::klass), op().k);
  out_.bind(decided);
  branch(jumps_if ? CondCode::kEqual : CondCode::kNotEqual);
}

// Nearly every callee is a closure that quotes nothing.
void Translator::jump_quoted() {
  choose({[&](Label miss) {
    expect(slot(op().b), Layout::closure, miss);
    out_.mov(rax, word_at(slots_.read(slot(op().b), rax), Offsets::closure_routine));
    out_.cmp(x86::byte_ptr(rax, Offsets::has_quoted_parameters), 0);
    out_.jne(miss);
    branch(op().c == 0);
  }});
}

}  // namespace xeval::core::jit
