#include "api/marshal.hpp"

#include "api/host_function.hpp"
#include "api/host_language.hpp"
#include "engine/interop/values.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/read.hpp"
#include "engine/plugin/datum.hpp"
#include "engine/standard/values.hpp"
#include "engine/text/utf8.hpp"
#include "grammars/elam/model/spelled.hpp"

namespace xeval::api {
namespace {

using detail::Access;
using detail::EngineState;
using detail::node_as;
namespace number = core::number;

core::Value text_inward(EngineState& state, Value::Kind kind, const detail::TextNode& node) {
  if (node.is_character) return core::Value::character(core::utf8::decode(node.text).code);
  if (kind == Value::Kind::string) return state.strings.make(node.text);
  if (kind == Value::Kind::rational) {
    const std::string_view text = node.text;
    const std::size_t bar = text.find('/');
    const auto part = [&](std::string_view digits) {
      return number::read(state.runtime, digits, {.model = number::Model::rational}).value();
    };
    return number::divide_exact(state.runtime, part(text.substr(0, bar)), part(text.substr(bar + 1)));
  }

  // There is room for every digit, so nothing is rounded.
  const auto model = kind == Value::Kind::integer ? number::Model::integer : number::Model::decimal;
  const auto digits = static_cast<int>(std::min<std::size_t>(node.text.size(), INT32_MAX));
  return number::read(state.runtime, node.text, {.model = model, .digits = digits}).value();
}

core::Value items_inward(const Inward& inward, Value::Kind kind, const std::vector<Value>& items) {
  core::check_stack();
  core::Runtime& runtime = inward.state.runtime;
  runtime.work(items.size());
  if (kind == Value::Kind::list) {
    core::List* list = runtime.list(items.size());
    for (const Value& item : items) list->push(runtime.heap, inward(item));
    return list;
  }
  core::Table* map = inward.state.host_language.make_map();
  for (std::size_t i = 0; i < items.size(); i += 2)
    map->set(runtime.heap, inward(items[i]), inward(items[i + 1]));
  return map;
}

core::Value object_inward(const Inward& inward, const detail::ObjectNode& node) {
  EngineState& state = inward.state;
  if (node.box.is_in(&state) && !inward.makes_const) return *node.box;

  const bool starts_loan = !node.object.owner && !node.loan;
  if (starts_loan && inward.lending == Lending::refused) {
    refuse_usage("an object can be lent only for a call or a run; to keep it, use a std::shared_ptr");
  }
  Box& box = state.host_language.make_box(node.object, starts_loan ? state.loan() : node.loan);
  box.object.is_const |= inward.makes_const;
  if (!node.object.owner) box.whole = node.box.is_in(&state) ? *node.box : inward.whole;

  // A change to a part changes the size of the whole.
  const Box* whole = inward.whole.to<Box>();
  if (!box.size && whole != nullptr && whole->object.owner == box.object.owner) box.size = whole->size;
  return &box;
}

Value::Kind kind_of(core::Runtime& runtime, core::Value object) {
  switch (number::kind_of(object)) {
    case number::Kind::integer: return Value::Kind::integer;
    case number::Kind::decimal: return Value::Kind::decimal;
    case number::Kind::rational: return Value::Kind::rational;
    default: break;
  }
  if (object.is<core::List>()) return Value::Kind::list;
  if (object.is<core::Closure>()) return Value::Kind::function;
  switch (core::interop::container(runtime, object)) {
    case core::interop::Container::positional: return Value::Kind::list;
    case core::interop::Container::keyed: return Value::Kind::map;
    default: return core::interop::is_function(runtime, object) ? Value::Kind::function : Value::Kind::object;
  }
}

}  // namespace

core::Value Inward::other(const Value& value) const {
  if (value.is_nil()) return core::Value::nil();
  if (value.kind() == Value::Kind::boolean) return core::Value::boolean(Access::bits(value) != 0);
  if (const auto* node = node_as<detail::TextNode>(value)) return text_inward(state, value.kind(), *node);
  if (const auto* node = node_as<detail::TimeNode>(value)) {
    return node->is_instant
               ? core::standard::make(state.runtime, core::time::Instant{node->nanos, node->zone})
               : core::standard::make(state.runtime, core::time::Duration{node->nanos});
  }
  if (const auto* node = node_as<detail::ItemsNode>(value))
    return items_inward(*this, value.kind(), node->items);
  if (const auto* node = node_as<detail::ObjectNode>(value)) return object_inward(*this, *node);
  if (const auto* node = node_as<detail::FunctionNode>(value)) {
    return with_overload(state, nullptr, "", node->function, Calling::function);
  }
  const detail::Held& held = node_as<detail::HeldNode>(value)->held;
  if (&held.state() != &state)
    refuse_usage("this value belongs to another engine; convert it with as<T>() first");
  return *held;
}

Value outward_other(EngineState& state, core::Value value) {
  if (value.is_character()) {
    return Access::make(Value::Kind::string, 0,
                        std::make_shared<detail::TextNode>(core::utf8::encode(value.as_character()), true));
  }
  if (!value.is_object()) return {};
  if (const auto* string = value.to<core::String>()) {
    state.runtime.work(string->byte_size());
    return string->view();
  }
  if (const core::Value plain = core::plugin::Datum::unwrapped(state.runtime, value); !plain.identical(value))
    return outward(state, plain);
  if (auto* cell = value.to<core::elam::Spelled>())  // Of a table that the host has set.
    return outward(state, cell->is_date ? cell->text : cell->meaning());
  if (const auto* box = value.to<Box>()) {
    return Access::make(Value::Kind::object, 0,
                        std::make_shared<detail::ObjectNode>(box->object, box->loan, &state, value));
  }
  return Access::make(kind_of(state.runtime, value), 0, std::make_shared<detail::HeldNode>(state, value));
}

core::Value to_core(core::Runtime& runtime, const Value& value) {
  return Inward{EngineState::of(runtime)}(value);
}

Value to_public(core::Runtime& runtime, core::Value value) {
  return outward(EngineState::of(runtime), value);
}

}  // namespace xeval::api
