// Entering the interpreter from C++, and the way into and out of its slow paths.

#include "engine/vm/machine.hpp"

#include "engine/platform/process.hpp"
#include "engine/vm/vm.hpp"

namespace xeval::core {
namespace {

// In each of these the first instruction is never run. It stands for the call that the frame waits for.
Closure* make_stub(Runtime& runtime, std::initializer_list<Opcode> opcodes) {
  Code* code = Code::make(runtime, nullptr, runtime.intern(""));
  code->assemble_stub(opcodes, 1);
  return make_closure(runtime.heap, runtime.classes.function, code);
}

}  // namespace

Machine::Machine(Vm& vm, Runtime& runtime)
    : Roots(runtime.heap),
      vm(vm),
      runtime(runtime),
      stack(runtime.heap),
      boundary_(make_stub(runtime, {Opcode::halt, Opcode::halt})),
      decider_(make_stub(runtime, {Opcode::halt, Opcode::decide, Opcode::decide})),
      call_selector_(runtime.selector(protocol::call, 0)),
      miss_selector_(runtime.selector(protocol::miss, 2)),
      truth_selector_(runtime.selector(protocol::truth, 0)),
      limit_fault_(
          runtime.heap.make_with_room<Fault>(most_noted_calls * sizeof(Fault::Call), runtime.classes.object)),
      request_arguments_(runtime.heap),
      arranged_(runtime.heap) {
  limit_fault_->channel = &channels::limit;
  runtime.service<MachineLink>().machine = this;
}

Value Machine::run(const Message& message) {
  Frame* const outer = stack.frame;
  entry_language_ = message.language;
  try {
    check_stack();
    push(*boundary_, nullptr);

    // A host's call of a function, which may come millions of times a second, needs no lookup.
    Closure* callee = message.target.to<Closure>();
    const bool is_plain_call = callee != nullptr && message.selector->name == call_selector_->name &&
                               std::cmp_equal(callee->routine->plain_count, message.arguments.size()) &&
                               message.shape == nullptr && message.start == nullptr &&
                               message.receiver.is_unset();
    Next start = nullptr;
    if (is_plain_call) {
      count_step();
      push(*callee, stack.frame->base);
      Value* slot = stack.frame->base;
      *slot++ = callee;
      *slot++ = callee;
      for (const Value& argument : message.arguments) (slot++)->assign(argument);
      start = callee->routine->entry;
    } else {
      start = dispatch(message, stack.frame->base);
    }
    safepoint();
    interpret(*this, {start, start->handler});
  } catch (...) {
    note_escape(outer);
  }

  Value result;
  if (escaped_ == nullptr) result.assign(*stack.frame->base);
  leave(outer);
  return result;
}

void Machine::make_room_for_call(const Closure& callee) {
  assert(std::cmp_equal(boundary_->routine->frame_size, boundary_slots));
  check_stack();
  push(*boundary_, nullptr);
  stack.make_room(stack.top() + callee.routine->frame_size);
}

// To be called in a catch block.
void Machine::note_escape(Frame* outer) {
  if (platform::is_cancelling()) stack.frame = outer;
  escaped_ = fault_of_exception();
}

void Machine::throw_escaped() { throw Raised(runtime.heap, std::exchange(escaped_, nullptr)); }

Machine::Next Machine::take(SlowPath path, const Instruction* instruction) {
  stack.frame->ip = instruction;
  try {
    const Next next = (this->*path)(*instruction);
    safepoint();
    return next;
  } catch (...) {
    return unwind(fault_of_exception());
  }
}

Machine::Next Machine::take_steps_and_jump(const Instruction& op) {
  count_step_of_script();
  return op.target();
}

// The opcodes that allocate come here when their free list is empty, and for what is rare or large.
Machine::Next Machine::allocate(const Instruction& op) {
  Heap& heap = runtime.heap;
  const Values values(&reg(op.b), static_cast<std::size_t>(op.c));
  Value& result = reg(op.a);
  switch (note(op).opcode) {
    case Opcode::make_cell: result = runtime.cell(reg(op.b)); break;
    case Opcode::make_instance: result = runtime.instance(&reg(op.d).as<Class>(), values); break;
    case Opcode::make_list: result = List::make(heap, op.large<Class*>(), values); break;
    case Opcode::make_closure:
      result = make_closure(heap, language().function_class(), op.large<Code*>(), values);
      break;
    default: {
      const List& keys = *op.large<List*>();
      Table* table = Table::make(heap, &reg(op.d).as<Class>(), values.empty() ? 4 : values.size());
      for (std::size_t i = 0; i < values.size(); ++i) table->append(heap, keys[i], values[i]);
      result = table;
    }
  }
  return &op + 1;
}

void Machine::trace(Tracer& tracer) const {
  tracer.mark(boundary_, decider_, call_selector_, miss_selector_, truth_selector_, escaped_, limit_fault_);
  const_cast<CallStack&>(stack).trace(tracer);
}

}  // namespace xeval::core
