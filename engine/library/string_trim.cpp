// The functions of strings.hpp that drop the ends of a text.

#include "engine/library/pieces.hpp"
#include "engine/library/strings.hpp"
#include "engine/library/unicode.hpp"

namespace xeval::core::strings {
namespace {

template <class Test>
std::string_view drop_while(Runtime& runtime, std::string_view text, Side side, const Test& is_unwanted) {
  while (side != Side::right && !text.empty()) {
    runtime.work(1);
    const utf8::Decoded first = code_at(text, 0);
    if (!is_unwanted(first.code)) break;
    text.remove_prefix(first.size);
  }
  while (side != Side::left && !text.empty()) {
    runtime.work(1);
    const utf8::Decoded final = code_before(text, text.size());
    if (!is_unwanted(final.code)) break;
    text.remove_suffix(final.size);
  }
  return text;
}

String* part_of(Runtime& runtime, const Text& text, std::string_view part) {
  const std::string_view all = text.view();
  const auto offset = static_cast<std::size_t>(part.data() - all.data());
  const std::size_t before = count_code_points(runtime, all.substr(0, offset));
  const std::size_t after = count_code_points(runtime, all.substr(offset + part.size()));
  return slice(runtime, text, before, text.length() - before - after);
}

}  // namespace

std::string_view trimmed(Runtime& runtime, std::string_view text, Side side, std::string_view unwanted) {
  return drop_while(runtime, text, side,
                    [&](char32_t code) { return contains(runtime, unwanted, Text(code)); });
}

String* trim(Runtime& runtime, const Text& text, Side side, std::string_view unwanted) {
  return part_of(runtime, text, trimmed(runtime, text, side, unwanted));
}

String* trim_unicode_space(Runtime& runtime, const Text& text, Side side) {
  return part_of(runtime, text, drop_while(runtime, text, side, unicode::is_space));
}

std::string_view without_line_end(std::string_view text) {
  if (text.ends_with('\n')) text.remove_suffix(text.ends_with("\r\n") ? 2 : 1);
  return text;
}

}  // namespace xeval::core::strings
