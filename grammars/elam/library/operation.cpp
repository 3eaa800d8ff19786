#include "grammars/elam/library/operation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/library/number/exact_model.hpp"
#include "engine/standard/values.hpp"
#include "grammars/elam/library/arrays.hpp"
#include "grammars/elam/library/call.hpp"
#include "grammars/elam/library/catalogue.hpp"
#include "grammars/elam/library/lent.hpp"

namespace xeval::core::elam {
namespace {

bool is_null_or_empty(Value value) {
  return value.is_nil() || (value.is<Spelled>() && value.as<Spelled>().is_empty());
}

bool is_time(Value value) { return value.is<standard::Instant>() || value.is<standard::Duration>(); }

/// What the native of an operation captures.
struct Bound : Payload {
  Bound(const Operation& operation, const Model& model)
      : operation(operation), model(model), gives_test(operation.is_test()) {}

  const Operation& operation;
  const Model& model;
  bool gives_test;
};

std::span<Value> operands_of(const Leaf& leaf, const Operation& operation) {
  Value& first = leaf.slot(operation.is_method() ? Leaf::first_argument_slot - 1 : Leaf::first_argument_slot);
  return operation.count > Operation::most_unpacked ? first.as<List>().items()
                                                    : std::span(&first, operation.count);
}

Result refuse_operands(Leaf& leaf, const Operation& operation, Values operands) {
  std::string found = operand_text(leaf, operands.front());
  if (operands.size() > 1) found += " and " + operand_text(leaf, operands.back());
  const bool has_null = is_null_or_empty(operands.front()) || is_null_or_empty(operands.back());
  return leaf.fail(has_null ? errors::null_operand : errors::mismatched_operand,
                   leaf.runtime().string(fmt::format("{} cannot take {}", operation.label, found)),
                   operands.front(), operands.back());
}

Result blame(Leaf& leaf, const Operation& operation, const Failure& failure) {
  Fault fault;
  fault.kind = failure.kind;
  fault.operands = failure.operands;
  if (fault.is(errors::not_finite) && number::is_nan(fault.operands[0]))
    return leaf.fail(errors::bad_argument,
                     fmt::format("{}: the result is not a real number, so not finite", operation.label));
  return leaf.fail(fault.is(errors::not_available) ? errors::not_available : errors::bad_argument,
                   fmt::format("{}: {}", operation.label, default_wording(leaf, fault)));
}

// The value at fault follows the message, so that the report on a table's row can name its cell.
Result blame(const Call& call, const Operation& operation, const Failure& failure) {
  Leaf& leaf = call.caller;
  if (failure.kind != &errors::unwanted_operand) return blame(leaf, operation, failure);
  const Value refused = failure.operands[0];
  const String* message = leaf.runtime().string(
      fmt::format("{}: expected {}, found {}", operation.label, call.wanted, operand_text(leaf, refused)));
  if (refused.is_nil()) return leaf.fail(errors::null_operand, message);
  return leaf.fail(errors::mismatched_operand, message,
                   refused.is<String>() || call.arguments.empty() ? refused : call.arguments.front());
}

Result run_host(Caller& caller, const Operation& operation, const Model& model,
                const Operation::Choice& choice) {
  const std::span<Value> operands = operands_of(caller, operation);
  for (Value& operand : operands) operand = model.to_outside(operand);
  const Handle result = caller.vm().call(caller.language(), choice.function->value, operands);
  caller.runtime().had_effect = true;  // The host must not be called again if memory is now short.
  try {
    return model.from_outside(*result);
  } catch (const Failure& failure) {
    return blame(caller, operation, failure);
  }
}

/// Whether one operand is a cell and the other a string, or one is a cell of text and the other is empty. A
/// date counts as a text.
bool meet_as_texts(Value left, Value right) {
  Spelled* one = left.to<Spelled>();
  Spelled* other = right.to<Spelled>();
  if (one == nullptr || other == nullptr) return one != other && (left.is<String>() || right.is<String>());
  const auto may_be_text = [](const Spelled& cell) {
    return cell.is_date || cell.is_text() || cell.is_blank();
  };
  if (one->is_date || other->is_date) return may_be_text(*one) && may_be_text(*other);
  return (other->is_blank() && one->meaning().is<String>()) ||
         (one->is_blank() && other->meaning().is<String>());
}

// A cell beside a string takes the operator's row for texts, if any. `NA + NA` is a sum, and fails as one.
const Operation::Choice* choose_row(const Operation& operation, const Model& model,
                                    std::span<Value> operands) {
  if (!operation.has_types() || operands.size() != 2) return operation.choose(model, operands);
  if (model.stand_for_numbers(operands[0], operands[1])) {
    const Operation::Choice* choice = operation.choose(model, std::array{model.integer(2), model.integer(2)});
    if (choice != nullptr && choice->builtin != nullptr && choice->builtin->primitive == Primitive::add)
      return choice;
  }
  if (!meet_as_texts(operands[0], operands[1])) return operation.choose(model, operands);
  const std::array texts{spelling_of(operands[0]), spelling_of(operands[1])};
  const Operation::Choice* choice = operation.choose(model, texts);
  if (choice == nullptr || choice->operands.empty()) return operation.choose(model, operands);
  if (choice->builtin == nullptr) std::ranges::copy(texts, operands.begin());
  return choice;
}

// Two cells that are joined make a cell, so that `"-" + "-" + 5` is as wrong as `"-" + 5` if all are cells.
bool joins_cells(const Operation::Choice& choice, Values operands, Value result) {
  return choice.operands.size() == 2 && operands[0].is<Spelled>() && operands[1].is<Spelled>() &&
         result.is<String>();
}

// A spreadsheet's dates and times are numbers, to all but the library that is made for instants.
[[gnu::noinline]] Value as_serial(const Model& model, const Builtin* builtin, Value operand) {
  const auto is_it = [&](const Builtin& known) { return &known == builtin; };
  if (builtin == nullptr || std::ranges::any_of(time_library(), is_it)) return operand;
  return serial_of_time(model, operand).value_or(operand);
}

Result run(Caller& caller) {
  const Bound& bound = caller.function().captures()[0].as<Bound>();
  const Operation& operation = bound.operation;
  const Model& model = bound.model;
  const std::span<Value> operands = operands_of(caller, operation);

  const Builtin* last = operation.choices.back().builtin;
  if (model.copy_lent != nullptr && last != nullptr) copy_lent_operands(model, *last, operands);

  // Another language's boolean stays one until it is used.
  bool has_list = false;
  for (Value& operand : operands) {
    if (operand.is_boolean()) operand = model.boolean(operand.is_true());
    if (model.values().converts_formatted && is_time(operand)) operand = as_serial(model, last, operand);
    has_list |= operand.is<List>();
  }
  const Operation::Choice* choice = choose_row(operation, model, operands);
  if (choice == nullptr) return refuse_operands(caller, operation, operands);
  if (choice->host != nullptr) return run_host(caller, operation, model, *choice);
  if (choice->builtin == nullptr) {
    return caller.forward(
        {.selector = caller.runtime().selector(protocol::call, static_cast<int>(operands.size())),
         .target = choice->function->value,
         .arguments = operands});
  }
  const Call call{caller, model, *choice->builtin, choice->real_function, operands};
  try {
    const Value result = has_list && model.values().arrays ? run_on_arrays(call) : choice->builtin->run(call);
    if (call.failure) return blame(call, operation, *call.failure);
    if (joins_cells(*choice, operands, result)) return Spelled::make(caller, result, &result.as<String>());
    return choice->builtin->is_test && !bound.gives_test ? model.boolean(result.is_true()) : result;
  } catch (const Failure& failure) {
    return blame(call, operation, call.failure ? *call.failure : failure);
  }
}

// The exact model has no primitives, so these take their place: they answer at once for two amounts, which
// are numbers with few digits, such as prices.

/// An argument, or its meaning if it is a cell that is no text.
[[gnu::always_inline]] inline Value amount_at(const Caller& caller, std::size_t index) {
  const Value& argument = caller.slot(Leaf::first_argument_slot + index);
  Spelled* cell = argument.to<Spelled>();
  return cell != nullptr && !cell->is_text() ? cell->meaning() : argument;
}

/// The serial numbers of two such cells may be on different clocks.
[[gnu::always_inline]] inline bool has_dates_with_times(const Caller& caller) {
  const Value& left = caller.slot(Leaf::first_argument_slot);
  return is_date_cell(left) && is_date_cell(caller.slot(Leaf::first_argument_slot + 1)) &&
         left.as<Spelled>().text->view().find(':') != std::string_view::npos;
}

template <Primitive P>
Result run_on_amounts(Caller& caller) {
  if (P == Primitive::subtract && has_dates_with_times(caller)) return run(caller);
  const Value result =
      number::exact_model::combine_amounts<P>(caller.runtime(), amount_at(caller, 0), amount_at(caller, 1));
  return result.is_nil() ? run(caller) : result;
}

bool are_spelled_differently(const Caller& caller) {
  const Spelled* left = caller.slot(Leaf::first_argument_slot).to<Spelled>();
  const Spelled* right = caller.slot(Leaf::first_argument_slot + 1).to<Spelled>();
  return left != nullptr && right != nullptr && left->text->view() != right->text->view();
}

template <Primitive P>
Result test_amounts(Caller& caller) {
  if (has_dates_with_times(caller)) return run(caller);
  const std::partial_ordering order =
      number::exact_model::compare_amounts(amount_at(caller, 0), amount_at(caller, 1));
  const bool may_be_codes =
      (P == Primitive::equal || P == Primitive::not_equal) && order == 0 && are_spelled_differently(caller);
  return order == std::partial_ordering::unordered || may_be_codes ? run(caller)
                                                                   : Value::boolean(number::holds(P, order));
}

/// Finds out what the rows do with plain operands, by trying one value of each set of types.
class Probe {
 public:
  Probe(const Operation& operation, const Model& model) : operation_(operation), model_(model) {
    const std::array integers{Value::integer(0), Value::integer(2)};
    const std::array doubles{Value::real(0), Value::real(2), Value::real(0.5)};
    on_doubles = common(doubles, doubles);
    on_integers = on_doubles;
    if (model.numbers().model != NumberModel::mixed) return;

    on_integers = common(integers, integers);
    if (operation.count == 2 &&
        (common(integers, doubles) != on_doubles || common(doubles, integers) != on_doubles)) {
      on_doubles = nullptr;
    }
  }

  /// The built-in that runs for every such pair of operands, or null if there is no one such.
  const Builtin* common(Values lefts, Values rights) const {
    const Builtin* first = builtin_for(lefts.front(), rights.front());
    for (const Value left : lefts) {
      for (const Value right : rights) {
        if (builtin_for(left, right) != first) return nullptr;
      }
    }
    return first;
  }

  const Builtin* builtin_for(Value left, Value right) const {
    const std::array operands{left, right};
    const Operation::Choice* choice = operation_.choose(model_, Values(operands).first(operation_.count));
    return choice != nullptr ? choice->builtin : nullptr;
  }

  const Builtin* on_integers;
  const Builtin* on_doubles;

 private:
  const Operation& operation_;
  const Model& model_;
};

// The primitives for equality also take nulls, booleans and strings, on which comparing texts gives the same.
bool equality_agrees(Runtime& runtime, const Probe& probe, const Model& model) {
  const Builtin* same = probe.on_integers;
  const Builtin* by_text = find_builtin(same->primitive == Primitive::equal ? "text_eq" : "text_ne");
  const auto on_two = [&](Value value) { return probe.builtin_for(value, value); };
  const Builtin* on_strings = on_two(runtime.string({}));
  return on_two(Value::nil()) == same && on_two(model.boolean(true)) == same &&
         (on_strings == by_text || (on_strings == same && !model.values().fold_strings));
}

std::optional<Primitive> agreeing_primitive(Runtime& runtime, const Operation& operation,
                                            const Model& model) {
  const Probe probe(operation, model);
  if (probe.on_integers == nullptr || !probe.on_integers->primitive) return {};
  const Primitive primitive = probe.on_integers->primitive.value();
  const bool is_uniform = probe.on_integers == probe.on_doubles;

  if (is_comparison(primitive)) {
    const bool is_equality = primitive == Primitive::equal || primitive == Primitive::not_equal;
    const bool agrees =
        is_uniform && operation.is_test() && (!is_equality || equality_agrees(runtime, probe, model));
    return agrees ? std::optional(primitive) : std::nullopt;
  }

  // On doubles a primitive may give inf or nan, and does not say so.
  const bool trusts_doubles = !model.numbers().finite && probe.on_doubles != nullptr;
  if (trusts_doubles && primitive == Primitive::quotient &&
      probe.on_doubles->primitive == Primitive::divide_exact) {
    return Primitive::divide_truncating;
  }
  const bool takes_only_integers = primitive >= Primitive::quotient;
  return takes_only_integers || (trusts_doubles && is_uniform) ? std::optional(primitive) : std::nullopt;
}

bool is_plain_negation(const Operation& operation, const Model& model) {
  const Probe probe(operation, model);
  return probe.on_integers == probe.on_doubles && probe.on_integers == find_builtin("neg");
}

using Runner = Result (*)(Caller&);

Runner runner_for(const Operation& operation, const Model& model) {
  if (!model.is_exact_model() || operation.count != 2) return run;
  const Builtin* builtin = Probe(operation, model).on_doubles;
  if (builtin == nullptr || !builtin->primitive || builtin->is_test != operation.is_test()) return run;
  switch (*builtin->primitive) {
    case Primitive::add: return run_on_amounts<Primitive::add>;
    case Primitive::subtract: return run_on_amounts<Primitive::subtract>;
    case Primitive::multiply: return run_on_amounts<Primitive::multiply>;
    case Primitive::equal: return test_amounts<Primitive::equal>;
    case Primitive::not_equal: return test_amounts<Primitive::not_equal>;
    case Primitive::less: return test_amounts<Primitive::less>;
    case Primitive::less_equal: return test_amounts<Primitive::less_equal>;
    case Primitive::greater: return test_amounts<Primitive::greater>;
    case Primitive::greater_equal: return test_amounts<Primitive::greater_equal>;
    default: return run;
  }
}

}  // namespace

const Operation::Choice* Operation::choose(const Model& model, Values operands) const {
  if (!has_types()) return &choices.front();

  // Only an operator has types in its rows, so there are one or two operands.
  const Types first = model.types_of(operands.front());
  const Types last = model.types_of(operands.back());
  const auto is_of = [&](const HostType* type, Value operand) {
    return type == nullptr || type->holds(model.runtime(), operand);
  };
  for (const Choice& choice : choices) {
    const std::vector<Types>& wanted = choice.operands;
    if (wanted.empty()) return &choice;
    if ((wanted.front() & first) == 0 || (wanted.back() & last) == 0) continue;
    if (is_of(choice.objects[0], operands.front()) && is_of(choice.objects[1], operands.back()))
      return &choice;
  }
  return nullptr;
}

bool Operation::is_test() const {
  return std::all_of(choices.begin(), choices.end(), [](const Choice& choice) {
    return choice.builtin != nullptr && choice.builtin->is_test;
  });
}

void bind(Operation& operation, CoreLanguage& language, const Model& model, std::size_t number) {
  Runtime& runtime = language.runtime();
  if (!model.numbers().is_exact()) {
    if (operation.count == 2) operation.primitive = agreeing_primitive(runtime, operation, model);
    if (operation.primitive || (operation.count == 1 && is_plain_negation(operation, model))) {
      operation.selector = fmt::format("<{} {}>", operation.label, number);
    }
  }
  std::size_t arity = operation.is_method() ? operation.count - 1 : operation.count;
  if (arity > Operation::most_unpacked) arity = 1;

  const Native native{
      .run = runner_for(operation, model), .required = static_cast<std::uint8_t>(arity), .is_pure = true};
  const std::array captures{Value(runtime.heap.make<Bound>(runtime.classes.object, operation, model))};
  operation.native = make_native(language, {operation.label, static_cast<int>(arity), native}, captures);
  if (operation.is_method()) {
    runtime.classes.object->define(runtime.selector(operation.selector, static_cast<int>(arity)),
                                   operation.native, &language);
  }
}

}  // namespace xeval::core::elam
