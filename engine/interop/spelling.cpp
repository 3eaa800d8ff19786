#include "engine/interop/spelling.hpp"

#include <algorithm>

#include "engine/library/unicode.hpp"
#include "engine/names/suggestion.hpp"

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

std::string Spellings::complaint() const { return ambiguity_message(wanted_, found_); }

}  // namespace xeval::core::interop
