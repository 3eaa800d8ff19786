// The hash index of a Dictionary: from each key to the first pair that has it.
//
// A large dictionary's time goes into waiting for memory. So a slot leads straight to its pair, and has the
// key's hash, which spares a look at nearly all pairs but the right one.

#pragma once

#include "engine/vm/leaf.hpp"

namespace xeval::core::elena {

enum PairField : std::uint8_t { key_field, value_field };

/// The one form of all the keys of its kind that equal this one; unset if only `equal` can tell.
Value hashable(Leaf& leaf, Value key);

class KeyIndex : public Payload {
 public:
  struct Slot {
    Instance* pair = nullptr;
    std::uint32_t hash = 0;
    std::uint32_t position = 0;
  };

  /// Brings the index in `holder`, or a new one in place of nil, up to date with pairs that were added at the
  /// end. Null if one of them is no `pair_class`, or its key is not hashable.
  static KeyIndex* update(Leaf& leaf, Value& holder, const List& pairs, const Class& pair_class);

  bool covers(const List& pairs) const { return covered_ == pairs.size(); }
  bool has_characters() const { return has_characters_; }

  /// The slot of a hashable key. It has no pair if the key is absent.
  Slot& find(Leaf& leaf, Value key) const;

  void trace(Tracer& tracer) const;

 private:
  static KeyIndex* make(Runtime& runtime, std::size_t capacity);
  KeyIndex* doubled(Runtime& runtime) const;
  std::span<Slot> slots() const { return {trailing<Slot>(this), count}; }

  std::uint32_t covered_ = 0;
  bool has_characters_ = false;
};

}  // namespace xeval::core::elena
