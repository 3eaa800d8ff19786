// Memory that comes straight from the system. Any thread may use these functions.

#pragma once

#include <cstddef>
#include <span>

namespace xeval::core::platform {

using Bytes = std::span<std::byte>;

/// The system's: 4 KiB on x86-64, and up to 64 KiB on Arm.
std::size_t page_size();

/// The pages that lie wholly inside a range.
Bytes whole_pages(Bytes range, std::size_t page = page_size());

/// Gives the memory of those pages back to the system. They stay mapped, and read as zeros.
void discard(Bytes range);

/// For memory that will all be used: huge pages take far fewer faults to fill, and fewer entries to
/// translate.
void prefer_huge_pages(Bytes range);

/// The same for a block from `malloc`.
void prefer_huge_pages_for_block(void* block);

/// A chunk has the size and the alignment of a huge page.
inline constexpr std::size_t chunk_size = std::size_t{2} << 20;

/// Throws std::bad_alloc if the system refuses.
std::byte* map_chunk();
void unmap_chunk(std::byte* chunk) noexcept;

// Mapping a chunk and faulting its first pages in would be most of what a short-lived engine costs. So the
// process keeps a few that engines have left.

/// A chunk with whatever its last user left in it, or else a new one.
std::byte* take_spare_chunk();
void leave_spare_chunk(std::byte* chunk) noexcept;

}  // namespace xeval::core::platform
