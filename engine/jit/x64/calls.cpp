// Sends, calls and returns. They push the interpreter's own call records, and count the same steps.

#include <algorithm>

#include "engine/jit/x64/translator.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core::jit {
namespace {

using namespace registers;
using x86::rax;
using x86::rcx;
using x86::rdx;

}  // namespace

void Translator::send(Opcode opcode) {
  const Slot first = slot(op().b);
  const Slot target = opcode == Opcode::send_as ? first : slot(op().c);
  const SendSite& site = *op().large<SendSite*>();

  Cases cases;
  if (opcode == Opcode::call && (seen().left.has(Kind::closure) || !seen().was_reached))
    add_closure_cases(cases);
  for (const SendSite::Entry& entry : site.entries) {
    if (entry.method == nullptr) continue;
    relies_on_caches = true;
    const Case identify = [=, this](Label miss) {
      expect_key(target, entry.key, miss);
      if (opcode == Opcode::call) refuse(target, Layout::closure, miss);
    };
    if (!add_intrinsic_cases(cases, Code::of(*entry.method), identify)) continue;
    cases.emplace_back([=, this](Label miss) {
      identify(miss);
      reserve_call(first, Code::of(*entry.method));
      if (opcode != Opcode::send_as) pass_target(first, target, Code::of(*entry.method));
      enter(Code::of(*entry.method), entry.method, first);
    });
  }
  if (site.is_full() && site.start == nullptr && here_.call == root_) {
    cases.emplace_back([=, this](Label miss) {
      out_.mov(rcx, address_of(op().large<SendSite*>()->selector));
      send_by_table(target, miss);
    });
  }
  choose(cases, !site.is_full());
}

// A computed selector has no site to remember its methods, so the runtime's table serves it.
void Translator::send_general() {
  if (op().large<Shape*>() != nullptr || here_.call != root_) return hand_over();
  const Slot first = slot(op().b);
  const Case by_table = [=, this](Label miss) {
    expect(first - 1, Tag::nil, miss);
    expect(first - 2, Layout::payload, miss);
    slots_.read_into(first - 2, rcx);
    compare_word(word_at(rcx, Offsets::payload_type), address_of(&payload_type<Selector>));
    out_.jne(miss);
    out_.cmp(x86::dword_ptr(rcx, Offsets::selector_arity), op().d);
    out_.jne(miss);
    send_by_table(first, miss);
  };
  choose({by_table}, false);
}

void Translator::add_closure_cases(Cases& cases) {
  const auto* callee = static_cast<const Code*>(seen().only_subject());
  if (callee == nullptr) {
    cases.emplace_back([this](Label miss) { call_any_closure(miss); });
    return;
  }
  const Case identify = [=, this](Label miss) {
    expect(slot(op().c), Layout::closure, miss);
    out_.mov(rcx, keep(callee));
    out_.cmp(word_at(slots_.read(slot(op().c), rax), Offsets::closure_routine), rcx);
    out_.jne(miss);
    out_.cmp(x86::dword_ptr(rcx, Offsets::plain_count), op().d);
    out_.jne(miss);
  };
  const bool takes_arguments = callee->native.first_slot >= Leaf::first_argument_slot;
  if (takes_arguments && !add_intrinsic_cases(cases, *callee, identify)) return;
  cases.emplace_back([=, this](Label miss) {
    const Slot first = slot(op().b);
    identify(miss);
    reserve_call(first, *callee);
    pass_target(first, slot(op().c), *callee);
    enter(*callee, nullptr, first);
  });
}

void Translator::call_any_closure(Label miss) {
  if (here_.call != root_) return hand_over();
  expect(slot(op().c), Layout::closure, miss);
  slots_.read_into(slot(op().c), rdx);
  call_unknown(slot(op().c), miss);
}

// MethodCache::plain_method, for a target on the heap and the selector in rcx.
void Translator::send_by_table(Slot target, Label miss) {
  using Entry = MethodCache::Entry;
  expect(target, Tag::object, miss);
  refuse(target, Layout::closure, miss);
  out_.mov(rdx, word_at(slots_.read(target, rax), Offsets::klass));
  out_.imul(rax, rcx, 31);
  out_.add(rax, rdx);
  out_.mov(spare, Offsets::cache_mixer);
  out_.imul(rax, spare);
  out_.shr(rax, 64 - Offsets::cache_index_bits);
  out_.imul(rax, rax, sizeof(Entry));
  out_.mov(spare, address_of(Offsets::cache_entries(runtime_.method_cache())));
  out_.add(rax, spare);

  out_.cmp(word_at(rax, offsetof(Entry, klass)), rdx);
  out_.jne(miss);
  out_.cmp(word_at(rax, offsetof(Entry, selector)), rcx);
  out_.jne(miss);
  compare_word(word_at(rax, offsetof(Entry, site)), address_of(code().language));
  out_.jne(miss);
  out_.mov(rdx, word_at(rax, offsetof(Entry, method)));
  out_.test(rdx, rdx);
  out_.jz(miss);
  call_unknown(target, miss);
}

// Calls the closure in rdx, if it takes the site's arguments as they are.
void Translator::call_unknown(Slot target, Label miss) {
  const Slot first = slot(op().b);
  out_.mov(rcx, word_at(rdx, Offsets::closure_routine));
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

  if (note().opcode == Opcode::send || note().opcode == Opcode::call) {
    slots_.copy(first, target);
    slots_.copy(first + 1, first);
  }
  const Call call{.outer = root_, .site = here_.op, .first = first};
  save_for_call(call);
  add_entry(here_.op + 1);
  push_records(call);
  out_.mov(word_at(frame, offsetof(Frame, function)), rdx);
  out_.mov(ip, word_at(rcx, Offsets::entry));
  go_on_at_ip();
}

// An inlined call meets the same limits as any other, though it pushes nothing.
void Translator::reserve_call(Slot first, const Code& callee, int new_calls) {
  Context& known = slots_.context;
  const int calls = here_.call->depth() + new_calls;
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

// The target is the receiver too, which few functions read. A long one is not searched for that.
void Translator::pass_target(Slot first, Slot target, const Code& callee) {
  constexpr std::size_t longest_searched = 400;
  slots_.copy(first, target);
  const bool is_searched = callee.native.run == nullptr && callee.instructions.size() <= longest_searched;
  if (!is_searched || liveness_of(callee).is_live(callee.entry, 1)) slots_.copy(first + 1, first);
}

// Goes into a callee whose slots have been filled.
void Translator::enter(const Code& callee, const Closure* method, Slot first, Place site) {
  keep(&callee);
  keep(method);
  const Call& call = *calls_.insert({site.call, site.op, &callee, method, first}).first;
  if (can_inline(callee, call.depth())) {
    relies_on_caches = true;
    next_ = {&call, callee.entry};
    return;
  }

  if (here_.call == root_ && (!can_call_directly(callee) || callee.has_forwarded)) {
    add_entry(here_.op + 1);
    if (can_jump(note().opcode)) add_entry(op().target());
  }
  if (can_call_directly(callee)) return call_native(call);

  save_for_call(call);
  push_records(call);
  if (&callee != root_->code) {
    out_.mov(ip, address_of(callee.entry));
    return go_on_at_ip();
  }

  // A function that calls itself need not forget what it knows of the arguments.
  std::vector<Fact> facts = std::move(slots_.context.facts);
  std::erase_if(facts, [&](const Fact& fact) { return fact.slot < first || !fact.is_saved(); });
  for (Fact& fact : facts) fact.slot -= first;
  slots_.context = {std::move(facts)};
  jump_to({root_, callee.entry});
  next_.reset();
}

void Translator::save_for_call(const Call& call) {
  const Slot end = call.first + (call.code != nullptr ? call.code->frame_size : call.site->d + 2);
  for (Fact& fact : slots_.context.facts) {
    if (fact.slot < call.first ? fact.tag == Tag::nil || is_live({call.outer, call.site}, fact.slot)
                               : fact.slot < end)
      slots_.save(fact);
  }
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

  const auto is_a_way_out = [&](const Instruction& other) {
    return code().note_of(&other).opcode == Opcode::return_value && is_reached({&call, &other});
  };
  const bool has_other_ways =
      std::count_if(code().instructions.begin(), code().instructions.end(), is_a_way_out) > 1;
  go_on_after(call);
  if (has_other_ways && next_) meetings_.insert(*next_);
}

// Goes on with the caller, whose slot has the result.
void Translator::go_on_after(const Call& call) {
  if (is_decider(*call.outer)) return decide(*call.outer);
  next_ = {call.outer, call.site + 1};
}

}  // namespace xeval::core::jit
