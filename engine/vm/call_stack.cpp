#include "engine/vm/call_stack.hpp"

#include "engine/object/spare_mappings.hpp"

#include <fmt/core.h>
#include <sys/mman.h>

#include <algorithm>

namespace xeval::core {
namespace {

// The stacks grow by this much. A collection clears what is unused of it, so it is small.
constexpr std::size_t value_step = 256;
constexpr std::size_t frame_step = 128;

constexpr std::size_t largest_region = std::size_t{1} << 36;

// The frame that C++ enters a script through does not count toward the depth.
std::size_t most_frames(const Limits& limits) {
  return std::min(limits.depth, largest_region / sizeof(Frame)) + 1;
}

// Lets the system have the pages of a long stretch. It need not be aligned, and its contents are lost.
void release(void* from, void* to) {
  constexpr std::uintptr_t alignment = std::uintptr_t{64} << 10;
  auto* first =
      static_cast<std::byte*>(from) + (alignment - reinterpret_cast<std::uintptr_t>(from) % alignment);
  auto* last = static_cast<std::byte*>(to) - reinterpret_cast<std::uintptr_t>(to) % alignment;
  if (last - first > std::ptrdiff_t{16 * alignment})
    madvise(first, static_cast<std::size_t>(last - first), MADV_DONTNEED);
}

}  // namespace

// Where address space is rationed, a smaller stack is better than none.
CallStack::Region::Region(std::size_t bytes) : size(std::min(bytes, largest_region)) {
  for (; size > 0; size /= 2) {
    if ((start = take_spare_mapping(Mapping::stack, size)) != nullptr) return;
    void* mapped =
        mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (mapped != MAP_FAILED) {
      start = static_cast<std::byte*>(mapped);
      // A huge page would have to be zeroed at start-up for the few hundred bytes that most scripts use.
      madvise(start, size, MADV_NOHUGEPAGE);
      return;
    }
  }
  throw std::bad_alloc();
}

CallStack::Region::~Region() { leave_spare_mapping(Mapping::stack, start, size); }

CallStack::CallStack(Heap& heap)
    : heap_(heap),
      value_region_(heap.budget().limits().memory),
      frame_region_((most_frames(heap.budget().limits()) + 1) * sizeof(Frame)),
      values_(reinterpret_cast<Value*>(value_region_.start)),
      bottom_(reinterpret_cast<Frame*>(frame_region_.start)) {
  *bottom_ = {};
  frame = frame_limit = bottom_;
  value_limit = values_;
}

CallStack::~CallStack() {
  release(values_, value_limit);
  release(bottom_, frame_limit);
  heap_.refund(std::span(values_, value_limit).size_bytes() + std::span(bottom_, frame_limit).size_bytes());
}

void CallStack::grow(const Value* end) {
  if (frame >= frame_limit) {
    const Limits& limits = heap_.budget().limits();
    const auto used = static_cast<std::size_t>(frame - bottom_);
    const std::size_t more = std::min(frame_step, most_frames(limits) - used);
    if (more == 0) throw LimitReached(fmt::format("the call depth limit of {} was exceeded", limits.depth));
    heap_.charge(more * sizeof(Frame));
    if ((used + more + 1) * sizeof(Frame) > frame_region_.size) {
      heap_.refund(more * sizeof(Frame));
      throw std::bad_alloc();
    }
    frame_limit += more;
  }
  if (end > value_limit) {
    const std::size_t more = static_cast<std::size_t>(end - value_limit) + value_step;
    heap_.require(more * sizeof(Value));
    if (std::span(values_, value_limit).size_bytes() + more * sizeof(Value) > value_region_.size)
      throw std::bad_alloc();
    heap_.charge(more * sizeof(Value));
    value_limit = std::fill_n(value_limit, more, Value::nil());
  }
}

void CallStack::trace(Tracer& tracer) {
  // A caller's frame may reach beyond its callee's, though only with registers that are dead.
  Value* end = values_;
  for (const Frame& call : frames()) {
    tracer.mark(call.function);
    end = std::max(end, call.top());
  }
  tracer.mark_all(Values(values_, top()));
  shrink(end);
  std::fill(top(), value_limit, Value::nil());
}

void CallStack::shrink(Value* end) {
  if (Value* kept = end + value_step; kept < value_limit) {
    heap_.refund(std::span(kept, value_limit).size_bytes());
    release(kept, std::exchange(value_limit, kept));
  }
  if (Frame* kept = frame + frame_step; kept < frame_limit) {
    heap_.refund(std::span(kept, frame_limit).size_bytes());
    release(kept, std::exchange(frame_limit, kept));
  }
}

}  // namespace xeval::core
