#include "grammars/elena/library/key_index.hpp"

#include <memory>

#include "engine/library/number/convert.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/library/operands.hpp"
#include "grammars/elena/library/reflection.hpp"

namespace xeval::core::elena {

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
  if (capacity > INT32_MAX) throw LimitReached("the size limit of 2^29 keys for one dictionary was exceeded");
  runtime.work(capacity);
  auto* index = runtime.heap.make_with_room<KeyIndex>(capacity * sizeof(Slot), runtime.classes.object);
  index->count = static_cast<std::uint32_t>(capacity);
  std::uninitialized_value_construct_n(trailing<Slot>(index), capacity);
  return index;
}

KeyIndex* KeyIndex::doubled(Runtime& runtime) const {
  KeyIndex* larger = make(runtime, 2 * std::size_t{count});
  larger->covered_ = covered_;
  larger->has_characters_ = has_characters_;
  const std::size_t mask = larger->count - 1;
  for (const Slot& slot : slots()) {
    runtime.work(1);
    if (slot.pair == nullptr) continue;
    std::size_t at = slot.hash & mask;
    while (larger->slots()[at].pair != nullptr) at = (at + 1) & mask;
    larger->slots()[at] = slot;
  }
  return larger;
}

KeyIndex* KeyIndex::update(Leaf& leaf, Value& holder, const List& pairs, const Class& pair_class) {
  if (holder.is_nil()) holder = make(leaf, 8);
  auto* index = &holder.as<KeyIndex>();
  for (; index->covered_ < pairs.size(); ++index->covered_) {
    leaf.work(1);
    auto* pair = pairs[index->covered_].to<Instance>();
    if (pair == nullptr || pair->klass != &pair_class) return nullptr;
    const Value key = hashable(leaf, pair->field(key_field));
    if (key.is_unset()) return nullptr;

    if (index->covered_ >= index->count / 4 * 3) holder = index = index->doubled(leaf);
    index->has_characters_ = index->has_characters_ || key.is_character();
    Slot& slot = index->find(leaf, key);
    if (slot.pair == nullptr)
      slot = {pair, static_cast<std::uint32_t>(Table::hash_key(key)), index->covered_};
  }
  return index;
}

KeyIndex::Slot& KeyIndex::find(Leaf& leaf, Value key) const {
  const auto hash = static_cast<std::uint32_t>(Table::hash_key(key));
  for (std::size_t at = hash;; ++at) {
    Slot& slot = slots()[at & (count - 1)];
    if (slot.pair == nullptr) return slot;
    if (slot.hash != hash) continue;
    const Value& other = slot.pair->field(key_field);
    if (other.identical(key) || Table::same_key(other.is_double() ? hashable(leaf, other) : other, key))
      return slot;
  }
}

void KeyIndex::trace(Tracer& tracer) const {
  for (const Slot& slot : slots()) tracer.mark(slot.pair);
}

}  // namespace xeval::core::elena
