#include "engine/formula/steps.hpp"

namespace xeval::core::formula {
namespace {

using Form = Action::Form;
using Opening = Shape::Opening;

struct Registers {
  double accumulator;
  double top;
  double middle;
  double bottom;
};

[[gnu::always_inline]] inline double read(const double* frame, const Address& address) {
  const std::uintptr_t base = reinterpret_cast<std::uintptr_t>(frame) & address.in_frame;
  return *reinterpret_cast<const double*>(base + address.offset);
}

double call(Op op, const Step& step, const double* frame, double left, double right) {
  if (bits_of(read(frame, step.second)) == 0) return 0;
  if (op == Op::effect) {
    const auto& effect = *static_cast<const Effect*>(step.callee);
    return effect.run(left, right, effect);
  }
  const auto& function = *static_cast<const number::RealFunction*>(step.callee);
  return function.unary != nullptr ? function.unary(left) : function.binary(left, right);
}

template <Action Done>
[[gnu::always_inline]] inline void act(const Step& step, const double* frame, const Address& address,
                                       Registers& now) {
  double& value = now.accumulator;
  if constexpr (Done.form == Form::popped) {
    now = {compute(Done.op, now.top, value), now.middle, now.bottom, now.bottom};
  } else if constexpr (Done.form == Form::squared || is_unary(Done.op)) {
    value = compute(Done.op, value, value);
  } else if constexpr (Done.form == Form::unary_call) {
    value = reinterpret_cast<double (*)(double)>(const_cast<void*>(step.callee))(value);
  } else if constexpr (Done.form == Form::binary_call) {
    value = reinterpret_cast<double (*)(double, double)>(const_cast<void*>(step.callee))(
        value, read(frame, address));
  } else {
    const double left = Done.form == Form::reversed ? read(frame, address) : value;
    const double right = Done.form == Form::reversed ? value : read(frame, address);
    if constexpr (is_call(Done.op)) {
      value = call(Done.op, step, frame, left, right);
    } else {
      value = compute(Done.op, left, right);
    }
  }
}

template <Action First, Action Second, bool IsLast>
struct Handlers {
  [[gnu::always_inline]] static double keep(double* frame, const Step* step, double accumulator, double top,
                                            double middle, double bottom) {
    Registers now{accumulator, top, middle, bottom};
    act<First>(*step, frame, step->first, now);
    act<Second>(*step, frame, step->second, now);
    if constexpr (IsLast) return now.accumulator;
    return step[1].run(frame, step + 1, now.accumulator, now.top, now.middle, now.bottom);
  }

  // A program that stores nothing has the caller's inputs as its frame, and starts right here.
  static double start(const double* frame, const void* first) {
    const auto* step = static_cast<const Step*>(first);
    return keep(const_cast<double*>(frame), step, read(frame, step->loaded), 0, 0, 0);
  }

  static double push(double* frame, const Step* step, double accumulator, double top, double middle,
                     double /*bottom*/) {
    return keep(frame, step, read(frame, step->loaded), accumulator, top, middle);
  }

  static double store(double* frame, const Step* step, double accumulator, double top, double middle,
                      double bottom) {
    frame[step->stored] = accumulator;
    return keep(frame, step, read(frame, step->loaded), top, middle, bottom);
  }

  static StepCode code(Opening opening) {
    // What has just been loaded is the left operand, so the other forms need no function but one.
    if constexpr (First.form != Form::reversed && First.form != Form::popped && First.form != Form::squared) {
      if (opening == Opening::start) return {.start = start};
      if (opening != Opening::keep) return {.handler = opening == Opening::push ? push : store};
    }
    return {.handler = keep};
  }
};

template <Action First, Action Second>
StepCode code_with(const Shape& shape) {
  return shape.is_last ? Handlers<First, Second, true>::code(shape.opening)
                       : Handlers<First, Second, false>::code(shape.opening);
}

/// Calls `visit` with an action as a constant, if its form is one that can pair.
template <Op Last, class Visit>
StepCode with_action(Action action, const Visit& visit) {
  return with_constant<Op::add, Last>(action.op, [&](auto constant) {
    constexpr Op op = decltype(constant)::value;
    if constexpr (is_arithmetic(op)) {
      if (action.form == Form::popped) return visit.template operator()<Action{op, Form::popped}>();
    }
    if constexpr (!commutes(op) && !is_unary(op)) {
      if (action.form == Form::reversed) return visit.template operator()<Action{op, Form::reversed}>();
    }
    return visit.template operator()<Action{op, Form::plain}>();
  });
}

}  // namespace

StepCode code_for(const Shape& shape) {
  const auto alone = [&]<Action Only> { return code_with<Only, Action{}>(shape); };
  const Form form = shape.first.form;
  if (form == Form::squared) return alone.operator()<Action{Op::multiply, Form::squared}>();
  if (form == Form::unary_call) return alone.operator()<Action{Op::call, Form::unary_call}>();
  if (form == Form::binary_call) return alone.operator()<Action{Op::call, Form::binary_call}>();
  if (shape.second.op == Op::copy) return with_action<Op::effect>(shape.first, alone);
  return with_action<Op::divide>(shape.first, [&]<Action First> {
    return with_action<Op::divide>(shape.second,
                                   [&]<Action Second> { return code_with<First, Second>(shape); });
  });
}

}  // namespace xeval::core::formula
