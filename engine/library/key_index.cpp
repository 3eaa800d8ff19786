#include "engine/library/key_index.hpp"

#include <cstring>

#include "engine/library/number/arithmetic.hpp"
#include "engine/object/table.hpp"

namespace xeval::core {

bool Key::has_content_of(Runtime& runtime, const Key& other) const {
  const bool are_numbers = number::is_number(value()) && number::is_number(other.value());
  return are_numbers ? number::equal(runtime, value(), other.value())
                     : Table::same_key(value(), other.value());
}

KeyIndex* KeyIndex::make(Runtime& runtime, std::size_t capacity) {
  if (capacity > UINT32_MAX)
    throw LimitReached("the size limit of 3 * 2^29 keys for one dictionary was exceeded");
  runtime.work(capacity);
  auto* index = runtime.heap.make_with_room<KeyIndex>(capacity * sizeof(Slot), runtime.classes.object);
  index->count = static_cast<std::uint32_t>(capacity);
  std::memset(trailing<std::byte>(index), 0, capacity * sizeof(Slot));  // A free slot is all zeros.
  return index;
}

// Which slots are wanted cannot be predicted, so they are first listed without a branch.
void KeyIndex::take_from(Runtime& runtime, const KeyIndex& other, std::uint32_t first_serial) {
  std::array<const Slot*, 64> wanted{};
  for (std::span<const Slot> rest = other.slots(); !rest.empty();) {
    const std::span<const Slot> piece = rest.first(std::min(rest.size(), wanted.size()));
    rest = rest.subspan(piece.size());
    runtime.work(piece.size());
    std::size_t found = 0;
    for (const Slot& slot : piece) {
      wanted[found] = &slot;
      found += static_cast<std::size_t>(!slot.is_free());
    }
    for (const Slot* slot : std::span(wanted).first(found)) {
      std::size_t at = home_of(slot->key);
      while (!slots()[at].is_free()) at = (at + 1) & (count - 1);
      slots()[at] = *slot;
      slots()[at].serial -= first_serial;
    }
    size_ += found;
  }
}

KeyIndex* KeyIndex::with_room(Runtime& runtime, KeyIndex* index) {
  if (index != nullptr && index->has_room()) return index;
  return index != nullptr ? index->renumbered(runtime, 2 * std::size_t{index->count}, 0) : make(runtime, 4);
}

KeyIndex* KeyIndex::renumbered(Runtime& runtime, std::size_t capacity, std::uint32_t first) const {
  KeyIndex* copy = make(runtime, capacity);
  copy->take_from(runtime, *this, first);
  return copy;
}

KeyIndex::Slot& KeyIndex::add(Runtime& runtime, const Key& key, Value held, std::uint32_t serial) {
  Slot& slot = find(runtime, key);
  slot.is_repeated = !slot.is_free();
  if (!slot.is_repeated) fill(slot, key, held, serial);
  return slot;
}

// Each later key whose search passes the gap moves into it, so no mark of the removed one stays behind.
void KeyIndex::erase(Slot& slot) {
  const std::size_t mask = count - 1;
  auto gap = static_cast<std::size_t>(&slot - slots().data());
  for (std::size_t at = (gap + 1) & mask; !slots()[at].is_free(); at = (at + 1) & mask) {
    const bool passes_gap = ((at - home_of(slots()[at].key)) & mask) >= ((at - gap) & mask);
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

}  // namespace xeval::core
