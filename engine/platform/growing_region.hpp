// Memory that grows at its end and never moves, and that takes addresses only for what it holds.
//
// Reserving all that a region may need would be simpler, but addresses can be rationed (`ulimit -v`), and
// most regions stay tiny. So regions start far apart, in a part of the address space that the system does not
// hand out by itself, and map more behind their end as they grow. Only where there is no such part do they
// reserve.

#pragma once

#include <cstddef>

namespace xeval::core::platform {

class GrowingRegion {
 public:
  /// It can grow to at least `most` bytes, or to `largest`. It starts with whatever its last user left in it.
  explicit GrowingRegion(std::size_t most);
  GrowingRegion(const GrowingRegion&) = delete;
  GrowingRegion& operator=(const GrowingRegion&) = delete;
  ~GrowingRegion();

  static constexpr std::size_t largest = std::size_t{1} << 36;

  /// The least that a region holds. It is a multiple of every system's page size.
  static constexpr std::size_t step = std::size_t{64} << 10;

  std::byte* start() const { return start_; }

  /// Makes the first `bytes` usable. Throws std::bad_alloc if the system refuses.
  void grow_to(std::size_t bytes) {
    if (bytes > size_) grow(bytes);
  }

  /// Gives the system what lies beyond `bytes`, if that is much.
  void shrink_to(std::size_t bytes) noexcept;

 private:
  bool take_vacant_place();
  bool take_new_place();
  void reserve();
  void grow(std::size_t bytes);

  std::byte* start_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_;
  bool is_reserved_ = false;
};

}  // namespace xeval::core::platform
