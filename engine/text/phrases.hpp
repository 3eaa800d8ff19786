// Small pieces of the wording of messages.

#pragma once

#include <concepts>
#include <string>
#include <string_view>

#include "engine/text/utf8.hpp"

namespace xeval::core {

/// "1 argument" or "2 arguments".
std::string counted(std::integral auto count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

/// At most so many characters of well-formed text, and "..." if there are more.
inline std::string abridged(std::string_view text, std::size_t most) {
  const std::size_t size = utf8::skip(text, most);
  return std::string(text.substr(0, size)).append(size < text.size() ? "..." : "");
}

}  // namespace xeval::core
