#include "engine/object/list.hpp"

#include <algorithm>
#include <functional>

namespace xeval::core {
namespace {

// Filling gigabytes takes seconds, so the clock is read after each piece of so many items.
constexpr std::size_t piece = std::size_t{1} << 16;

// So many items move in a few hundredths of a second.
constexpr std::size_t longest_blind_move = std::size_t{1} << 24;

}  // namespace

List* List::make(Heap& heap, Class* klass, std::size_t capacity) {
  // An empty list is usually about to get a few items.
  const std::size_t inline_capacity = capacity > most_inline ? 0 : capacity == 0 ? 4 : capacity;
  List* list = heap.make_with_room<List>(inline_capacity * sizeof(Value), klass, inline_capacity);
  if (capacity > most_inline) list->reserve(heap, capacity);
  return list;
}

List* List::make(Heap& heap, Class* klass, Values items) {
  List* list = make(heap, klass, items.size());
  if (items.size() > piece) {
    list->append(heap, items);
    return list;
  }
  for (const Value& item : items) list->items_[list->count++].assign(item);
  return list;
}

void List::append(Heap& heap, Values items) {
  const bool are_own = !std::less{}(items.data(), begin()) && std::less{}(items.data(), end());
  const std::ptrdiff_t start = are_own ? items.data() - begin() : 0;
  reserve(heap, size() + items.size());
  const Value* from = are_own ? begin() + start : items.data();
  for (std::size_t done = 0; done < items.size(); done += piece) {
    if (done > 0) heap.budget().poll();
    std::copy_n(from + done, std::min(piece, items.size() - done), end() + done);
  }
  count += static_cast<std::uint32_t>(items.size());
}

void List::resize(Heap& heap, std::size_t size, Value filler) {
  reserve(heap, size);
  for (std::size_t at = count; at < size; at += piece) {
    const std::size_t length = std::min(piece, size - at);
    heap.budget().work(length);
    std::fill_n(items_ + at, length, filler);
  }
  count = static_cast<std::uint32_t>(size);
}

void List::drop_front(std::size_t length) {
  const auto amount = static_cast<std::uint32_t>(length);
  items_ += amount;
  dropped_ += amount;
  count -= amount;
  capacity_ -= amount;
}

// A move that overwrites items cannot stop halfway. So a huge list moves only once it has dropped as many
// items as it holds, and until then keeps the dropped room.
void List::reclaim_front(Budget& budget) {
  const bool can_stop = dropped_ >= count;
  if (dropped_ == 0 || (!can_stop && count > longest_blind_move)) return;
  Value* start = items_ - dropped_;
  for (std::size_t done = 0; done < count; done += piece) {
    if (can_stop && done > 0) budget.poll();
    std::copy(items_ + done, items_ + std::min(done + piece, size()), start + done);
  }
  items_ = start;
  capacity_ += std::exchange(dropped_, 0);
}

void List::reserve(Heap& heap, std::size_t capacity) {
  if (capacity <= capacity_) return;

  // Moving the items back pays only if it wins a good part of their room. Otherwise the list grows as well.
  const bool is_worth_moving = dropped_ > count / 8;
  reclaim_front(heap.budget());
  if (is_worth_moving && capacity <= capacity_) return;

  const std::size_t most = UINT32_MAX - dropped_;
  if (capacity > most) {
    heap.require(saturating_multiply(capacity, sizeof(Value)));
    throw LimitReached("the size limit of 2^32 items for one list was exceeded");
  }
  // A large list grows by less, so that its unused room is not what meets the memory limit.
  const std::size_t growth = capacity_ < (1U << 16) ? capacity_ : capacity_ / 4;
  capacity = std::clamp<std::size_t>(capacity_ + growth, capacity, most);

  if (is_inline()) {
    auto* buffer = static_cast<Value*>(heap.allocate_buffer(capacity * sizeof(Value)));
    std::copy_n(items_, count, buffer);
    items_ = buffer;
    heap.finalise_later(*this);
  } else {
    void* buffer = heap.resize_buffer(items_ - dropped_, (std::size_t{dropped_} + capacity_) * sizeof(Value),
                                      (dropped_ + capacity) * sizeof(Value));
    items_ = static_cast<Value*>(buffer) + dropped_;
  }
  capacity_ = static_cast<std::uint32_t>(capacity);
}

void List::release(Heap& heap) noexcept {
  heap.free_buffer(items_ - dropped_, (std::size_t{capacity_} + dropped_) * sizeof(Value));
}

}  // namespace xeval::core
