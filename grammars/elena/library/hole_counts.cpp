#include "grammars/elena/library/hole_counts.hpp"

#include <algorithm>
#include <bit>

#include "engine/library/lists.hpp"

namespace xeval::core::elena {
namespace {

std::size_t lowest_bit(std::size_t node) { return node & -node; }

}  // namespace

void HoleCounts::build(Runtime& runtime, Values list) {
  List& sums = *lists::filled(runtime, std::bit_ceil(list.size() + list.size() / 4 + 1));
  runtime.work(sums.size());
  std::fill(sums.begin(), sums.end(), Value::integer(0));
  for (std::size_t node = 1; node < sums.size(); ++node) {
    if (node <= list.size() && list[node - 1].is_unset())
      sums[node] = Value::integer(sums[node].as_int() + 1);
    const std::size_t parent = node + lowest_bit(node);
    if (parent < sums.size()) sums[parent] = Value::integer(sums[parent].as_int() + sums[node].as_int());
  }
  sums_ = &sums;
  dropped_ = 0;
}

void HoleCounts::change(std::size_t place, std::int64_t by) {
  if (!is_built()) return;
  for (std::size_t node = dropped_ + place + 1; node < sums_->size(); node += lowest_bit(node))
    (*sums_)[node] = Value::integer((*sums_)[node].as_int() + by);
}

std::size_t HoleCounts::place_of(std::size_t position) const {
  std::size_t passed = 0;
  for (std::size_t step = sums_->size() / 2; step > 0; step /= 2) {
    const std::size_t items = step - sum(passed + step);
    if (items > position) continue;
    position -= items;
    passed += step;
  }
  return passed - dropped_;
}

std::size_t HoleCounts::items_before(std::size_t place) const {
  std::size_t items = dropped_ + place;
  for (std::size_t node = items; node > 0; node -= lowest_bit(node)) items -= sum(node);
  return items;
}

}  // namespace xeval::core::elena
