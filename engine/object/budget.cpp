#include "engine/object/budget.hpp"

#include <fmt/core.h>
#include <pthread.h>

#include <algorithm>
#include <chrono>

namespace xeval::core {
namespace {

double now() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

// Room for whatever runs between two checks: a library call, a throw, the report.
constexpr std::uintptr_t stack_margin = std::uintptr_t{128} << 10;

std::uintptr_t lowest_usable_address(std::uintptr_t here) {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return here - 2 * stack_margin;
  void* bottom = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &bottom, &size);
  pthread_attr_destroy(&attributes);

  // A stack without a limit of its own must still not eat the machine's memory.
  constexpr std::uintptr_t most = std::uintptr_t{256} << 20;
  return std::max(reinterpret_cast<std::uintptr_t>(bottom) + stack_margin, here - std::min(here, most));
}

}  // namespace

void Budget::start_clock() { started_ = now(); }

void Budget::poll() {
  unpolled_work_ = 0;
  if (interrupted_.load(std::memory_order_relaxed)) throw LimitReached("the run was interrupted");
  if (limits_.seconds && now() - started_ > *limits_.seconds) {
    throw LimitReached(fmt::format("the time limit of {} s was exceeded", *limits_.seconds));
  }
}

std::int64_t Budget::take_limited_steps() {
  poll();
  std::uint64_t slice = steps_between_polls_;
  if (limits_.steps) {
    slice = std::min(slice, *limits_.steps - steps_taken_);
    if (slice == 0) throw LimitReached(fmt::format("the step limit of {} was exceeded", *limits_.steps));
  }
  steps_taken_ += slice;
  return static_cast<std::int64_t>(slice);
}

void Budget::expect_function(std::size_t instructions) {
  constexpr std::uint64_t instructions_between_polls = 1 << 20;
  steps_between_polls_ = std::min(steps_between_polls_, instructions_between_polls / (instructions + 1) + 1);
}

// Asking where the main thread's stack ends means reading a file, which would show in the start-up time.
// So the first stretch is taken on trust, and only a recursion that gets past it asks.
void check_stack() {
  constexpr std::uintptr_t trusted = std::uintptr_t{64} << 10;
  thread_local std::uintptr_t floor = 0;
  thread_local bool is_exact = false;

  const auto here = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0));
  if (floor == 0) floor = here - trusted;
  if (here >= floor) return;
  if (!is_exact) {
    floor = lowest_usable_address(here);
    is_exact = true;
  }
  if (here < floor) throw LimitReached("the nesting is too deep for the stack's limit");
}

}  // namespace xeval::core
