#include "grammars/elena/library/key_index.hpp"

#include <memory>

#include "grammars/elena/library/comparison.hpp"

namespace xeval::core::elena {
namespace {

/// A record with a few keys and a huge table must not waste memory. Any other grows fast, to move its keys
/// seldom.
std::size_t grown(std::size_t capacity) { return capacity * (capacity >= 64 && capacity <= 16384 ? 4 : 2); }

}  // namespace

bool Key::has_content_of(Runtime& runtime, const Key& other) const {
  return Table::same_key(value(), other.value()) || are_equal(runtime, value(), other.value());
}

KeyIndex* KeyIndex::with_room(Runtime& runtime, KeyIndex* index) {
  if (index != nullptr && index->size_ < std::size_t{index->count} / 4 * 3) return index;
  const std::size_t capacity = index != nullptr ? grown(index->count) : 4;
  if (capacity > UINT32_MAX)
    throw LimitReached("the size limit of 3 * 2^29 keys for one dictionary was exceeded");
  runtime.work(capacity);
  auto* larger = runtime.heap.make_with_room<KeyIndex>(capacity * sizeof(Slot), runtime.classes.object);
  larger->count = static_cast<std::uint32_t>(capacity);
  std::uninitialized_value_construct_n(trailing<Slot>(larger), capacity);
  if (index == nullptr) return larger;

  larger->size_ = index->size_;
  for (const Slot& slot : index->slots()) {
    runtime.work(1);
    if (slot.is_free()) continue;
    std::size_t at = slot.key.hash() & (capacity - 1);
    while (!larger->slots()[at].is_free()) at = (at + 1) & (capacity - 1);
    larger->slots()[at] = slot;
  }
  return larger;
}

KeyIndex::Slot& KeyIndex::add(Runtime& runtime, const Key& key, Value held, std::uint32_t serial) {
  Slot& slot = find(runtime, key);
  slot.is_repeated = !slot.is_free();
  if (slot.is_repeated) return slot;
  slot.key = key;
  slot.serial = serial;
  slot.hold(held);
  ++size_;
  return slot;
}

// Each later key whose search passes the gap moves into it, so no mark of the removed one stays behind.
void KeyIndex::erase(Slot& slot) {
  const std::size_t mask = count - 1;
  auto gap = static_cast<std::size_t>(&slot - slots().data());
  for (std::size_t at = (gap + 1) & mask; !slots()[at].is_free(); at = (at + 1) & mask) {
    const bool passes_gap = ((at - slots()[at].key.hash()) & mask) >= ((at - gap) & mask);
    if (!passes_gap) continue;
    slots()[gap] = slots()[at];
    gap = at;
  }
  slots()[gap] = {};
  --size_;
}

void KeyIndex::trace(Tracer& tracer) const {
  for (const Slot& slot : slots()) {
    if (slot.is_free()) continue;
    if (!slot.key.is_text()) tracer.mark(slot.key.value());
    tracer.mark(slot.held());
  }
}

}  // namespace xeval::core::elena
