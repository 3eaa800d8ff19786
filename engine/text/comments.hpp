// Block comments that nest. A count follows them, so their depth costs no stack.

#pragma once

#include <optional>
#include <string_view>

namespace xeval::core {

/// The size of the comment that the text starts with, or nothing if it is never closed.
constexpr std::optional<std::size_t> nested_comment_size(std::string_view text) {
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::string_view pair = text.substr(at, 2);
    at += pair == "/*" || pair == "*/" ? 2 : 1;
    if (pair == "/*") ++depth;
    if (pair == "*/" && --depth == 0) return at;
  }
  return std::nullopt;
}

}  // namespace xeval::core
