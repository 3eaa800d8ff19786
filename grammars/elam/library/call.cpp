#include "grammars/elam/library/call.hpp"

#include <fmt/core.h>

#include "engine/interop/values.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/text/phrases.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core::elam {

Value Call::convert(Value value) const {
  const ValueRules& rules = model.values();
  if (value.is_boolean() && rules.converts_booleans) return model.integer(value.is_true() ? 1 : 0);
  if (value.is<String>() && rules.converts_strings) {
    if (const std::optional<Value> number = model.read(value.as<String>())) return *number;
  }
  refuse(value, "a number");
}

std::int64_t Call::whole(std::size_t index) const { return number::saturate(runtime(), number(index)); }

Handle Call::text(std::size_t index) const {
  if (arguments[index].is<String>()) return Handle(caller.heap(), arguments[index]);
  TextWriter text = writer();
  text.print(arguments[index]);
  return Handle(caller.heap(), text.out.finish());
}

bool Call::is_foreign(Value value) const {
  return value.is_object() && interop::is_foreign(caller.language(), value);
}

Value Call::ask(std::string_view message, Value object, std::optional<Value> operand) const {
  const Handle answer =
      operand ? caller.send(message, object, {model.to_outside(*operand)}) : caller.send(message, object);
  return model.from_outside(*answer);
}

void Call::refuse(Value value, std::string_view wanted) const {
  throw Failure(errors::unwanted_operand, value, runtime().string(wanted));
}

std::string operand_text(Runtime& runtime, Value value) {
  if (const String* string = value.to<String>()) {
    constexpr std::size_t longest = 40;
    return fmt::format("the string \"{}\"", abridged(string->view(), longest));
  }
  if (value.is_nil()) return "null";
  if (value.is_boolean()) return "a boolean";
  if (number::is_number(value)) return "the number " + describe(runtime, value);
  return "an object of type " + interop::type_name(runtime, value);
}

}  // namespace xeval::core::elam
