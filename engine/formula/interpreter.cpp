#include "engine/formula/interpreter.hpp"

#include <algorithm>
#include <array>

namespace xeval::core::formula {
namespace {

/// Where an operand is: in the frame or among the constants. A mask tells which, so that no branch has to.
struct Address {
  [[gnu::always_inline]] double read(const double* frame) const {
    return *reinterpret_cast<const double*>((reinterpret_cast<std::uintptr_t>(frame) & in_frame) + offset);
  }

  std::uintptr_t in_frame = 0;
  std::uintptr_t offset = 0;
};

}  // namespace

struct Interpreter::Step {
  using Handler = double (*)(double* frame, const Step* step, double accumulator);

  Handler run = nullptr;
  std::size_t stored = 0;  ///< Where in the frame the accumulator goes before it is loaded.
  Address loaded;
  Address first;
  Address second;  ///< Or a call's mask.
  const void* callee = nullptr;
};

namespace {

using Step = Interpreter::Step;

// An unoptimised build does not make jumps of the calls, so after so many steps they return to a loop.
constexpr std::size_t steps_in_a_run = 64;

constexpr std::size_t small_frame = 64;

/// An operation between the accumulator and an operand. Usually the accumulator is on the left.
struct Action {
  Op op = Op::copy;
  bool is_reversed = false;
};

/// What a step does with the accumulator before its actions.
enum class Opening : std::uint8_t { load, keep, store_and_load };

[[gnu::always_inline]] inline double call(Op op, const Step& step, const double* frame, double left,
                                          double right) {
  if (bits_of(step.second.read(frame)) == 0) return 0;
  if (op == Op::effect) {
    const auto& effect = *static_cast<const Effect*>(step.callee);
    return effect.run(left, right, effect);
  }
  const auto& function = *static_cast<const number::RealFunction*>(step.callee);
  return function.unary != nullptr ? function.unary(left) : function.binary(left, right);
}

template <Action Done>
[[gnu::always_inline]] inline double act(const Step& step, const double* frame, double accumulator,
                                         const Address& address) {
  const double operand = is_unary(Done.op) ? 0 : address.read(frame);
  const double left = Done.is_reversed ? operand : accumulator;
  const double right = Done.is_reversed ? accumulator : operand;
  if constexpr (is_call(Done.op)) return call(Done.op, step, frame, left, right);
  return compute(Done.op, left, right);
}

template <Action First, Action Second, bool IsLast>
struct Handlers {
  [[gnu::always_inline]] static double keep(double* frame, const Step* step, double accumulator) {
    accumulator = act<First>(*step, frame, accumulator, step->first);
    accumulator = act<Second>(*step, frame, accumulator, step->second);
    return IsLast ? accumulator : step[1].run(frame, step + 1, accumulator);
  }

  static double store_and_load(double* frame, const Step* step, double accumulator) {
    frame[step->stored] = accumulator;
    return keep(frame, step, step->loaded.read(frame));
  }

  // A program that stores nothing has the caller's inputs as its frame, and starts right here.
  static double load(const double* frame, const void* first) {
    const auto* step = static_cast<const Step*>(first);
    return keep(const_cast<double*>(frame), step, step->loaded.read(frame));
  }
};

/// The handlers for one pair of actions, by their opening.
struct Choice {
  Entry load;
  Step::Handler keep;
  Step::Handler store_and_load;
};

template <Action First, Action Second>
Choice handlers_for(bool is_last) {
  using Last = Handlers<First, Second, true>;
  using Inner = Handlers<First, Second, false>;
  return is_last ? Choice{Last::load, Last::keep, Last::store_and_load}
                 : Choice{Inner::load, Inner::keep, Inner::store_and_load};
}

template <Op Last, class Visit>
Choice with_action(Action action, const Visit& visit) {
  return with_constant<Op::add, Last>(action.op, [&](auto constant) {
    constexpr Op op = decltype(constant)::value;
    if constexpr (!commutes(op) && !is_unary(op)) {
      if (action.is_reversed) return visit.template operator()<Action{op, true}>();
    }
    return visit.template operator()<Action{op, false}>();
  });
}

/// A step before it has its handler. Only arithmetic comes in pairs.
struct Plan {
  Choice handlers(bool is_last) const {
    if (second.op == Op::copy) {
      return with_action<Op::effect>(first,
                                     [&]<Action Only> { return handlers_for<Only, Action{}>(is_last); });
    }
    return with_action<Op::divide>(first, [&]<Action First> {
      return with_action<Op::divide>(second, [&]<Action Next> { return handlers_for<First, Next>(is_last); });
    });
  }

  Opening opening = Opening::keep;
  Action first;
  Action second;
};

/// Whether an operand is the value of the instruction before, and nothing else needs that value.
bool takes_over(const Instruction& previous, const Instruction& next, const Operand& operand) {
  const auto is_previous = [&](const Operand& any) {
    return any.is(Operand::Kind::slot) && any.index == previous.slot;
  };
  return is_previous(operand) && operand.is_last_use &&
         is_previous(next.left) + is_previous(next.right) + is_previous(next.mask) == 1;
}

/// Groups a program's instructions into steps.
class Planner {
 public:
  /// The frame holds the slots and then the copied inputs. If there are none, it is the caller's inputs.
  Planner(const Program& program, const std::vector<std::uint32_t>& copied_inputs, std::vector<Step>& steps)
      : program_(program), copied_inputs_(copied_inputs), steps_(steps) {
    const Instruction* previous = nullptr;
    for (const Instruction& instruction : program.instructions) {
      add(instruction, previous);
      previous = &instruction;
    }
  }

  /// Gives each step its handler, and returns that of the first.
  Entry finish() {
    Entry entry = nullptr;
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      const Choice choice = plans_[i].handlers(i + 1 == steps_.size() || (i + 1) % steps_in_a_run == 0);
      steps_[i].run = plans_[i].opening == Opening::keep ? choice.keep : choice.store_and_load;
      if (i == 0) entry = choice.load;
    }
    return entry;
  }

 private:
  Address address_of(const Operand& operand) const {
    static const double always = mask_of(true);
    std::size_t index = operand.index;
    switch (operand.kind) {
      case Operand::Kind::none: return {0, reinterpret_cast<std::uintptr_t>(&always)};
      case Operand::Kind::constant: return {0, reinterpret_cast<std::uintptr_t>(&program_.constants[index])};
      case Operand::Kind::input:
        if (copied_inputs_.empty()) break;
        index =
            program_.slot_count + (std::ranges::lower_bound(copied_inputs_, index) - copied_inputs_.begin());
        break;
      case Operand::Kind::slot: break;
    }
    return {UINTPTR_MAX, index * sizeof(double)};
  }

  void add(const Instruction& instruction, const Instruction* previous) {
    const bool has_left = previous != nullptr && takes_over(*previous, instruction, instruction.left);
    const bool has_right = previous != nullptr && takes_over(*previous, instruction, instruction.right);
    const Action action{instruction.op, has_right};
    const Address operand = address_of(has_right ? instruction.left : instruction.right);
    Plan plan{.first = action};
    Step step{.first = operand, .second = address_of(instruction.mask), .callee = instruction.callee};

    if (!has_left && !has_right) {
      plan.opening = previous == nullptr ? Opening::load : Opening::store_and_load;
      step.stored = previous == nullptr ? 0 : previous->slot;
      step.loaded = address_of(instruction.left);
    } else if (is_arithmetic(action.op) && is_arithmetic(plans_.back().first.op) &&
               plans_.back().second.op == Op::copy) {
      plans_.back().second = action;
      steps_.back().second = operand;
      return;
    }
    plans_.push_back(plan);
    steps_.push_back(step);
  }

  const Program& program_;
  const std::vector<std::uint32_t>& copied_inputs_;
  std::vector<Step>& steps_;
  std::vector<Plan> plans_;
};

bool needs_frame(const std::vector<Instruction>& instructions) {
  const auto stores = [](const Instruction& previous, const Instruction& next) {
    return !takes_over(previous, next, next.left) && !takes_over(previous, next, next.right);
  };
  return instructions.size() > steps_in_a_run ||
         std::adjacent_find(instructions.begin(), instructions.end(), stores) != instructions.end();
}

}  // namespace

Interpreter::Interpreter(const Program& program) {
  const bool has_frame = needs_frame(program.instructions);
  if (has_frame) copied_inputs_ = program.used_inputs();
  frame_size_ = program.slot_count + copied_inputs_.size();
  first_ = Planner(program, copied_inputs_, steps_).finish();
  if (has_frame) {
    entry_ = frame_size_ <= small_frame ? run_in_frame<small_frame> : run_in_frame<0>;
    context_ = this;
  } else {
    entry_ = first_;
    context_ = steps_.data();
  }
}

Interpreter::~Interpreter() = default;

[[gnu::always_inline]] inline double Interpreter::run(const double* inputs, double* frame) const {
  double* copy = frame + frame_size_ - copied_inputs_.size();
  for (const std::uint32_t input : copied_inputs_) *copy++ = inputs[input];
  double accumulator = first_(frame, steps_.data());
  for (std::size_t next = steps_in_a_run; next < steps_.size(); next += steps_in_a_run) {
    accumulator = steps_[next].run(frame, &steps_[next], accumulator);
  }
  return accumulator;
}

/// A capacity of zero puts the frame on the heap.
template <std::size_t Capacity>
double Interpreter::run_in_frame(const double* inputs, const void* context) {
  const auto& self = *static_cast<const Interpreter*>(context);
  if constexpr (Capacity == 0) {
    std::vector<double> frame(self.frame_size_);
    return self.run(inputs, frame.data());
  } else {
    std::array<double, Capacity> frame;
    return self.run(inputs, frame.data());
  }
}

}  // namespace xeval::core::formula
