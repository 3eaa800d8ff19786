// The part of a dictionary on a KeyIndex that machine code reads and changes, for the `keyed` intrinsics.
//
// A language derives its own type from this. It decides which keys are equal, and keeps the fields here true,
// so that they say for which keys the index alone has the answer.

#pragma once

#include "engine/library/key_index.hpp"

namespace xeval::core {

/// Where each key of an index was put, by its serial. A dictionary has one once it serves as a queue.
class KeyQueue : public Payload {
 public:
  static KeyQueue* of(Runtime& runtime, const KeyIndex& index);

  void note(const KeyIndex& index, const KeyIndex::Slot& slot) {
    place_of(slot.serial) = static_cast<std::uint32_t>(&slot - index.slots().data());
  }

  /// The key must be there. Erasing others may have moved it, but only toward the front.
  KeyIndex::Slot& find(const KeyIndex& index, std::uint32_t serial) const;

 private:
  // It is a ring with as many places as the index has slots.
  std::uint32_t& place_of(std::uint32_t serial) const {
    return trailing<std::uint32_t>(this)[serial & (count - 1)];
  }
};

class KeyedStore : public Payload {
 public:
  /// Tells it from every other payload. Object's own flags count up from the lowest bit.
  static constexpr std::uint8_t keyed_flag = 128;

  /// The fields of a pair, which is an Instance.
  enum PairField : std::uint8_t { key_field, value_field };

  explicit KeyedStore(Value fallback) : fallback(fallback) { flags |= keyed_flag; }

  std::size_t size() const { return count; }

  Value fallback;  ///< The value of a key that is absent.

 protected:
  friend struct Offsets;

  KeyIndex* index_ = nullptr;
  KeyQueue* queue_ = nullptr;     ///< Of this very index, and only while that holds no pairs.
  Class* plain_class_ = nullptr;  ///< One whose objects equal only themselves.

  /// An integer, a character or an object with such a tag equals no key but the one that the index finds. The
  /// object must be a String, or of the plain class. Without an index the set is empty.
  TagSet direct_tags_ = 0;

  // Without pairs, the keys have the serials from the first up to the next. They may wrap around.
  std::uint32_t first_serial_ = 0;
  std::uint32_t next_serial_ = 0;

  bool holds_pairs_ = false;  ///< Whether a slot holds a pair, and not the value itself.
  bool is_open_ =
      false;  ///< Whether to add such a key is only to fill its slot, to count it and to queue it.
};

}  // namespace xeval::core
