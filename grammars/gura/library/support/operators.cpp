// The methods behind the operators, for whatever the interpreter does not do by itself. Each tries, in
// this order: mapping, a rule that the program has assigned, and the built-in meaning.
//
// A binary operator's method is a leaf, which machine code can call. It leaves to `operate` whatever may need
// a script.

#include <fmt/core.h>

#include "engine/library/lists.hpp"
#include "engine/library/natives.hpp"
#include "engine/library/strings.hpp"
#include "engine/vm/primitives.hpp"
#include "grammars/gura/library/support/arithmetic.hpp"
#include "grammars/gura/library/support/comparison.hpp"
#include "grammars/gura/library/support/dicts.hpp"
#include "grammars/gura/library/support/mapping.hpp"
#include "grammars/gura/library/support/text.hpp"
#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/lowering/entry.hpp"
#include "grammars/gura/model/dates.hpp"
#include "grammars/gura/syntax/reader.hpp"

namespace xeval::core::gura {
namespace {

/// The operands of one side of a mapping. One that is no list gives the same each time.
struct Side {
  explicit Side(const Value& side)
      : next(side.is<List>() ? side.as<List>().begin() : &side), step(side.is<List>() ? 1 : 0) {}

  const Value* next;
  std::size_t step;
};

/// Fills an empty list that has the room, for as long as the primitive applies.
template <Primitive Operation>
void map_primitive(Side left, Side right, std::size_t size, List& results) {
  Value* items = results.begin();
  std::uint32_t done = 0;
  for (; done < size && primitives::arithmetic<Operation>(*left.next, *right.next, items[done]); ++done) {
    left.next += left.step;
    right.next += right.step;
  }
  results.count = done;
}

/// Maps over lists without leaving C++. Null if some pair of elements needs more than a built-in rule.
List* map_lists(Gura& gura, Op op, Value left, Value right) {
  if (left.is<Iterator>() || right.is<Iterator>() || has_rules(gura, op)) return nullptr;
  const auto size_of = [](Value side) { return side.is<List>() ? side.as<List>().size() : SIZE_MAX; };

  const std::size_t size = std::min(size_of(left), size_of(right));
  List* results = gura.runtime().list(size);

  const Side first(left);
  const Side second(right);
  gura.runtime().work(size);
  if (op == Op::add) map_primitive<Primitive::add>(first, second, size, *results);
  if (op == Op::subtract) map_primitive<Primitive::subtract>(first, second, size, *results);
  if (op == Op::multiply) map_primitive<Primitive::multiply>(first, second, size, *results);
  for (std::size_t index = results->size(); index < size; ++index) {
    gura.runtime().work(1);
    const Value one = first.next[index * first.step];
    const Value result = right.is_unset() ? calculate(gura, op, one)
                                          : calculate(gura, op, one, second.next[index * second.step]);
    if (result.is_unset()) return nullptr;
    results->push(gura.runtime().heap, result);
  }
  return results;
}

/// A function that maps the operator over the sides that are iterable, in a generator of its own.
Closure& lazy_mapper(Gura& gura, Op op, bool maps_left, bool maps_right) {
  const Value key = Value::integer(static_cast<int>(op) * 4 + (maps_left ? 2 : 0) + (maps_right ? 1 : 0));
  if (const Table::Entry* known = gura.mappers->find(key)) return known->value.as<Closure>();
  const std::string_view one_side = maps_left ? "x in left" : "y in right";
  const std::string text = fmt::format(
      R"(map(left, right, isInfinite) = {{
        mapped = for ({0}):iter {{
          if (__is_iterable({1}) || __is_iterable({2})) {{
            __operate_once({1}, {3}, {2})
          }} else {{
            __as_program({1} {4} {2})
          }}
        }}
        mapped.__upstream = nil
        __as_mapping(__set_infinite(mapped, isInfinite))
      }})",
      maps_left && maps_right ? "x in left, y in right" : one_side, maps_left ? "x" : "left",
      maps_right ? "y" : "right", static_cast<int>(op), row_of(op).spelling);
  Closure* mapper = compile_library(gura, read_program(gura, Source::library(text))->children()[0], false);
  gura.mappers->append(gura.runtime().heap, key, mapper);
  return *mapper;
}

/// The running native is entered again for each position, with these slots. The right operand is their last.
Result map_operator(Leaf& leaf, Op op, Value left, Values slots) {
  Gura& gura = gura_of(leaf);
  const Value right = slots.empty() ? Value::unset() : slots.back();
  if (List* results = op == Op::in ? nullptr : map_lists(gura, op, left, right)) return results;

  const auto is_endless_or_scalar = [](Value side) {
    return side.is<Iterator>() ? side.as<Iterator>().is_infinite() : !side.is<List>();
  };
  const auto is_foreign = [&](Value side) { return type_of(gura, side) == Type::foreign; };
  const bool is_lazy = left.is<Iterator>() || right.is<Iterator>();
  if (is_lazy && op > Op::in && op <= Op::power && !is_foreign(left) && !is_foreign(right)) {
    Closure& mapper = lazy_mapper(gura, op, is_iterable(left), is_iterable(right));
    const Value is_infinite = Value::boolean(is_endless_or_scalar(left) && is_endless_or_scalar(right));
    return leaf.enter(mapper, &mapper, &mapper, std::array{left, right, is_infinite});
  }

  Call& call = *make_call(gura, leaf.function(), *gura.plain_site, left, *leaf.runtime().list(slots));
  call.map(gura, Call::receiver_slot);
  if (!slots.empty() && op != Op::in) call.map(gura, std::ssize(slots) - 1);
  return run_mapping(leaf, call, {call.has_iterator ? Collect::plain : Collect::list});
}

bool is_one_position(const Leaf& leaf) { return leaf.target().is<CallSite>(); }

const Declaration* unbound_declaration(const Gura& gura, Value callee) {
  return callee.is<Closure>() ? declaration_of(unbound(gura, callee.as<Closure>())) : nullptr;
}

/// Whether `f * xs` and `f % xs` pass a list as it is.
bool takes_one(const Gura& gura, Value callee) {
  const Declaration* declaration = unbound_declaration(gura, callee);
  return declaration != nullptr && declaration->formals.size() == 1 && !declaration->formals[0].is_rest();
}

Result apply(Leaf& leaf, Value callee, Value arguments) {
  const bool spreads = arguments.is<List>() && !takes_one(gura_of(leaf), callee);
  return forward_call(leaf, callee, callee, spreads ? arguments.as<List>().items() : Values(&arguments, 1));
}

/// A list without lists in it holds the arguments of one call.
Result apply_to_each(Leaf& leaf, Value callee, Value items) {
  const auto* list = items.to<List>();
  const auto is_list = [](Value item) { return item.is<List>(); };
  const bool is_flat = list != nullptr && !list->empty() && std::ranges::none_of(*list, is_list);
  if (!is_iterable(items) || (is_flat && !takes_one(gura_of(leaf), callee))) {
    return apply(leaf, callee, items);
  }
  const Declaration* declaration = unbound_declaration(gura_of(leaf), callee);
  const bool is_void = declaration != nullptr && declaration->result.collect == Collect::nothing;
  if (is_void) return run_helper(leaf, "__apply_for_effect", {callee, items});
  return run_helper(leaf, list != nullptr ? "__apply_to_list" : "__apply_lazily", {callee, items});
}

Result format_with(Caller& caller, Value pattern, Value values) {
  const Values given = values.is<List>() ? values.as<List>().items() : Values(&values, 1);
  if (values.is<List>() && std::ranges::any_of(given, is_iterable)) {
    return run_helper(caller, "__format_each", {pattern, values});
  }
  const Handle copy(caller.heap(), lists::copy(caller, given));
  return format(caller, Text::from(pattern), copy->as<List>().items());
}

Result search(Caller& caller, Value wanted, Value among) {
  if (among.is<Iterator>()) return caller.forward("contains", among, {wanted});
  ValueComparer comparer(caller);
  const auto* list = among.to<List>();
  if (list == nullptr) return comparer.unless_failed(Value::boolean(comparer.equal(wanted, among)));
  // A rule for `<=>` may change the list, so its size is read again each time.
  for (std::size_t index = 0; index < list->size(); ++index) {  // NOLINT(modernize-loop-convert)
    if (comparer.matches(wanted, (*list)[index])) return Value::boolean(true);
    if (comparer.has_failed()) return comparer.failure();
  }
  return Value::boolean(false);
}

Result compare(Caller& caller, Op op, Value left, Value right) {
  Gura& gura = gura_of(caller);
  CoreLanguage& site = caller.site_language();
  const bool crosses_languages = type_of(gura, right) == Type::foreign || &site != &gura;
  if (crosses_languages && !plain_order(caller, left, right) &&
      find_overload(gura, Op::compare, left, right).is_nil()) {
    if (op == Op::equal || op == Op::not_equal) {
      return Value::boolean(left.identical(right) == (op == Op::equal));
    }

    // What an order without a rule comes to is the site's to say.
    if (&site != &gura) {
      return caller.forward({.selector = caller.runtime().selector(row_of(op).message, 1),
                             .target = left,
                             .arguments = Values(&right, 1),
                             .start = caller.runtime().classes.object,
                             .language = &site});
    }
  }
  const Value rule = find_overload(gura, Op::compare, left, right);
  if (!rule.is_nil() && op != Op::compare) note_rule(gura, op, left, right, rule, true);
  if (rule.is_nil() && !(left.is<List>() && right.is<List>()) && !plain_order(caller, left, right)) {
    return failure(caller, ErrorType::type, unordered_message(gura, left, right));
  }
  ValueComparer comparer(caller);
  const int order = comparer.compare(left, right);
  if (comparer.has_failed()) return comparer.failure();
  return op == Op::compare ? Value::integer(std::clamp(order, -1, 1)) : Value::boolean(holds(op, order));
}

Value join_with_text(Caller& caller, Value left, Value right) {
  const bool is_text_first = Text::accepts(left);
  const Text other(*quoted_text(caller, is_text_first ? right : left));
  return is_text_first ? strings::concatenate(caller, Text::from(left), other)
                       : strings::concatenate(caller, other, Text::from(right));
}

/// A foreign element of a mapping has not been asked yet. If it has no answer, the send comes back here.
bool is_unasked(Leaf& leaf, Value operand) {
  return is_one_position(leaf) && type_of(gura_of(leaf), operand) == Type::foreign;
}

Result on_scalars(Caller& caller, Op op, Value left, Value right) {
  Gura& gura = gura_of(caller);
  if (is_unasked(caller, left)) return caller.forward(row_of(op).message, left, {right});
  if (const Value rule = find_overload(gura, op, left, right); !rule.is_nil()) {
    note_rule(gura, op, left, right, rule);
    return caller.forward(protocol::call, rule, {left, right});
  }
  const bool is_ordering = is_comparison(op) || op == Op::compare;
  if (!is_ordering || !has_rules(gura, op)) {
    if (const Value result = calculate(gura, op, left, right); !result.is_unset()) return result;
  }
  if (is_ordering) return compare(caller, op, left, right);
  if (op == Op::in) return search(caller, left, right);
  if (const auto result = calculate_with_times(gura, op, left, right);
      result.failure || !result.value.is_unset())
    return result_of(caller, result);
  if (const auto reason = why_undefined(gura, op, left, right)) return result_of(caller, *reason);
  if (op == Op::add && (Text::accepts(left) || Text::accepts(right))) {
    return join_with_text(caller, left, right);
  }
  if (op == Op::remainder && Text::accepts(left)) return format_with(caller, left, right);
  if (op == Op::shift_left && left.is<StreamObject>()) return run_helper(caller, "__send_to", {left, right});
  return failure(caller, ErrorType::type, "can't evaluate ({} {} {})", type_name(gura, left),
                 row_of(op).spelling, type_name(gura, right));
}

/// A native's frame stays while its helper runs, and would keep all that a stream in that slot gives.
Result releasing_stream(Leaf& leaf, std::size_t slot, Result answer) {
  if (!answer.is_value() && leaf.slot(slot).is<Iterator>()) leaf.slot(slot) = Value::nil();
  return answer;
}

Result operate(Caller& caller, Value left, std::int64_t number, Value right) {
  Gura& gura = gura_of(caller);
  const auto op = static_cast<Op>(number);
  constexpr std::size_t right_slot = Leaf::first_argument_slot + 1;
  if ((op == Op::multiply || op == Op::remainder) && left.is_object() && is_callable(gura, left)) {
    if (op == Op::remainder) return apply(caller, left, right);
    return releasing_stream(caller, right_slot, apply_to_each(caller, left, right));
  }
  const bool maps_right = op != Op::in && op != Op::and_then && op != Op::or_else &&
                          !left.is<StreamObject>() && !(op == Op::remainder && Text::accepts(left));
  if ((is_iterable(left) || (maps_right && is_iterable(right))) && !is_one_position(caller)) {
    return map_operator(caller, op, left, std::array{Value::integer(number), right});
  }
  return releasing_stream(caller, right_slot, on_scalars(caller, op, left, right));
}

Result on_operand(Leaf& leaf, Op op, Value operand) {
  Gura& gura = gura_of(leaf);
  if (is_iterable(operand) && !is_one_position(leaf)) return map_operator(leaf, op, operand, {});
  if (is_unasked(leaf, operand)) return leaf.forward(row_of(op).message, operand);
  if (const Value rule = find_overload(gura, op, operand); !rule.is_nil()) {
    note_rule(gura, op, operand, Value::unset(), rule);
    return leaf.forward(protocol::call, rule, {operand});
  }
  if (const Value result = calculate(gura, op, operand); !result.is_unset()) return result;
  if (const auto* delta = operand.to<TimeDelta>(); delta != nullptr && (op == Op::plus || op == Op::minus))
    return result_of(leaf, make_timedelta(gura, op == Op::plus ? delta->nanos : -delta->nanos));
  if (op == Op::invert && operand.is_double()) return leaf.fail(errors::not_finite, operand);
  const std::string type = type_name(gura, operand);
  const std::string_view sign = row_of(op).spelling;
  return failure(leaf, ErrorType::type,
                 op == Op::endless ? fmt::format("can't evaluate ({}{})", type, sign)
                                   : fmt::format("can't evaluate ({}{})", sign, type));
}

Result enter_operate(Leaf& leaf, Value target, Value left, Op op, Value right) {
  return leaf.enter(gura_of(leaf).helper("__operate"), target, left,
                    std::array{Value::integer(static_cast<int>(op)), right});
}

/// One position of a mapping.
Result operate_once(Leaf& leaf, Value left, std::int64_t op, Value right) {
  return enter_operate(leaf, gura_of(leaf).plain_site, left, static_cast<Op>(op), right);
}

/// `wanted in list`, unless that takes a rule or ends in an error.
std::optional<bool> search_plainly(Runtime& runtime, Value wanted, const List& list) {
  const auto* text = wanted.to<String>();
  for (const Value item : list) {
    runtime.work(1);
    if (wanted.is_int() && item.is_int()) {
      if (wanted.as_int() == item.as_int()) return true;
    } else if (text != nullptr && item.is<String>()) {
      if (strings::equal(runtime, text->view(), item.as<String>().view())) return true;
    } else if (const std::optional<int> order = plain_order(runtime, wanted, item); order.value_or(0) == 0) {
      return order ? std::optional(true) : std::nullopt;
    }
  }
  return false;
}

Result answer_operator(Leaf& leaf, Op op, Value left, Value right) {
  Gura& gura = gura_of(leaf);
  if (op == Op::pair) {
    return is_key(gura, left) ? list_of(leaf, {uniform_key(gura, left), right}) : refuse_key(leaf);
  }
  const auto is_primitive = [](Value side) { return !side.is_object() || side.is<String>(); };
  const bool are_primitive = is_primitive(left) && is_primitive(right);
  const bool has_no_rule = (are_primitive && gura.has_plain_operators) || !has_rules(gura, op);
  if (has_no_rule && (are_primitive || (!is_iterable(left) && !is_iterable(right)))) {
    const bool divides = (op == Op::divide || op == Op::remainder) && (left.is_int() || left.is_double());
    if (divides && (right.is_int() || right.is_double()) && number::is_zero(right)) {
      return leaf.fail(errors::division_by_zero);
    }
    if (const Value result = calculate(gura, op, left, right); !result.is_unset()) return result;
  } else if (has_no_rule && op == Op::in && right.is<List>() && !is_iterable(left) &&
             !has_rules(gura, Op::compare)) {
    if (const std::optional<bool> found = search_plainly(leaf, left, right.as<List>()))
      return Value::boolean(*found);
  } else if (op > Op::in && left.is<List>()) {
    if (List* results = map_lists(gura, op, left, right)) return results;
  }
  return releasing_stream(leaf, Leaf::first_argument_slot, enter_operate(leaf, left, left, op, right));
}

template <Op Applied>
Result binary(Leaf& leaf, Value left, Value right) {
  return answer_operator(leaf, Applied, left, right);
}

template <Op Applied>
Result unary(Leaf& leaf, Value operand) {
  return on_operand(leaf, Applied, operand);
}

/// Loops count with this, whatever a program has made of arithmetic on numbers.
template <Op Applied>
Result builtin(Leaf& leaf, Value left, Value right) {
  Gura& gura = gura_of(leaf);
  if (type_of(gura, left) == Type::number && type_of(gura, right) == Type::number) {
    return calculate(gura, Applied, left, right);
  }
  return leaf.forward(row_of(Applied).message, left, {right});
}

template <Op Applied>
constexpr Method operator_row() {
  if constexpr (row_of(Applied).fixity == Fixity::infix) {
    // A long string is worth a second try after a collection.
    return natives::repeatable(role_method<binary<Applied>>(row_of(Applied).message));
  } else {
    return role_method<unary<Applied>>(row_of(Applied).message);
  }
}

template <Op Applied>
constexpr Method builtin_row(std::string_view message = row_of(Applied).builtin_message) {
  return role_method<builtin<Applied>>(message);
}

constexpr Method operate_row = natives::repeatable(role_method<operate>("__operate"));

Result order(Caller& caller, Value left, Value right) {
  if (!has_rules(gura_of(caller), Op::compare)) {
    if (const std::optional<int> known = simple_order(caller, left, right)) return Value::integer(*known);
    if (!left.is<List>() || !right.is<List>()) {
      return failure(caller, ErrorType::type, unordered_message(gura_of(caller), left, right));
    }
  }
  ValueComparer comparer(caller);
  return comparer.unless_failed(Value::integer(comparer.compare(left, right)));
}

Result matches(Caller& caller, Value left, Value right) {
  ValueComparer comparer(caller);
  return comparer.unless_failed(Value::boolean(comparer.matches(left, right)));
}

}  // namespace

constexpr Rows operator_method_rows = {
    operator_row<Op::pair>(),
    operator_row<Op::or_else>(),
    operator_row<Op::and_then>(),
    operator_row<Op::in>(),
    operator_row<Op::equal>(),
    operator_row<Op::not_equal>(),
    operator_row<Op::less>(),
    operator_row<Op::less_equal>(),
    operator_row<Op::greater>(),
    operator_row<Op::greater_equal>(),
    operator_row<Op::compare>(),
    operator_row<Op::range>(),
    operator_row<Op::bit_or>(),
    operator_row<Op::bit_xor>(),
    operator_row<Op::bit_and>(),
    operator_row<Op::shift_left>(),
    operator_row<Op::shift_right>(),
    operator_row<Op::add>(),
    operator_row<Op::subtract>(),
    operator_row<Op::multiply>(),
    operator_row<Op::divide>(),
    operator_row<Op::remainder>(),
    operator_row<Op::power>(),
    operator_row<Op::negation>(),
    operator_row<Op::plus>(),
    operator_row<Op::minus>(),
    operator_row<Op::invert>(),
    operator_row<Op::endless>(),
    builtin_row<Op::equal>(),
    builtin_row<Op::not_equal>(),
    builtin_row<Op::less>(),
    builtin_row<Op::less_equal>(),
    builtin_row<Op::greater>(),
    builtin_row<Op::greater_equal>(),
    builtin_row<Op::add>(),
    builtin_row<Op::subtract>(),
    builtin_row<Op::multiply>(builtin_product),
};

constexpr Rows operator_functions = {
    hidden_function<apply>("__apply"),
    operate_row,
    hidden_function<operate_once>("__operate_once"),
    hidden_function<number::sign_of>("__sign_of"),
    hidden_function<order>("__order_of"),
    hidden_function<matches>("__is_match"),
    in_gura("__order(a, b) = if (__is_number(a) && __is_number(b)) { a <=> b } else { __order_of(a, b) }"),
    in_gura(R"(__matches(a, b) = {
      arePlain = __is_number(a) && __is_number(b) || __is_string(a) && __is_string(b)
      if (arePlain) { a == b } else { __is_match(a, b) }
    })"),
    in_gura("__apply_for_effect(f, xs) = { for (x in __read_once(xs)) { __apply(f, x) }, nil }"),
    in_gura("__apply_to_list(f, xs) = __shape(for (x in xs):list { __apply(f, x) }, 0)"),
    in_gura("__apply_lazily(f, xs) = __as_mapping(for (x in xs):iter { __apply(f, x) })"),
    in_gura("__format_each(pattern, values) = format(pattern, values*)"),
    in_gura("__send_to(stream, x) = { stream.print(x), stream }"),
};

}  // namespace xeval::core::gura
