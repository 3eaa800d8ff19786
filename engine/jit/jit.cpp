// When a function becomes machine code, and when it stops being that.
//
// A cold function counts its calls and the turns of its loops. Once it is hot it is watched: the interpreter
// adds each instruction's operands to a profile. An entry point that is then reached often enough is
// compiled.
//
// Where a guess in the machine code fails, the interpreter carries on and the profile learns why. A unit
// whose guesses have failed often is retired, and its entry point is compiled again later.

#include <algorithm>

#include "engine/jit/compile.hpp"
#include "engine/jit/exits.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core::jit {
namespace {

// The tables of a function's Flow grow with the product of these.
constexpr std::size_t most_instructions = 20'000;
constexpr std::int32_t most_frame_slots = 1024;

constexpr std::int32_t cold_turns = 500;

// How many turns a function is watched for when one of its guesses has failed.
constexpr std::int64_t turns_after_failure = 8;

class Jit final : public Optimiser {
 public:
  explicit Jit(Machine& machine) : machine_(machine), runtime_(machine.runtime) {}

 private:
  Opcode observe(const Frame& frame, const Instruction* op) noexcept override;
  void end_slice(const Frame& frame) noexcept override;
  Resumption run(const Instruction* op) override;
  bool is_self_contained(const Code& code) const noexcept override;
  bool try_finish(const Instruction* entry) noexcept override;

  bool has_warmed(const Frame& frame, const Instruction* op);
  void arrive(HotFunction& function, const Instruction* op, EntryPoint& point);
  void compile(HotFunction& function, const Instruction* start);
  Resumption take_exit(CompiledUnit& unit, const Exit& exit);
  void blame(CompiledUnit& unit, const Exit& exit);

  Machine& machine_;
  Runtime& runtime_;
  Allowance allowance_;
  std::unique_ptr<Context> context_;
  ExecutableMemory gate_;
  std::uint64_t clock_ = 0;  // Counts the units that were built.

  // Setting the assembler up takes as long as a short script does, so this many turns pass before any is hot.
  std::int32_t grace_ = 20'000;
};

Opcode Jit::observe(const Frame& frame, const Instruction* op) noexcept {
  Code& code = frame.code();
  try {
    if (HotFunction::of(code) == nullptr) {
      if (!has_warmed(frame, op)) return code.opcode_of(op);
      code.link();
      if (allowance_.is_spent(runtime_.budget.limits())) return code.opcode_of(op);
      code.sites.dependent = std::make_unique<HotFunction>(runtime_, code, allowance_);
      HotFunction::of(code)->watch(1);
    }
    HotFunction& function = *HotFunction::of(code);
    EntryPoint* point = function.entry_point(op);
    const bool is_far_off = point != nullptr && !function.is_watched() && function.profile[op].was_reached &&
                            point->countdown > function.watch_length(op);
    if (!is_far_off) function.record(machine_, frame, op, clock_);
    if (point != nullptr) arrive(function, op, *point);
    if (op->machine_code != nullptr) return Opcode::machine_code;
  } catch (...) {  // NOLINT(bugprone-empty-catch)
    // The memory or the time has run out. The interpreter goes on, and meets the limit if it must.
  }
  return code.opcode_of(op);
}

void Jit::end_slice(const Frame& frame) noexcept {
  if (HotFunction* function = HotFunction::of(frame.code())) function->stir();
}

// What a watched function calls is watched too, since it may be inlined.
bool Jit::has_warmed(const Frame& frame, const Instruction* op) {
  Code& code = frame.code();
  if (runtime_.jit == JitMode::at_once) return true;
  if (grace_ > 0) {
    --grace_;
    return false;
  }
  if (--code.countdown < 0) return true;
  const Frame* caller = &frame - 1;
  if (caller->function == &machine_.decider()) --caller;
  const HotFunction* hot = HotFunction::of(caller->code());
  return op == code.entry && hot != nullptr && hot->is_watched();
}

void Jit::arrive(HotFunction& function, const Instruction* op, EntryPoint& point) {
  if (point.unit != nullptr || point.is_hopeless || point.is_asleep) return;
  ++point.arrivals;
  constexpr std::int64_t longest_watch = 100;
  if (point.countdown == function.watch_length(op)) function.watch(std::min(point.countdown, longest_watch));
  if (--point.countdown >= 0) return;

  // A loop that is often entered anew is better compiled as a part of what lies around it.
  constexpr std::int64_t often = 6;
  const Instruction* start = op;
  for (const Flow::Loop* loop = function.flow.is_header(op) ? function.flow.loop_around(op) : nullptr;
       loop != nullptr && runtime_.jit != JitMode::at_once; loop = loop->outer) {
    const Instruction* outer = loop->outer != nullptr ? loop->outer->header : function.code.entry;
    const EntryPoint& around = *function.entry_point(outer);
    if (around.unit != nullptr || around.is_hopeless || around.arrivals < often || around.compilations > 0)
      break;
    start = outer;
  }
  function.postpone(op, point.compilations + 2);
  compile(function, start);
}

void Jit::compile(HotFunction& function, const Instruction* start) {
  runtime_.budget.poll();  // Many functions may become hot within a few steps.
  EntryPoint& point = *function.entry_point(start);
  ++point.compilations;
  function.release_retired();
  if (context_ == nullptr) {
    auto context = std::make_unique<Context>(machine_);
    gate_ = make_gate(*context);
    context_ = std::move(context);
  }

  const bool may_compile = gate_ && !allowance_.is_spent(runtime_.budget.limits());
  std::unique_ptr<CompiledUnit> unit = may_compile ? compile_unit(*context_, function, start) : nullptr;
  if (unit == nullptr) {
    point.is_hopeless = true;
    return function.link();
  }
  unit->share.emplace(allowance_).add(unit->bytes());
  unit->profile_age = ++clock_;

  // Exits may take about as long as compiling did before it is done again.
  const std::int64_t size = 40 + static_cast<std::int64_t>(unit->memory.size()) / 64;
  unit->patience = runtime_.jit == JitMode::at_once ? 1 : size << std::min((point.compilations - 1) / 2, 24);
  function.install(std::move(unit));
}

Optimiser::Resumption Jit::run(const Instruction* op) {
  Context& context = *context_;
  context.ip = op;
  gate_.entry<void(Context*)>()(&context);
  machine_.direct_caller = nullptr;
  if (context.ip != nullptr) [[likely]] {
    return {context.ip, context.ip->handler};
  }
  return take_exit(*context.unit, context.unit->exits[context.exit_number]);
}

bool Jit::is_self_contained(const Code& code) const noexcept {
  return code.entry->machine_code != nullptr && HotFunction::of(code)->is_self_contained();
}

// The exit is not blamed here, since the run that takes this one's place meets it too.
bool Jit::try_finish(const Instruction* entry) noexcept {
  Context& context = *context_;
  context.ip = entry;
  gate_.entry<void(Context*)>()(&context);
  return context.ip != nullptr;
}

Optimiser::Resumption Jit::take_exit(CompiledUnit& unit, const Exit& exit) {
  Context& context = *context_;
  Machine::Next next = rebuild_frames(context, unit, exit);
  if (next != nullptr) return {next, next->handler};

  if (unit.trial_slices < 0 && !unit.is_retired) HotFunction::of(*unit.code)->retire(unit.start);
  if (exit.reason == Reason::no_room) machine_.stack.try_reserve(unit.call_room, unit.slot_room);
  if (exit.reason != Reason::routine && exit.reason != Reason::no_room) blame(unit, exit);
  if (exit.reason == Reason::native) {
    next = machine_.finish_native(context.outcome, std::exchange(context.thrown, nullptr));
    return {next, next->handler};
  }

  // Machine code that starts at this very instruction might only come back here.
  const bool may_circle = exit.op->machine_code != nullptr || exit.reason == Reason::wrong_guess;
  return {exit.op, may_circle ? handler_of(exit.call->code->opcode_of(exit.op)) : exit.op->handler};
}

// Has the profile learn from an exit, and retires a unit that is wrong too often.
void Jit::blame(CompiledUnit& unit, const Exit& exit) {
  const bool is_decider = exit.call->code == machine_.decider().routine;
  try {
    if (exit.reason == Reason::native) {
      const Result outcome = context_->outcome;
      const bool forwards = !outcome.is_value() && outcome.signal() != Result::Signal::raise;
      if (context_->thrown != nullptr || (!forwards && !runtime_.had_effect)) return;
      const InlinedCall* call =
          exit.call->outer->code == machine_.decider().routine ? exit.call->outer : exit.call;
      HotFunction::of(*call->outer->code)->profile[call->site].forwards = true;
    } else if (is_decider) {
      HotFunction::of(*exit.call->outer->code)->profile[exit.call->site].answers_oddly = true;
    } else {
      HotFunction& function = *HotFunction::of(*exit.call->code);
      function.watch(turns_after_failure);
      function.record(machine_, *machine_.stack.frame, exit.op, clock_);
      Seen& seen = function.profile[exit.op];
      if (exit.reason == Reason::wrong_guess && seen.changed_at < unit.profile_age) seen.is_erratic = true;
    }
  } catch (...) {  // NOLINT(bugprone-empty-catch): as in `observe`.
  }
  if (unit.is_retired || --unit.patience > 0) return;
  if (exit.reason == Reason::hoisted)
    ++HotFunction::of(*exit.call->code)->entry_point(exit.op)->failed_hoists;
  HotFunction::of(*unit.code)->retire(unit.start);
}

}  // namespace
}  // namespace xeval::core::jit

namespace xeval::core {

std::unique_ptr<Optimiser> make_optimiser(Machine& machine) { return std::make_unique<jit::Jit>(machine); }

void count_turns(Runtime& runtime, Code& code) {
  if (runtime.jit == JitMode::off || code.instructions.size() > jit::most_instructions ||
      code.frame_size > jit::most_frame_slots || !jit::has_back_end()) {
    return;
  }
  if (jit::HotFunction* hot = jit::HotFunction::of(code)) return hot->start_again();
  code.countdown = jit::cold_turns;
  const void* const observer = handler_of(Opcode::observe);
  code.instructions.front().handler = observer;
  for (const Instruction& op : code.instructions) {
    if (code.closes_loop(op)) code.divert(op.target(), observer);
  }
}

}  // namespace xeval::core
