// The methods behind the operators, for whatever the interpreter does not do by itself. Each tries, in
// this order: mapping, a rule that the program has assigned, and the built-in meaning.

#include <fmt/core.h>

#include "engine/library/lists.hpp"
#include "engine/library/natives.hpp"
#include "engine/library/strings.hpp"
#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/runtime/arithmetic.hpp"
#include "grammars/gura/runtime/comparison.hpp"
#include "grammars/gura/runtime/dicts.hpp"
#include "grammars/gura/runtime/iterator.hpp"
#include "grammars/gura/runtime/mapping.hpp"
#include "grammars/gura/runtime/text.hpp"

namespace xeval::core::gura {
namespace {

bool has_rules(const Gura& gura, Op op) {
  const auto has = [&](Op other) {
    const List* rules = gura.overloads[static_cast<std::size_t>(other)];
    return rules != nullptr && !rules->empty();
  };
  return has(op) || (is_comparison(op) && has(Op::compare));
}

/// Maps over lists without leaving C++. Null if some pair of elements needs more than a built-in rule.
List* map_lists(Gura& gura, Op op, Value left, Value right) {
  if (left.is<Iterator>() || right.is<Iterator>() || has_rules(gura, op)) return nullptr;
  const auto size_of = [](Value side) { return side.is<List>() ? side.as<List>().size() : SIZE_MAX; };
  const auto item_of = [](Value side, std::size_t index) {
    return side.is<List>() ? side.as<List>()[index] : side;
  };

  const std::size_t size = std::min(size_of(left), size_of(right));
  List* results = gura.runtime().list(size);
  for (std::size_t index = 0; index < size; ++index) {
    gura.runtime().work(1);
    const Value first = item_of(left, index);
    const Value result =
        right.is_unset() ? calculate(gura, op, first) : calculate(gura, op, first, item_of(right, index));
    if (result.is_unset()) return nullptr;
    results->push(gura.runtime().heap, result);
  }
  return results;
}

/// The running method is entered again for each position. A unary operator has an unset right side.
Result map_operator(Leaf& leaf, Op op, Value left, Value right) {
  Gura& gura = gura_of(leaf);
  if (List* results = op == Op::in ? nullptr : map_lists(gura, op, left, right)) return results;

  List* slots = leaf.runtime().list(Values(&right, right.is_unset() ? 0 : 1));
  Call& call = *make_call(gura, leaf.function(), *gura.plain_site, left, *slots);
  call.map(gura, Call::receiver_slot);
  if (!slots->empty() && op != Op::in) call.map(gura, 0);
  return run_mapping(leaf, call, {call.has_iterator ? Collect::plain : Collect::list});
}

bool is_one_position(const Leaf& leaf) { return leaf.target().is<CallSite>(); }

/// Whether `f * xs` and `f % xs` pass a list as it is.
bool takes_one(const Gura& gura, Value callee) {
  const Declaration* declaration =
      callee.is<Closure>() ? declaration_of(unbound(gura, callee.as<Closure>())) : nullptr;
  return declaration != nullptr && declaration->formals.size() == 1 && !declaration->formals[0].is_rest();
}

Result apply(Leaf& leaf, Value callee, Value arguments) {
  const bool spreads = arguments.is<List>() && !takes_one(gura_of(leaf), callee);
  return forward_call(leaf, callee, callee, spreads ? arguments.as<List>().items() : Values(&arguments, 1));
}

bool is_void(const Gura& gura, Value callee) {
  const Declaration* declaration =
      callee.is<Closure>() ? declaration_of(unbound(gura, callee.as<Closure>())) : nullptr;
  return declaration != nullptr && declaration->result.collect == Collect::nothing;
}

/// A list without lists in it holds the arguments of one call.
Result apply_to_each(Leaf& leaf, Value callee, Value items) {
  const auto* list = items.to<List>();
  const auto is_list = [](Value item) { return item.is<List>(); };
  const bool is_flat = list != nullptr && !list->empty() && std::none_of(list->begin(), list->end(), is_list);
  if (!is_iterable(items) || (is_flat && !takes_one(gura_of(leaf), callee))) {
    return apply(leaf, callee, items);
  }
  if (is_void(gura_of(leaf), callee)) return run_helper(leaf, "__apply_for_effect", {callee, items});
  return run_helper(leaf, list != nullptr ? "__apply_to_list" : "__apply_lazily", {callee, items});
}

Result format_with(Caller& caller, Value pattern, Value values) {
  const Values given = values.is<List>() ? values.as<List>().items() : Values(&values, 1);
  if (values.is<List>() && std::any_of(given.begin(), given.end(), is_iterable)) {
    return run_helper(caller, "__format_each", {pattern, values});
  }
  const Handle copy(caller.heap(), lists::copy(caller, given));
  return format(caller, Text::from(pattern), copy->as<List>().items());
}

Result search(Caller& caller, Value wanted, Value among) {
  if (among.is<Iterator>()) return caller.forward("contains", among, {wanted});
  ValueComparer comparer(caller);
  const auto* list = among.to<List>();
  if (list == nullptr) return Value::boolean(comparer.equal(wanted, among));
  // A rule for `<=>` may change the list, so its size is read again each time.
  for (std::size_t index = 0; index < list->size(); ++index) {  // NOLINT(modernize-loop-convert)
    if (comparer.matches(wanted, (*list)[index])) return Value::boolean(true);
  }
  return Value::boolean(false);
}

Result compare(Caller& caller, Op op, Value left, Value right) {
  Gura& gura = gura_of(caller);
  Language& site = caller.site_language();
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
  const int order = ValueComparer(caller).compare(left, right);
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
    return caller.forward(protocol::call, rule, {left, right});
  }
  const bool is_ordering = is_comparison(op) || op == Op::compare;
  if (!is_ordering || !has_rules(gura, op)) {
    if (const Value result = calculate(gura, op, left, right); !result.is_unset()) return result;
  }
  if (is_ordering) return compare(caller, op, left, right);
  if (op == Op::in) return search(caller, left, right);
  if (op == Op::add && (Text::accepts(left) || Text::accepts(right))) {
    return join_with_text(caller, left, right);
  }
  if (op == Op::remainder && Text::accepts(left)) return format_with(caller, left, right);
  if (op == Op::shift_left && left.is<StreamObject>()) return run_helper(caller, "__send_to", {left, right});
  fail(caller, ErrorType::type,
       fmt::format("can't evaluate ({} {} {})", type_name(gura, left), row_of(op).spelling,
                   type_name(gura, right)));
}

Result operate(Caller& caller, Op op, Value left, Value right) {
  Gura& gura = gura_of(caller);
  if (op == Op::pair) return caller.runtime().list(std::array{uniform_key(gura, left), right});
  if ((op == Op::multiply || op == Op::remainder) && left.is_object() && is_callable(gura, left)) {
    return op == Op::multiply ? apply_to_each(caller, left, right) : apply(caller, left, right);
  }
  const bool maps_right = op != Op::in && op != Op::and_then && op != Op::or_else &&
                          !left.is<StreamObject>() && !(op == Op::remainder && Text::accepts(left));
  if ((is_iterable(left) || (maps_right && is_iterable(right))) && !is_one_position(caller)) {
    return map_operator(caller, op, left, right);
  }
  return on_scalars(caller, op, left, right);
}

Result operate(Leaf& leaf, Op op, Value operand) {
  Gura& gura = gura_of(leaf);
  if (is_iterable(operand) && !is_one_position(leaf)) return map_operator(leaf, op, operand, Value::unset());
  if (is_unasked(leaf, operand)) return leaf.forward(row_of(op).message, operand);
  if (const Value rule = find_overload(gura, op, operand); !rule.is_nil()) {
    return leaf.forward(protocol::call, rule, {operand});
  }
  if (const Value result = calculate(gura, op, operand); !result.is_unset()) return result;
  const std::string type = type_name(gura, operand);
  const std::string_view sign = row_of(op).spelling;
  fail(leaf, ErrorType::type,
       op == Op::endless ? fmt::format("can't evaluate ({}{})", type, sign)
                         : fmt::format("can't evaluate ({}{})", sign, type));
}

template <Op Applied>
Result binary(Caller& caller, Value left, Value right) {
  return operate(caller, Applied, left, right);
}

template <Op Applied>
Result unary(Leaf& leaf, Value operand) {
  return operate(leaf, Applied, operand);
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
constexpr Method binary_row() {
  // A long string is worth a second try after a collection.
  return natives::repeatable(role_method<binary<Applied>>(row_of(Applied).message));
}

template <Op... Applied>
constexpr auto builtin_rows() {
  return std::array{role_method<builtin<Applied>>(row_of(Applied).builtin_message)...};
}

template <std::size_t... Index>
constexpr auto all_rows(std::index_sequence<Index...> /*binary operators*/) {
  constexpr auto counting = builtin_rows<Op::equal, Op::not_equal, Op::less, Op::less_equal, Op::greater,
                                         Op::greater_equal, Op::add, Op::subtract>();
  return std::apply(
      [](const auto&... rows) {
        return std::array{binary_row<static_cast<Op>(Index + 1)>()...,
                          role_method<unary<Op::negation>>(row_of(Op::negation).message),
                          role_method<unary<Op::plus>>(row_of(Op::plus).message),
                          role_method<unary<Op::minus>>(row_of(Op::minus).message),
                          role_method<unary<Op::invert>>(row_of(Op::invert).message),
                          role_method<unary<Op::endless>>(row_of(Op::endless).message),
                          rows...};
      },
      counting);
}

int order(Caller& caller, Value left, Value right) { return ValueComparer(caller).compare(left, right); }
bool matches(Caller& caller, Value left, Value right) { return ValueComparer(caller).matches(left, right); }

}  // namespace

Methods operator_method_rows() {
  static constexpr auto rows = all_rows(std::make_index_sequence<static_cast<std::size_t>(Op::power)>());
  return rows;
}

Methods operator_functions() {
  static constexpr std::array rows = {
      function<apply>("__apply"),
      function<order>("__order"),
      function<matches>("__matches"),
      in_gura("__apply_for_effect(f, xs) = { for (x in xs) { __apply(f, x) }, nil }"),
      in_gura("__apply_to_list(f, xs) = __shape(for (x in xs):list { __apply(f, x) }, 0)"),
      in_gura("__apply_lazily(f, xs) = __as_mapping(for (x in xs):iter { __apply(f, x) })"),
      in_gura("__format_each(pattern, values) = format(pattern, values*)"),
      in_gura("__send_to(stream, x) = { stream.print(x), stream }"),
  };
  return rows;
}

}  // namespace xeval::core::gura
