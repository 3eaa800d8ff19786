#include "engine/syntax/syntax_tree.hpp"

namespace xeval::core {

void SyntaxTree::reduce(std::uint32_t kind, std::size_t first, std::uint32_t begin, std::uint32_t end) {
  open_.get_allocator().heap().budget().work(1);
  const auto first_child = static_cast<std::uint32_t>(finished_.size());
  const auto child_count = static_cast<std::uint32_t>(open_.size() - first);
  finished_.insert(finished_.end(), open_.end() - child_count, open_.end());
  open_.resize(first);
  open_.push_back({kind, begin, end, first_child, child_count});
}

}  // namespace xeval::core
