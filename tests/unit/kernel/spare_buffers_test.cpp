// The small buffers that a heap keeps for use again.

#include "engine/object/spare_buffers.hpp"

#include <catch2/catch.hpp>

namespace xeval::core {

TEST_CASE("a spare buffer serves only sizes that it can hold") {
  for (std::size_t freed = 0; freed < 1100; ++freed) {
    SpareBuffers spares(4096);
    const std::size_t capacity = spares.rounded(freed);
    REQUIRE(capacity >= freed);
    spares.give(std::malloc(capacity), freed);
    for (std::size_t wanted = capacity + 1; wanted < capacity + 40; ++wanted)
      REQUIRE(spares.take(wanted) == nullptr);
  }
}

TEST_CASE("spare buffers come back newest first, and no more are kept than there is room for") {
  SpareBuffers spares(2 * SpareBuffers(1).rounded(100));
  const auto make = [&] { return std::malloc(spares.rounded(100)); };
  const std::array buffers{make(), make(), make()};
  for (void* buffer : buffers) spares.give(buffer, 100);

  CHECK(spares.take(99) == buffers[1]);
  CHECK(spares.take(100) == buffers[0]);
  CHECK(spares.take(100) == nullptr);

  spares.give(buffers[0], 100);
  spares.give(buffers[1], 100);
  spares.clear();
  CHECK(spares.take(100) == nullptr);
}

}  // namespace xeval::core
