#include "engine/library/pieces.hpp"

#include <algorithm>

namespace xeval::core {
namespace {

// The start of the code point that covers `offset`. Malformed text has no longer runs than well-formed.
std::size_t code_start(std::string_view text, std::size_t offset) {
  constexpr std::size_t most_continuations = 3;
  for (std::size_t back = 0; back <= std::min(offset, most_continuations); ++back) {
    if (!utf8::is_continuation(text[offset - back])) return offset - back;
  }
  return offset;
}

}  // namespace

std::string_view first_piece(std::string_view text, std::size_t size) {
  return text.size() <= size ? text : text.substr(0, code_start(text, size));
}

std::size_t count_code_points(Runtime& runtime, std::string_view text) {
  std::size_t count = 0;
  for_each_piece(runtime, text, [&](std::string_view piece) {
    count += utf8::is_ascii(piece) ? piece.size() : utf8::length(piece);
  });
  return count;
}

utf8::Decoded code_before(std::string_view text, std::size_t offset) {
  const std::size_t start = code_start(text, offset - 1);
  const utf8::Decoded decoded = code_at(text, start);
  return start + decoded.size == offset ? decoded : utf8::Decoded{utf8::replacement, 1};
}

char* copy_bytes(Runtime& runtime, std::string_view text, char* target) {
  for (std::size_t done = 0; done < text.size(); done += piece_size) {
    const std::size_t size = std::min(piece_size, text.size() - done);
    runtime.work(size);
    target = std::copy_n(text.data() + done, size, target);
  }
  return target;
}

char* repeat_bytes(Runtime& runtime, std::string_view text, std::size_t times, char* target) {
  if (times == 0) return target;
  char* const start = target;
  char* const end = start + text.size() * times;
  // Each round doubles what is there, so a short text costs no call for each copy.
  for (target = copy_bytes(runtime, text, target); target != end;) {
    const auto size = static_cast<std::size_t>(std::min(target - start, end - target));
    target = copy_bytes(runtime, {start, size}, target);
  }
  return end;
}

}  // namespace xeval::core
