#include "engine/library/string_search.hpp"

#include <algorithm>
#include <cstring>

#include "engine/library/pieces.hpp"
#include "engine/library/unicode.hpp"

namespace xeval::core::strings {
namespace {

/// The C library searches fastest, but cannot be interrupted. Up to this size its worst case is short.
constexpr std::size_t longest_short_part = 256;

int sign_of(auto left, auto right) { return static_cast<int>(left > right) - static_cast<int>(left < right); }

enum class Direction : std::uint8_t { forward, backward };

/// Reads code points from one end of a text, in the form in which they are compared.
class Reader {
 public:
  Reader(Runtime& runtime, std::string_view text, Case mode, Direction direction = Direction::forward)
      : runtime_(runtime), text_(text), mode_(mode), direction_(direction) {}

  bool at_end() const { return bytes_read_ == text_.size(); }
  std::size_t bytes_read() const { return bytes_read_; }

  char32_t next() {
    runtime_.work(1);
    const utf8::Decoded decoded = direction_ == Direction::forward
                                      ? code_at(text_, bytes_read_)
                                      : code_before(text_, text_.size() - bytes_read_);
    bytes_read_ += decoded.size;
    return mode_ == Case::folded ? unicode::fold(decoded.code) : decoded.code;
  }

  /// Whether all that `part` has left comes next here.
  bool skip(Reader part) {
    while (!part.at_end()) {
      if (at_end() || next() != part.next()) return false;
    }
    return true;
  }

 private:
  Runtime& runtime_;
  std::string_view text_;
  Case mode_;
  Direction direction_;
  std::size_t bytes_read_ = 0;
};

/// The search of Knuth, Morris and Pratt, which reads each code point of the text once.
class Pattern {
 public:
  Pattern(Runtime& runtime, Reader part) : steps_(runtime.heap) {
    std::size_t matched = 0;
    while (!part.at_end()) {
      const char32_t code = part.next();
      if (!steps_.empty()) matched = advance(matched, code);
      steps_.push_back({code, static_cast<std::uint32_t>(matched)});
    }
  }

  std::size_t length() const { return steps_.size(); }

  /// Reads to the end of the first match, if there is one.
  bool seek(Reader& text) const {
    std::size_t matched = 0;
    while (matched < length() && !text.at_end()) matched = advance(matched, text.next());
    return matched == length();
  }

 private:
  struct Step {
    char32_t code;
    std::uint32_t fallback;  // How much of the pattern still matches if the step after this one fails.
  };

  std::size_t advance(std::size_t matched, char32_t code) const {
    while (matched > 0 && steps_[matched].code != code) matched = steps_[matched - 1].fallback;
    return steps_[matched].code == code ? matched + 1 : 0;
  }

  CountedVector<Step> steps_;
};

std::optional<Match> find_short(Runtime& runtime, std::string_view text, std::string_view part,
                                std::size_t offset) {
  for (; offset < text.size(); offset += piece_size) {
    const std::string_view window = text.substr(offset, piece_size + part.size());
    const auto* found =
        static_cast<const char*>(memmem(window.data(), window.size(), part.data(), part.size()));
    if (found != nullptr) {
      const auto start = static_cast<std::size_t>(found - text.data());
      runtime.work(start - offset + part.size());
      return Match{start, start + part.size()};
    }
    runtime.work(window.size());
  }
  return {};
}

std::optional<Match> find_by_pattern(Runtime& runtime, std::string_view text, std::string_view part,
                                     std::size_t offset, Case mode) {
  const Pattern pattern(runtime, Reader(runtime, part, mode));
  Reader reader(runtime, text.substr(offset), mode);
  if (!pattern.seek(reader)) return {};

  // Folding can change a code point's size, so the start is found by counting back.
  const std::size_t end = offset + reader.bytes_read();
  Reader back(runtime, text.substr(0, end), Case::exact, Direction::backward);
  for (std::size_t i = 0; i < pattern.length(); ++i) back.next();
  return Match{end - back.bytes_read(), end};
}

int compare_folded(Runtime& runtime, std::string_view left, std::string_view right) {
  Reader one(runtime, left, Case::folded);
  Reader other(runtime, right, Case::folded);
  while (!one.at_end() && !other.at_end()) {
    if (const int order = sign_of(one.next(), other.next()); order != 0) return order;
  }
  return sign_of(other.at_end(), one.at_end());
}

}  // namespace

int compare(Runtime& runtime, std::string_view left, std::string_view right, Case mode) {
  if (mode == Case::folded) return compare_folded(runtime, left, right);

  // In UTF-8 the order of bytes is that of code points.
  const std::size_t common = std::min(left.size(), right.size());
  for (std::size_t at = 0; at < common; at += piece_size) {
    const std::size_t size = std::min(piece_size, common - at);
    runtime.work(size);
    if (const int order = std::memcmp(&left[at], &right[at], size); order != 0) return sign_of(order, 0);
  }
  return sign_of(left.size(), right.size());
}

bool equal(Runtime& runtime, std::string_view left, std::string_view right, Case mode) {
  if (mode == Case::exact && left.size() != right.size()) return false;
  return compare(runtime, left, right, mode) == 0;
}

std::optional<std::size_t> match_start(Runtime& runtime, std::string_view text, std::string_view part,
                                       Case mode) {
  if (mode == Case::exact) {
    return equal(runtime, text.substr(0, part.size()), part) ? std::optional(part.size()) : std::nullopt;
  }
  Reader reader(runtime, text, mode);
  return reader.skip(Reader(runtime, part, mode)) ? std::optional(reader.bytes_read()) : std::nullopt;
}

bool starts_with(Runtime& runtime, std::string_view text, std::string_view part, Case mode) {
  return match_start(runtime, text, part, mode).has_value();
}

bool ends_with(Runtime& runtime, std::string_view text, std::string_view part, Case mode) {
  if (mode == Case::exact) {
    return part.size() <= text.size() && equal(runtime, text.substr(text.size() - part.size()), part);
  }
  Reader reader(runtime, text, mode, Direction::backward);
  return reader.skip(Reader(runtime, part, mode, Direction::backward));
}

bool contains(Runtime& runtime, std::string_view text, std::string_view part, Case mode) {
  return find_bytes(runtime, text, part, 0, mode).has_value();
}

std::optional<Match> find_bytes(Runtime& runtime, std::string_view text, std::string_view part,
                                std::size_t offset, Case mode) {
  if (part.empty()) return Match{offset, offset};
  if (mode == Case::exact) {
    if (part.size() > text.size() - offset) return {};
    if (part.size() <= longest_short_part) return find_short(runtime, text, part, offset);
  }
  return find_by_pattern(runtime, text, part, offset, mode);
}

std::optional<std::size_t> find(Runtime& runtime, const Text& text, std::string_view part, std::size_t from,
                                Case mode) {
  if (from > text.length()) return {};
  const std::optional<Match> match = find_bytes(runtime, text, part, text.offset_of(from), mode);
  return match ? std::optional(text.index_of(match->start)) : std::nullopt;
}

std::optional<std::size_t> find_last(Runtime& runtime, const Text& text, std::string_view part,
                                     std::size_t from, Case mode) {
  if (from > text.length()) return {};
  const Pattern pattern(runtime, Reader(runtime, part, mode, Direction::backward));
  Reader reader(runtime, text.view().substr(text.offset_of(from)), mode, Direction::backward);
  if (!pattern.seek(reader)) return {};
  return text.index_of(text.view().size() - reader.bytes_read());
}

}  // namespace xeval::core::strings
