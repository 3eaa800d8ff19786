#include "api/rule/outcome.hpp"

#include <fmt/core.h>

#include "api/host_language.hpp"
#include "api/marshal.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/number/write.hpp"
#include "engine/standard/values.hpp"
#include "grammars/elam/library/arrays.hpp"
#include "grammars/elam/model/values.hpp"

namespace xeval::api {
namespace {

using detail::Access;
using detail::node_as;

Value detached_number(RuleEngine& engine, core::Value number) {
  core::Runtime& runtime = engine.state().runtime;
  if (engine.model() != nullptr) number = engine.model()->to_outside(number);
  if (!number.is_object()) return outward(engine.state(), number);
  if (core::number::kind_of(number) == core::number::Kind::integer)
    return detail::make_big_int(core::number::integer_text(runtime, number));
  if (number.is<core::number::Rational>()) number = core::number::to_decimal(runtime, number);
  return detail::make_decimal(core::number::text(runtime, number));
}

Value detached_object(const Value& value, core::Value object) {
  if (const auto* instant = object.to<core::standard::Instant>())
    return Access::make(Value::Kind::object, 0,
                        std::make_shared<detail::TimeNode>(instant->value.nanos, true, instant->value.zone));
  if (const auto* length = object.to<core::standard::Duration>())
    return Access::make(Value::Kind::object, 0,
                        std::make_shared<detail::TimeNode>(length->value.nanos, false));
  if (object.is<core::elam::ErrorValue>())
    refuse_at_run_time("an item of the rule's result is the error " + value.to_string(),
                       core::Cause::operation);
  return value.to_string();
}

/// A result may hold one list many times over, and each is copied. So `bytes` adds up what the copies take.
Value detached(RuleEngine& engine, Value value, std::size_t& bytes) {
  if (const auto* node = node_as<detail::ObjectNode>(value))
    return Access::make(Value::Kind::object, 0,
                        std::make_shared<detail::ObjectNode>(node->object, node->loan));
  const auto* node = node_as<detail::HeldNode>(value);
  if (node == nullptr) return value;

  core::check_stack();
  const Value::Kind kind = value.kind();
  if (kind == Value::Kind::function)
    refuse_at_run_time("a rule cannot give a function", core::Cause::type_mismatch);
  if (core::number::is_real(*node->held)) return detached_number(engine, *node->held);
  auto items = kind == Value::Kind::list  ? detail::items_of(value)
               : kind == Value::Kind::map ? detail::keys_and_values_of(value)
                                          : std::nullopt;
  if (!items) return detached_object(value, *node->held);

  constexpr std::size_t allocations = 64;
  bytes += sizeof(detail::ItemsNode) + allocations + items->size() * sizeof(Value);
  if (core::Runtime& runtime = engine.state().runtime; bytes > runtime.budget.limits().memory)
    runtime.heap.require(bytes);
  for (Value& item : *items) item = detached(engine, std::move(item), bytes);
  return kind == Value::Kind::list ? detail::make_list(std::move(*items))
                                   : detail::make_map(std::move(*items));
}

std::optional<Value> as_kind(const RuleEngine& engine, const Value& value, Value::Kind wanted) {
  using Kind = Value::Kind;
  if (value.kind() == wanted) return value;
  const bool booleans_are_numbers =
      engine.model() != nullptr && engine.model()->values().booleans_are_numbers;
  if (value.kind() == Kind::boolean) {
    return booleans_are_numbers ? as_kind(engine, Value(value.as<bool>() ? 1 : 0), wanted) : std::nullopt;
  }
  if (wanted == Kind::boolean && booleans_are_numbers && value.is<bool>()) return value.as<bool>();
  if (wanted == Kind::integer && value.is<BigInt>()) return value.as<BigInt>();
  if (wanted == Kind::real && value.is<double>()) return value.as<double>();
  if (wanted == Kind::decimal && value.is<Decimal>()) return value.as<Decimal>();
  return {};
}

}  // namespace

Value result_of(RuleEngine& engine, const detail::RuleData& rule, core::Value answer) {
  std::size_t bytes = 0;
  Value value = detached(engine, outward(engine.state(), answer), bytes);
  if (!rule.result) return value;
  if (std::optional<Value> converted = as_kind(engine, value, *rule.result)) return std::move(*converted);
  const std::string message =
      fmt::format("the rule must give {}, but gave {}", name_of(data_kind_of(rule.result)),
                  value.is_nil() ? "null" : describe(value));
  throw to_error({.severity = core::Severity::runtime,
                  .message = message,
                  .place = core::Source(rule.name, rule.text).place({}),
                  .cause = core::Cause::type_mismatch});
}

// A rule is one expression, so its place says all that a stack would.
Error error_of(RuleEngine& engine, core::Fault& fault) {
  core::Diagnostic diagnostic{.severity = core::Severity::runtime,
                              .message = engine.state().vm.message(fault),
                              .cause = fault.kind->cause};
  if (!fault.calls().empty()) {
    const core::Fault::Call& call = fault.calls().front();
    diagnostic.place = call.routine->source->place(call.position);
  }
  return Access::make_error(std::make_shared<detail::ErrorData>(Error::Kind::runtime, std::move(diagnostic)));
}

}  // namespace xeval::api
