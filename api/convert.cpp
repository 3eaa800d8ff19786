// Making Values of C++ data, and reading them back: the compiled half of xeval/detail/convert.hpp.

#include <fmt/core.h>

#include <charconv>
#include <cmath>

#include "api/exact.hpp"
#include "api/host_language.hpp"
#include "api/marshal.hpp"
#include "engine/interop/values.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/number/parse_double.hpp"
#include "engine/library/number/read.hpp"
#include "engine/library/number/write.hpp"
#include "engine/platform/float_mode.hpp"
#include "engine/text/phrases.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::detail {
namespace {

using Kind = Value::Kind;
namespace number = core::number;

template <class T, class... Arguments>
Value make(Kind kind, Arguments&&... arguments) {
  return Access::make(kind, 0, std::make_shared<T>(std::forward<Arguments>(arguments)...));
}

bool is_exact(const Value& value) {
  return value.kind() == Kind::integer || value.kind() == Kind::decimal || value.kind() == Kind::rational;
}

double double_in(const Value& value) { return std::bit_cast<double>(Access::bits(value)); }
std::int64_t word_in(const Value& value) { return static_cast<std::int64_t>(Access::bits(value)); }

template <class Number>
std::optional<Number> parse(const std::optional<std::string>& text) {
  if (!text) return {};
  Number number{};
  const char* end = text->data() + text->size();
  const auto [stop, error] = std::from_chars(text->data(), end, number);
  return error == std::errc() && stop == end ? std::optional(number) : std::nullopt;
}

std::string checked_number(std::string text, number::Model model, std::string_view wanted) {
  if (text.empty() || number::measure(text, {.model = model}) != text.size()) {
    api::refuse_usage(fmt::format("{} is not {}", api::describe(make_string(text)), wanted));
  }
  return text.starts_with('+') ? text.substr(1) : std::move(text);
}

/// Has `read` look at an exact number in its engine. Without one, there is only the host's text to go by, and
/// a small engine is made to read that.
template <class Read>
auto with_exact(const Value& value, const Read& read) {
  std::optional<Engine> scratch;
  const auto* node = node_as<HeldNode>(value);
  EngineState& state = node != nullptr ? node->held.state() : state_of(scratch.emplace());
  return state.inspect([&] { return read(state.runtime, api::Inward{state}(value)); });
}

bool is_too_wide(const Value& value) {
  return with_exact(value, [](core::Runtime& runtime, core::Value exact) {
    return std::abs(number::to_double(runtime, exact)) > 0x1p64;
  });
}

/// Everything that a foreign container gives, one item after another.
core::Handle drain(EngineState& state, core::Value container) {
  core::Runtime& runtime = state.runtime;
  const core::Handle cursor = state.vm.send(state.host_language, core::protocol::iterate, container);
  const core::Handle end(runtime.heap, runtime.cell());
  core::Handle items(runtime.heap, runtime.list());
  while (true) {
    const core::Handle item = state.vm.send(state.host_language, core::protocol::next, *cursor, {*end});
    if (item->identical(*end)) return items;
    items->as<core::List>().push(runtime.heap, *item);
  }
}

std::vector<Value> copy_out(const HeldNode& node, core::Values items) {
  EngineState& state = node.held.state();
  if (!node.is_item) node.copied = std::make_shared<std::size_t>();
  const bool counts = !node.is_item || !std::exchange(node.was_copied, true);
  state.runtime.work(items.size());

  std::vector<Value> values;
  values.reserve(items.size());
  for (const core::Value item : items) {
    if (counts) {
      *node.copied +=
          sizeof(core::Value) + (item.is<core::String>() ? item.as<core::String>().byte_size() : 0);
      if (*node.copied > state.runtime.budget.limits().memory) state.runtime.heap.require(*node.copied);
    }
    if (const auto* inner = node_as<HeldNode>(values.emplace_back(api::outward(state, item)))) {
      inner->is_item = true;
      inner->copied = node.copied;
    }
  }
  return values;
}

/// A few words that do not grow with the value.
std::string shortened(std::string_view text) {
  constexpr std::size_t most = 40;
  const std::string start = core::utf8::repair(text.substr(0, 4 * most));
  const std::size_t cut = core::utf8::skip(start, most);
  return cut < text.size() ? start.substr(0, cut) + "..." : start;
}

const EngineState* state_in(const Value& value) {
  const auto* node = node_as<ObjectNode>(value);
  return node != nullptr && !node->box.is_in(nullptr) ? &node->box.state() : nullptr;
}

}  // namespace

Value make_unsigned(std::uint64_t number) {
  return number <= INT64_MAX ? Access::make(Kind::integer, number)
                             : make<TextNode>(Kind::integer, std::to_string(number));
}

Value make_big_int(std::string digits) {
  digits = checked_number(std::move(digits), number::Model::integer, "an integer");
  if (const auto word = parse<std::int64_t>(digits)) return *word;
  return make<TextNode>(Kind::integer, std::move(digits));
}

Value make_decimal(std::string text) {
  return make<TextNode>(Kind::decimal,
                        checked_number(std::move(text), number::Model::decimal, "a decimal number"));
}

Value make_string(std::string text) { return make<TextNode>(Kind::string, std::move(text)); }
Value make_list(std::vector<Value> items) { return make<ItemsNode>(Kind::list, std::move(items)); }
Value make_map(std::vector<Value> keys_and_values) {
  return make<ItemsNode>(Kind::map, std::move(keys_and_values));
}
Value make_function(Function function) { return make<FunctionNode>(Kind::function, std::move(function)); }
Value make_object(HostObject object) { return make<ObjectNode>(Kind::object, std::move(object)); }

Value make_part(const Value& whole, HostObject part) {
  const ObjectNode& node = *node_as<ObjectNode>(whole);
  part.owner = node.object.owner;
  part.size = 0;
  part.is_const |= node.object.is_const;
  return make<ObjectNode>(Kind::object, std::move(part), node.loan);
}

std::optional<bool> boolean_of(const Value& value) {
  if (value.kind() == Kind::boolean) return Access::bits(value) != 0;
  const std::optional<std::int64_t> word = signed_of(value);
  if (word != 0 && word != 1) return {};
  return word == 1;
}

std::optional<std::int64_t> signed_of(const Value& value) {
  if (Access::is_word(value) || value.kind() == Kind::boolean) return word_in(value);
  if (value.kind() == Kind::real) {
    const double real = double_in(value);
    if (real != std::trunc(real) || !(real >= -0x1p63 && real < 0x1p63)) return {};
    return static_cast<std::int64_t>(real);
  }
  return is_exact(value) ? with_exact(value, number::to_int64) : std::nullopt;
}

std::optional<std::uint64_t> unsigned_of(const Value& value) {
  if (const std::optional<std::int64_t> word = signed_of(value)) {
    return *word >= 0 ? std::optional<std::uint64_t>(*word) : std::nullopt;
  }
  if (is_exact(value) && is_too_wide(value)) return {};
  return parse<std::uint64_t>(digits_of(value));
}

std::optional<double> real_of(const Value& value) {
  if (value.kind() == Kind::real) return double_in(value);
  if (Access::is_word(value) || value.kind() == Kind::boolean) return static_cast<double>(word_in(value));
  if (!is_exact(value)) return {};

  // The host's own digits need no engine, unless they are beyond the range of a double.
  const core::platform::DefaultFloatMode float_mode;
  const auto* written = node_as<TextNode>(value);
  if (const auto plain = written != nullptr ? number::parse_double(written->text) : std::nullopt)
    return *plain + 0.0;
  const double nearest = with_exact(value, number::to_double);
  return std::isfinite(nearest) ? std::optional(nearest) : std::nullopt;
}

std::optional<std::string> digits_of(const Value& value) {
  if (Access::is_word(value)) return std::to_string(word_in(value));
  if (value.kind() == Kind::real) {
    const double real = double_in(value);
    if (!std::isfinite(real) || real != std::trunc(real)) return {};
    return fmt::format("{:.0f}", real + 0.0);  // The sum has no negative zero.
  }
  if (!is_exact(value)) return {};
  return with_exact(value, [](core::Runtime& runtime, core::Value exact) -> std::optional<std::string> {
    if (!number::is_whole(exact)) return {};
    return number::integer_text(runtime, number::to_integer(runtime, exact));
  });
}

std::optional<std::string> decimal_of(const Value& value) {
  if (value.kind() == Kind::integer) return digits_of(value);
  if (value.kind() == Kind::real) {
    if (!std::isfinite(double_in(value))) return {};
    return number::double_text(double_in(value) + 0.0, {.lowest_plain = -400, .highest_plain = 400});
  }
  if (!is_exact(value)) return {};
  return with_exact(value, [](core::Runtime& runtime, core::Value exact) -> std::optional<std::string> {
    if (exact.is<number::Decimal>()) return number::text(runtime, exact);
    if (exact.is<number::Rational>() && exact.as<number::Rational>().is_recurring_decimal) {
      return number::text(runtime, number::to_decimal(runtime, exact));
    }
    const core::Value decimal = number::to_decimal(runtime, exact, number::Decimal::largest_power);
    if (!number::equal(runtime, decimal, exact)) return {};
    return number::text(runtime, decimal);
  });
}

const std::string* string_of(const Value& value) {
  return value.kind() == Kind::string ? &node_as<TextNode>(value)->text : nullptr;
}

std::optional<std::vector<Value>> items_of(const Value& value) {
  if (const auto* node = node_as<ItemsNode>(value); node != nullptr && value.kind() == Kind::list)
    return node->items;
  const auto* node = node_as<HeldNode>(value);
  if (node == nullptr || (value.kind() != Kind::list && value.kind() != Kind::object)) return {};

  EngineState& state = node->held.state();
  if (const auto* list = (*node->held).to<core::List>())
    return state.inspect([&] { return copy_out(*node, list->items()); });
  return state.enter([&]() -> std::optional<std::vector<Value>> {
    if (node->drained) return copy_out(*node, (**node->drained).as<core::List>().items());
    core::Class& klass = *state.runtime.class_of(*node->held);
    if (state.host_language.ask_home(klass, core::protocol::iterate, 0) == nullptr) return {};
    const core::Handle items = drain(state, *node->held);
    if (value.kind() == Kind::object) node->drained.emplace(&state, *items);
    return copy_out(*node, items->as<core::List>().items());
  });
}

std::optional<std::vector<Value>> keys_and_values_of(const Value& value) {
  if (const auto* node = node_as<ItemsNode>(value); node != nullptr && value.kind() == Kind::map)
    return node->items;
  const auto* node = node_as<HeldNode>(value);
  if (node == nullptr || (value.kind() != Kind::map && value.kind() != Kind::list)) return {};

  EngineState& state = node->held.state();
  return state.enter([&]() -> std::optional<std::vector<Value>> {
    core::CountedVector<core::Value> flat(state.runtime.heap);
    if (value.kind() == Kind::map) {
      const core::Handle pairs = drain(state, *node->held);
      for (const core::Value pair : pairs->as<core::List>()) {
        if (!pair.is<core::List>() || pair.as<core::List>().size() != 2) return {};
        flat.insert(flat.end(), pair.as<core::List>().begin(), pair.as<core::List>().end());
      }
      return copy_out(*node, flat);
    }
    // A sequence in which every item has a name will do too.
    const auto* table = (*node->held).to<core::Table>();
    if (table == nullptr) return {};
    for (const core::Table::Entry& entry : table->entries()) {
      if (entry.key.is_unset()) return {};
      flat.insert(flat.end(), {entry.key, entry.value});
    }
    return copy_out(*node, flat);
  });
}

const HostObject* object_of(const Value& value, const std::type_info& type) {
  const auto* node = node_as<ObjectNode>(value);
  return node != nullptr && *node->object.type == type && !node->is_returned() ? &node->object : nullptr;
}

void refuse(const Value& value, std::string_view expected) {
  api::refuse_at_run_time(fmt::format("expected {}, found {}", expected, api::describe(value)),
                          core::Cause::type_mismatch);
}

void refuse_integer(const Value& value, std::int64_t least, std::uint64_t most) {
  const bool is_whole = value.kind() == Kind::integer || digits_of(value);
  refuse(value, is_whole ? fmt::format("an integer from {} to {}", least, most) : "an integer");
}

void refuse_length(const Value& value, std::size_t length) {
  refuse(value, "a list of " + core::counted(length, "item"));
}

void refuse_object(const Value& value, const std::type_info& type) {
  const std::string name = api::name_of(type, state_in(value));
  const auto* node = node_as<ObjectNode>(value);
  if (node == nullptr || *node->object.type != type) refuse(value, name);
  const char* why = node->is_returned() ? "was lent for a call that has ended" : "is read-only";
  api::refuse_at_run_time(fmt::format("this {} {}", name, why), core::Cause::operation);
}

}  // namespace xeval::detail

xeval::Value xeval::api::make_fraction(std::string numerator, std::string denominator) {
  using namespace detail;
  numerator = checked_number(std::move(numerator), number::Model::integer, "an integer");
  denominator = checked_number(std::move(denominator), number::Model::integer, "an integer");
  if (denominator.starts_with('-') || denominator.find_first_not_of('0') == std::string::npos)
    refuse_usage("a denominator must be above zero");
  return make<TextNode>(Kind::rational, numerator + '/' + denominator);
}

std::string xeval::api::exact_text(const Value& number) {
  using namespace detail;
  if (node_as<HeldNode>(number) == nullptr) return number.to_string();
  return with_exact(number, [](core::Runtime& runtime, core::Value exact) {
    const auto* fraction = exact.to<core::number::Rational>();
    if (fraction == nullptr) return core::number::text(runtime, exact);
    return core::number::integer_text(runtime, fraction->numerator) + '/' +
           core::number::integer_text(runtime, fraction->denominator);
  });
}

std::string xeval::api::describe(const Value& value) {
  using namespace detail;
  if (const auto* node = node_as<ObjectNode>(value)) return name_of(*node->object.type, state_in(value));
  if (const auto* node = node_as<TextNode>(value)) {
    return value.kind() == Kind::string ? fmt::format("the string '{}'", shortened(node->text))
                                        : shortened(node->text);
  }
  if (value.kind() == Kind::list) return "a list";
  if (value.kind() == Kind::map) return "a keyed container";
  if (value.kind() == Kind::function) return "a function";
  const auto* node = node_as<HeldNode>(value);
  if (node == nullptr) return value.to_string();
  core::Runtime& runtime = node->held.state().runtime;
  return node->held.state().inspect([&] {
    return is_exact(value) ? shortened(core::describe(runtime, *node->held))
                           : core::interop::type_name(runtime, *node->held);
  });
}
