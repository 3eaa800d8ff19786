// How much of the C++ stack the engine may use.
//
// The system knows where a thread's own stack ends. It knows nothing of a fiber's, so there the outermost
// call into the engine claims the stretch below it: as much as the host states, or else what the smallest
// supported stack has. A host function may switch fibers in the middle of a call, so claims are found by
// address. The last of a stack is a margin for whatever runs between two checks: a library's call, a throw,
// the report.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#ifdef __SANITIZE_ADDRESS__
#define XEVAL_WITH_ASAN
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define XEVAL_WITH_ASAN
#endif
#endif

namespace xeval::core::platform {

#ifdef XEVAL_WITH_ASAN
inline constexpr std::size_t smallest_stack = std::size_t{256} << 10;  // Every frame is several times larger.
#else
inline constexpr std::size_t smallest_stack = std::size_t{64} << 10;
#endif

/// A range of stack addresses.
struct Stretch {
  bool holds(std::uintptr_t address) const { return address - bottom < size; }
  std::uintptr_t top() const { return bottom + size; }

  std::uintptr_t bottom = 0;
  std::size_t size = 0;
};

/// The part above the margin of the stack that this thread last asked about.
extern constinit thread_local Stretch usable_stack;

[[gnu::always_inline]] inline std::uintptr_t stack_position() {
  return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
}

/// Sets `usable_stack` for the stack that holds the position, and answers whether that is above the margin.
bool find_usable_stack(std::uintptr_t position);

inline bool has_stack_room() {
  const std::uintptr_t here = stack_position();
  return usable_stack.holds(here) || find_usable_stack(here);
}

/// Lasts for a call from the host. It claims nothing on a stack whose end is known, unless a size is stated.
class StackClaim {
 public:
  explicit StackClaim(const std::optional<std::size_t>& stated_size) {
    const std::uintptr_t here = stack_position();
    if (stated_size || !usable_stack.holds(here)) [[unlikely]] {
      top_ = claim(here, stated_size);
    }
  }
  StackClaim(const StackClaim&) = delete;
  StackClaim& operator=(const StackClaim&) = delete;
  ~StackClaim() {
    if (top_ != 0) [[unlikely]] {
      release(top_);
    }
  }

 private:
  static std::uintptr_t claim(std::uintptr_t position, const std::optional<std::size_t>& stated_size);
  static void release(std::uintptr_t top) noexcept;

  std::uintptr_t top_ = 0;
};

}  // namespace xeval::core::platform
