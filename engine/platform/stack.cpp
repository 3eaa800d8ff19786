#include "engine/platform/stack.hpp"

#include <pthread.h>
#include <sys/auxv.h>
#include <sys/resource.h>

#include <algorithm>
#include <utility>
#include <vector>

namespace xeval::core::platform {

constinit thread_local Stretch usable_stack;

namespace {

// A stack without a limit of its own must still not eat the machine's memory.
constexpr std::size_t largest_stack = std::size_t{256} << 20;

// What the host's own frames may have taken of a stack before it calls.
constexpr std::size_t host_share = smallest_stack / 8;

constexpr std::size_t least_margin = smallest_stack / 8 * 3;

/// Those of this thread's fibers that are in a call, lowest first. It is null while there are none, and so
/// needs no destructor: those of static objects run later than a thread's, and may still call an engine.
thread_local std::vector<Stretch>* claims = nullptr;

Stretch below(std::uintptr_t top, std::size_t size) {
  size = std::min({size, top, largest_stack});
  return {top - size, size};
}

// A host's functions run in the margin too, so it is wider where that costs little.
Stretch above_margin(Stretch stack) {
  const std::size_t margin = std::clamp(stack.size / 4, least_margin, 2 * smallest_stack);
  return below(stack.top(), stack.size - std::min(stack.size, margin));
}

// The C library would read a file to find this, which would show in the start-up time. The kernel puts the
// program's name at the very top.
Stretch main_stack() {
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0) return {};
  constexpr std::size_t longest_name = 4096;
  return below(getauxval(AT_EXECFN) + longest_name, limit.rlim_cur);
}

Stretch stack_of_thread(std::uintptr_t position) {
  if (const Stretch first = main_stack(); first.holds(position)) return first;
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* bottom = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);
  return below(reinterpret_cast<std::uintptr_t>(bottom) + size, size);
}

Stretch own_stack(std::uintptr_t position) {
  thread_local std::optional<Stretch> known;
  if (!known) known = stack_of_thread(position);
  return *known;
}

auto place_of_claim(std::uintptr_t position) {
  return std::ranges::upper_bound(*claims, position, {}, &Stretch::top);
}

/// The claim that holds the position, or else the next above it. It is empty if there is neither.
Stretch nearest_claim(std::uintptr_t position) {
  if (claims == nullptr) return {};
  const auto claim = place_of_claim(position);
  return claim != claims->end() ? *claim : Stretch();
}

}  // namespace

bool find_usable_stack(std::uintptr_t position) {
  if (const Stretch claim = nearest_claim(position); claim.holds(position)) {
    usable_stack = above_margin(claim);
  } else if (const Stretch own = own_stack(position); own.holds(position)) {
    usable_stack = above_margin(own);
    // A fiber's stack may be an array on the thread's.
    if (usable_stack.holds(claim.bottom)) usable_stack.size = claim.bottom - usable_stack.bottom;
  } else if (usable_stack.bottom - position > smallest_stack) {
    // A fiber has come from another thread in the middle of a call, and left its claim there.
    usable_stack = above_margin(below(position + 1, smallest_stack / 2));
  }
  return usable_stack.holds(position);
}

std::uintptr_t StackClaim::claim(std::uintptr_t position, const std::optional<std::size_t>& stated_size) {
  const Stretch own = own_stack(position);
  if (nearest_claim(position).holds(position) || (own.holds(position) && !stated_size)) {
    find_usable_stack(position);
    return 0;
  }
  const std::size_t size = stated_size.value_or(smallest_stack);
  Stretch claimed = below(position + 1, std::max(size, host_share + 1) - host_share);
  if (own.holds(position)) claimed = below(claimed.top(), std::min(claimed.size, claimed.top() - own.bottom));
  if (claims == nullptr) claims = new std::vector<Stretch>;
  claims->insert(place_of_claim(position), claimed);
  usable_stack = above_margin(claimed);
  return claimed.top();
}

void StackClaim::release(std::uintptr_t top) noexcept {
  usable_stack = {};
  if (nearest_claim(top - 1).top() != top) return;
  claims->erase(place_of_claim(top - 1));
  if (claims->empty()) delete std::exchange(claims, nullptr);
}

}  // namespace xeval::core::platform
