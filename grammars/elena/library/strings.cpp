// Characters, strings, and the two kinds of mutable text: String and TextBuffer.

#include "engine/library/strings.hpp"

#include "engine/library/index.hpp"
#include "engine/library/string_search.hpp"
#include "grammars/elena/library/comparison.hpp"
#include "grammars/elena/library/messages.hpp"

namespace xeval::core::elena {
namespace {

std::int64_t index_or_none(std::optional<std::size_t> found) {
  return found ? static_cast<std::int64_t>(*found) : -1;
}

// Characters

std::int64_t code_of(char32_t character) { return character; }
char32_t make_character(Runtime& runtime, Index code) { return strings::code_point(runtime, code); }

constexpr Method character_methods[] = {
    dispatches_as("char"),           method<code_of>("int"),  method<itself>("char"),
    method<literal>(protocol::text), method<itself>("clone"),
};

constexpr Method character_maker[] = {function<make_character>("new")};

// Strings, and any sequence of characters

template <class Sequence>
std::size_t length(const Sequence& text) {
  return text.length();
}

template <class Sequence>
Result character_at(Leaf& leaf, const Sequence& text, Index index) {
  const auto position = position_of(index, text.length());
  if (!position) return leaf.fail(errors::index_out_of_range, Value::integer(index));
  return Value::character(text.at(*position));
}

String* concatenate(Runtime& runtime, Literal left, Literal right) {
  return strings::concatenate(runtime, left, right);
}

std::int64_t index_of(Runtime& runtime, Literal text, Index from, Literal part) {
  return index_or_none(strings::find(runtime, text, part, require_position(from, text.length() + 1)));
}

String* substring(Runtime& runtime, Literal text, Index start, Index count) {
  require_range(start, count, text.length());
  return strings::slice(runtime, text, start, count);
}

String* with_inserted(Runtime& runtime, Literal text, Index index, Literal part) {
  return strings::insert(runtime, text, require_position(index, text.length() + 1), part);
}

String* with_deleted(Runtime& runtime, Literal text, Index start, Index count) {
  require_range(start, count, text.length());
  return strings::erase(runtime, text, start, count);
}

constexpr Method string_methods[] = {
    dispatches_as("literal"),
    method<plain_value>(hidden::value),
    method<plain_value>(protocol::text),
    method<itself>("clone"),
    method<concatenate>(protocol::add),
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

TextBuffer* insert(TextBuffer& buffer, Index index, Literal part) {
  buffer.insert(require_position(index, buffer.length() + 1), part);
  return &buffer;
}

TextBuffer* erase(TextBuffer& buffer, Index start, Index count) {
  require_range(start, count, buffer.length());
  buffer.erase(start, count);
  return &buffer;
}

TextBuffer* truncate(TextBuffer& buffer, Index length) {
  buffer.truncate(require_position(length, buffer.length() + 1));
  return &buffer;
}

String* part_of(Runtime& runtime, const TextBuffer& buffer, Index start, Index count) {
  require_range(start, count, buffer.length());
  return strings::make(runtime, buffer.slice(start, count));
}

std::int64_t index_in(const TextBuffer& buffer, Index from, Literal part) {
  return index_or_none(buffer.find(part, require_position(from, buffer.length() + 1)));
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

constexpr Method string_box_methods[] = {method<assign>("write"), method<append>("append")};
constexpr Method buffer_methods[] = {method<append>("write"), method<truncate>("set&length")};

constexpr Entry entries[] = {
    {.space = "system", .name = "CharValue", .kind = Entry::Kind::object, .methods = {character_maker}},
    {.space = "system", .name = "LiteralValue", .kind = Entry::Kind::object, .methods = {string_maker}},
    {.space = "system",
     .name = "emptyLiteralValue",
     .kind = Entry::Kind::symbol,
     .methods = {empty_string_symbol}},
    {.space = "system",
     .name = "String",
     .form = Form::string_box,
     .methods = {comparison_methods, string_methods, mutable_methods, string_box_methods},
     .constructors = mutable_constructors},
    {.space = "system'text",
     .name = "TextBuffer",
     .form = Form::opaque,
     .methods = {mutable_methods, buffer_methods},
     .constructors = mutable_constructors},
};

}  // namespace

constinit const Entries string_entries = entries;

void add_string_views(Elena& elena) {
  const SharedClasses& classes = elena.runtime().classes;
  classes.character->add_view(elena, comparison_methods);
  classes.character->add_view(elena, character_methods);
  classes.string->add_view(elena, comparison_methods);
  classes.string->add_view(elena, string_methods);
}

}  // namespace xeval::core::elena
