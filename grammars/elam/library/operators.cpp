// The built-ins for arithmetic, comparison and bits. Another language's object answers these by itself.

#include <array>

#include "engine/library/number/convert.hpp"
#include "engine/library/number/doubles.hpp"
#include "engine/library/number/integer.hpp"
#include "engine/library/string_search.hpp"
#include "grammars/elam/library/call.hpp"

namespace xeval::core::elam {
namespace {

Value combine(const Call& call, Primitive primitive, std::string_view message, Value left, Value right) {
  if (call.is_foreign(left)) return call.ask(message, left, right);
  const Value first = call.as_number(left);
  return call.model.conform(
      number::apply(call.runtime(), primitive, first, call.as_number(right), call.model.rules()));
}

Value arithmetic(const Call& call) {
  return combine(call, call.builtin.primitive.value(), call.builtin.message, call[0], call[1]);
}

Value power(const Call& call) {
  if (call.is_foreign(call[0])) return call.ask(call.builtin.message, call[0], call[1]);
  const Value base = call.number(0);
  const Value exponent = call.number(1);

  // A compiled formula multiplies out a small power of a double, and must find the same bits here.
  if ((base.is_double() || exponent.is_double()) && number::is_real(base) && number::is_real(exponent)) {
    const double count = number::to_double(call.runtime(), exponent);
    if (number::doubles::is_small_exponent(count))
      return call.model.conform(
          Value::real(number::doubles::power(number::to_double(call.runtime(), base), count)));
  }
  return call.model.conform(number::power(call.runtime(), base, exponent, call.model.rules()));
}

Value unchanged(Runtime& /*runtime*/, Value value) { return value; }

template <Value (*Function)(Runtime&, Value)>
Value unary(const Call& call) {
  if (call.is_foreign(call[0])) return call.ask(call.builtin.message, call[0]);
  return call.model.conform(Function(call.runtime(), call.number(0)));
}

Value fold(const Call& call, Primitive primitive, std::string_view message) {
  Handle total(call.caller.heap(), call.is_foreign(call[0]) ? call[0] : call.number(0));
  for (const Value next : call.arguments.subspan(1)) {
    call.caller.work(1);
    total = combine(call, primitive, message, *total, next);
  }
  return *total;
}

Value sum(const Call& call) { return fold(call, Primitive::add, protocol::add); }
Value product(const Call& call) { return fold(call, Primitive::multiply, protocol::multiply); }

Value average(const Call& call) {
  const Handle total(call.caller.heap(), sum(call));
  return combine(call, Primitive::divide_exact, protocol::divide, *total, call.model.integer(call.count()));
}

bool compare(const Call& call, Primitive comparison, Value left, Value right) {
  Runtime& runtime = call.runtime();
  if (number::is_number(left) && number::is_number(right)) {
    return number::holds(runtime, comparison, left, right, number::Comparison::rounded);
  }
  if (left.is<String>() && right.is<String>()) {
    const auto mode = call.model.values().fold_strings ? strings::Case::folded : strings::Case::exact;
    const int order = strings::compare(runtime, left.as<String>().view(), right.as<String>().view(), mode);
    return number::holds(runtime, comparison, Value::integer(order), Value::integer(0));
  }
  if (call.is_foreign(left)) return call.model.is_true(call.ask(call.builtin.message, left, right));
  if (comparison == Primitive::equal) return left.identical(right);
  if (comparison == Primitive::not_equal) return !left.identical(right);

  if (number::is_number(left)) call.refuse(right, "a number to compare with a number");
  if (left.is<String>()) call.refuse(right, "a string to compare with a string");
  call.refuse(left, "a number or a string to compare");
}

Value comparison(const Call& call) {
  return Value::boolean(compare(call, call.builtin.primitive.value(), call[0], call[1]));
}

/// Where the languages share no message for it, an object is sent the built-in's name.
constexpr Builtin binary(std::string_view name, Primitive primitive, std::string_view message = {}) {
  return {.name = name,
          .counts = {2},
          .run = is_comparison(primitive) ? comparison : arithmetic,
          .is_test = is_comparison(primitive),
          .primitive = primitive,
          .message = message.empty() ? name : message};
}

constexpr std::array builtins{
    binary("add", Primitive::add, protocol::add),
    binary("sub", Primitive::subtract, protocol::subtract),
    binary("mul", Primitive::multiply, protocol::multiply),
    binary("div", Primitive::divide_exact, protocol::divide),
    binary("quot", Primitive::quotient, protocol::quotient),
    binary("rem", Primitive::remainder, protocol::remainder),
    binary("mod", Primitive::modulo, protocol::remainder),
    binary("eq", Primitive::equal, protocol::equal),
    binary("ne", Primitive::not_equal, protocol::not_equal),
    binary("lt", Primitive::less, protocol::less),
    binary("le", Primitive::less_equal, protocol::less_equal),
    binary("gt", Primitive::greater, protocol::greater),
    binary("ge", Primitive::greater_equal, protocol::greater_equal),
    binary("bitand", Primitive::bit_and),
    binary("bitor", Primitive::bit_or),
    binary("bitxor", Primitive::bit_xor),
    binary("shl", Primitive::shift_left),
    binary("shr", Primitive::shift_right),
    Builtin{.name = "pow", .counts = {2}, .run = power, .message = protocol::power},
    Builtin{.name = "neg", .counts = {1}, .run = unary<number::negate>, .message = protocol::negate},
    Builtin{.name = "pos", .counts = {1}, .run = unary<unchanged>, .message = "pos"},
    Builtin{.name = "bitnot", .counts = {1}, .run = unary<number::bit_not>, .message = "bitnot"},
    Builtin{"sum", {1, Counts::many}, sum},
    Builtin{"product", {1, Counts::many}, product},
    Builtin{"avg", {1, Counts::many}, average},
};

}  // namespace

std::span<const Builtin> operator_builtins() { return builtins; }

}  // namespace xeval::core::elam
