// The general path of a send: lookup, the miss hook, arranging the arguments, and pushing the frame.

#include <algorithm>

#include "engine/vm/arguments.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core {
namespace {

Value receiver_of(const Message& message) {
  return message.receiver.is_unset() ? message.target : message.receiver;
}

// The newest entry goes last, so that a site which meets many classes still hits for its first few.
void remember(SendSite& site, const Value& target, Closure& method) {
  const std::uintptr_t key = SendSite::key_of(target);
  auto* entry = std::find_if(site.entries.begin(), site.entries.end() - 1, [&](const SendSite::Entry& known) {
    return known.method == nullptr || known.key == key;
  });
  *entry = {key, &method, method.routine->entry};
}

/// A slow send copies its slots to a frame above the caller's. This clears them afterwards, with the dead
/// registers behind them, so that what the callee lets go of is held no longer than it would be on the fast
/// path.
class PassedSlots {
 public:
  PassedSlots(const Frame& caller, Value& first) : slots_(&first, std::min(caller.top(), &first + most)) {}
  PassedSlots(const PassedSlots&) = delete;
  PassedSlots& operator=(const PassedSlots&) = delete;
  ~PassedSlots() { std::fill(slots_.begin(), slots_.end(), Value::nil()); }

 private:
  static constexpr std::ptrdiff_t most = 32;

  std::span<Value> slots_;
};

}  // namespace

Machine::Next Machine::send(const Instruction& op) {
  SendSite& site = *op.large<SendSite*>();
  const PassedSlots passed(*stack.frame, reg(op.b));
  const Value* slots = &reg(op.b);
  const Values arguments(slots + Leaf::first_argument_slot, static_cast<std::size_t>(op.d));
  const Message message{site.selector, slots[0], arguments, slots[1], site.start, nullptr, &language()};

  Closure* callee = find_for_site(message);
  if (callee == nullptr) return miss(message, site.selector, &reg(op.a));

  // Closures of one class are different functions, so a called one is never cached.
  if (!message.target.identical(callee) && callee->routine->plain_count == op.d)
    remember(site, message.target, *callee);
  return invoke(*callee, message, site.selector, &reg(op.a));
}

Closure* Machine::find_for_site(const Message& message) {
  Closure* callee = find_callee(message, message.selector);
  if (callee == nullptr) callee = specialise_hook(message);
  if (callee == nullptr || callee->routine->plain_count == message.selector->arity ||
      message.target.identical(callee))
    return callee;

  // An adapter is a hook too: its language may have a method that does its work for this count of arguments.
  Closure* adapter = callee->routine->signature->adapter;
  if (adapter == nullptr || message.start != nullptr || adapter->routine->language != message.language)
    return callee;
  Closure* fitted = message.language->specialise_hook(*adapter, message.target, message.selector);
  return fitted != nullptr ? fitted : callee;
}

Closure* Machine::plain_method(CoreLanguage& language, Selector* selector, Value target,
                               const SendSite* site) {
  const Message message{selector, target,   {}, target, site != nullptr ? site->start : nullptr,
                        nullptr,  &language};
  Closure* callee = site != nullptr ? find_for_site(message) : find_callee(message, selector);
  if (callee == nullptr && site == nullptr) callee = specialise_hook(message);
  return callee != nullptr && !target.identical(callee) && callee->routine->plain_count == selector->arity
             ? callee
             : nullptr;
}

Machine::Next Machine::send_general(const Instruction& op) {
  const PassedSlots passed(*stack.frame, reg(op.b));
  const Value* slots = &reg(op.b);
  const Values arguments(slots + Leaf::first_argument_slot, static_cast<std::size_t>(op.d));
  auto* selector = slots[-2].to<Selector>();
  if (selector == nullptr)
    return fail(errors::not_understood, slots[1], runtime.selector(describe(runtime, slots[-2]), op.d));
  return dispatch(
      {selector, slots[0], arguments, slots[1], slots[-1].to<Class>(), op.large<Shape*>(), &language()},
      &reg(op.a));
}

// Operators have no cache of their own, since most are never sent. The runtime's table serves them.
Machine::Next Machine::send_plainly(CoreLanguage& site, Selector* selector, const Value& target,
                                    Values arguments, Value* result) {
  if (Closure* method = runtime.method_cache().plain_method(&site, runtime.class_of(target), selector))
      [[likely]] {
    return enter(*method, target, target, arguments, result);
  }
  const Message message{selector, target, arguments, target, nullptr, nullptr, &site};
  Closure* callee = find_callee(message, selector);
  if (callee == nullptr) callee = specialise_hook(message);
  return callee != nullptr ? invoke(*callee, message, selector, result) : miss(message, selector, result);
}

Machine::Next Machine::dispatch(const Message& message, Value* result) {
  Selector* selector = message.selector;
  const auto count = static_cast<int>(count_arguments(message.arguments, message.shape));
  if (selector->arity != count) selector = runtime.selector(selector->name, count);

  Closure* callee = find_callee(message, selector);
  return callee != nullptr ? invoke(*callee, message, selector, result) : miss(message, selector, result);
}

Closure* Machine::find_callee(const Message& message, Selector* selector) {
  if (message.start != nullptr) return runtime.find_method(*message.language, *message.start, selector);
  if (selector->name == call_selector_->name && message.target.is<Closure>())
    return &message.target.as<Closure>();
  return runtime.find_method(*message.language, *runtime.class_of(message.target), selector);
}

Closure* Machine::specialise_hook(const Message& message) {
  Closure* hook = message.start == nullptr ? find_callee(message, miss_selector_) : nullptr;
  if (hook == nullptr || hook->routine->language != message.language) return nullptr;
  return message.language->specialise_hook(*hook, message.target, message.selector);
}

Machine::Next Machine::miss(const Message& message, Selector* selector, Value* result) {
  const Value receiver = receiver_of(message);
  const auto try_hook = [&](Selector* hook_selector, Values arguments) -> Next {
    const Message to_hook{hook_selector, message.target, arguments,       receiver,
                          message.start, nullptr,        message.language};
    Closure* hook = find_callee(to_hook, hook_selector);
    return hook != nullptr ? invoke(*hook, to_hook, hook_selector, result) : nullptr;
  };

  if (message.shape != nullptr) {
    const std::array<Value, 3> arguments{selector, runtime.list(message.arguments), message.shape};
    if (const Next next = try_hook(runtime.selector(miss_selector_->name, 3), arguments)) return next;
  }
  if (is_positional(message.shape) && find_callee(message, miss_selector_) != nullptr) {
    const std::array<Value, 2> arguments{selector, spread(runtime, message.arguments, message.shape)};
    return try_hook(miss_selector_, arguments);
  }
  return fail(errors::not_understood, receiver, selector,
              message.arguments.empty() ? Value() : message.arguments[0]);
}

Machine::Next Machine::invoke(Closure& callee, const Message& message, Selector* selector, Value* result) {
  const Routine& routine = *callee.routine;
  const Value receiver = receiver_of(message);
  const Shape* shape = message.shape;
  if (shape == nullptr && routine.plain_count == selector->arity) [[likely]] {
    return enter(callee, message.target, receiver, message.arguments, result);
  }

  // Names and a shape's note mean something only within one language.
  const Signature& signature = *routine.signature;
  const bool has_note = shape != nullptr && !shape->note.is_nil();
  if ((routine.language != message.language && !is_positional(shape)) ||
      (has_note && signature.adapter == nullptr)) {
    return fail(errors::not_positional, &callee);
  }
  if (signature.adapter != nullptr) {
    const std::array<Value, 3> slots{&callee, runtime.list(message.arguments),
                                     shape != nullptr ? shape : Value()};
    return enter(*signature.adapter, message.target, receiver, slots, result);
  }
  if (is_positional(shape) && !takes_count(signature, static_cast<std::size_t>(selector->arity))) {
    return fail(errors::wrong_count, receiver, selector, &callee);
  }
  arranged_.clear();
  arrange(runtime, callee, message.arguments, shape, arranged_);
  return enter(callee, message.target, receiver, arranged_, result);
}

Machine::Next Machine::enter(Closure& callee, const Value& target, const Value& receiver, Values slots,
                             Value* result) {
  assert(slots.size() == callee.routine->signature->parameters.size());
  count_step_of_script();
  push(callee, result);
  Value* slot = stack.frame->base;
  (slot++)->assign(target);
  (slot++)->assign(receiver);
  for (const Value& value : slots) (slot++)->assign(value);
  return callee.routine->entry;
}

}  // namespace xeval::core
