#include "engine/platform/growing_region.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <cstdint>
#include <new>
#include <utility>
#include <vector>

#include "engine/platform/pages.hpp"
#include "engine/platform/process.hpp"

namespace xeval::core::platform {
namespace {

// Linux puts a program's own mappings above these addresses or far below them, and so does ASan.
constexpr std::uint64_t zone_start = 0x3000'0000'0000;
constexpr std::uint64_t zone_end = 0x5000'0000'0000;

// The first-level cache of AMD's processors tells lines apart by bits 12 to 27 of their addresses. Two
// regions that were a power of two apart would evict each other's lines at every access, which slows calls by
// half.
constexpr std::uint64_t stagger = 5 * GrowingRegion::step;

/// Where a region was.
struct Vacancy {
  std::byte* start;
  std::size_t size;  ///< What is still mapped.
  std::size_t capacity;
};

// Mapping and faulting would be much of what a short-lived engine costs, so the newest few stay mapped.
constexpr std::size_t mapped_vacancies = 8;

struct Zone {
  // Two copies of the library in one process start far apart, since their zones lie at different addresses.
  std::uint64_t next = zone_start + ((std::bit_cast<std::uintptr_t>(this) * 0x9E3779B97F4A7C15) >> 51 << 30);
  std::vector<Vacancy> vacancies;  // The newest last.
};

// Never destroyed, since an engine may outlive this file's static objects.
Zone& zone(const ProcessLock& /*held*/) {
  static Zone& made = *new Zone;
  return made;
}

void* map_near(void* address, std::size_t size) {
  return mmap(address, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
}

bool map_at(std::byte* address, std::size_t size) {
  void* mapped = map_near(address, size);
  if (mapped != address && mapped != MAP_FAILED) munmap(mapped, size);
  return mapped == address;
}

std::size_t in_whole_steps(std::size_t bytes) {
  return std::max<std::size_t>((bytes + GrowingRegion::step - 1) / GrowingRegion::step, 1) *
         GrowingRegion::step;
}

}  // namespace

// There are few capacities, so that one region's place suits the next.
GrowingRegion::GrowingRegion(std::size_t most) : capacity_(std::bit_ceil(std::clamp(most, step, largest))) {
  if (take_vacant_place() || take_new_place()) {
    if (size_ > 0 || map_at(start_, step)) {
      size_ = std::max(size_, step);
      return;
    }
  }
  reserve();
}

GrowingRegion::~GrowingRegion() {
  if (is_reserved_) {
    munmap(start_, capacity_);
    return;
  }
  shrink_to(0);
  const ProcessLock lock;
  std::vector<Vacancy>& vacancies = zone(lock).vacancies;
  try {
    vacancies.push_back({start_, size_, capacity_});
  } catch (const std::bad_alloc&) {
    munmap(start_, size_);
  }
  if (vacancies.size() <= mapped_vacancies) return;
  Vacancy& older = vacancies[vacancies.size() - 1 - mapped_vacancies];
  if (older.size > 0) munmap(older.start, std::exchange(older.size, 0));
}

bool GrowingRegion::take_vacant_place() {
  const ProcessLock lock;
  std::vector<Vacancy>& vacancies = zone(lock).vacancies;
  const auto found = std::find_if(vacancies.rbegin(), vacancies.rend(),
                                  [&](const Vacancy& vacancy) { return vacancy.capacity == capacity_; });
  if (found == vacancies.rend()) return false;
  start_ = found->start;
  size_ = found->size;
  vacancies.erase(std::next(found).base());
  return true;
}

bool GrowingRegion::take_new_place() {
  const ProcessLock lock;
  std::uint64_t& next = zone(lock).next;
  if (next + capacity_ > zone_end) return false;
  start_ = reinterpret_cast<std::byte*>(std::exchange(next, next + capacity_ + stagger));
  return true;
}

// A smaller region is better than none.
void GrowingRegion::reserve() {
  for (; capacity_ >= step; capacity_ /= 2) {
    void* mapped = map_near(nullptr, capacity_);
    if (mapped == MAP_FAILED) continue;
    start_ = static_cast<std::byte*>(mapped);
    size_ = step;
    is_reserved_ = true;
    // A huge page would have to be zeroed for the few hundred bytes that most regions hold.
    madvise(start_, capacity_, MADV_NOHUGEPAGE);
    return;
  }
  throw std::bad_alloc();
}

void GrowingRegion::grow(std::size_t bytes) {
  if (bytes > capacity_) throw std::bad_alloc();
  const std::size_t size = std::min(in_whole_steps(bytes + bytes / 4), capacity_);
  if (!is_reserved_ && !map_at(start_ + size_, size - size_)) throw std::bad_alloc();
  size_ = size;
}

void GrowingRegion::shrink_to(std::size_t bytes) noexcept {
  const std::size_t size = in_whole_steps(bytes);
  if (size_ <= size + 16 * step) return;
  const Bytes rest(start_ + size, size_ - size);
  if (is_reserved_) {
    discard(rest);
  } else {
    munmap(rest.data(), rest.size());
  }
  size_ = size;
}

}  // namespace xeval::core::platform
