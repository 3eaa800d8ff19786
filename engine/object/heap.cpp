// Allocation and the account of memory. collector.cpp has the other half of the heap.

#include "engine/object/heap.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "engine/object/page.hpp"
#include "engine/platform/pages.hpp"
#include "engine/platform/process.hpp"

namespace xeval::core {
namespace {

std::size_t with_overhead(std::size_t bytes) {
  return std::min(bytes, SIZE_MAX - block_overhead) + block_overhead;
}

std::string size_text(std::size_t bytes) {
  const char* unit = "bytes";
  for (const char* larger : {"KiB", "MiB", "GiB"}) {
    if (bytes % 1024 != 0) break;
    bytes /= 1024;
    unit = larger;
  }
  return fmt::format("{} {}", bytes, unit);
}

// Faulting a large buffer in page by page costs more than filling it does.
void prefer_huge_pages(void* buffer, std::size_t bytes) {
  constexpr std::size_t least = std::size_t{4} << 20;
  if (bytes >= least) platform::prefer_huge_pages_for_block(buffer);
}

// Neighbours are given back together, since one of the system's pages may hold several of the heap's.
template <class Page>
void discard(std::vector<Page*>& pages) {
  std::sort(pages.begin(), pages.end());
  const auto are_apart = [](Page* page, Page* next) {
    return reinterpret_cast<std::uintptr_t>(next) - reinterpret_cast<std::uintptr_t>(page) != Page::size;
  };
  for (auto first = pages.begin(); first != pages.end();) {
    const auto last = std::min(std::adjacent_find(first, pages.end(), are_apart), pages.end() - 1);
    platform::discard(
        {reinterpret_cast<std::byte*>(*first), static_cast<std::size_t>(last + 1 - first) * Page::size});
    first = last + 1;
  }
}

}  // namespace

Roots::Roots(Heap& heap) : heap_(&heap), next_(heap.roots_) {
  if (next_ != nullptr) next_->previous_ = this;
  heap.roots_ = this;
}

Roots::~Roots() {
  if (next_ != nullptr) next_->previous_ = previous_;
  (previous_ != nullptr ? previous_->next_ : heap_->roots_) = next_;
}

Heap::Heap(Budget& budget, bool stress) : budget_(budget), stress_(stress) { set_threshold(0); }

Heap::~Heap() {
  for (Object* object : finalised_) finalise(*object);
  for (const LoneObject& lone : lone_objects_) free_alone(lone);
  free_spare_blocks();
  if (chunks_.empty()) return;
  platform::leave_spare_chunk(chunks_.front());
  for (std::byte* chunk : std::span(chunks_).subspan(1)) platform::unmap_chunk(chunk);
}

void Heap::refuse() const {
  const Limits& limits = budget_.limits();
  throw MemoryRefused(
      fmt::format("the memory limit of {} was exceeded", size_text(limits.memory - limits.resident_memory)));
}

void Heap::require(std::size_t bytes) const {
  if (bytes > budget_.limits().memory - footprint_) refuse();
}

void Heap::charge(std::size_t bytes) {
  require(bytes);
  footprint_ += bytes;

  // What was freed is not counted, yet may still be resident: spare pages and blocks, and the holes that
  // malloc cannot use again. It goes back to the system before it could take the process past the limit.
  const std::size_t limit = budget_.limits().memory;
  if (freed_since_trim_ <= std::max({limit - footprint_, limit / 128, Page::chunk_size / 8})) return;
  freed_since_trim_ = 0;
  free_spare_blocks();
  discard(spare_pages_);
  platform::trim_malloc();
}

void* Heap::allocate_buffer(std::size_t bytes) {
  charge(with_overhead(bytes));
  if (bytes >= huge_object) free_spare_blocks();
  void* buffer = std::malloc(bytes);
  if (buffer == nullptr) {
    refund(with_overhead(bytes));
    throw std::bad_alloc();
  }
  prefer_huge_pages(buffer, bytes);
  return buffer;
}

void* Heap::resize_buffer(void* buffer, std::size_t old_bytes, std::size_t new_bytes) {
  const std::size_t added = new_bytes - std::min(old_bytes, new_bytes);
  charge(added);
  const auto old_address = reinterpret_cast<std::uintptr_t>(buffer);
  void* resized = std::realloc(buffer, std::max<std::size_t>(new_bytes, 1));
  if (resized == nullptr) {
    refund(added);
    throw std::bad_alloc();
  }
  prefer_huge_pages(resized, new_bytes);
  refund(old_bytes + added - new_bytes);
  if (reinterpret_cast<std::uintptr_t>(resized) != old_address) freed_since_trim_ += old_bytes;
  return resized;
}

void Heap::free_buffer(void* buffer, std::size_t bytes) noexcept {
  std::free(buffer);
  footprint_ -= with_overhead(bytes);
  freed_since_trim_ += bytes;
}

void Heap::finalise_later(Object& object) {
  finalised_.push_back(&object);
  object.flags |= Object::finalised_flag;
}

void* Heap::allocate(std::size_t size) {
  if (!is_alone(size)) {
    refill((size + granule - 1) / granule);
    return try_allocate(size);
  }
  // The header is valid from the start, in case the object's constructor throws.
  void* spare = size >= huge_object ? take_spare_block(size) : nullptr;
  auto* object = new (spare != nullptr ? spare : allocate_buffer(size)) Object();
  lone_objects_.push_back({object, size});
  return object;
}

void* Heap::try_refill(std::size_t size) noexcept {
  try {
    return is_alone(size) || wants_collection() ? nullptr : allocate(size);
  } catch (const std::exception&) {
    return nullptr;
  }
}

void Heap::free_alone(const LoneObject& lone) noexcept {
  if (stress_) explicit_bzero(lone.object, lone.size);

  // Together the spare blocks stay within a quarter of the limit.
  const std::size_t largest_spare = budget_.limits().memory / 4 / spare_blocks_.size();
  if (stress_ || lone.size < huge_object || lone.size > largest_spare) {
    free_buffer(lone.object, lone.size);
    return;
  }

  std::free(spare_blocks_.back().object);
  std::shift_right(spare_blocks_.begin(), spare_blocks_.end(), 1);
  spare_blocks_.front() = lone;
  footprint_ -= with_overhead(lone.size);
}

// Given to malloc, a huge block would go back to the system, and faulting it in again costs several times
// what filling it does. A loop over arrays wants the same size at once, and the newest block is still cached.
void* Heap::take_spare_block(std::size_t size) {
  for (LoneObject& spare : spare_blocks_) {
    if (spare.size != size) continue;
    require(with_overhead(size));
    footprint_ += with_overhead(size);
    freed_since_trim_ -= std::min(freed_since_trim_, size);
    return std::exchange(spare, {}).object;
  }
  return nullptr;
}

void Heap::free_spare_blocks() noexcept {
  for (LoneObject& spare : spare_blocks_) std::free(std::exchange(spare, {}).object);
}

// Sweeps one page that has room, or else starts a new one.
void Heap::refill(std::size_t size_class) {
  Page* page = unswept_[size_class];
  if (page != nullptr) {
    unswept_[size_class] = page->next_unswept;
  } else {
    page = take_page();
    page->cell_size = size_class * granule;
  }

  const std::size_t cell_size = page->cell_size;
  const bool is_empty = page->live_cells == 0;
  std::byte* const first = page->cells() + page->swept_cells * cell_size;
  std::size_t end = page->cell_count();

  // A short script needs few cells of each size, and touching fresh memory is much of its time.
  constexpr std::size_t part = 4096 - sizeof(Page);
  if (tracer_.epoch_ == 0 && page->swept_cells == 0 && pages_.size() < size_classes) {
    end = page->swept_cells = part / cell_size;
    page->next_unswept = std::exchange(unswept_[size_class], page);
  }

  FreeCell* head = nullptr;
  for (std::byte* cell = page->cells() + end * cell_size; cell != first;) {
    cell -= cell_size;
    auto* object = reinterpret_cast<Object*>(cell);
    if (!is_empty && tracer_.is_marked(object)) continue;
    object->mark = 0;
    head = new (cell) FreeCell{head};
  }
  free_cells_[size_class] = head;

  // Only a mark left from before the count of collections wrapped can make a page seem full.
  if (head == nullptr) refill(size_class);
}

Heap::Page* Heap::take_page() {
  require(Page::size);
  if (spare_pages_.empty()) {
    std::byte* chunk =
        chunks_.emplace_back(chunks_.empty() ? platform::take_spare_chunk() : platform::map_chunk());

    // A large heap spends much of its time on page faults and misses in the address cache. A small one, or
    // one that is near its limit, should not pay for memory that it does not use.
    if (chunks_.size() > 2 && budget_.limits().memory - footprint_ > 16 * Page::chunk_size)
      platform::prefer_huge_pages({chunk, Page::chunk_size});
    for (std::size_t i = Page::per_chunk; i-- > 0;) {
      spare_pages_.push_back(reinterpret_cast<Page*>(chunk + i * Page::size));
    }
    freed_since_trim_ += Page::chunk_size;  // Or taking these pages would seem to fill malloc's holes.
  }
  Page* page = pages_.emplace_back(new (spare_pages_.back()) Page());
  spare_pages_.pop_back();
  freed_since_trim_ -= std::min(freed_since_trim_, Page::size);
  charge(Page::size);
  return page;
}

// Spare pages are kept for as much as may be allocated before the next collection. Beyond that, chunks
// that are wholly spare go back to the system, lest they and later buffers together pass the limit.
void Heap::release_spare_chunks() {
  const std::size_t wanted = (threshold_ - footprint_) / Page::size + 2 * Page::per_chunk;
  if (spare_pages_.size() <= wanted) return;

  std::sort(spare_pages_.begin(), spare_pages_.end());
  std::sort(chunks_.begin(), chunks_.end());
  std::size_t excess_chunks = (spare_pages_.size() - wanted) / Page::per_chunk;
  auto spare = spare_pages_.begin();
  std::erase_if(chunks_, [&](std::byte* chunk) {
    const auto first = spare;
    spare = std::lower_bound(first, spare_pages_.end(), reinterpret_cast<Page*>(chunk + Page::chunk_size));
    if (excess_chunks == 0 || static_cast<std::size_t>(spare - first) < Page::per_chunk) return false;
    --excess_chunks;
    std::fill(first, spare, nullptr);
    platform::unmap_chunk(chunk);
    return true;
  });
  std::erase(spare_pages_, nullptr);
}

}  // namespace xeval::core
