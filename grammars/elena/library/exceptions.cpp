// The exception classes, what a handler receives for each of the kernel's faults, and how they are worded.

#include "grammars/elena/library/exceptions.hpp"

#include <fmt/core.h>

#include "engine/library/number/number.hpp"
#include "engine/names/suggestion.hpp"
#include "engine/text/diagnostic.hpp"
#include "grammars/elena/library/hints.hpp"
#include "grammars/elena/library/reflection.hpp"
#include "grammars/elena/syntax/syntax.hpp"

namespace xeval::core::elena {
namespace {

constexpr Method exception_constructors[] = {
    script("new", 0, "new [ theMessage := $self~classOp $shortName. ]"),
    script("new", 1, "new:message [ theMessage := message. ]"),
};

constexpr Method exception_methods[] = {
    script("Message", 0, "Message = theMessage."),
    script(protocol::text, 0, "literal = convertor toLiteral:theMessage."),
};

Result handle(Leaf& leaf, Value exception, Value handler) {
  return leaf.forward(protocol::call, handler, {exception});
}

constexpr Method format_methods[] = {method<handle>("onFormatError")};
constexpr Method range_methods[] = {method<handle>("onOutOfRangeError")};
constexpr Method argument_methods[] = {method<handle>("onInvalidArgumentError")};
constexpr Method io_methods[] = {method<handle>("onIOError")};
constexpr Method break_methods[] = {script("stop", 0, "stop = $result.")};

constexpr Entry exception(std::string_view space, std::string_view name, Methods methods) {
  return {
      .space = space, .name = name, .kind = Entry::Kind::base, .parent = "Exception", .methods = {methods}};
}

constexpr Entry entries[] = {
    {.space = "system",
     .name = "Exception",
     .kind = Entry::Kind::base,
     .parent = "Object",
     .fields = "theMessage",
     .methods = {exception_methods},
     .constructors = exception_constructors},
    exception("system", "FormatException", format_methods),
    exception("system", "OutOfRangeException", range_methods),
    exception("system", "InvalidArgumentException", argument_methods),
    exception("system'io", "IOException", io_methods),
    {.space = "system",
     .name = "BreakException",
     .kind = Entry::Kind::base,
     .parent = "Object",
     .fields = "$result",
     .methods = {break_methods}},
};

struct Meaning {
  const ErrorKind* kind;
  std::string_view exception;
};

constexpr auto meanings = std::to_array<Meaning>({
    {&errors::bad_format, "FormatException"},
    {&errors::index_out_of_range, "OutOfRangeException"},
    {&errors::input_output, "IOException"},
    {&errors::division_by_zero, "InvalidArgumentException"},
    {&errors::bad_argument, "InvalidArgumentException"},
    {&errors::not_finite, "InvalidArgumentException"},
});

std::string word_failure(Elena& elena, const Fault& fault) {
  const Runtime& runtime = elena.runtime();
  auto* selector = fault.operands[1].to<Selector>();
  if (selector == nullptr) return default_wording(elena.runtime(), fault);

  std::string failure =
      fmt::format("{} does not understand {}", class_name(runtime, fault.value()), message_text(*selector));
  if (!fault.is(errors::wrong_type)) return failure + hint_for_message(elena, fault.value(), *selector);
  const Value culprit = fault.operands[2];
  if (culprit.identical(fault.value())) return failure;
  return fmt::format("{} with {}{}", failure, class_name(runtime, culprit),
                     hint_for_operand(fault.value(), *selector));
}

std::string word_thrown(Elena& elena, Vm& vm, Value thrown) {
  const std::string name = class_name(elena.runtime(), thrown);
  try {
    if (responds(elena, thrown, elena.runtime().selector("Message", 0))) {
      const Handle message = vm.send(elena, "Message", thrown);
      return message->is_nil() ? name : shown_text(elena, vm, *message);
    }
    const std::string text = shown_text(elena, vm, thrown);
    return fmt::format("{} was thrown and not caught", text);
  } catch (const Raised&) {  // Its own methods are broken too, which must not hide the first error.
    return fmt::format("{} was thrown and not caught", name);
  }
}

}  // namespace

constinit const Entries exception_entries = entries;

Result throw_object(Leaf& leaf, Value thrown) {
  const bool is_break =
      leaf.runtime().class_of(thrown)->inherits(&leaf.language<Elena>().library_class("BreakException"));
  return leaf.raise(thrown, is_break ? break_channel : channels::error);
}

bool is_failure(const Fault& fault) {
  return fault.is(errors::not_understood) || fault.is(errors::wrong_count) || fault.is(errors::wrong_type);
}

std::string Elena::word(Vm& vm, const Fault& fault) {
  if (is_failure(fault)) return word_failure(*this, fault);
  if (fault.is(errors::thrown)) return word_thrown(*this, vm, fault.value());
  if (fault.is(errors::division_by_zero)) return "Division by zero";
  return default_wording(runtime(), fault);
}

Value Elena::caught(Vm& vm, Fault& fault) {
  const bool is_own = fault.language == this;
  if (is_own && (fault.is(errors::thrown) || is_failure(fault))) return fault.value();

  std::string_view exception = "Exception";
  for (const Meaning& meaning : meanings) {
    if (is_own && fault.kind == meaning.kind) exception = meaning.exception;
  }
  const Value message = runtime().string(vm.message(fault));
  return runtime().instance(&library_class(exception), {&message, 1});
}

}  // namespace xeval::core::elena
