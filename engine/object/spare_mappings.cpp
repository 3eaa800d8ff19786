#include "engine/object/spare_mappings.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <mutex>

namespace xeval::core {
namespace {

struct Spare {
  std::byte* start = nullptr;
  std::size_t size = 0;
  Mapping use = Mapping::chunk;
};

std::mutex mutex;
std::array<Spare, 12> spares;  // The newest first, and the empty ones last.

}  // namespace

std::byte* take_spare_mapping(Mapping use, std::size_t size) {
  const std::scoped_lock lock(mutex);
  auto* found = std::find_if(spares.begin(), spares.end(),
                             [&](const Spare& spare) { return spare.use == use && spare.size == size; });
  if (found == spares.end()) return nullptr;
  std::byte* start = found->start;
  *std::shift_left(found, spares.end(), 1) = {};
  return start;
}

void leave_spare_mapping(Mapping use, std::byte* start, std::size_t size) noexcept {
  const std::scoped_lock lock(mutex);
  if (spares.back().start != nullptr) munmap(spares.back().start, spares.back().size);
  std::shift_right(spares.begin(), spares.end(), 1);
  spares.front() = {start, size, use};
}

}  // namespace xeval::core
