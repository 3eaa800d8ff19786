// Printing, reading, and the module `sys`.

#include "engine/library/console.hpp"
#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/runtime/calls.hpp"
#include "grammars/gura/runtime/environment.hpp"
#include "grammars/gura/runtime/rows.hpp"
#include "grammars/gura/runtime/text.hpp"

namespace xeval::core::gura {
namespace {

/// That of the receiver if it is a stream; else of whatever `sys.stdout` holds.
Stream output_of(const Leaf& leaf) {
  Gura& gura = gura_of(leaf);
  const auto* stream = leaf.receiver().to<StreamObject>();
  if (stream == nullptr && gura.sys != nullptr) {
    const Cell* cell = gura.sys->find_set(gura.symbol("stdout"));
    stream = cell != nullptr ? cell->value.to<StreamObject>() : nullptr;
  }
  if (stream == nullptr) return Stream::output;
  if (!stream->output) fail(leaf, ErrorType::io, "stream is not writable");
  return *stream->output;
}

/// Each value is written by itself, so that nothing is lost if a later one fails.
void print(Caller& caller, const List& values) {
  const Stream stream = output_of(caller);
  for (const Value value : values) console::write(caller, plain_text(caller, value)->view(), stream);
}

void print_line(Caller& caller, const List& values) {
  print(caller, values);
  console::write(caller, "\n", output_of(caller));
}

Result format_values(Caller& caller, const Text& pattern, const List& values) {
  return format(caller, pattern, values.items());
}

Result print_formatted(Caller& caller, const Text& pattern, const List& values) {
  const Result made = format_values(caller, pattern, values);
  if (!made.is_value()) return made;
  console::write(caller, made.value().as<String>().view(), output_of(caller));
  return Value::nil();
}

void flush(Runtime& runtime) { console::flush(runtime); }

void require_input(Runtime& runtime, const StreamObject& stream) {
  if (stream.output) fail(runtime, ErrorType::io, "stream is not readable");
}

Value read_line(Leaf& leaf, const StreamObject& stream) {
  require_input(leaf, stream);
  const String* line = console::read_line(
      leaf, has_attribute(leaf, "chop") ? strings::LineEnds::drop : strings::LineEnds::keep);
  return line != nullptr ? line : Value::nil();
}

Value read_character(Runtime& runtime, const StreamObject& stream) {
  require_input(runtime, stream);
  const std::optional<char32_t> code = console::read_character(runtime);
  return code ? runtime.string_of(*code) : Value::nil();
}

String* read_text(Runtime& runtime, const StreamObject& stream) {
  require_input(runtime, stream);
  return console::read_rest(runtime);
}

Result exit_program(Leaf& leaf, std::optional<Value> status) {
  return leaf.raise(Value::integer(status ? whole_part(leaf, *status) : 0), channels::exit);
}

}  // namespace

Methods stream_rows() {
  static constexpr std::array rows = {
      native_function<print>("print(values*):map:void"),
      native_function<print_line>("println(values*):map:void"),
      native_function<print_formatted>("printf(format:string, values*):map:void"),
      native_function<flush>("flush():void"),
      in_gura("addcr(flag?:boolean) = this"),
      native_method<read_line>("readline():[chop]"),
      native_method<read_character>("readchar()"),
      native_method<read_text>("readtext()"),
      in_gura("readlines(nlines?:number):iterates:[chop] = __lines(this, nlines, __arg__.isset(`chop))"),
  };
  return rows;
}

Methods sys_rows() {
  static constexpr std::array rows = {native_function<exit_program>("sys.exit(status?:number)")};
  return rows;
}

Methods output_functions() {
  static constexpr std::array rows = {
      native_function<print>("print(values*):map:void"),
      native_function<print_line>("println(values*):map:void"),
      native_function<print_formatted>("printf(format:string, values*):map:void"),
      native_function<format_values>("format(format:string, values*):map"),
      in_gura("readlines(stream?):iterates:[chop] = __lines(stream || sys.stdin, nil, __arg__.isset(`chop))"),
      in_gura(R"(__lines(stream, n, chops) = repeat (n):iter {
        line = if (chops) { stream.readline():chop } else { stream.readline() }
        if (!line) { break }
        line
      })"),
  };
  return rows;
}

}  // namespace xeval::core::gura
