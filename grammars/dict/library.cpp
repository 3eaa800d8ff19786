#include "grammars/dict/library.hpp"

#include <algorithm>

#include "engine/interop/values.hpp"
#include "engine/library/natives.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/integer.hpp"
#include "engine/library/number/read.hpp"
#include "engine/library/number/write.hpp"
#include "engine/library/unicode.hpp"
#include "grammars/dict/comparing.hpp"
#include "grammars/dict/messages.hpp"
#include "grammars/dict/printing.hpp"

namespace xeval::core::dict {
namespace {

using natives::compute;
using number::AnyInteger;
using number::AnyNumber;

constexpr std::string_view blank = " ";

// None and Boolean

Value nothing(Value /*nil*/) { return Value::nil(); }
bool opposite(bool truth) { return !truth; }
bool both(bool left, bool right) { return left && right; }
bool either(bool left, bool right) { return left || right; }
bool one_of(bool left, bool right) { return left != right; }

constexpr std::array nil_methods = {method<nothing>(message::bit_not)};

constexpr std::array boolean_methods = {
    method<opposite>(message::bit_not),
    method<both>(message::bit_and),
    method<either>(message::bit_or),
    method<one_of>(message::bit_xor),
};

// Integer, and the kinds of number that only other languages make

Value number_text(Runtime& runtime, Value value) {
  if (value.is_int()) return strings::make(runtime, number::IntText(value.as_int()).view());
  return strings::make(runtime, number::text(runtime, value));
}

constexpr std::array number_methods = {
    method<compute<Primitive::add, AnyNumber>>(protocol::add),
    method<compute<Primitive::subtract, AnyNumber>>(protocol::subtract),
    method<compute<Primitive::multiply, AnyNumber>>(protocol::multiply),
    method<number::negate>(protocol::negate),
    method<number::abs>(message::absolute),
    method<number_text>("TOSTR"),
};

constexpr std::array integer_methods = {
    method<compute<Primitive::quotient, AnyInteger>>(protocol::quotient),
    method<compute<Primitive::remainder, AnyInteger>>(protocol::remainder),
    method<compute<Primitive::bit_and, AnyInteger>>(message::bit_and),
    method<compute<Primitive::bit_or, AnyInteger>>(message::bit_or),
    method<compute<Primitive::bit_xor, AnyInteger>>(message::bit_xor),
    method<compute<Primitive::shift_left, AnyInteger>>(message::shift_left),
    method<compute<Primitive::shift_right, AnyInteger>>(message::shift_right),
    method<number::bit_not>(message::bit_not),
};

// String

Value upper(Runtime& runtime, const Text& text) { return unicode::upper(runtime, text); }
Value lower(Runtime& runtime, const Text& text) { return unicode::lower(runtime, text); }

template <strings::Side Which>
Value trim(Runtime& runtime, const Text& text) {
  return strings::trim(runtime, text, Which, blank);
}

Value split(Runtime& runtime, const Text& text, const Text& separator) {
  return strings::split(runtime, text, separator);
}

Result join(Leaf& leaf, const Text& separator, const List& parts) {
  const Value* stranger = std::find_if_not(parts.begin(), parts.end(), Text::accepts);
  if (stranger != parts.end()) return leaf.wrong_type(*stranger);
  return strings::join(leaf, parts.items(), separator);
}

std::optional<Value> to_integer(Runtime& runtime, const Text& text) { return read_integer(runtime, text); }

constexpr std::array string_methods = {
    method<strings::concatenate>(protocol::add),
    method<natives::letter_at<1>>(protocol::get_index),
    method<natives::text_length>(message::length),
    method<upper>("UPCASE"),
    method<lower>("LOWERCASE"),
    method<trim<strings::Side::both>>("TRIM"),
    method<trim<strings::Side::left>>("TRIMLEFT"),
    method<trim<strings::Side::right>>("TRIMRIGHT"),
    method<split>("SPLIT"),
    method<join>("JOIN"),
    method<to_integer>("TOINT"),
};

// List

Value append_all(Runtime& runtime, List& list, Values items) {
  interop::require_resizable(runtime, list);
  list.append(runtime.heap, items);
  return &list;
}

/// A row of its own, because the usual single item then needs no List of arguments.
Value append_one(Runtime& runtime, List& list, Value item) {
  interop::require_resizable(runtime, list);
  list.push(runtime.heap, item);
  return &list;
}

constexpr std::array list_methods = {
    natives::repeatable(method<append_one>("APPEND")),
    natives::repeatable(method<append_all>("APPEND")),
    method<natives::list_size>(message::length),
    method<natives::list_size>(protocol::size),
    method<natives::item_at<1>>(protocol::get_index),
    method<natives::store_item<1>>(protocol::set_index),
    method<write>(message::write),
    method<write_line>(message::write_line),
};

}  // namespace

void add_views(Language& language) {
  const SharedClasses& shared = language.runtime().classes;
  shared.object->add_view(language, object_methods());
  shared.object->add_view(language, comparison_methods());
  shared.nil->add_view(language, nil_methods);
  shared.boolean->add_view(language, boolean_methods);
  shared.number->add_view(language, number_methods);
  shared.integer->add_view(language, integer_methods);
  shared.string->add_view(language, string_methods);
  shared.character->add_view(language, string_methods);
  shared.list->add_view(language, list_methods);
}

const Method& read_line_function() {
  static constexpr Method row = function<natives::read_line>("READLN");
  return row;
}

std::optional<Value> read_integer(Runtime& runtime, std::string_view text) {
  return number::read(runtime, strings::trimmed(runtime, text, strings::Side::both, blank),
                      {.model = number::Model::integer});
}

}  // namespace xeval::core::dict
