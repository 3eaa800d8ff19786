// Keeping a message short, though the text that it quotes may be as long as the memory allows.

#pragma once

#include <string>
#include <string_view>

#include "engine/text/utf8.hpp"

namespace xeval::core {

/// The text, or if it has more than 4 KiB its two ends. The end of a message often holds its advice.
inline std::string cut_message(std::string_view text) {
  constexpr std::size_t most = 4096;
  if (text.size() <= most) return std::string(text);

  const auto start_of_character = [&](std::size_t offset) {
    for (int step = 0; step < 3 && utf8::is_continuation(text[offset]); ++step) --offset;
    return offset;
  };
  return std::string(text.substr(0, start_of_character(most / 4)))
      .append(" [...] ")
      .append(text.substr(start_of_character(text.size() - most / 16)));
}

}  // namespace xeval::core
