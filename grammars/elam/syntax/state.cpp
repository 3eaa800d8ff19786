#include "grammars/elam/syntax/state.hpp"

#include <fmt/core.h>

namespace xeval::core::elam {

State::State(const Dialect& dialect, Heap& heap, SyntaxTree& tree)
    : ParseState(tree), dialect(dialect), heap(heap) {}

const Token& State::peek(const char* at) {
  for (const Seen& seen : seen_) {
    if (seen.at == at) return seen.token;
  }
  Seen& seen = seen_[oldest_];
  seen = {at, next_token(dialect, *this, heap.budget(), at)};
  oldest_ = 1 - oldest_;
  return seen.token;
}

void State::add_leaf(Kind kind, std::string_view text) {
  const std::uint32_t begin = position_of(text.data()).offset;
  tree.reduce(static_cast<std::uint32_t>(kind), tree.waiting(), begin,
              begin + static_cast<std::uint32_t>(text.size()));
}

void State::refuse_assignment(const Token& token) const {
  if (!token.symbol.is_assign && token.symbol.compound == nullptr) return;
  if (enclosures > 0 && dialect.syntax.assignment == Assignment::statement) {
    const bool has_equality = token.text == "=" && dialect.find_symbol("==") != nullptr;
    reject(token.begin(), fmt::format("an assignment must be a statement of its own{}",
                                      has_equality ? "; did you mean '=='?" : ""));
  }
  reject(token.begin(), fmt::format("the left side of '{}' must be a variable's name", token.text));
}

void State::unexpected(const Token& token, std::string_view wanted) const {
  refuse_assignment(token);
  expected(token.begin(), wanted);
}

}  // namespace xeval::core::elam
