// The built-ins for truth, choice and errors.
//
// The lowering makes branches and handlers of those that have a Control. Their functions here serve only
// rows, whose operands have been evaluated already and so cannot fail.

#include <array>

#include "grammars/elam/library/call.hpp"

namespace xeval::core::elam {
namespace {

std::size_t count_true(const Call& call) {
  call.caller.work(call.count());
  std::size_t count = 0;
  for (std::size_t i = 0; i < call.count(); ++i) count += call.truth(i) ? 1 : 0;
  return count;
}

Value all(const Call& call) { return Value::boolean(count_true(call) == call.count()); }
Value any(const Call& call) { return Value::boolean(count_true(call) > 0); }
Value odd(const Call& call) { return Value::boolean(count_true(call) % 2 == 1); }
Value none(const Call& call) { return Value::boolean(count_true(call) == 0); }
Value is_null(const Call& call) { return Value::boolean(call[0].is_nil()); }
Value never(const Call& /*call*/) { return Value::boolean(false); }
Value second_or_null(const Call& call) { return call.truth(0) ? call[1] : Value::nil(); }

constexpr bool test = true;

constexpr std::array builtins{
    Builtin{"and", {1, Counts::many}, all, test},
    Builtin{"or", {1, Counts::many}, any, test},
    Builtin{"xor", {1, Counts::many}, odd, test},
    Builtin{"not", {1}, none, test, Control::negation},
    Builtin{"bool", {1}, any, test, Control::truth},
    Builtin{"is_null", {1}, is_null, test},
    Builtin{"fails", {1}, never, test, Control::fails},
    Builtin{"fails_or_null", {1}, is_null, test, Control::fails_or_null},
    Builtin{"catch", {1, 3}, never, test, Control::catch_error},
    Builtin{.name = "select", .counts = {2, 3}, .run = second_or_null, .control = Control::select},
    Builtin{.name = "and_then", .counts = {2}, .control = Control::and_then},
    Builtin{.name = "or_else", .counts = {2}, .control = Control::or_else},
    Builtin{.name = "if", .counts = {2, 3}, .control = Control::choose},
    Builtin{.name = "if_error", .counts = {2}, .control = Control::if_error},
};

}  // namespace

std::span<const Builtin> logic_builtins() { return builtins; }

}  // namespace xeval::core::elam
