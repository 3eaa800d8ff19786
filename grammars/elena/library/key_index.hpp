// The hash index of a Dictionary: from each key to its value, or to the first pair that has it.
//
// A large dictionary's time goes into waiting for memory. So a slot has all that a search needs, with the
// key's hash, which spares a look at nearly all keys but the right one.

#pragma once

#include "engine/vm/leaf.hpp"

namespace xeval::core::elena {

/// The one form of all the keys of its kind that equal this one; unset if only `equal` can tell.
Value hashable(Leaf& leaf, Value key);

class KeyIndex : public Payload {
 public:
  struct Slot {
    Value key = Value::unset();
    Value held;
    std::uint32_t hash = 0;
    std::uint32_t position = 0;

    bool is_free() const { return key.is_unset(); }
  };

  /// The index in `holder`, which may be nil at first. It is replaced if it has no room for one more key.
  static KeyIndex& with_room(Runtime& runtime, Value& holder);

  /// The number of calls of `add`.
  std::size_t size() const { return size_; }
  bool has_characters() const { return has_characters_; }

  /// The slot of a hashable key, which is free if the key is absent.
  Slot& find(Value key) const;

  /// Counts one more position, and gives it to the key unless that has an earlier one.
  void add(Value key, Value held);

  std::span<Slot> slots() const { return {trailing<Slot>(this), count}; }
  void trace(Tracer& tracer) const;

 private:
  static KeyIndex* make(Runtime& runtime, std::size_t capacity);
  KeyIndex* doubled(Runtime& runtime) const;

  std::uint32_t size_ = 0;
  bool has_characters_ = false;
};

}  // namespace xeval::core::elena
