// The state of a running script, and everything that the dispatch loop leaves to slow paths.
//
// Script-to-script calls never recurse on the C++ stack. A slow path only rearranges frames, and answers
// with the instruction to go on at: the next one, a callee's first, or a handler's. All state is in the
// frames at that moment, so the end of every slow path is a safepoint.

#pragma once

#include "engine/platform/stack.hpp"
#include "engine/vm/call_stack.hpp"
#include "engine/vm/leaf.hpp"
#include "engine/vm/optimiser.hpp"

namespace xeval::core {

class Machine final : private Roots {
 public:
  /// The instruction to go on at.
  using Next = const Instruction*;
  using SlowPath = Next (Machine::*)(const Instruction&);

  Machine(Vm& vm, Runtime& runtime);

  /// Runs a send from C++ to its end. Throws Raised.
  Value run(const Message& message);

  /// The same for a plain call, whose arguments the caller has written at `argument_slots`. Nothing may run
  /// or collect between the two. It is for hosts that call millions of times a second.
  Value call(Closure& callee, CoreLanguage& site);
  Value* argument_slots(std::size_t count) {
    Value* first = stack.top() + boundary_slots + Leaf::first_argument_slot;
    stack.make_room(first + count);
    return first;
  }

  /// The same for a callee whose machine code is self-contained, and which so needs no budget. Unset if it
  /// takes a `call` after all, with its arguments written again.
  Value try_call(Closure& callee) noexcept;

  /// The message of the last limit that was met, if this is its fault.
  const std::string* limit_message(const Fault& fault) const {
    return &fault == limit_fault_ ? &limit_message_ : nullptr;
  }

  /// Runs a slow path of the instruction in progress. Whatever it throws becomes a raise.
  Next take(SlowPath path, const Instruction* instruction);

  /// Runs the native of the innermost frame. Null means that its result is stored and it may return.
  Next run_native(const Instruction* instruction);

  /// Does the rest for a leaf that machine code has run, and that has just been given the innermost frame.
  /// Either it has thrown, or the result is its own.
  Next finish_native(Result result, const std::exception_ptr& thrown);

  /// Raises the exception that is being handled.
  Next raise_exception() { return unwind(fault_of_exception()); }

  /// The method that a send would enter with its arguments as they are, or null. An operator has no site.
  Closure* plain_method(CoreLanguage& language, Selector* selector, Value target, const SendSite* site);

  /// The function of the stub frame in which a branch waits for a send's answer.
  const Closure& decider() const { return *decider_; }

  // The slow paths.
  Next send(const Instruction& op);
  Next send_general(const Instruction& op);
  Next send_operator(const Instruction& op);
  Next send_unary(const Instruction& op);
  Next get_index(const Instruction& op);
  Next set_index(const Instruction& op);
  Next get_member(const Instruction& op);
  Next set_member(const Instruction& op);
  Next test(const Instruction& op);
  Next decide(const Instruction& op);
  Next allocate(const Instruction& op);
  Next raise(const Instruction& op);
  Next caught(const Instruction& op);
  Next take_steps_and_jump(const Instruction& op);

  Vm& vm;
  Runtime& runtime;
  CallStack stack;
  std::unique_ptr<Optimiser> optimiser = make_optimiser(*this);

  /// Counts down at each call and each turn of a loop. The budget is consulted when it goes below zero.
  std::int64_t steps = 0;

  /// The language of the machine code that is calling a leaf, whose calls may have no frames. Else null.
  CoreLanguage* direct_caller = nullptr;

 private:
  friend class Leaf;

  /// What a native left for the VM to do.
  struct Request {
    Message message;
    Closure* callee = nullptr;
    std::size_t slot = 0;

    // A fault notes the calls in progress, so it is made only once each has its frame.
    const Channel* channel = nullptr;
    const ErrorKind* kind = nullptr;
    std::array<Value, 3> operands{};
  };

  Value& reg(std::int32_t offset) const { return register_at(stack.frame->base, offset); }
  const Note& note(const Instruction& op) const { return stack.frame->code().note_of(&op); }
  CoreLanguage& language() const { return *stack.frame->function->routine->language; }

  static constexpr std::size_t boundary_slots = 1;

  // Entering from C++. `outer` is the innermost frame from before that.
  bool has_room_for_call(const Closure& callee, const Value* result) const {
    return stack.frame + 1 < stack.frame_limit &&
           result + boundary_slots + callee.routine->frame_size <= stack.value_limit;
  }
  void push_call(Closure& callee, Value* result) {
    Value* const base = result + boundary_slots;
    Frame* const outer = stack.frame;
    outer[1] = {boundary_, result, boundary_call_, nullptr};
    outer[2] = {&callee, base, callee.routine->entry, result};
    stack.frame = outer + 2;
    base[0].assign(&callee);
    base[1].assign(&callee);
  }
  void make_room_for_call(const Closure& callee);
  void note_escape(Frame* outer);
  [[noreturn]] void throw_escaped();
  void leave(Frame* outer) {
    stack.frame = outer;
    if (stack.frames().empty())
      runtime.budget.return_steps(std::max<std::int64_t>(std::exchange(steps, 0), 0));
    if (escaped_ != nullptr) throw_escaped();
  }

  // sends.cpp
  Next dispatch(const Message& message, Value* result);
  Closure* find_callee(const Message& message, Selector* selector);
  Closure* specialise_hook(const Message& message);
  Closure* find_for_site(const Message& message);
  Next miss(const Message& message, Selector* selector, Value* result);
  Next invoke(Closure& callee, const Message& message, Selector* selector, Value* result);
  Next enter(Closure& callee, const Value& target, const Value& receiver, Values slots, Value* result);
  Next send_plainly(CoreLanguage& site, Selector* selector, const Value& target, Values arguments,
                    Value* result);

  // operators.cpp
  Next send_noted(const Instruction& op, Values arguments);
  Table::Entry* find_member(const Instruction& op, Table*& table);
  Next branch(const Instruction& op, bool truth);

  // natives.cpp
  template <class Attempt>
  Next conclude_native(const Instruction* instruction, const Attempt& attempt);
  Next serve(Result::Signal signal, const Instruction& op);
  Next convert(const Instruction& op);

  // faults.cpp
  Fault* make_fault(const Channel& channel, const ErrorKind& kind, const std::array<Value, 3>& operands);
  Fault* make_limit_fault(std::string_view message) noexcept;
  Fault* fault_of_exception();
  Next fail(const ErrorKind& kind, Value first = {}, Value second = {}, Value third = {});
  Next unwind(Fault* fault) noexcept;

  void push(Closure& function, Value* result) {
    Value* base = stack.top();
    stack.make_room(base + function.routine->frame_size);
    *++stack.frame = {&function, base, function.routine->entry, result};
  }

  void count_step() {
    if (steps <= 0) steps = runtime.budget.take_steps();
    --steps;
  }

  void count_step_of_script() {
    if (steps <= 0) optimiser->end_slice(*stack.frame);
    count_step();
  }

  void safepoint() {
    if (runtime.heap.wants_collection()) [[unlikely]] {
      runtime.heap.collect();
    }
  }

  void trace(Tracer& tracer) const override;

  Closure* boundary_ = nullptr;  // The frame through which C++ enters a script.
  Closure* decider_ = nullptr;   // The frame in which a branch waits for a send's answer.
  const Instruction* boundary_call_ = boundary_->routine->entry;
  Selector* call_selector_;
  Selector* miss_selector_;
  Selector* truth_selector_;
  CoreLanguage* entry_language_ = nullptr;  // That of the last send from C++.
  Fault* escaped_ = nullptr;                // What reached the innermost boundary.

  // A limit must be raised without allocating.
  Fault* limit_fault_ = nullptr;
  std::string limit_message_;

  // These hold values only between two safepoints, so they are not roots.
  Request request_;
  CountedVector<Value> request_arguments_;
  CountedVector<Value> arranged_;
  bool is_reserving_ = false;
};

/// The dispatch loop. It runs from `start` until it meets a `halt`.
void interpret(Machine& machine, Optimiser::Resumption start);

inline Value Machine::call(Closure& callee, CoreLanguage& site) {
  Frame* const outer = stack.frame;
  Value* const result = stack.top();
  const Instruction* const start = callee.routine->entry;
  entry_language_ = &site;
  try {
    if (!has_room_for_call(callee, result) || !platform::has_stack_room()) [[unlikely]] {
      make_room_for_call(callee);
    }
    count_step();
    push_call(callee, result);
    safepoint();

    // A short function that is machine code mostly needs no interpreter at all.
    const Optimiser::Resumption next =
        start->machine_code != nullptr ? optimiser->run(start) : Optimiser::Resumption{start, start->handler};
    if (next.op != boundary_call_ + 1) interpret(*this, next);
  } catch (...) {
    note_escape(outer);
  }
  leave(outer);
  return Value::from_parts(result->tag(), result->bits());
}

inline Value Machine::try_call(Closure& callee) noexcept {
  Frame* const outer = stack.frame;
  Value* const result = stack.top();
  if (!has_room_for_call(callee, result)) return Value::unset();
  push_call(callee, result);
  const bool has_returned = optimiser->try_finish(callee.routine->entry);
  stack.frame = outer;
  return has_returned ? Value::from_parts(result->tag(), result->bits()) : Value::unset();
}

/// How many of the innermost calls a fault notes.
inline constexpr std::size_t most_noted_calls = 16;

}  // namespace xeval::core
