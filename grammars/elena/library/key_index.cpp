#include "grammars/elena/library/key_index.hpp"

#include <memory>

#include "engine/library/number/convert.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/library/operands.hpp"
#include "grammars/elena/library/reflection.hpp"

namespace xeval::core::elena {
namespace {

constexpr std::size_t most_slots = std::size_t{1} << KeyIndex::width;

std::uint32_t hash_of(Value key) {
  return (key.is<String>() ? key.as<String>().hash() : Table::hash_key(key)) % most_slots;
}

}  // namespace

Value hashable(Leaf& leaf, Value key) {
  if (key.is_double()) {
    if (number::is_nan(key)) return Value::unset();
    return number::is_whole(key) ? number::to_integer(leaf, key) : key;
  }
  if (!key.is_object() || key.is<String>() || number::is_integer(key)) return key;
  auto& elena = leaf.language<Elena>();
  const bool goes_by_identity = !responds_by_itself(elena, key, leaf.runtime().selector(protocol::equal, 1));
  return goes_by_identity && !may_be_plain(elena, key) ? key : Value::unset();
}

KeyIndex* KeyIndex::make(Runtime& runtime, std::size_t capacity) {
  if (capacity > most_slots)
    throw LimitReached("the size limit of 3 * 2^27 keys for one dictionary was exceeded");
  runtime.work(capacity);
  auto* index = runtime.heap.make_with_room<KeyIndex>(capacity * sizeof(Slot), runtime.classes.object);
  index->count = static_cast<std::uint32_t>(capacity);
  std::uninitialized_value_construct_n(trailing<Slot>(index), capacity);
  return index;
}

KeyIndex* KeyIndex::doubled(Runtime& runtime) const {
  KeyIndex* larger = make(runtime, 2 * std::size_t{count});
  larger->size_ = size_;
  larger->has_characters_ = has_characters_;
  const std::size_t mask = larger->count - 1;
  for (const Slot& slot : slots()) {
    runtime.work(1);
    if (slot.is_free()) continue;
    std::size_t at = slot.hash() & mask;
    while (!larger->slots()[at].is_free()) at = (at + 1) & mask;
    larger->slots()[at] = slot;
  }
  return larger;
}

KeyIndex& KeyIndex::with_room(Runtime& runtime, Value& holder) {
  if (holder.is_nil()) holder = make(runtime, 4);
  const auto& index = holder.as<KeyIndex>();
  if (index.size_ >= index.count / 4 * 3) holder = index.doubled(runtime);
  return holder.as<KeyIndex>();
}

KeyIndex::Slot& KeyIndex::find(Value key) const {
  const std::uint32_t hash = hash_of(key);
  for (std::size_t at = hash;; ++at) {
    Slot& slot = slots()[at & (count - 1)];
    if (slot.is_free()) return slot;
    if (slot.hash() == hash && (slot.key().identical(key) || Table::same_key(slot.key(), key))) return slot;
  }
}

void KeyIndex::add(Value key, Value held) {
  if (Slot& slot = find(key); slot.is_free()) slot = {key, held, hash_of(key), size_};
  has_characters_ = has_characters_ || key.is_character();
  ++size_;
}

void KeyIndex::trace(Tracer& tracer) const {
  for (const Slot& slot : slots()) {
    tracer.mark(slot.key());
    tracer.mark(slot.held());
  }
}

}  // namespace xeval::core::elena
