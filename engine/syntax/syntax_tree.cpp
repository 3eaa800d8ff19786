#include "engine/syntax/syntax_tree.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "engine/text/diagnostic.hpp"

namespace xeval::core {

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

namespace xeval::syntax::detail {

using core::CountedVector;
using core::SyntaxTree;

namespace {

constexpr std::size_t many = std::size_t{1} << 16;

// A long chain's children come at once and the few nodes above them next, which must not double the array.
void make_room(CountedVector<Record>& records, std::size_t more) {
  const std::size_t needed = records.size() + more;
  if (more > many && needed > records.capacity()) records.reserve(needed + records.size() + many);
}

}  // namespace

void Store::reduce(std::uint32_t kind, std::size_t first, std::uint32_t begin, std::uint32_t end) {
  auto& tree = static_cast<SyntaxTree&>(*this);
  tree.budget().work(1);
  if (tree.open_.capacity() == 0) {
    // Growing from nothing would show in the time that a formula takes to compile.
    constexpr std::size_t usual_count = 48;
    tree.finished_.reserve(usual_count);
    tree.open_.reserve(usual_count);
  }
  const auto first_child = static_cast<std::uint32_t>(tree.finished_.size());
  const auto child_count = static_cast<std::uint32_t>(waiting_ - first);
  make_room(tree.finished_, child_count);
  tree.finished_.insert(tree.finished_.end(), tree.open_.data() + first, tree.open_.data() + waiting_);
  children_ = tree.finished_.data();
  tree.open_.resize(first);
  waiting_ = first;  // In case the next lines are refused their memory.
  if (child_count > many && child_count > first) {
    // The room of a long chain would stay taken while the tree is compiled.
    tree.open_ = CountedVector<Record>(tree.open_);
  }
  tree.open_.push_back({kind, begin, end, first_child, child_count});
  ++waiting_;
}

const Record& Store::last() const {
  if (waiting_ == 0) throw std::logic_error("the grammar built no node: put its top rule in Build");
  return SyntaxTree::of(*this).open_[waiting_ - 1];
}

void Store::check_stack(const Record& parent) const {
  const SyntaxTree& tree = SyntaxTree::of(*this);
  core::check_nesting(tree.budget(), 0, *tree.source(), {parent.begin});
}

}  // namespace xeval::syntax::detail
