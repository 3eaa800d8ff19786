// The hash index of a Dictionary: from each key to its value, or to the first pair that has it.
//
// A large dictionary's time goes into waiting for memory. So a slot has all that a search needs in 24
// bytes, with the key's hash, which spares a look at nearly all keys but the right one.

#pragma once

#include "engine/vm/leaf.hpp"

namespace xeval::core::elena {

/// The one form of all the keys of its kind that equal this one; unset if only `equal` can tell.
Value hashable(Leaf& leaf, Value key);

class KeyIndex : public Payload {
 public:
  /// How wide a hash and a position are, and so how many slots there can be.
  static constexpr int width = 29;

  class Slot {
   public:
    Slot() = default;
    Slot(Value key, Value held, std::uint32_t hash, std::uint32_t position)
        : key_bits_(key.bits()),
          held_bits_(held.bits()),
          hash_(hash),
          key_tag_(packed(key.tag())),
          position_(position),
          held_tag_(packed(held.tag())) {}

    bool is_free() const { return key().is_unset(); }
    Value key() const { return Value::from_parts(static_cast<Tag>(key_tag_), key_bits_); }
    Value held() const { return Value::from_parts(static_cast<Tag>(held_tag_), held_bits_); }
    std::uint32_t hash() const { return hash_; }
    std::uint32_t position() const { return position_; }

    void hold(Value value) {
      held_bits_ = value.bits();
      held_tag_ = packed(value.tag());
    }

   private:
    static constexpr int tag_width = 32 - width;
    static constexpr std::uint32_t packed(Tag tag) { return static_cast<std::uint32_t>(tag); }
    static_assert(static_cast<int>(Tag::signal) <= 1 << tag_width, "every tag that can be stored must fit");

    std::uint64_t key_bits_ = 0;
    std::uint64_t held_bits_ = 0;
    std::uint32_t hash_ : width = 0;
    std::uint32_t key_tag_ : tag_width = packed(Tag::unset);
    std::uint32_t position_ : width = 0;
    std::uint32_t held_tag_ : tag_width = packed(Tag::nil);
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
