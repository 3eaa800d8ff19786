// A growable sequence of values: the layout of every language's lists and arrays.
//
// A short list keeps its first items right behind its header, so a literal is one allocation. The
// interpreter indexes anything with this layout directly, whatever its class.

#pragma once

#include "engine/object/heap.hpp"

namespace xeval::core {

class List : public Object {
 public:
  static constexpr Layout own_layout = Layout::list;
  static constexpr std::size_t most_inline = 16;

  /// An empty list with room for `capacity` items.
  static List* make(Heap& heap, Class* klass, std::size_t capacity = 0);
  static List* make(Heap& heap, Class* klass, Values items);

  explicit List(std::size_t inline_capacity)
      : items_(trailing<Value>(this)), capacity_(static_cast<std::uint32_t>(inline_capacity)) {}

  std::size_t size() const { return count; }
  std::size_t capacity() const { return capacity_; }
  bool empty() const { return count == 0; }

  Value& operator[](std::size_t index) { return items_[index]; }
  const Value& operator[](std::size_t index) const { return items_[index]; }
  std::span<Value> items() { return {items_, count}; }
  Values items() const { return {items_, count}; }
  Value* begin() { return items_; }
  Value* end() { return items_ + count; }
  const Value* begin() const { return items_; }
  const Value* end() const { return items_ + count; }

  void push(Heap& heap, Value item) {
    if (count == capacity_) reserve(heap, size() + 1);
    items_[count++].assign(item);
  }

  /// Adds items at the end. They may be the list's own.
  void append(Heap& heap, Values items);

  /// Cuts the list, or pads it with `filler`.
  void resize(Heap& heap, std::size_t size, Value filler = {});
  void clear() { count = 0; }

  /// Removes the first items without moving the rest, so that a list serves as a queue.
  void drop_front(std::size_t length);

  /// Makes room for `capacity` items in all, growing geometrically.
  void reserve(Heap& heap, std::size_t capacity);

  /// Frees the items' buffer. For the collector.
  void release(Heap& heap) noexcept;

 private:
  friend struct Offsets;

  void reclaim_front(Budget& budget);
  bool is_inline() const { return (flags & finalised_flag) == 0; }

  Value* items_;
  std::uint32_t capacity_;     // From `items_` on.
  std::uint32_t dropped_ = 0;  // How far `items_` has moved into its storage.
};

}  // namespace xeval::core
