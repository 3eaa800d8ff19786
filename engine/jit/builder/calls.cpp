// Calls and returns. A callee is inlined, or is a leaf native that is called directly, or gets a Frame.

#include <algorithm>

#include "engine/jit/builder/builder.hpp"
#include "engine/object/intrinsic.hpp"
#include "engine/text/scoped_value.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core::jit {

// A send's frame overlaps its arguments. That of an operator lies above the whole of this one.
std::int32_t Builder::callee_first() const {
  return is_send(note().opcode) ? slot(op().b) : call().first + code().frame_size;
}

// A thread may be cancelled while it reads or writes, by an exception that cannot cross machine code.
bool Builder::is_direct(const Code& callee) const {
  return callee.native.is_leaf && !callee.had_effect && !seen().forwards;
}

bool Builder::should_inline(const Code& callee, const Arguments& values, std::int32_t first) const {
  constexpr std::int32_t deepest = 12;
  constexpr std::int32_t shortest = 8;
  const HotFunction* hot = HotFunction::of(callee);
  if (hot == nullptr || !hot->flow.is_usable() || !hot->profile[callee.entry].was_reached ||
      call().depth >= deepest ||
      first + callee.frame_size > unit_.code->frame_size + CallStack::spare_slots ||
      appetite_.instructions < 0) {
    return false;
  }

  const std::int32_t size = hot->profile.reached_count();
  std::int32_t recursions = 0;
  for (const InlinedCall* each = &call(); each != nullptr; each = each->outer)
    recursions += each->code == &callee ? 1 : 0;
  if (recursions > (size <= 16 ? 3 : size <= 32 ? 1 : 0)) return false;

  // A call costs little beside a function that has proved large, and a copy of it takes long to compile.
  constexpr std::int32_t large = 400;
  if (hot->built_size() > large && recursions == 0 && size > shortest) return false;

  // Sites with several classes that lead to each other make a tree, whose size grows far faster than its use.
  const double share = here_.region->share * here_.share;
  if (recursions > 0 && share < 0.4) return false;

  if (recursions > 1 && appetite_.is_first_try) {
    unit_.trial_slices = 400;
    return false;
  }

  // The shortest take less code than their call does, unless they are the root of such a tree.
  if (size <= shortest && recursions == 0 && (share > 0.1 || !hot->has_lookups())) return true;
  const Profile& own = here_.region->function->profile;
  const Instruction* start = call().outer == nullptr ? unit_.start : code().entry;
  const bool is_rare = here_.region->frequency * here_.share * seen().count < 0.02 * own[start].count;
  if (size > appetite_.inlined || is_rare) return false;

  // A new object that is passed on may never have to be made, and a closure can be inlined in turn.
  const auto is_new = [&](const Known& value) { return graph_[value.bits].op == Op::allocate; };
  return size <= (std::ranges::any_of(values, is_new) ? 200 : hot->flow.loops().empty() ? 100 : 50);
}

// A collection leaves so much room above the frames that the check at the unit's start stays true.
void Builder::make_room(std::int32_t calls, std::int32_t end) {
  unit_.call_room = std::max(unit_.call_room, call().depth + calls);
  if (end <= unit_.code->frame_size + CallStack::spare_slots) {
    unit_.slot_room = std::max(unit_.slot_room, end);
    return;
  }
  const Ref limit = load(address(&machine_.stack.value_limit), 0, Memory::machine);
  guard({Condition::above_equal, limit, pure(Op::add, graph_.base, number(frame_slot(end).offset))},
        Reason::routine);
}

// Ends the path with the call, and the instruction after it.
void Builder::invoke(const Callee& callee) {
  const bool is_branch = is_compare_and_branch(note().opcode);
  if (is_branch && seen().answers_oddly) return interpret();
  const Arguments values = arguments();
  if (callee.code != nullptr && callee.code->native.intrinsic != Intrinsic::none && !is_branch)
    intrinsic(*callee.code, values);
  if (state_.is_dead) return;

  // A branch waits for the answer in a frame of the VM's own.
  Code& decider = Code::of(machine_.decider());
  const std::int32_t first = callee_first() + (is_branch ? decider.frame_size : 0);
  make_room(is_branch ? 2 : 1, callee.code != nullptr ? first + callee.code->frame_size : 0);
  if (callee.code == nullptr) {
    const Ref routine =
        load(callee.function.bits, Offsets::closure_routine, Memory::constant, callee.function.proof);
    const Ref size = load(routine, Offsets::frame_size, Memory::constant, 0, 4);
    const Ref end = pure(Op::element, graph_.base, pure(Op::add, size, number(first)));
    guard({Condition::above_equal, load(address(&machine_.stack.value_limit), 0, Memory::machine), end},
          Reason::routine);
  }

  // Without a limit on steps no script can tell how many were counted, and only loops and recursion need to
  // poll.
  const bool is_inlined =
      callee.code != nullptr && (is_direct(*callee.code) || should_inline(*callee.code, values, first));
  if (!is_inlined || runtime_.budget.limits().steps) count_step();
  if (state_.is_dead) return;
  if (!is_branch) return call_from(callee, values, first, is_inlined);

  Region waiting = enter({&decider, constant(&machine_.decider())}, callee_first(), decider.frame_size);
  const ScopedValue here(here_, Here{&waiting, decider.entry});
  call_from(callee, values, first, is_inlined);
}

void Builder::call_from(const Callee& callee, const Arguments& values, std::int32_t first, bool is_inlined) {
  const auto count = static_cast<std::int32_t>(values.size());
  Region region = enter(callee, first, is_inlined ? callee.code->frame_size : count);
  for (std::int32_t i = 0; i < count; ++i) write(first + i, values[i]);
  if (!is_inlined) return call_script(callee, region, values.size());
  if (callee.code->native.run != nullptr) {
    const Known result = call_leaf(callee, region, values.size());
    leave_call(region);
    return answer(result);
  }

  check_stack();
  Edges returns;
  region.function = HotFunction::of(*callee.code);
  region.returns = &returns;
  appetite_.inlined -= region.function->profile.reached_count();
  unit_.relies_on_caches = true;
  {
    const ScopedValue here(here_, Here{&region, callee.code->entry});
    go_to(callee.code->entry);
    walk();
  }
  for (State& edge : returns) {
    state_ = std::move(edge);
    leave_call(region);
    answer(state_.result);
  }
}

Builder::Region Builder::enter(const Callee& callee, std::int32_t first, std::int32_t size) {
  const Region& outer = *here_.region;
  Region region{
      .call = &unit_.calls.emplace_back(InlinedCall{&call(), here_.op, callee.code, first, call().depth + 1}),
      .outer = &outer,
      .kept = outer.kept,
      .top = std::max(outer.top, first + size),
      .path = (loop_key() + std::bit_cast<std::uintptr_t>(callee.code)) * 0x9E3779B97F4A7C15,
      .frequency = outer.frequency * here_.share,
      .share = outer.share * here_.share};
  region.kept.resize(static_cast<std::size_t>(first));
  if (outer.function != nullptr) {
    for (std::int32_t index = call().first; index < first; ++index)
      region.kept[index] = outer.function->flow.outlives(here_.op, index - call().first);
    const Instruction* start = call().outer == nullptr ? unit_.start : code().entry;
    region.frequency *= (seen().count + 1.0) / (outer.function->profile[start].count + 1.0);
  }
  state_.slots.resize(static_cast<std::size_t>(region.top));
  state_.functions.push_back({callee.function, false});
  state_.snapshot = 0;
  return region;
}

void Builder::leave_call(const Region& callee) {
  if (state_.is_dead) return;
  state_.functions.pop_back();
  state_.slots.resize(static_cast<std::size_t>(callee.call->first));
  state_.slots.resize(static_cast<std::size_t>(callee.outer->top));
  state_.snapshot = 0;
}

// Only the arguments are stored. If the native does anything but answer, an exit gives it a Frame.
Known Builder::call_leaf(const Callee& callee, Region& region, std::size_t count) {
  const std::int32_t first = region.call->first;
  for (std::size_t i = 0; i < count; ++i) save(first + static_cast<std::int32_t>(i));
  std::fill(state_.slots.begin() + first, state_.slots.end(), Slot());

  const Ref function = callee.function.bits;
  CoreLanguage* language = (here_.region->function != nullptr ? code() : *call().outer->code).language;
  const LeafSite& site = unit_.leaves.emplace_back(LeafSite{
      callee.code->native.run,
      graph_.is_constant(function) ? std::bit_cast<Closure*>(graph_[function].k) : nullptr, language});
  const Ref slots = pure(Op::add, graph_.base, number(frame_slot(first).offset));
  const Ref tag = call_helper(helpers::call_leaf, address(&site), slots, Memory::everything);

  const ScopedValue here(here_, Here{&region, callee.code->entry});
  guard({Condition::not_equal, tag, number(static_cast<int>(Tag::signal))}, Reason::native);
  return {.tag = tag, .bits = load(address(&context_.result_bits), 0, Memory::machine)};
}

Proxy& Builder::make_proxy() {
  Proxy& proxy =
      unit_.proxies.emplace_back(Proxy{.original = here_.op, .depth = call().depth, .first = call().first});
  Instruction& copy = proxy.instructions[Proxy::copy] = op();
  copy.handler = handler_of(code().opcode_of(here_.op));
  copy.machine_code = here_.op;
  if (can_jump(note().opcode)) copy.d = Proxy::target * sizeof(Instruction);
  return proxy;
}

void Builder::call_script(const Callee& callee, const Region& region, std::size_t count) {
  const InlinedCall& made = *region.call;
  const HotFunction* hot = callee.code != nullptr ? HotFunction::of(*callee.code) : nullptr;
  for (std::int32_t index = 0; index < made.first + static_cast<std::int32_t>(count); ++index) {
    const bool is_read = index < made.first ? region.kept[index] || state_.slots[index].value.is(Tag::nil)
                                            : hot == nullptr || !hot->flow.is_usable() ||
                                                  hot->flow.is_live(callee.code->entry, index - made.first);
    if (is_read) save(index);
  }
  if (callee.code != nullptr && callee.code->native.run != nullptr) ++unit_.handover_count;
  Proxy& proxy = make_proxy();
  proxy.callee_first = made.first;
  const_cast<InlinedCall&>(made).site = proxy.instructions.data();
  {
    const ScopedValue here(here_, Here{const_cast<Region*>(&region), nullptr});
    save_calls();
  }

  const Ref entry = callee.code != nullptr ? address(callee.code->entry)
                                           : load(load(callee.function.bits, Offsets::closure_routine,
                                                       Memory::constant, callee.function.proof),
                                                  Offsets::entry, Memory::constant);
  const BlockId after = graph_.add_block();
  end_block({.op = Op::call, .a = entry, .k = std::bit_cast<std::int64_t>(&proxy)}, {after});
  state_.block = after;
  leave_call(region);
  lose_registers();
  state_.slots[slot(op().a)] = {};
  go_on();
}

// Has the interpreter run this one instruction, whatever that takes.
void Builder::interpret() {
  if (state_.is_dead) return;
  if (!seen().is_erratic) ++unit_.handover_count;
  const Opcode opcode = note().opcode;
  for (std::int32_t index = 0; index < std::ssize(state_.slots); ++index) {
    if (is_wanted(index)) save(index);
  }
  save_calls();
  const BlockId after = graph_.add_block();
  end_block({.op = Op::interpret, .k = std::bit_cast<std::int64_t>(&make_proxy())}, {after});
  const BlockId from = std::exchange(state_.block, after);
  lose_registers();
  std::fill(state_.slots.begin() + callee_first(), state_.slots.end(), Slot());
  if (operands_of(opcode).starts_with('A')) state_.slots[slot(op().a)] = {};
  if (!can_jump(opcode)) return go_to(here_.op + 1);

  // The interpreter has counted the jump's step.
  State jumped = state_;
  graph_.add_edge(from, jumped.block = graph_.add_block());
  go_to(here_.op + 1);
  state_ = std::move(jumped);
  go_to(op().target());
}

void Builder::return_value() {
  state_.result = read(slot(op().b));
  if (call().outer != nullptr) return here_.region->returns->push_back(std::exchange(state_, {}));
  store({load(graph_.frame, offsetof(Frame, result), Memory::machine), 0, Memory::machine}, state_.result);
  end_block({.op = Op::finish});
  state_.is_dead = true;
}

// Goes on once A has the instruction's value.
void Builder::go_on() { here_.region->function != nullptr ? go_to(here_.op + 1) : decide(); }

// Takes the branch that has waited for an answer. The send must not be made again, so any exit leads to the
// decider's own instruction.
void Builder::decide() {
  const Region& waiting = *here_.region;
  const ScopedValue here(here_, Here{here_.region, here_.op + 1});
  const Here site{const_cast<Region*>(waiting.outer), call().site};
  const Code& asker = *call().outer->code;
  state_.snapshot = 0;
  Known answer = read(call().first);
  expect_tags(answer, boolean_tags);

  State jumping = split(has_tag(answer, tag_set(asker.note_of(site.op).jumps_if ? Tag::no : Tag::yes)));
  std::swap(state_, jumping);
  if (asker.closes_loop(*site.op)) count_step();
  here_ = site;
  leave_call(waiting);
  go_to(op().target());
  state_ = std::move(jumping);
  leave_call(waiting);
  go_to(here_.op + 1);
}

}  // namespace xeval::core::jit
