// Evaluating a Rule: the four ways in which its inputs become the arguments of its function.

#include <fmt/core.h>

#include "api/host_language.hpp"
#include "api/marshal.hpp"
#include "api/rule/code_cache.hpp"
#include "api/rule/host_tree.hpp"
#include "api/rule/outcome.hpp"
#include "engine/library/json/reader.hpp"
#include "engine/library/unicode.hpp"
#include "engine/standard/values.hpp"
#include "engine/text/phrases.hpp"
#include "engine/vm/machine.hpp"
#include "grammars/elam/model/values.hpp"

namespace xeval {
namespace {

using detail::Borrowed;
using detail::RuleData;

static_assert(static_cast<int>(Borrowed::Sort::no) == static_cast<int>(core::Tag::no) &&
              static_cast<int>(Borrowed::Sort::real) == static_cast<int>(core::Tag::real));

api::Conformer conformer_of(const api::RuleEngine& engine) {
  return {engine.state().runtime, engine.model() == nullptr, engine.language().folds_case};
}

bool is_ready(const detail::RuleSlot& slot, const Borrowed& input) {
  return (slot.ready >> static_cast<unsigned>(input.sort) & 1) != 0;
}

/// The input is a boolean, a number or a text.
core::Value as_it_is(detail::EngineState& state, const Borrowed& input) {
  if (input.sort == Borrowed::Sort::text)
    return state.strings.make({static_cast<const char*>(input.address), input.bits});
  return core::Value::from_parts(static_cast<core::Tag>(input.sort), input.bits);
}

/// The answer is a boolean or a number.
Value plain_result(core::Value answer) {
  if (answer.is_boolean()) return detail::Access::make(Value::Kind::boolean, answer.is_true() ? 1 : 0);
  return detail::Access::make(answer.is_int() ? Value::Kind::integer : Value::Kind::real, answer.bits());
}

/// Takes an input into a dialect's numbers.
core::Value adopted(const api::RuleEngine& engine, const std::string& name, core::Value value) {
  if (value.has_tag(engine.own_tags)) return value;
  if (!engine.model()->admits(value))
    api::refuse_at_run_time(fmt::format("the input {} is not finite", name), core::Cause::operation);
  return engine.model()->from_outside(value);
}

[[gnu::noinline]] core::Value prepared(const api::RuleEngine& engine, const RuleData& rule, std::size_t slot,
                                       core::Value value) {
  const std::string& name = rule.slot_names[slot];
  const language::DataType* type = rule.slots[slot].type;
  return adopted(engine, name, type != nullptr ? conformer_of(engine)(value, *type, {nullptr, name}) : value);
}

[[gnu::noinline]] core::Value lent(const api::RuleEngine& engine, const RuleData& rule, std::size_t slot,
                                   const HostTree& tree) {
  const std::string& name = rule.slot_names[slot];
  if (engine.model() != nullptr) engine.model()->copy_lent = api::copy_trees;
  return adopted(
      engine, name,
      api::lend_tree(engine.state(), tree, rule.slots[slot].type, conformer_of(engine), {nullptr, name}));
}

[[gnu::noinline]] core::Value prepared(const api::RuleEngine& engine, const RuleData& rule, std::size_t slot,
                                       const Borrowed& input) {
  detail::EngineState& state = engine.state();
  switch (input.sort) {
    case Borrowed::Sort::tree: return lent(engine, rule, slot, *static_cast<const HostTree*>(input.address));
    case Borrowed::Sort::value:
      return prepared(engine, rule, slot, api::Inward{state}(*static_cast<const Value*>(input.address)));
    default: return prepared(engine, rule, slot, as_it_is(state, input));
  }
}

/// The arguments of one evaluation, which it writes straight into the stack. Nothing collects until the call.
/// A slot is the place of an input among those that the rule reads.
class Slots {
 public:
  Slots(api::RuleEngine& engine, const RuleData& rule)
      : engine_(engine),
        rule_(rule),
        slots_(rule.slots),
        values_(engine.state().machine.argument_slots(slots_.size())) {}

  std::size_t count() const { return slots_.size(); }
  std::size_t position(std::size_t slot) const { return slots_[slot].position; }
  bool lacks_some() const { return lacks_some_; }

  detail::EngineState& state() const { return engine_.state(); }
  const api::RuleEngine& engine() const { return engine_; }
  const std::string& name(std::size_t slot) const { return rule_.slot_names[slot]; }

  /// Whether a name that is not the slot's very spelling means it all the same.
  bool folds_to(std::size_t slot, std::string_view given) const {
    return engine_.language().folds_case && core::unicode::equal_folded(name(slot), given);
  }

  void leave_out(std::size_t slot) {
    values_[slot] = core::Value::unset();
    lacks_some_ = true;
  }

  void set(std::size_t slot, core::Value value) {
    const std::uint32_t ready = slots_[slot].ready;
    const bool is_plain =
        value.has_tag(ready) || ((ready & detail::RuleSlot::strings) != 0 && value.is<core::String>());
    values_[slot].assign(is_plain ? value : prepared(engine_, rule_, slot, value));
  }

  void set(std::size_t slot, const Value& value) { set(slot, api::Inward{state()}(value)); }
  void set(std::size_t slot, const HostTree& tree) { values_[slot] = lent(engine_, rule_, slot, tree); }

  void set(std::size_t slot, const Borrowed& input) {
    values_[slot].assign(is_ready(slots_[slot], input) ? as_it_is(state(), input)
                                                       : prepared(engine_, rule_, slot, input));
  }

 private:
  api::RuleEngine& engine_;
  const RuleData& rule_;
  std::span<const detail::RuleSlot> slots_;
  core::Value* values_;
  bool lacks_some_ = false;
};

/// Compiling may use the stack, where the arguments are waiting.
[[gnu::noinline]] core::Closure* compile_between(api::RuleEngine& engine, const RuleData& rule,
                                                 bool lacks_some) {
  core::Machine& machine = engine.state().machine;
  const core::Value* first = machine.argument_slots(rule.slots.size());
  const std::vector<core::Value> arguments(first, first + rule.slots.size());
  core::Closure* function = engine.compile(rule, lacks_some);
  std::ranges::copy(arguments, machine.argument_slots(arguments.size()));
  return function;
}

/// The end of an evaluation that has failed, or whose result needs more than its bits.
class Rarity {
 public:
  [[gnu::noinline]] void take(api::RuleEngine& engine, const RuleData& rule, core::Value answer) {
    if (answer.is<core::Fault>()) {
      error_ = api::error_of(engine, answer.as<core::Fault>());
    } else {
      value_ = api::result_of(engine, rule, answer);
    }
  }

  /// To be called in a catch block.
  [[gnu::noinline]] void take_exception() { error_ = api::error_of_host_exception(); }

  [[gnu::noinline]] Value deliver(std::optional<Error>* failure) {
    if (!error_) return std::move(value_.value());
    if (failure == nullptr) detail::raise(*error_);
    *failure = error_;
    return {};
  }

 private:
  std::optional<Value> value_;
  std::optional<Error> error_;
};

/// Puts an Error in `failure`, or throws it if that is null. Each caller is flattened, and all that is rare
/// is kept out of line, since the way in and out costs more than most rules do.
template <class Fill>
Value evaluate_rule(const RuleData& rule, std::optional<Error>* failure, const Fill& fill) {
  Rarity rarity;
  try {
    const api::CodeCache::Lease cache;
    api::CodeCache::Entry& entry = cache->entry_for(rule);
    api::RuleEngine& engine = *entry.engine;
    const core::Value answer = engine.enter(rule, core::Severity::runtime, [&] {
      if (engine.model() != nullptr) engine.model()->copy_lent = nullptr;
      Slots slots(engine, rule);
      fill(slots);
      core::Closure*& function = entry.code[slots.lacks_some() ? 1 : 0];
      if (function == nullptr) [[unlikely]] {
        function = compile_between(engine, rule, slots.lacks_some());
      }
      const core::Value given = engine.state().machine.call(*function, engine.language());
      if (!given.has_tag(rule.plain_results)) [[unlikely]] {
        rarity.take(engine, rule, given);
      }
      return given;
    });
    if (answer.has_tag(rule.plain_results)) [[likely]] {
      return plain_result(answer);
    }
  } catch (...) {
    rarity.take_exception();
  }
  return rarity.deliver(failure);
}

[[noreturn, gnu::noinline]] void refuse_count(const RuleData& rule, std::size_t count) {
  if (rule.positions == 0)
    api::refuse_usage("to take its inputs by position, a rule needs RuleOptions::inputs");
  api::refuse_usage(fmt::format("the rule takes {}, not {}", core::counted(rule.positions, "input"), count));
}

/// Most conditions become machine code that is self-contained, and setting up the limits for them would take
/// longer than they do. This answers unset if anything is out of the ordinary, and has then changed nothing.
core::Value try_without_limits(const RuleData& rule, std::span<const Borrowed> inputs) noexcept {
  const api::CodeCache::Entry* entry = api::CodeCache::find_ready(rule);
  if (entry == nullptr || inputs.size() != rule.positions) return core::Value::unset();
  detail::EngineState& state = entry->engine->state();
  core::Closure& function = *entry->code[0];
  if (!state.machine.optimiser->is_self_contained(core::Code::of(function)) ||
      state.runtime.heap.wants_collection()) {
    return core::Value::unset();
  }

  const core::platform::DefaultFloatMode float_mode;
  try {
    core::Value* argument = state.machine.argument_slots(rule.slots.size());
    for (const detail::RuleSlot& slot : rule.slots) {
      if (slot.position >= inputs.size() || !is_ready(slot, inputs[slot.position]))
        return core::Value::unset();
      (argument++)->assign(as_it_is(state, inputs[slot.position]));
    }
  } catch (const std::exception&) {
    return core::Value::unset();
  }
  return state.machine.try_call(function);
}

template <class Given>
[[gnu::flatten, gnu::noinline]] Value by_position(const RuleData& rule, std::span<const Given> inputs,
                                                  std::optional<Error>* failure) {
  return evaluate_rule(rule, failure, [&](Slots& slots) {
    if (inputs.size() != rule.positions) refuse_count(rule, inputs.size());
    for (std::size_t slot = 0; slot < slots.count(); ++slot) {
      const std::size_t position = slots.position(slot);
      position < inputs.size() ? slots.set(slot, inputs[position]) : slots.leave_out(slot);
    }
  });
}

[[gnu::flatten, gnu::noinline]] Value by_name(const RuleData& rule, std::span<const Input> inputs,
                                              std::optional<Error>* failure) {
  return evaluate_rule(rule, failure, [&](Slots& slots) {
    for (std::size_t slot = 0; slot < slots.count(); ++slot) {
      const auto last_that = [&](const auto& matches) {
        return std::find_if(inputs.rbegin(), inputs.rend(), matches);
      };
      auto found =
          last_that([&](const Input& input) { return api::is_same_text(input.name, slots.name(slot)); });
      if (found == inputs.rend())
        found = last_that([&](const Input& input) { return slots.folds_to(slot, input.name); });
      found != inputs.rend() ? slots.set(slot, found->value) : slots.leave_out(slot);
    }
  });
}

const core::Table& read_inputs(const Slots& slots, std::string_view text) {
  using core::json::Fractions;
  core::Runtime& runtime = slots.state().runtime;
  const bool is_exact = slots.engine().model() != nullptr && slots.engine().model()->numbers().is_exact();
  const core::json::Document document =
      core::json::read(runtime, text,
                       {.fractions = is_exact ? Fractions::decimal : Fractions::real,
                        .object_class = core::standard::record_class(runtime)});
  if (document.error)
    api::refuse_at_run_time("the inputs are not JSON: " + document.error->text(), core::Cause::parse);
  if (!document.value.is<core::Table>())
    api::refuse_at_run_time("the inputs must be a JSON object", core::Cause::type_mismatch);
  return document.value.as<core::Table>();
}

Value from_json(const RuleData& rule, std::string_view text, std::optional<Error>* failure) {
  return evaluate_rule(rule, failure, [&](Slots& slots) {
    const core::Table& inputs = read_inputs(slots, text);
    for (std::size_t slot = 0; slot < slots.count(); ++slot) {
      const core::Table::Entry* found = inputs.find(slots.state().runtime.intern(slots.name(slot)));
      if (found == nullptr && slots.engine().language().folds_case) {
        for (const core::Table::Entry& entry : inputs.entries()) {
          if (slots.folds_to(slot, entry.key.as<core::String>().view())) found = &entry;
        }
      }
      found != nullptr ? slots.set(slot, found->value) : slots.leave_out(slot);
    }
  });
}

[[gnu::noinline]] void lend_member(Slots& slots, std::size_t slot, const HostTree& map) {
  std::optional<TreeReader::Node> found = map.reader.member(map.node, slots.name(slot));
  if (!found && slots.engine().language().folds_case) {
    for (const std::string& key : map.reader.keys(map.node).value_or(std::vector<std::string>())) {
      if (slots.folds_to(slot, key)) found = map.reader.member(map.node, key);
    }
  }
  found ? slots.set(slot, HostTree{map.reader, *found}) : slots.leave_out(slot);
}

Value from_tree(const RuleData& rule, const HostTree& map, std::optional<Error>* failure) {
  return evaluate_rule(rule, failure, [&](Slots& slots) {
    if (map.reader.kind(map.node) != TreeReader::Kind::map)
      api::refuse_at_run_time("the inputs must be a map", core::Cause::type_mismatch);
    for (std::size_t slot = 0; slot < slots.count(); ++slot) lend_member(slots, slot, map);
  });
}

template <class Evaluate, class Inputs>
Result<Value> without_throwing(const Evaluate& evaluate, const RuleData& rule, const Inputs& inputs) {
  std::optional<Error> error;
  Value value = evaluate(rule, inputs, &error);
  return error ? Result<Value>(*error) : Result<Value>(std::move(value));
}

}  // namespace

[[gnu::flatten]] Value Rule::call(std::initializer_list<Borrowed> inputs, std::optional<Error>* error) const {
  const core::Value answer = try_without_limits(*data_, inputs);
  return answer.has_tag(data_->plain_results) ? plain_result(answer)
                                              : by_position<Borrowed>(*data_, inputs, error);
}

[[gnu::flatten]] Value api::evaluate_tree(const RuleData& rule, const HostTree& map,
                                          const InputCopier& copier, std::optional<Error>& failure) {
  return evaluate_rule(rule, &failure, [&](Slots& slots) {
    for (std::size_t slot = 0; slot < slots.count(); ++slot) {
      const core::Value copy = copier.copy(slots.state(), slot);
      copy.is_unset() ? lend_member(slots, slot, map) : slots.set(slot, copy);
    }
  });
}

Value Rule::apply(std::span<const Value> inputs) const { return by_position(*data_, inputs, nullptr); }
Value Rule::evaluate(std::span<const Input> inputs) const { return by_name(*data_, inputs, nullptr); }
Value Rule::evaluate_json(std::string_view text) const { return from_json(*data_, text, nullptr); }
Value Rule::evaluate_tree(const HostTree& map) const { return from_tree(*data_, map, nullptr); }

Result<Value> Rule::try_apply(std::span<const Value> inputs) const {
  return without_throwing(by_position<Value>, *data_, inputs);
}

Result<Value> Rule::try_evaluate(std::span<const Input> inputs) const {
  return without_throwing(by_name, *data_, inputs);
}

Result<Value> Rule::try_evaluate_json(std::string_view text) const {
  return without_throwing(from_json, *data_, text);
}

Result<Value> Rule::try_evaluate_tree(const HostTree& map) const {
  return without_throwing(from_tree, *data_, map);
}

}  // namespace xeval
