// Containers whose memory counts against the limit. Whatever a script or its source can grow uses these.

#pragma once

#include <string>
#include <vector>

#include "engine/object/heap.hpp"

namespace xeval::core {

template <class T>
class CountedAllocator {
 public:
  using value_type = T;
  using propagate_on_container_move_assignment = std::true_type;

  CountedAllocator(Heap& heap) : heap_(&heap) {}
  template <class Other>
  CountedAllocator(const CountedAllocator<Other>& other) : heap_(&other.heap()) {}

  T* allocate(std::size_t count) { return static_cast<T*>(heap_->allocate_buffer(bytes(count))); }
  void deallocate(T* items, std::size_t count) noexcept {
    heap_->free_buffer(static_cast<void*>(items), bytes(count));
  }

  Heap& heap() const { return *heap_; }
  friend bool operator==(const CountedAllocator&, const CountedAllocator&) = default;

 private:
  static std::size_t bytes(std::size_t count) {
    return saturating_multiply(count, sizeof(T));  // NOLINT(bugprone-sizeof-expression)
  }

  Heap* heap_;
};

/// Made from the heap: `CountedVector<int> items(runtime.heap);`
template <class T>
using CountedVector = std::vector<T, CountedAllocator<T>>;

using CountedString = std::basic_string<char, std::char_traits<char>, CountedAllocator<char>>;

/// Counts memory that some other library allocates, for as long as this exists.
class Charge {
 public:
  Charge(Heap& heap, std::size_t bytes) : heap_(&heap) { add(bytes); }
  Charge(Charge&& other) noexcept : heap_(other.heap_), bytes_(std::exchange(other.bytes_, 0)) {}
  Charge& operator=(Charge&&) = delete;
  ~Charge() { heap_->refund(bytes_); }

  void add(std::size_t bytes) {
    heap_->charge(bytes);
    bytes_ += bytes;
  }

 private:
  Heap* heap_;
  std::size_t bytes_ = 0;
};

}  // namespace xeval::core
