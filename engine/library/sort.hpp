// Stable sorting by a comparison that need not be trusted.
//
// The comparison may run scripts. If it is inconsistent the order is arbitrary, but no item is lost; if it
// throws, the list stays as it was; if it changes the list, the sorted items replace what it left there.

#pragma once

#include "engine/library/callback.hpp"
#include "engine/object/runtime.hpp"

namespace xeval::core::lists {

/// `before(a, b)` says whether a must come strictly before b.
void sort(Runtime& runtime, List& list, Callback<bool(Value, Value)> before);

/// The positions below `count` in the order of what they stand for: for sorting by keys, and for ranks.
/// The caller keeps the things themselves alive and in place.
CountedVector<std::size_t> sorted_positions(Runtime& runtime, std::size_t count,
                                            Callback<bool(std::size_t, std::size_t)> before);

enum class Direction : std::uint8_t { rising, falling };

/// Sorts much faster where every language has the same order: if the items are all real numbers, of any
/// kinds but not NaN, or all strings, or all characters. Otherwise changes nothing and returns false. Runs no
/// script.
bool sort_plain(Runtime& runtime, List& list, Direction direction = Direction::rising);

}  // namespace xeval::core::lists
