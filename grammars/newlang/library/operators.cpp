#include "grammars/newlang/library/operators.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/order.hpp"
#include "engine/library/strings.hpp"
#include "engine/library/tensor/arithmetic.hpp"
#include "grammars/newlang/library/comparisons.hpp"
#include "grammars/newlang/library/dictionaries.hpp"
#include "grammars/newlang/library/errors.hpp"
#include "grammars/newlang/library/tables.hpp"

namespace xeval::core::newlang {
namespace {

using tensor::Operation;

// `//` gives an integer unless an operand is a float.
Value floor_quotient(Runtime& runtime, Value left, Value right, number::Rules rules) {
  const Value quotient = number::floor_quotient(runtime, left, right, rules);
  return quotient.is_double() ? quotient : number::to_integer(runtime, quotient);
}

struct Arithmetic {
  std::string_view spelling;
  Value (*on_numbers)(Runtime&, Value, Value, number::Rules);
};

// In the order of Operation.
constexpr std::array<Arithmetic, 7> arithmetic_rows = {{
    {"+", number::add},
    {"-", number::subtract},
    {"*", number::multiply},
    {"/", number::divide_real},
    {"//", floor_quotient},
    {"%", number::modulo},
    {"**", number::power},
}};

[[noreturn]] void refuse_operands(Leaf& leaf, std::string_view spelling, Value left, Value right) {
  const NewLang& language = language_of(leaf);
  fail(leaf,
       fmt::format("'{}' cannot take {} and {}", spelling, brief(language, left), brief(language, right)));
}

bool mixes_with_tensors(Sort sort) {
  return sort == Sort::tensor || sort == Sort::integer || sort == Sort::real;
}

Value calculate(Leaf& leaf, Operation operation, Value left, Value right) {
  const Arithmetic& row = arithmetic_rows[static_cast<std::size_t>(operation)];
  left = plain(leaf, left);
  right = plain(leaf, right);
  if (number::is_number(left) && number::is_number(right)) return row.on_numbers(leaf, left, right, {});
  if (operation == Operation::add && left.is<String>() && right.is<String>()) {
    return strings::concatenate(leaf, left.as<String>(), right.as<String>());
  }
  if (operation == Operation::power && left.is<String>() && number::is_integer(right)) {
    const std::int64_t times = std::max<std::int64_t>(number::saturate(leaf, right), 0);
    return strings::repeat(leaf, left.as<String>().view(), static_cast<std::size_t>(times));
  }

  const Sort first = sort_of(language_of(leaf), left);
  const Sort second = sort_of(language_of(leaf), right);
  if (mixes_with_tensors(first) && mixes_with_tensors(second))
    return tensor::apply(leaf, operation, left, right);
  if (operation == Operation::add && first == Sort::dictionary && second == Sort::dictionary) {
    return join_dictionaries(leaf, left, right);
  }
  if (std::min(first, second) == Sort::complex && std::max(first, second) == Sort::tensor) {
    fail(leaf, "complex tensors are not supported");
  }
  refuse_operands(leaf, row.spelling, left, right);
}

template <Operation Which>
Value arithmetic(Leaf& leaf, Value left, Value right) {
  return calculate(leaf, Which, left, right);
}

Value require_signed(Leaf& leaf, std::string_view sign, Value value) {
  value = plain(leaf, value);
  if (number::is_number(value) || value.is<Tensor>()) return value;
  fail(leaf, fmt::format("'{}' cannot take {}", sign, brief(language_of(leaf), value)));
}

Value negative(Leaf& leaf, Value value) {
  value = require_signed(leaf, "-", value);
  return value.is<Tensor>() ? tensor::negate(leaf, value.as<Tensor>()) : number::negate(leaf, value);
}

bool is_less(Leaf& leaf, Value left, Value right) { return order(leaf, left, right, "<") < 0; }
bool is_at_most(Leaf& leaf, Value left, Value right) { return order(leaf, left, right, "<=") <= 0; }
bool is_greater(Leaf& leaf, Value left, Value right) { return order(leaf, left, right, ">") > 0; }
bool is_at_least(Leaf& leaf, Value left, Value right) { return order(leaf, left, right, ">=") >= 0; }
bool is_unequal(Caller& caller, Value left, Value right) { return !is_equal(caller, left, right); }

constexpr std::array operator_rows = {
    method<add>(protocol::add),
    method<arithmetic<Operation::subtract>>(protocol::subtract),
    method<arithmetic<Operation::multiply>>(protocol::multiply),
    method<arithmetic<Operation::divide>>(protocol::divide),
    method<arithmetic<Operation::floor_quotient>>(protocol::quotient),
    method<arithmetic<Operation::modulo>>(protocol::remainder),
    method<arithmetic<Operation::power>>(protocol::power),
    method<negative>(protocol::negate),
    method<is_equal>(protocol::equal),
    method<is_unequal>(protocol::not_equal),
    method<is_less>(protocol::less),
    method<is_at_most>(protocol::less_equal),
    method<is_greater>(protocol::greater),
    method<is_at_least>(protocol::greater_equal),
};

}  // namespace

Methods operator_methods() { return operator_rows; }

Value positive(Leaf& leaf, Value value) { return require_signed(leaf, "+", value); }

Value add(Leaf& leaf, Value left, Value right) { return calculate(leaf, Operation::add, left, right); }

std::partial_ordering order(Leaf& leaf, Value left, Value right, std::string_view spelling) {
  left = plain(leaf, left);
  right = plain(leaf, right);
  const std::optional<std::partial_ordering> order = natural_order(leaf, left, right);
  if (!order) refuse_operands(leaf, spelling, left, right);
  return *order;
}

}  // namespace xeval::core::newlang
