// A Fenwick tree of the holes in a list. It turns an item's position among the items into its place in the
// list, and back, in logarithmic time.

#pragma once

#include "engine/object/runtime.hpp"

namespace xeval::core::elena {

class HoleCounts {
 public:
  bool is_built() const { return sums_ != nullptr; }

  /// A hole is unset.
  void build(Runtime& runtime, Values list);

  /// These follow the list's changes, and do nothing unless the tree is built.
  void add_hole(std::size_t place) { change(place, 1); }
  void drop_last_hole(std::size_t place) { change(place, -1); }
  void drop_first_hole() { ++dropped_; }

  /// Whether the tree is built, and the list has not outgrown it.
  bool covers(std::size_t size) const { return is_built() && dropped_ + size < sums_->size(); }

  std::size_t place_of(std::size_t position) const;
  std::size_t items_before(std::size_t place) const;

  void trace(Tracer& tracer) const { tracer.mark(sums_); }

 private:
  void change(std::size_t place, std::int64_t by);
  std::size_t sum(std::size_t node) const { return static_cast<std::size_t>((*sums_)[node].as_int()); }

  List* sums_ = nullptr;     // Nodes count from 1, and the size is a power of two.
  std::size_t dropped_ = 0;  // The holes that have left the front of the list, which the tree still counts.
};

}  // namespace xeval::core::elena
