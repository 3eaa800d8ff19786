// Mapped memory that one engine has left for the next.
//
// Mapping a heap's first chunk and two stacks, and faulting their first pages in, would be most of what a
// short-lived engine costs. So the process keeps a few. Any thread may use these functions.

#pragma once

#include <cstddef>
#include <cstdint>

namespace xeval::core {

enum class Mapping : std::uint8_t { chunk, stack };

/// A mapping of this very size, with whatever its last user left in it; or null.
std::byte* take_spare_mapping(Mapping use, std::size_t size);

/// Keeps a mapping in place of the oldest, which is unmapped. Little of it should be resident.
void leave_spare_mapping(Mapping use, std::byte* start, std::size_t size) noexcept;

}  // namespace xeval::core
