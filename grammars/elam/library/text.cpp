// The built-ins that work on the text of values.

#include <array>

#include "engine/library/console.hpp"
#include "engine/library/strings.hpp"
#include "engine/library/unicode.hpp"
#include "grammars/elam/library/call.hpp"

namespace xeval::core::elam {
namespace {

Value text(const Call& call) { return *call.text(0); }
Value length(const Call& call) { return call.model.integer(call.text(0)->as<String>().length()); }
Value trim(const Call& call) {
  return strings::trim_unicode_space(call.runtime(), call.text(0)->as<String>());
}

template <String* (*Map)(Runtime&, std::string_view)>
Value map_case(const Call& call) {
  return Map(call.runtime(), call.text(0)->as<String>().view());
}

Value concatenate(const Call& call) {
  if (call.count() == 2 && call[0].is<String>() && call[1].is<String>()) {
    return strings::concatenate(call.runtime(), call[0].as<String>(), call[1].as<String>());
  }
  TextWriter writer = call.writer();
  for (const Value argument : call.arguments) writer.print(argument);
  return writer.out.finish();
}

template <bool (*Holds)(Runtime&, std::string_view, std::string_view, strings::Case), bool Wanted = true>
Value test_texts(const Call& call) {
  const Handle left = call.text(0);
  const Handle right = call.text(1);
  return Value::boolean(Holds(call.runtime(), left->as<String>().view(), right->as<String>().view(),
                              strings::Case::exact) == Wanted);
}

template <std::int64_t Origin>
Value substring(const Call& call) {
  const Handle whole = call.text(0);
  const std::int64_t start = call.whole(1);
  const std::int64_t count = call.whole(2);
  if (start < Origin) call.refuse(call[1], Origin == 0 ? "a start of 0 or more" : "a start of 1 or more");
  if (count < 0) call.refuse(call[2], "a count of 0 or more");
  return strings::slice(call.runtime(), whole->as<String>(), static_cast<std::size_t>(start - Origin),
                        static_cast<std::size_t>(count));
}

Value print(const Call& call) {
  TextWriter writer = call.writer();
  for (std::size_t i = 0; i < call.count(); ++i) {
    if (i > 0) writer.out.append(' ');
    writer.print(call[i]);
  }
  console::write_line(call.runtime(), writer.out.view());
  return Value::nil();
}

constexpr bool test = true;

constexpr std::array builtins{
    Builtin{"str", {1}, text},
    Builtin{"len", {1}, length},
    Builtin{"upper", {1}, map_case<unicode::upper>},
    Builtin{"lower", {1}, map_case<unicode::lower>},
    Builtin{"trim", {1}, trim},
    Builtin{"concat", {0, Counts::many}, concatenate},
    Builtin{"contains", {2}, test_texts<strings::contains>, test},
    Builtin{"text_eq", {2}, test_texts<strings::equal>, test},
    Builtin{"text_ne", {2}, test_texts<strings::equal, false>, test},
    Builtin{"substr", {3}, substring<0>},
    Builtin{"mid", {3}, substring<1>},
    Builtin{"print", {0, Counts::many}, print},
};

}  // namespace

std::span<const Builtin> text_builtins() { return builtins; }

}  // namespace xeval::core::elam
