// The hash index of a dictionary: from each key to its value, or to the first pair that has it.
//
// A large dictionary's time goes into waiting for memory. So a slot has all that a search needs, even the
// bytes of a short string, and a lookup seldom reads anything else.

#pragma once

#include <bit>
#include <cstring>

#include "engine/object/runtime.hpp"

namespace xeval::core {

/// A value in two words, which are the same for equal values unless one points to its content.
class Key {
 public:
  static constexpr std::size_t longest_text = 15;

  // Machine code makes and hashes keys too.
  static constexpr int kind_shift = 56;
  static constexpr std::uint64_t run_length = 4096;
  static constexpr std::uint64_t golden = 0x9E3779B97F4A7C15;
  static constexpr std::uint64_t bits_salt = 0xA0761D6478BD642F;
  static constexpr std::uint64_t rest_salt = 0xE7037ED1A0B428DB;

  Key() = default;

  /// For a value that equals only what is identical.
  static Key of_identity(Value value) {
    return {value.bits(), (first_tag + static_cast<std::uint64_t>(value.tag())) << kind_shift};
  }

  /// For an object that equals others which have this hash.
  static Key of_content(Value value, std::uint32_t hash) {
    return {value.bits(), by_content << kind_shift | hash};
  }

  static Key of(const String& string) {
    return string.byte_size() <= longest_text ? of_text(string.view()) : of_content(&string, string.hash());
  }

  std::uint64_t bits() const { return bits_; }
  std::uint64_t rest() const { return rest_; }

  bool is_none() const { return rest_ == 0; }
  bool is_text() const { return kind() - 1 <= longest_text; }
  bool has_content() const { return kind() == by_content; }

  /// The value, unless it `is_text`.
  Value value() const {
    return Value::from_parts(has_content() ? Tag::object : static_cast<Tag>(kind() - first_tag), bits_);
  }

  /// The bytes, which lie in this object, if it `is_text`.
  std::string_view text() const { return {reinterpret_cast<const char*>(this), kind() - 1}; }

  /// 32 bits, of which an index uses the highest. Integers that lie close together, as most do that are keys,
  /// are spread evenly by the golden ratio, and so hardly ever collide.
  std::size_t hash() const {
    __extension__ using Wide = unsigned __int128;
    const bool is_integer = kind() == first_tag + static_cast<std::uint64_t>(Tag::integer);
    const std::uint64_t near = is_integer ? bits_ % run_length : 0;
    const Wide product = Wide{(has_content() ? 0 : bits_ - near) ^ bits_salt} * (rest_ ^ rest_salt);
    return (static_cast<std::uint64_t>(product ^ product >> 64) + near) * golden >> 32;
  }

  bool matches(Runtime& runtime, const Key& other) const {
    return rest_ == other.rest_ &&
           (bits_ == other.bits_ || (has_content() && has_content_of(runtime, other)));
  }

 private:
  friend struct Offsets;

  // The last byte is the kind: zero for no key, one more than the size of a text, or one of these.
  static constexpr std::uint64_t first_tag = 32;
  static constexpr std::uint64_t by_content = 64;
  static_assert(std::endian::native == std::endian::little, "a text's bytes must lie in order");

  Key(std::uint64_t bits, std::uint64_t rest) : bits_(bits), rest_(rest) {}

  std::uint64_t kind() const { return rest_ >> kind_shift; }
  bool has_content_of(Runtime& runtime, const Key& other) const;

  template <class Word>
  static std::uint64_t word_at(std::string_view text, std::size_t offset) {
    Word word = 0;
    std::memcpy(&word, text.data() + offset, sizeof word);
    return word;
  }

  // Loads that overlap take any size without a loop.
  static Key of_text(std::string_view text) {
    const std::size_t size = text.size();
    Key key(0, (size + 1) << kind_shift);
    if (size > 8) {
      key.bits_ = word_at<std::uint64_t>(text, 0);
      key.rest_ |= word_at<std::uint64_t>(text, size - 8) >> 8 * (16 - size);
    } else if (size >= 4) {
      key.bits_ = word_at<std::uint32_t>(text, 0) | word_at<std::uint32_t>(text, size - 4) << 8 * (size - 4);
    } else if (size > 0) {
      for (const std::size_t at : {std::size_t{0}, size / 2, size - 1})
        key.bits_ |= word_at<std::uint8_t>(text, at) << 8 * at;
    }
    return key;
  }

  std::uint64_t bits_ = 0;
  std::uint64_t rest_ = 0;
};

class KeyIndex : public Payload {
 public:
  struct Slot {
    bool is_free() const { return key.is_none(); }
    Value held() const { return Value::from_parts(static_cast<Tag>(held_tag), held_bits); }
    void hold(Value value) {
      held_bits = value.bits();
      held_tag = static_cast<std::uint8_t>(value.tag());
    }

    Key key;
    std::uint32_t serial = 0;  ///< Rises in the order of the pairs.
    std::uint8_t held_tag = 0;
    bool is_repeated = false;  ///< Whether a later pair may have the key too.
    std::uint64_t held_bits = 0;
  };

  /// An index with room for one more key: `index` itself, a larger copy, or a new one if that is null.
  static KeyIndex* with_room(Runtime& runtime, KeyIndex* index);

  /// A copy with so many slots, a power of two, in which each serial is lower by `first`.
  KeyIndex* renumbered(Runtime& runtime, std::size_t capacity, std::uint32_t first) const;

  bool has_room() const { return size_ < std::size_t{count} / 4 * 3; }

  /// The slot of a key, which is free if the key is absent.
  Slot& find(Runtime& runtime, const Key& key) const {
    for (std::size_t at = home_of(key);; ++at) {
      Slot& slot = slots()[at & (count - 1)];
      if (slot.key.matches(runtime, key) || slot.is_free()) return slot;
    }
  }

  /// Adds a key, or notes that it is repeated. There must be room.
  Slot& add(Runtime& runtime, const Key& key, Value held, std::uint32_t serial);
  void fill(Slot& free, const Key& key, Value held, std::uint32_t serial) {
    free.key = key;
    free.serial = serial;
    free.hold(held);
    ++size_;
  }
  void erase(Slot& slot);

  std::span<Slot> slots() const { return {trailing<Slot>(this), count}; }
  void trace(Tracer& tracer) const;

 private:
  friend struct Offsets;

  std::size_t home_of(const Key& key) const { return key.hash() * count >> 32; }
  static KeyIndex* make(Runtime& runtime, std::size_t capacity);
  void take_from(Runtime& runtime, const KeyIndex& other, std::uint32_t first_serial);

  std::size_t size_ = 0;
};

}  // namespace xeval::core
