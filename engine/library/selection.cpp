#include "engine/library/selection.hpp"

#include <algorithm>
#include <numeric>

namespace xeval::core {

Selection::Selection(Runtime& runtime, Kind kind, std::size_t count)
    : runtime_(&runtime),
      kind_(kind),
      count_(count),
      bounds_(runtime.heap),
      positions_(count, runtime.heap) {}

Selection Selection::impossible(Runtime& runtime) {
  Selection selection(runtime, Kind::rising, 0);
  selection.is_possible_ = false;
  return selection;
}

Selection Selection::combinations(Runtime& runtime, std::size_t size, std::size_t count) {
  if (count > size) return impossible(runtime);
  return combinations(runtime, CountedVector<std::size_t>(count, size, runtime.heap));
}

Selection Selection::combinations(Runtime& runtime, std::span<const std::size_t> sizes) {
  Selection selection(runtime, Kind::rising, sizes.size());
  selection.bounds_.resize(sizes.size());
  // Each position must leave room above it for those that follow.
  std::size_t bound = SIZE_MAX;
  for (std::size_t place = sizes.size(); place-- > 0;) {
    bound = std::min(bound - 1, sizes[place]);
    if (bound <= place) return impossible(runtime);
    selection.bounds_[place] = bound;
  }
  return selection;
}

Selection Selection::permutations(Runtime& runtime, std::size_t size, std::size_t count) {
  if (count > size) return impossible(runtime);
  Selection selection(runtime, Kind::distinct, count);
  selection.positions_.resize(size);
  return selection;
}

Selection Selection::product(Runtime& runtime, std::span<const std::size_t> sizes, Fastest fastest) {
  if (std::find(sizes.begin(), sizes.end(), 0) != sizes.end()) return impossible(runtime);
  Selection selection(runtime, fastest == Fastest::first ? Kind::first_fastest : Kind::last_fastest,
                      sizes.size());
  selection.bounds_.assign(sizes.begin(), sizes.end());
  return selection;
}

bool Selection::next() {
  if (state_ == State::done) return false;
  runtime_->work(positions_.size() + 1);
  const bool found = state_ == State::fresh ? start() : step();
  state_ = found ? State::running : State::done;
  return found;
}

bool Selection::start() {
  if (kind_ == Kind::rising || kind_ == Kind::distinct) {
    std::iota(positions_.begin(), positions_.end(), 0);
  } else {
    std::fill(positions_.begin(), positions_.end(), 0);
  }
  return is_possible_;
}

bool Selection::step() {
  if (kind_ == Kind::rising) return step_rising();
  return kind_ == Kind::distinct ? step_distinct() : step_odometer();
}

bool Selection::step_rising() {
  for (std::size_t place = count_; place-- > 0;) {
    if (positions_[place] + 1 < bounds_[place]) {
      const auto rest = std::span(positions_).subspan(place);
      std::iota(rest.begin(), rest.end(), positions_[place] + 1);
      return true;
    }
  }
  return false;
}

bool Selection::step_distinct() {
  // With the unused positions in their last order, the next whole permutation changes the chosen ones.
  const auto unused = std::span(positions_).subspan(count_);
  std::reverse(unused.begin(), unused.end());
  return std::next_permutation(positions_.begin(), positions_.end());
}

bool Selection::step_odometer() {
  for (std::size_t turned = 0; turned < count_; ++turned) {
    const std::size_t place = kind_ == Kind::first_fastest ? turned : count_ - 1 - turned;
    if (++positions_[place] < bounds_[place]) return true;
    positions_[place] = 0;
  }
  return false;
}

}  // namespace xeval::core
