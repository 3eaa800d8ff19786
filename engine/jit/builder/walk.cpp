// The walk along each path, the choice of how to build each instruction, and the jumps.

#include <algorithm>

#include "engine/jit/builder/builder.hpp"
#include "engine/text/scoped_value.hpp"
#include "engine/vm/fast_paths.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core::jit {
namespace {

// Whether the profile has seen something that machine code has no case for.
bool needs_interpreter(const Seen& seen, Opcode opcode) {
  const auto is_unusual = [&](const Receiver& receiver) {
    return receiver.role == Receiver::Role::sent
               ? receiver.method == nullptr
               : receiver.role == Receiver::Role::lacks_member && opcode == Opcode::get_member;
  };
  return seen.is_erratic || opcode == Opcode::send_general || std::ranges::any_of(seen.receivers, is_unusual);
}

}  // namespace

std::unique_ptr<Graph> build_graph(Context& context, CompiledUnit& unit, Appetite appetite) {
  constexpr int most_guesses = 3;
  CallingLoops calling_loops;
  for (int guess = 1;; ++guess) {
    auto graph = std::make_unique<Graph>(context.nodes);
    if (Builder(context, unit, *graph, appetite, calling_loops).run()) return graph;
    calling_loops.are_all = guess == most_guesses;
    unit.calls.clear();
    unit.proxies.clear();
    unit.leaves.clear();
    unit.instruction_count = unit.handover_count = 0;
  }
}

Builder::Builder(Context& context, CompiledUnit& unit, Graph& graph, Appetite appetite,
                 CallingLoops& calling_loops)
    : context_(context),
      machine_(context.machine),
      runtime_(context.runtime),
      unit_(unit),
      graph_(graph),
      calling_loops_(calling_loops),
      appetite_(appetite) {}

bool Builder::run() {
  Code& own = *unit_.code;
  HotFunction& walked = *HotFunction::of(own);
  Region root{.call = &unit_.calls.emplace_back(InlinedCall{.code = &own}),
              .function = &walked,
              .top = own.frame_size};
  if (unit_.start != own.entry) root.bounds = walked.flow.loop_around(unit_.start);
  here_ = {&root, unit_.start};

  const Known closure{.tags = tag_set(Tag::object), .layout = Layout::closure, .code = &own};
  const State first{.block = graph_.add_block(),
                    .is_dead = false,
                    .slots = std::vector<Slot>(own.frame_size),
                    .functions = {{closure}}};
  state_ = first;
  const BlockId body = state_.block = graph_.add_block();
  root.pending[0] = {unit_.start, {state_}};
  walk();

  // Only now is it known how much room the inlined calls need.
  here_ = {&root, unit_.start};
  state_ = first;
  check_room();
  end_block({.op = Op::jump}, {body});

  std::ranges::sort(unit_.constants);
  unit_.constants.erase(std::ranges::unique(unit_.constants).begin(), unit_.constants.end());
  return is_complete_;
}

// One check stands for all the unit's calls. Near a limit it fails, and the interpreter meets the limit
// itself.
void Builder::check_room() {
  const auto check = [&](Ref start, std::size_t bytes, const void* limit) {
    const Ref end = pure(Op::add, start, number(static_cast<std::int64_t>(bytes)));
    guard({Condition::above_equal, load(address(limit), 0, Memory::machine), end}, Reason::no_room);
  };
  if (unit_.call_room > 0) check(graph_.frame, unit_.call_room * sizeof(Frame), &machine_.stack.frame_limit);
  if (unit_.slot_room > code().frame_size)
    check(graph_.base, unit_.slot_room * sizeof(Value), &machine_.stack.value_limit);
}

// Takes the instructions by rank, so that all the paths to one have arrived before it is built.
void Builder::walk() {
  Region& region = *here_.region;
  while (!region.pending.empty()) {
    auto [next, edges] = std::move(region.pending.extract(region.pending.begin()).mapped());
    here_ = {&region, next};
    merge(edges);
    if (region.function->flow.is_header(next)) open_loop();
    if (!state_.is_dead) translate();
  }
}

void Builder::translate() {
  if (--appetite_.instructions < 0) return leave(Reason::routine);
  ++unit_.instruction_count;
  const Opcode opcode = code().opcode_of(here_.op);
  Edges misses;
  here_.otherwise = needs_interpreter(seen(), opcode) ? &misses : nullptr;
  translate(opcode);
  here_.otherwise = nullptr;
  merge(misses);
  if (state_.is_dead) return;
  graph_.blocks[state_.block].is_cold = true;
  interpret();
}

void Builder::translate(Opcode opcode) {
  if (has_forms(opcode)) return operation();
  switch (opcode) {
    case Opcode::make_cell:
    case Opcode::make_closure:
    case Opcode::make_instance:
    case Opcode::make_list:
    case Opcode::make_table: return make(opcode);
    case Opcode::jump: return take_jump();
    case Opcode::test: return test();
    case Opcode::jump_identical: return jump_identical();
    case Opcode::jump_class: return jump_class();
    case Opcode::jump_quoted: return jump_quoted();
    case Opcode::negate: return negate();
    case Opcode::size: return size();
    case Opcode::get_index:
    case Opcode::get_character:
    case Opcode::set_index:
    case Opcode::set_item: return index(opcode);
    case Opcode::get_member:
    case Opcode::set_member: return member(opcode);
    case Opcode::send:
    case Opcode::send_as:
    case Opcode::call: return send(opcode);
    case Opcode::send_general: return send_general();
    case Opcode::return_value: return return_value();
    case Opcode::call_cleanup: return run_cleanup();
    case Opcode::end_cleanup:
      if (here_.region->cleanup_ends == nullptr) return leave(Reason::routine);
      here_.region->cleanup_ends->push_back(std::exchange(state_, {}));
      return;
    case Opcode::raise:
    case Opcode::fail:
    case Opcode::raise_again: return leave(Reason::routine);
    default: return variable(opcode);
  }
}

// Whether the instruction has one way on and takes next to no code on this path.
bool Builder::is_decided() const {
  if (code().closes_loop(op())) return false;
  const auto known = [&](std::int32_t offset) -> const Known& { return state_.slots[slot(offset)].value; };
  switch (note().opcode) {
    case Opcode::move:
    case Opcode::load:
    case Opcode::jump:
    case Opcode::return_value: return true;
    case Opcode::test: return (known(op().b).tags & ~op().c) == 0 || (known(op().b).tags & ~op().k) == 0;
    case Opcode::jump_class: return !known(op().b).may_be(Tag::object) || is_for_life(known(op().b).klass);
    case Opcode::jump_identical:
      return (known(op().b).tags & known(op().c).tags) == 0 ||
             (known(op().b).is(Tag::nil) && known(op().c).is(Tag::nil));
    default: return false;
  }
}

// Ends the path at an instruction. It runs on through those that it decides, so that a test just behind a
// merge costs nothing on the paths that know its answer.
void Builder::go_to(const Instruction* target) {
  if (state_.is_dead) return;
  Region& region = *here_.region;
  const Flow& flow = region.function->flow;
  const ScopedValue here(here_, Here{&region, target});
  state_.snapshot = 0;

  const bool is_outside = region.cleanup.empty()
                              ? region.bounds != nullptr && !flow.contains(*region.bounds, target)
                              : target < region.cleanup.data() || target > &region.cleanup.back();
  if (is_outside) return leave(Reason::routine);
  if (!seen().was_reached) return leave(Reason::unreached);
  if (const auto open = region.loops.find(target); open != region.loops.end())
    return close_loop(open->second);

  constexpr int longest_thread = 8;
  if (threaded_ < longest_thread && !flow.is_header(target) && is_decided()) {
    const ScopedValue threaded(threaded_, threaded_ + 1);
    return translate();
  }
  auto& [waiting, edges] = region.pending[flow.rank(target)];
  waiting = target;
  edges.push_back(std::exchange(state_, {}));
}

void Builder::answer(const Known& value) {
  if (state_.is_dead) return;
  write(slot(op().a), value);
  go_on();
}

void Builder::count_step() { add({.op = Op::count_step, .snapshot = snapshot(Reason::routine)}); }

void Builder::take_jump() {
  if (code().closes_loop(op())) count_step();
  go_to(op().target());
}

void Builder::branch(bool jumps) { jumps ? take_jump() : go_to(here_.op + 1); }

void Builder::branch(Test jumps) {
  State jumping = split(!jumps);
  branch(false);
  state_ = std::move(jumping);
  branch(true);
}

// A tag that is in neither set is a matter for the language.
void Builder::test() {
  const Known value = read(slot(op().b));
  const auto tags_for = [&](bool jumps) {
    const TagSet tags = jumps ? op().c : static_cast<TagSet>(op().k) & ~op().c;
    return tags & value.tags;
  };
  const bool jumps_first = (seen().tags & tags_for(false)) == 0;
  for (const bool jumps : {jumps_first, !jumps_first}) {
    if (state_.is_dead) return;
    Known same = read(slot(op().b));
    State other = split(has_tag(same, tags_for(jumps)));
    const Ref proof = last_assumption_;
    Known rest = same;
    narrow(same, tags_for(jumps), proof);
    branch(jumps);
    state_ = std::move(other);
    narrow(rest, ~tags_for(jumps));
  }
  miss();
}

void Builder::jump_identical() {
  Known left = read(slot(op().b));
  Known right = read(slot(op().c));
  const auto is_plainer = [&](const Known& one, const Known& other) {
    return one.only_tag() && (!other.only_tag() || graph_.is_constant(one.bits));
  };
  if (is_plainer(left, right)) std::swap(left, right);

  Edges different = failures_of([&] {
    expect_tags(left, right.tags);
    if (!right.only_tag()) require({Condition::equal, tag_of(left), tag_of(right)});
    if (!right.has_bits() || state_.is_dead) return;
    require({Condition::equal, word_of(left), word_of(right)});
    if (right.is(Tag::object) && graph_.is_constant(right.bits)) learn(left, right);
  });
  branch(op().k != 0);
  for (State& edge : different) {
    state_ = std::move(edge);
    branch(op().k == 0);
  }
}

void Builder::jump_class() {
  Known value = read(slot(op().b));
  Edges others = failures_of([&] { expect_class(value, op().large<Class*>()); });
  branch(op().c != 0);
  for (State& edge : others) {
    state_ = std::move(edge);
    branch(op().c == 0);
  }
}

void Builder::jump_quoted() {
  Known callee = read(slot(op().b));
  if (callee.code != nullptr && graph_.is_constant(callee.bits))
    return branch(fast_paths::is_quoted_by(Value::from_parts(Tag::object, graph_[callee.bits].k), op().k) ==
                  (op().c != 0));

  Edges plain = failures_of([&] { expect_layout(callee, Layout::closure); });
  const Ref routine = load(word_of(callee), Offsets::closure_routine, Memory::constant, callee.proof);
  require(
      {Condition::equal, load(routine, Offsets::has_quoted_parameters, Memory::constant, 0, 1), number(0)});
  plain.push_back(std::exchange(state_, {}));
  merge(plain);
  branch(op().c == 0);
}

// A cleanup is walked anew for each of its calls, so that its end knows where to go on.
void Builder::run_cleanup() {
  const Instruction* start = op().target();
  const Instruction* end = start;
  while (code().note_of(end).opcode != Opcode::end_cleanup || end->b != op().b) {
    if (++end == code().entry + code().instructions.size()) return leave(Reason::routine);
  }
  write(slot(op().b), constant(Value::integer(here_.op - code().entry)));

  Edges ends;
  const Region& own = *here_.region;
  Region inner{own.call, own.outer, own.function, own.kept, own.top, own.path, own.frequency, own.returns};
  inner.share = own.share;
  inner.cleanup = {start, end + 1};
  inner.cleanup_ends = &ends;
  {
    check_stack();
    const ScopedValue here(here_, Here{&inner, start});
    go_to(start);
    walk();
  }
  for (State& edge : ends) {
    state_ = std::move(edge);
    go_to(here_.op + 1);
  }
}

}  // namespace xeval::core::jit
