#include "engine/interop/spelling.hpp"

#include <algorithm>

#include "engine/library/unicode.hpp"

namespace xeval::core::interop {
namespace {

// Enough to show what is wrong, and a bound on the search for repeats.
constexpr std::size_t most_candidates = 8;

}  // namespace

bool Spellings::matches(std::string_view known) const {
  return ignores_case_ ? unicode::equal_folded(wanted_, known) : wanted_ == known;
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

}  // namespace xeval::core::interop
