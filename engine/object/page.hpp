// A page of the heap: a header, then cells of one size. Only what allocates or collects sees this.

#pragma once

#include "engine/object/heap.hpp"
#include "engine/platform/pages.hpp"

namespace xeval::core {

/// What malloc and the heap's own lists spend on each block that is not in a page.
inline constexpr std::size_t block_overhead = 32;

// Aligned to a cache line, so that the cells behind it straddle as few as they can.
struct alignas(64) Heap::Page {
  static constexpr std::size_t size = std::size_t{16} << 10;

  /// Pages come from the system in chunks.
  static constexpr std::size_t chunk_size = platform::chunk_size;
  static constexpr std::size_t per_chunk = chunk_size / size;

  static Page& of(Object* object) {
    auto* address = reinterpret_cast<std::byte*>(object);
    return *reinterpret_cast<Page*>(address - reinterpret_cast<std::uintptr_t>(address) % size);
  }

  std::size_t cell_count() const { return (size - sizeof(Page)) / cell_size; }
  std::byte* cells() { return trailing<std::byte>(this); }

  std::size_t cell_size = 0;
  std::size_t live_cells = 0;
  std::size_t swept_cells = 0;  ///< Unless it is swept a part at a time, this stays zero.
  Page* next_unswept = nullptr;
};

}  // namespace xeval::core
