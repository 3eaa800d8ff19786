// Characters, strings, and the two kinds of mutable text: String and TextBuffer.

#include "engine/library/strings.hpp"

#include "engine/library/index.hpp"
#include "engine/library/string_search.hpp"
#include "engine/object/intrinsic.hpp"
#include "engine/text/utf8.hpp"
#include "grammars/elena/library/comparison.hpp"
#include "grammars/elena/library/messages.hpp"

namespace xeval::core::elena {
namespace {

Value index_or_none(std::optional<std::size_t> found) {
  return Value::integer(found ? static_cast<std::int64_t>(*found) : -1);
}

/// Blames the start of a range that does not lie in the text, or else its end.
Result refuse_range(Leaf& leaf, std::int64_t start, std::int64_t count, std::size_t length) {
  if (!is_range(start, 0, length)) return refuse_index(leaf, start);
  return refuse_index(leaf, count < 0 ? count : start + std::min(count, INT64_MAX - start));
}

// Characters

std::int64_t code_of(char32_t character) { return character; }

Result make_character(Leaf& leaf, Index code) {
  if (utf8::is_scalar(code)) return Value::character(static_cast<char32_t>(code));
  return leaf.fail(errors::bad_argument, std::to_string(code) + " is not a code point");
}

constexpr Method character_methods[] = {
    dispatches_as("char"),   with_intrinsic(Intrinsic::character_code, method<code_of>("int")),
    method<itself>("char"),  method<literal>(protocol::text),
    method<itself>("clone"),
};

constexpr Method character_maker[] = {with_intrinsic(Intrinsic::character, function<make_character>("new"))};

// Strings, and any sequence of characters

template <class Sequence>
std::size_t length(const Sequence& text) {
  return text.length();
}

template <class Sequence>
Result character_at(Leaf& leaf, const Sequence& text, Index index) {
  const auto position = position_of(index, text.length());
  if (!position) return refuse_index(leaf, index);
  return Value::character(text.at(*position));
}

String* concatenate(Runtime& runtime, const Literal& left, const Literal& right) {
  return strings::concatenate(runtime, left, right);
}

Result index_of(Leaf& leaf, Literal text, Index from, Literal part) {
  if (!is_range(from, 0, text.length())) return refuse_index(leaf, from);
  return index_or_none(strings::find(leaf, text, part, from));
}

Result substring(Leaf& leaf, Literal text, Index start, Index count) {
  if (!is_range(start, count, text.length())) return refuse_range(leaf, start, count, text.length());
  return strings::slice(leaf, text, start, count);
}

Result with_inserted(Leaf& leaf, Literal text, Index index, Literal part) {
  if (!is_range(index, 0, text.length())) return refuse_index(leaf, index);
  return strings::insert(leaf, text, index, part);
}

Result with_deleted(Leaf& leaf, Literal text, Index start, Index count) {
  if (!is_range(start, count, text.length())) return refuse_range(leaf, start, count, text.length());
  return strings::erase(leaf, text, start, count);
}

constexpr Method string_methods[] = {
    dispatches_as("literal"),
    method<plain_value>(hidden::value),
    with_intrinsic(Intrinsic::same_string, method<plain_value>(protocol::text)),
    method<itself>("clone"),
    with_intrinsic(Intrinsic::concatenate, method<concatenate>(protocol::add)),
    method<length<String>>(protocol::size),
    method<character_at<String>>(protocol::get_index),
    method<index_of>("indexOf&index&literal"),
    method<index_of>("indexOf&index&char"),
    method<substring>("Substring&index&length"),
    method<with_inserted>("insert&index&literal"),
    method<with_deleted>("delete&index&length"),
    method<length<Literal>>(hidden::enumerator),
    script("enumerator", 0, "enumerator = $Indexer($self, -1)."),
};

std::string_view empty_string() { return ""; }

constexpr Method string_maker[] = {function<empty_string>("new"), function<literal>("new")};
constexpr Method empty_string_symbol[] = {function<empty_string>("emptyLiteralValue")};

// Mutable text

TextBuffer* append(Runtime& runtime, TextBuffer& buffer, Written text) {
  if (text.value.is_character()) {
    buffer.append_code(text.value.as_character());
  } else if (text.value.is<String>()) {
    buffer.append(text.value.as<String>());
  } else {
    text.read(runtime, [&](std::string_view bytes) { buffer.append(bytes); });
  }
  return &buffer;
}

TextBuffer* make_empty(Runtime& runtime, Class& klass) {
  return runtime.heap.make<TextBuffer>(&klass, runtime);
}
TextBuffer* make_with(Runtime& runtime, Class& klass, Written text) {
  return append(runtime, *make_empty(runtime, klass), text);
}
TextBuffer* clone(Runtime& runtime, const TextBuffer& buffer) {
  return make_with(runtime, *buffer.klass, {&buffer});
}

TextBuffer* assign(Runtime& runtime, TextBuffer& buffer, Written text) {
  text.read(runtime, [&](std::string_view bytes) { buffer.assign(bytes); });
  return &buffer;
}

TextBuffer* clear(TextBuffer& buffer) {
  buffer.clear();
  return &buffer;
}

Result insert(Leaf& leaf, TextBuffer& buffer, Index index, Literal part) {
  if (!is_range(index, 0, buffer.length())) return refuse_index(leaf, index);
  buffer.insert(index, part);
  return &buffer;
}

Result erase(Leaf& leaf, TextBuffer& buffer, Index start, Index count) {
  if (!is_range(start, count, buffer.length())) return refuse_range(leaf, start, count, buffer.length());
  buffer.erase(start, count);
  return &buffer;
}

Result truncate(Leaf& leaf, TextBuffer& buffer, Index length) {
  if (!is_range(length, 0, buffer.length())) return refuse_index(leaf, length);
  buffer.truncate(length);
  return &buffer;
}

Result part_of(Leaf& leaf, const TextBuffer& buffer, Index start, Index count) {
  if (!is_range(start, count, buffer.length())) return refuse_range(leaf, start, count, buffer.length());
  return strings::make(leaf, buffer.slice(start, count));
}

Result index_in(Leaf& leaf, const TextBuffer& buffer, Index from, Literal part) {
  if (!is_range(from, 0, buffer.length())) return refuse_index(leaf, from);
  return index_or_none(buffer.find(part, from));
}

constexpr Method mutable_constructors[] = {method<make_empty>("new"), method<make_with>("new")};

constexpr Method mutable_methods[] = {
    method<length<TextBuffer>>(protocol::size),
    method<character_at<TextBuffer>>(protocol::get_index),
    method<literal>(protocol::text),
    method<clone>("clone"),
    method<clear>("clear"),
    method<insert>("insert&index&literal"),
    method<erase>("delete&index&length"),
    method<part_of>("Substring&index&length"),
    method<index_in>("indexOf&index&literal"),
    method<index_in>("indexOf&index&char"),
};

Value character_or_nil(const TextBuffer& text, std::int64_t index) {
  const auto position = position_of(index, text.length());
  return position ? Value::character(text.at(*position)) : Value::nil();
}

constexpr Method string_box_methods[] = {
    method<assign>("write"),
    with_intrinsic(Intrinsic::buffer_append, method<append>("append")),
    method<character_or_nil>("$characterOrNil"),
    script(hidden::enumerator, 0, "$enumerator = $Reader($self, -1, nil)."),
};

// A `foreach` over a String, which its body may change. It makes one native call a turn, and not two.
constexpr Method reader_methods[] = {
    script("next", 0, R"(next [
        theIndex := theIndex + 1.
        theItem := theText $characterOrNil:theIndex.
        ^ nil != theItem.
      ])"),
    script("get", 0, "get = theItem."),
};

constexpr Method buffer_methods[] = {with_intrinsic(Intrinsic::buffer_append, method<append>("write")),
                                     method<truncate>("set&length")};

}  // namespace

constinit const Entries string_entries = {
    declare(Entry::object, "system'CharValue", {character_maker}),
    declare(Entry::object, "system'LiteralValue", {string_maker}),
    declare(Entry::symbol, "system'emptyLiteralValue", {empty_string_symbol}),
    declare(Entry::klass, "system'String",
            {comparison_methods, string_methods, mutable_methods, string_box_methods},
            {.form = Form::string_box, .constructors = mutable_constructors}),
    declare(Entry::klass, "system'text'TextBuffer", {mutable_methods, buffer_methods},
            {.form = Form::opaque, .constructors = mutable_constructors}),
    declare(Entry::klass, "system'$Reader", {reader_methods}, {.fields = "theText theIndex theItem"}),
};

void add_string_views(Elena& elena) {
  const SharedClasses& classes = elena.runtime().classes;
  classes.character->add_view(elena, comparison_methods);
  classes.character->add_view(elena, character_methods);
  classes.string->add_view(elena, comparison_methods);
  classes.string->add_view(elena, string_methods);
}

}  // namespace xeval::core::elena
