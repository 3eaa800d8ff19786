#include "engine/library/index.hpp"

#include <algorithm>

#include "engine/object/fault.hpp"

namespace xeval::core {
namespace {

std::int64_t clamp_bound(std::int64_t index, std::int64_t size, std::int64_t lowest) {
  return std::clamp(index < 0 ? index + size : index, lowest, lowest + size);
}

}  // namespace

void refuse_index(std::int64_t index) { throw Failure(errors::index_out_of_range, Value::integer(index)); }

std::size_t clamp_position(std::int64_t index, std::size_t size) {
  return static_cast<std::size_t>(clamp_bound(index, static_cast<std::int64_t>(size), 0));
}

Slice resolve_slice(std::int64_t start, std::int64_t stop, std::int64_t step, std::size_t size) {
  // Going down, the place beyond the last position to take is -1.
  const std::int64_t lowest = step < 0 ? -1 : 0;
  start = clamp_bound(start, static_cast<std::int64_t>(size), lowest);
  stop = clamp_bound(stop, static_cast<std::int64_t>(size), lowest);
  if (step == 0 || (step > 0 ? start >= stop : start <= stop)) return {};

  const std::int64_t distance = stop - start + (step > 0 ? -1 : 1);
  return {static_cast<std::size_t>(start), static_cast<std::size_t>(distance / step + 1), step};
}

}  // namespace xeval::core
