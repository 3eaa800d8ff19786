// An array of plain data that may grow as long as a source does, and whose memory counts against the limit.
//
// A vector that doubles holds three times its contents for a moment, and up to twice for good. This grows
// in place, and by little once it is large, so the compiler needs hardly more memory than it uses.

#pragma once

#include <algorithm>
#include <span>

#include "engine/object/heap.hpp"

namespace xeval::core {

template <class T>
class CountedArray {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit CountedArray(Heap& heap) : heap_(&heap) {}
  CountedArray(CountedArray&& other) noexcept : heap_(other.heap_) { swap(other); }
  CountedArray& operator=(CountedArray&& other) noexcept {
    swap(other);
    return *this;
  }
  ~CountedArray() {
    if (items_ != nullptr) heap_->free_buffer(items_, capacity_ * sizeof(T));
  }

  Heap& heap() const { return *heap_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  T* data() { return items_; }
  T* begin() { return items_; }
  T* end() { return items_ + size_; }
  T& operator[](std::size_t index) { return items_[index]; }
  T& front() { return items_[0]; }
  T& back() { return items_[size_ - 1]; }

  const T* data() const { return items_; }
  const T* begin() const { return items_; }
  const T* end() const { return items_ + size_; }
  const T& operator[](std::size_t index) const { return items_[index]; }
  const T& front() const { return items_[0]; }
  const T& back() const { return items_[size_ - 1]; }

  void push_back(T item) {
    make_room(1);
    items_[size_++] = item;
  }

  /// The items must not be this array's own.
  void append(std::span<const T> items) {
    make_room(items.size());
    std::copy(items.begin(), items.end(), end());
    size_ += items.size();
  }

  void truncate(std::size_t size) { size_ = std::min(size, size_); }

  /// Gives back the room that is not in use, if that is much.
  void shrink() {
    if (capacity_ - size_ > large / sizeof(T) + size_ / 4) set_capacity(size_ + 1);
  }

 private:
  static constexpr std::size_t large = std::size_t{1} << 20;

  void swap(CountedArray& other) noexcept {
    std::swap(heap_, other.heap_);
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  void make_room(std::size_t more) {
    if (more <= capacity_ - size_) return;
    const std::size_t growth = capacity_ * sizeof(T) < large ? capacity_ + 8 : capacity_ / 8;
    set_capacity(std::max(size_ + more, capacity_ + growth));
  }

  void set_capacity(std::size_t capacity) {
    const std::size_t bytes = capacity * sizeof(T);
    items_ = static_cast<T*>(items_ == nullptr ? heap_->allocate_buffer(bytes)
                                               : heap_->resize_buffer(items_, capacity_ * sizeof(T), bytes));
    capacity_ = capacity;
  }

  Heap* heap_;
  T* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace xeval::core
