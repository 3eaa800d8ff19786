#include "engine/platform/pages.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cstdint>
#include <new>

#include "engine/platform/process.hpp"

namespace xeval::core::platform {
namespace {

std::array<std::byte*, 4> spare_chunks;
std::size_t spare_chunk_count = 0;

std::size_t offset_in(std::size_t alignment, const void* address) {
  return reinterpret_cast<std::uintptr_t>(address) % alignment;
}

std::size_t distance_to(std::size_t alignment, const void* address) {
  return (alignment - offset_in(alignment, address)) % alignment;
}

}  // namespace

std::size_t page_size() { return static_cast<std::size_t>(getpagesize()); }

Bytes whole_pages(Bytes range, std::size_t page) {
  const std::size_t lead = distance_to(page, range.data());
  return lead < range.size() ? range.subspan(lead, (range.size() - lead) / page * page) : Bytes();
}

void discard(Bytes range) {
  const Bytes pages = whole_pages(range);
  if (!pages.empty()) madvise(pages.data(), pages.size(), MADV_DONTNEED);
}

void prefer_huge_pages(Bytes range) {
  const std::size_t lead = offset_in(page_size(), range.data());
  madvise(range.data() - lead, lead + range.size(), MADV_HUGEPAGE);
}

// To the very end of the block, since a mapping that the advice splits could no longer be grown in place.
void prefer_huge_pages_for_block(void* block) {
  prefer_huge_pages({static_cast<std::byte*>(block), malloc_usable_size(block)});
}

std::byte* map_chunk() {
  void* mapped = mmap(nullptr, 2 * chunk_size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (mapped == MAP_FAILED) throw std::bad_alloc();
  const std::size_t lead = distance_to(chunk_size, mapped);
  std::byte* chunk = static_cast<std::byte*>(mapped) + lead;
  if (lead > 0) munmap(mapped, lead);
  munmap(chunk + chunk_size, chunk_size - lead);
  return chunk;
}

void unmap_chunk(std::byte* chunk) noexcept { munmap(chunk, chunk_size); }

std::byte* take_spare_chunk() {
  if (const ProcessLock lock; spare_chunk_count > 0) return spare_chunks[--spare_chunk_count];
  return map_chunk();
}

void leave_spare_chunk(std::byte* chunk) noexcept {
  if (const ProcessLock lock; spare_chunk_count < spare_chunks.size()) {
    spare_chunks[spare_chunk_count++] = chunk;
    return;
  }
  unmap_chunk(chunk);
}

}  // namespace xeval::core::platform
