#include "engine/library/keyed_store.hpp"

#include <algorithm>

namespace xeval::core {

KeyQueue* KeyQueue::of(Runtime& runtime, const KeyIndex& index) {
  runtime.work(index.count);
  auto* queue =
      runtime.heap.make_with_room<KeyQueue>(index.count * sizeof(std::uint32_t), runtime.classes.object);
  queue->count = index.count;
  std::fill_n(trailing<std::uint32_t>(queue), queue->count, 0);
  for (const KeyIndex::Slot& slot : index.slots()) {
    if (!slot.is_free()) queue->note(index, slot);
  }
  return queue;
}

KeyIndex::Slot& KeyQueue::find(const KeyIndex& index, std::uint32_t serial) const {
  for (std::uint32_t at = place_of(serial);; --at) {
    KeyIndex::Slot& slot = index.slots()[at & (count - 1)];
    if (slot.serial == serial && !slot.is_free()) return slot;
  }
}

}  // namespace xeval::core
