// From the indexes that scripts write to positions, which count from 0 and lie inside their sequence.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace xeval::core {

struct IndexStyle {
  std::int64_t origin = 0;       ///< The index of the first item.
  bool counts_from_end = false;  ///< Whether -1 is the last item.
};

/// The position of an index among `size` items, if it has one. To allow the end too, pass one more.
constexpr std::optional<std::size_t> position_of(std::int64_t index, std::size_t size,
                                                 IndexStyle style = {}) {
  // An index before the first wraps round to a position beyond any size.
  const auto bits = static_cast<std::size_t>(index);
  const std::size_t position =
      index < 0 && style.counts_from_end ? bits + size : bits - static_cast<std::size_t>(style.origin);
  return position < size ? std::optional(position) : std::nullopt;
}

/// Throws errors::index_out_of_range.
[[noreturn]] void refuse_index(std::int64_t index);

inline std::size_t require_position(std::int64_t index, std::size_t size, IndexStyle style = {}) {
  const std::optional<std::size_t> position = position_of(index, size, style);
  if (!position) refuse_index(index);
  return *position;
}

/// A place between items: counted from the end if negative, and moved to the nearer end if outside.
std::size_t clamp_position(std::int64_t index, std::size_t size);

/// Whether `length` items from position `start` lie among `size` items. The start may be the size.
constexpr bool is_range(std::int64_t start, std::int64_t length, std::size_t size) {
  return start >= 0 && length >= 0 &&
         static_cast<std::size_t>(start) + static_cast<std::size_t>(length) <= size;
}

/// Evenly spaced positions.
struct Slice {
  std::size_t start = 0;
  std::size_t count = 0;
  std::int64_t step = 1;

  std::size_t operator[](std::size_t nth) const { return start + nth * static_cast<std::size_t>(step); }
};

/// The positions from `start` up to, or down to, but without `stop`. Negative bounds count from the end,
/// and those outside are moved to it. A step of zero selects nothing.
Slice resolve_slice(std::int64_t start, std::int64_t stop, std::int64_t step, std::size_t size);

}  // namespace xeval::core
