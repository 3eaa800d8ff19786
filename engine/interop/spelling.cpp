#include "engine/interop/spelling.hpp"

#include <unicode/uchar.h>

#include <algorithm>

#include "engine/text/utf8.hpp"

namespace xeval::interop {
namespace {

// Enough to show what is wrong, and a bound on the search for repeats.
constexpr std::size_t most_candidates = 8;

/// Takes the first code point off well-formed text, and gives it folded.
char32_t take_folded(std::string_view& text) {
  const utf8::Decoded next = utf8::decode(text);
  text.remove_prefix(std::max(next.size, 1U));
  return static_cast<char32_t>(u_foldCase(static_cast<UChar32>(next.code), U_FOLD_CASE_DEFAULT));
}

}  // namespace

std::string fold(std::string_view name) {
  std::string folded;
  while (!name.empty()) utf8::append(folded, take_folded(name));
  return folded;
}

bool same_ignoring_case(std::string_view left, std::string_view right) {
  if (left == right) return true;
  while (!left.empty() && !right.empty()) {
    if (take_folded(left) != take_folded(right)) return false;
  }
  return left.empty() && right.empty();
}

void Spellings::add(std::string_view known) {
  if (found_.size() == most_candidates) return;
  if (std::find(found_.begin(), found_.end(), known) == found_.end()) found_.push_back(known);
}

std::string Spellings::complaint() const {
  std::vector<std::string_view> sorted = found_;
  std::sort(sorted.begin(), sorted.end());

  std::string message = "'" + std::string(wanted_) + "' is ambiguous: it may mean ";
  for (std::size_t index = 0; index < sorted.size(); ++index) {
    if (index > 0) message += index + 1 < sorted.size() ? ", " : " or ";
    message.append("'").append(sorted[index]).append("'");
  }
  return message;
}

}  // namespace xeval::interop
