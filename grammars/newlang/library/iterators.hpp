// Iterators: a position in a range, in a snapshot, or in what a foreign sequence has given so far.

#pragma once

#include "grammars/newlang/library/values.hpp"

namespace xeval::core::newlang {

struct Iterator : Payload {
  Iterator(Value items, std::size_t size) : items(items), size(size) {}

  bool has_current() const { return position < size; }
  void trace(Tracer& tracer) const { tracer.mark(items, cursor); }

  Value items;  ///< Whatever Elements can read.
  std::size_t size;
  std::size_t position = 0;
  Value cursor{};  ///< A foreign one that may have more for `items`, which is then a List.
};

/// `value?`
Result make_iterator(Leaf& leaf, Value value);

/// `value?(filter, arguments...)`
Result make_filtered_iterator(Caller& caller, Value value, const Table& filter);

Value current_element(Caller& caller, Value iterator);
Value take_element(Caller& caller, Value iterator);
Value take_some(Caller& caller, Value iterator, Value count);
Value take_all(Caller& caller, Value iterator);
Value rewind_iterator(Leaf& leaf, Value iterator);

/// `... value`: a List of the elements of anything that can be iterated.
Value spread_values(Caller& caller, Value value);

}  // namespace xeval::core::newlang
