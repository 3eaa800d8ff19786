#include "engine/syntax/parse_state.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/text/ascii.hpp"
#include "engine/text/diagnostic.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core {

void ParseState::reject(const char* at, std::string message) const {
  xeval::core::reject(source(), position_of(at), std::move(message));
}

std::string ParseState::found(const char* at) const {
  constexpr std::size_t longest_word = 24;
  const std::string_view rest = source().text().substr(position_of(at).offset, longest_word);
  if (rest.empty()) return "the end of the text";
  if (rest.front() == '\n') return "the end of the line";
  if (ascii::is_word_part(rest.front())) {
    return fmt::format("'{}'", std::string_view(rest.begin(), std::find_if_not(rest.begin(), rest.end(),
                                                                               ascii::is_word_part)));
  }
  const auto [code, size] = utf8::decode(rest);
  if (size == 0) return "a byte that is not valid UTF-8";
  if (code >= ' ' && code < 0x7F) return fmt::format("'{}'", rest.front());
  const std::string number = fmt::format("U+{:04X}", static_cast<std::uint32_t>(code));
  return code < 0xA0 ? number : fmt::format("'{}' ({})", rest.substr(0, size), number);
}

void ParseState::expected(const char* at, std::string_view what) const {
  reject(at, fmt::format("expected {}, found {}", what, found(at)));
}

void ParseState::unclosed(const char* at, std::string_view what, const char* opened) const {
  const Place place = source().place(position_of(opened));
  expected(
      at, fmt::format("{} to close the '{}' at line {}, column {}", what, *opened, place.line, place.column));
}

ParseState::Level::Level(ParseState& state, const char* at) : state_(state) {
  check_nesting(state.budget_, state.depth_ + 1, state.source(), state.position_of(at));
  ++state.depth_;
}

void check_nesting(const Budget& budget, std::size_t depth, const Source& source, Position position) {
  const std::size_t limit = budget.limits().nesting;
  if (depth > limit) {
    reject(source, position, fmt::format("the nesting limit of {} levels was exceeded", limit),
           Severity::limit);
  }
  // By the time this reached the top of the parse, the input would have been rewound.
  try {
    check_stack();
  } catch (const LimitReached& reached) {
    reject(source, position, reached.what(), Severity::limit);
  }
}

}  // namespace xeval::core
