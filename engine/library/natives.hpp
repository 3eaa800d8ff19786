// Natives that several languages put in their tables as they are, each under its own name.

#pragma once

#include "engine/library/console.hpp"
#include "engine/library/index.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/unbox.hpp"
#include "engine/library/text.hpp"

namespace xeval::core::natives {

/// For a native that gets its memory before it changes anything. If that is refused, the VM may collect and
/// run it again.
constexpr Method repeatable(Method row) {
  row.native.is_pure = true;
  return row;
}

/// The slow path of a primitive, for operands such as number::AnyReal.
template <Primitive Operation, class Operand>
Value compute(Runtime& runtime, Operand left, Operand right) {
  return number::apply(runtime, Operation, left, right);
}

inline std::size_t text_length(const Text& text) { return text.length(); }
inline std::size_t list_size(const List& list) { return list.size(); }

// In these four, `Origin` is the index of the first item.

template <int Origin>
std::size_t position(Value index, std::size_t size) {
  if (!index.is_int()) throw Failure(errors::index_out_of_range, index);
  return require_position(index.as_int(), size, {.origin = Origin});
}

template <int Origin>
Value letter_at(Runtime& runtime, const Text& text, number::AnyInteger index) {
  return runtime.string_of(text.at(position<Origin>(index, text.length())));
}

template <int Origin>
Value item_at(const List& list, number::AnyInteger index) {
  return list[position<Origin>(index, list.size())];
}

template <int Origin>
Value store_item(List& list, number::AnyInteger index, Value item) {
  return list[position<Origin>(index, list.size())] = item;
}

/// Nil at the end of the input.
inline Value read_line(Runtime& runtime) {
  const String* line = console::read_line(runtime);
  return line != nullptr ? line : Value::nil();
}

}  // namespace xeval::core::natives
