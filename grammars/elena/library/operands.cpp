#include "grammars/elena/library/operands.hpp"

#include "engine/library/number/convert.hpp"
#include "engine/library/number/short_digits.hpp"

namespace xeval::core::elena {

double Real::to_double(Runtime& runtime) const {
  return value.is_double() ? value.as_double() : number::to_double(runtime, value);
}

String* Written::string(Runtime& runtime) const {
  if (value.is<String>()) return &value.as<String>();
  if (value.is_int()) return number::integer_string(runtime, value.as_int());
  if (value.is_character()) return runtime.string_of(value.as_character());
  if (value.is<TextBuffer>()) return value.as<TextBuffer>().string();
  if (value.is_boolean()) return runtime.string(value.is_true() ? "true" : "false");
  if (value.is_nil()) return runtime.string("nil");
  return runtime.string(number::text(runtime, value, {.marks_whole = value.is_double()}));
}

}  // namespace xeval::core::elena
