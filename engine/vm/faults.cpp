// Raising, and finding the handler.

#include <algorithm>
#include <stdexcept>

#include "engine/platform/process.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core {
namespace {

// Notes the innermost calls of user code, and returns how many frames lie outside those.
std::size_t note_calls(std::span<const Frame> frames, std::span<Fault::Call> room, std::uint32_t& count) {
  count = 0;
  for (; !frames.empty() && count < room.size(); frames = frames.first(frames.size() - 1)) {
    const Code& code = frames.back().code();
    if (!code.is_library()) room[count++] = {&code, code.note_of(frames.back().ip).at};
  }
  return frames.empty() ? 0 : frames.size() - 1;  // The outermost is the boundary.
}

bool can_be_caught(const Fault& fault) {
  return fault.channel != &channels::limit && fault.channel != &channels::exit;
}

const Catcher* find_catcher(const Frame& frame, const Channel* channel) {
  const Code& code = frame.code();
  for (std::uint32_t number = code.note_of(frame.ip).catcher; number != 0;) {
    const Catcher& catcher = code.catchers[number - 1];
    if (catcher.channel == channel || catcher.channel == nullptr) return &catcher;
    number = catcher.next;
  }
  return nullptr;
}

}  // namespace

Machine::Next Machine::raise(const Instruction& op) {
  switch (note(op).opcode) {
    case Opcode::raise: return unwind(make_fault(*op.large<const Channel*>(), errors::thrown, {reg(op.b)}));
    case Opcode::raise_again: return unwind(&reg(op.b).as<Fault>());
    default: {
      std::array<Value, 3> operands;
      std::copy_n(&reg(op.b), op.c, operands.begin());
      return unwind(make_fault(channels::error, *op.large<const ErrorKind*>(), operands));
    }
  }
}

Machine::Next Machine::caught(const Instruction& op) {
  const Value value = language().caught(vm, reg(op.b).as<Fault>());
  reg(op.a) = value;
  return &op + 1;
}

Machine::Next Machine::fail(const ErrorKind& kind, Value first, Value second, Value third) {
  return unwind(make_fault(channels::error, kind, {first, second, third}));
}

Fault* Machine::make_fault(const Channel& channel, const ErrorKind& kind,
                           const std::array<Value, 3>& operands) {
  // What flies on another channel is control flow, which needs no stack.
  std::array<Fault::Call, most_noted_calls> calls;
  const bool is_error = &channel == &channels::error;
  std::uint32_t count = 0;
  const std::size_t omitted =
      note_calls(stack.frames(), std::span(calls).first(is_error ? calls.size() : 1), count);

  auto* fault = runtime.heap.make_with_room<Fault>(count * sizeof(Fault::Call), runtime.classes.object);
  fault->channel = &channel;
  fault->kind = &kind;
  fault->operands = operands;
  fault->count = count;
  fault->omitted_calls = is_error ? static_cast<std::uint32_t>(omitted) : 0;
  std::copy_n(calls.begin(), count, trailing<Fault::Call>(fault));

  // The VM's own frames have no language.
  fault->language = entry_language_;
  for (const Frame* frame = stack.frame; frame >= stack.frames().data() && frame->function != boundary_;
       --frame) {
    if (frame->code().language == nullptr) continue;
    fault->language = frame->code().language;
    break;
  }
  return fault;
}

Fault* Machine::make_limit_fault(std::string_view message) noexcept {
  limit_message_ = message;
  const std::span room(trailing<Fault::Call>(limit_fault_), most_noted_calls);
  limit_fault_->omitted_calls =
      static_cast<std::uint32_t>(note_calls(stack.frames(), room, limit_fault_->count));
  return limit_fault_;
}

// To be called in a catch block. The outer handlers also cover making the fault, which allocates.
Fault* Machine::fault_of_exception() {
  platform::rethrow_if_cancelled();
  try {
    try {
      throw;
    } catch (const Raised& raised) {
      return &raised.fault();
    } catch (const Failure& failure) {
      return make_fault(channels::error, *failure.kind, failure.operands);
    } catch (const Rejection& rejection) {
      const Diagnostic& diagnostic = rejection.diagnostic();
      if (diagnostic.severity == Severity::limit) return make_limit_fault(diagnostic.message);
      return make_fault(channels::error, errors::bad_source, {runtime.string(one_line(diagnostic))});
    } catch (const std::runtime_error& error) {
      return make_fault(channels::error, errors::other, {runtime.string(error.what())});
    }
  } catch (const LimitReached& limit) {
    return make_limit_fault(limit.what());
  } catch (const std::bad_alloc&) {
    return make_limit_fault("out of memory");
  } catch (const std::length_error&) {
    return make_limit_fault("out of memory");
  } catch (const std::exception& error) {
    return make_limit_fault(std::string("internal error: ") + error.what());
  }
}

Machine::Next Machine::unwind(Fault* fault) noexcept {
  for (; stack.frame->function != boundary_; --stack.frame) {
    const Catcher* catcher = can_be_caught(*fault) ? find_catcher(*stack.frame, fault->channel) : nullptr;
    if (catcher == nullptr) continue;
    reg(catcher->fault_register) = fault;
    return stack.frame->code().entry + catcher->start;
  }
  escaped_ = fault;
  return boundary_->routine->entry;
}

}  // namespace xeval::core
