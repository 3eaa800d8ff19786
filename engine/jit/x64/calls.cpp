// Sends, calls and returns. They push the interpreter's own call records, and count the same steps.

#include <algorithm>

#include "engine/jit/x64/translator.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core::jit {
namespace {

using namespace registers;
using x86::rax;
using x86::rcx;

constexpr int deepest_inlining = 3;
constexpr int longest_inlined = 48;

// Whether machine code did the instruction by itself in all that was seen. It need not be exact: an inlined
// function can always leave for the interpreter.
bool needs_no_help(const Instruction& op, Opcode opcode, const Seen& seen) {
  switch (opcode) {
    case Opcode::make_list:
    case Opcode::make_table: return op.c > 0;
    case Opcode::make_instance: return !seen.has_many_subjects;
    case Opcode::get_member:
    case Opcode::set_member: return op.large<MemberSite*>()->entries[0].klass != nullptr;
    case Opcode::negate:
    case Opcode::size:
    case Opcode::get_index:
    case Opcode::get_character:
    case Opcode::set_index:
    case Opcode::set_item: return !seen.left.has(Kind::other) && !seen.right.has(Kind::string);
    case Opcode::return_value: return true;
    default: return has_forms(opcode) ? seen.subject == nullptr : opcode < Opcode::send;
  }
}

}  // namespace

void Translator::send(Opcode opcode) {
  const Slot first = slot(op().b);
  const Slot target = opcode == Opcode::send_as ? first : slot(op().c);
  const SendSite& site = *op().large<SendSite*>();

  Cases cases;
  if (opcode == Opcode::call && (seen().left.has(Kind::closure) || !seen().was_reached))
    cases.emplace_back(
        [&](Label miss) { seen().only_subject() ? call_closure(miss) : call_any_closure(miss); });
  for (const SendSite::Entry& entry : site.entries) {
    if (entry.method == nullptr) continue;
    relies_on_caches = true;
    cases.emplace_back([=, this](Label miss) {
      expect_key(target, entry.key, miss);
      if (opcode == Opcode::call) refuse(target, Layout::closure, miss);
      reserve_call(first, Code::of(*entry.method));
      if (opcode != Opcode::send_as) {
        slots_.copy(first, target);
        slots_.copy(first + 1, first);
      }
      enter(Code::of(*entry.method), entry.method, first);
    });
  }
  choose(cases, site.entries.back().method == nullptr);
}

void Translator::call_closure(Label miss) {
  const auto& callee = *static_cast<const Code*>(seen().subject);
  const Slot first = slot(op().b);
  expect(slot(op().c), Layout::closure, miss);
  out_.mov(rcx, keep(&callee));
  out_.cmp(word_at(slots_.read(slot(op().c), rax), Offsets::closure_routine), rcx);
  out_.jne(miss);
  out_.cmp(x86::dword_ptr(rcx, Offsets::plain_count), op().d);
  out_.jne(miss);
  reserve_call(first, callee);
  slots_.copy(first, slot(op().c));
  slots_.copy(first + 1, first);
  enter(callee, nullptr, first);
}

void Translator::call_any_closure(Label miss) {
  if (here_.call != root_) return hand_over();
  const Slot first = slot(op().b);
  expect(slot(op().c), Layout::closure, miss);
  out_.mov(rcx, word_at(slots_.read(slot(op().c), rax), Offsets::closure_routine));
  out_.cmp(x86::dword_ptr(rcx, Offsets::plain_count), op().d);
  out_.jne(miss);

  const Label no_room = exit(Reason::routine);
  out_.cmp(frame, global(&machine_.stack.frame_limit, spare));
  out_.jae(no_room);
  out_.mov(x86::eax, x86::dword_ptr(rcx, Offsets::frame_size));
  out_.shl(rax, std::countr_zero(sizeof(Value)));
  out_.lea(rax, x86::ptr(base, rax, 0, op().b));
  out_.cmp(rax, global(&machine_.stack.value_limit, spare));
  out_.ja(no_room);
  count_step();

  slots_.copy(first, slot(op().c));
  slots_.copy(first + 1, first);
  slots_.save_all();
  add_entry(here_.op + 1);
  push_records({.outer = root_, .site = here_.op, .first = first});
  out_.mov(ip, word_at(rcx, Offsets::entry));
  go_on_at_ip();
}

// An operator whose left operand is an object that no primitive takes is a send like any other.
void Translator::add_operator_send(Cases& cases, const std::vector<Slot>& arguments) {
  const auto* klass = static_cast<const Class*>(seen().only_subject());
  if (klass == nullptr || klass->is_box || klass->indexes_by_position || note().is_swapped) return;
  const MethodCache::Entry& known = runtime_.method_cache().entry_for(klass, note().selector);
  if (!known.is_for(code().language, klass, note().selector) || known.method == nullptr) return;
  const Closure* method = known.method;
  if (method->routine->plain_count != note().selector->arity) return;

  // A list or a string has primitives whatever its class, though not for arithmetic.
  const bool is_arithmetic = has_forms(note().opcode);
  if (!is_arithmetic && !seen().left.has(Kind::other)) return;
  relies_on_caches = true;
  cases.emplace_back([=, this](Label miss) {
    const Slot target = slot(op().b);
    expect_key(target, address_of(klass), miss);
    if (!is_arithmetic) {
      for (const Layout layout : {Layout::list, Layout::string}) refuse(target, layout, miss);
    }
    const Slot first = here_.call->first + code().frame_size;
    reserve_call(first, Code::of(*method));
    Slot next = first;
    for (const Slot source : {target, target}) slots_.copy(next++, source);
    for (const Slot source : arguments) slots_.copy(next++, source);
    enter(Code::of(*method), method, first);
  });
}

// An inlined call meets the same limits as any other, though it pushes nothing.
void Translator::reserve_call(Slot first, const Code& callee) {
  Context& known = slots_.context;
  const int calls = here_.call->depth() + 1;
  const Slot end = first + callee.frame_size;
  const Label no_room = exit(Reason::routine);
  if (known.call_room < calls) {
    if (calls > 1) out_.lea(rax, word_at(frame, (calls - 1) * sizeof(Frame)));
    out_.cmp(calls > 1 ? rax : frame, global(&machine_.stack.frame_limit, spare));
    out_.jae(no_room);
  }
  if (std::max(known.slot_room, root_->code->frame_size) < end) {
    out_.lea(rax, Slots::place(end));
    out_.cmp(rax, global(&machine_.stack.value_limit, spare));
    out_.ja(no_room);
  }
  count_step();
  known.call_room = std::max(known.call_room, calls);
  known.slot_room = std::max(known.slot_room, end);
}

// Goes into a callee whose slots have been filled.
void Translator::enter(const Code& callee, const Closure* method, Slot first) {
  keep(&callee);
  keep(method);
  const Call& call = *calls_.insert({here_.call, here_.op, &callee, method, first}).first;
  if (can_inline(callee, call.depth())) {
    relies_on_caches = true;
    next_ = {&call, callee.entry};
    return;
  }

  slots_.save_all();
  if (here_.call == root_) add_entry(here_.op + 1);
  push_records(call);
  if (&callee != root_->code) {
    out_.mov(ip, address_of(callee.entry));
    return go_on_at_ip();
  }

  // A function that calls itself need not forget what it knows of the arguments.
  std::vector<Fact> facts = std::move(slots_.context.facts);
  std::erase_if(facts, [&](const Fact& fact) { return fact.slot < first; });
  for (Fact& fact : facts) fact.slot -= first;
  slots_.context = {std::move(facts)};
  jump_to({root_, callee.entry});
  next_.reset();
}

bool Translator::can_inline(const Code& callee, int depth) {
  const std::pair question{&callee, depth};
  if (!inlinable_.contains(question)) inlinable_.emplace(question, is_short_and_plain(callee, depth));
  return inlinable_.at(question);
}

// A callee is inlined if what it was seen to do is short, has no loop, and calls only what is inlined too.
bool Translator::is_short_and_plain(const Code& callee, int depth) {
  const HotFunction* hot = HotFunction::of(callee);
  if (hot == nullptr || depth > deepest_inlining || !hot->profile[callee.entry].was_reached) return false;
  if (callee.instructions.size() > 8 * longest_inlined) return false;
  int length = 0;
  for (const Instruction& instruction : callee.instructions) {
    const Seen& history = hot->profile[&instruction];
    const Opcode opcode = callee.opcode_of(&instruction);
    const bool replaces_closure = operands_of(opcode).starts_with('A') && instruction.a == 0;
    if (callee.closes_loop(instruction) || replaces_closure || opcode == Opcode::call_cleanup) return false;
    if (!history.was_reached) continue;
    if (++length > longest_inlined || history.is_erratic()) return false;

    const Object* next = nullptr;
    if (opcode == Opcode::send || opcode == Opcode::send_as) {
      const auto& entries = instruction.large<SendSite*>()->entries;
      if (entries[0].method != nullptr && entries[1].method == nullptr) next = entries[0].method->routine;
    } else if (opcode == Opcode::call && history.left.is_within({Kind::closure})) {
      next = history.only_subject();
    }
    const bool is_fine = next != nullptr ? can_inline(*static_cast<const Code*>(next), depth + 1)
                                         : needs_no_help(instruction, opcode, history);
    if (!is_fine) return false;
  }
  return true;
}

void Translator::return_value() {
  const Call& call = *here_.call;
  if (&call == root_) {
    out_.mov(rax, word_at(frame, offsetof(Frame, result)));
    slots_.store(word_at(rax, 0), slot(op().b));
    out_.sub(frame, sizeof(Frame));
    out_.mov(base, word_at(frame, offsetof(Frame, base)));
    out_.mov(ip, word_at(frame, offsetof(Frame, ip)));
    out_.add(ip, sizeof(Instruction));
    return go_on_at_ip();
  }

  const Slot result = call.outer->first + slot_at(call.site->a);
  slots_.copy(result, slot(op().b));
  std::erase_if(slots_.context.facts,
                [&](const Fact& fact) { return fact.slot >= call.first && fact.slot != result; });
  next_ = {call.outer, call.site + 1};

  const auto is_a_way_out = [&](const Instruction& other) {
    return code().note_of(&other).opcode == Opcode::return_value && is_reached({&call, &other});
  };
  if (std::count_if(code().instructions.begin(), code().instructions.end(), is_a_way_out) > 1)
    meetings_.insert(*next_);
}

}  // namespace xeval::core::jit
