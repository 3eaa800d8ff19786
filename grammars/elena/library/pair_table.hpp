// What a Dictionary holds: a list of pairs, and an index that finds the first pair with a key.
//
// Until a program asks for a pair there are none, and the index holds the values themselves. A pair that is
// removed by its key leaves a hole, which is closed when a position in the middle is next asked for.
//
// Whatever runs out of memory here has changed nothing that a program can see.

#pragma once

#include "grammars/elena/language.hpp"
#include "grammars/elena/library/key_index.hpp"

namespace xeval::core::elena {

class PairTable : public Payload {
 public:
  using Slot = KeyIndex::Slot;

  explicit PairTable(Value fallback) : fallback(fallback) {}

  std::size_t size() const {
    return pairs_ != nullptr ? pairs_->size() - holes_ : index_ != nullptr ? index_->size() : 0;
  }

  /// The slot of the first key that equals this one, or a free slot; null if only a search by `equal` can
  /// tell.
  Slot* find(Elena& elena, Value sought) {
    if (index_ != nullptr) [[likely]] {
      if (sought.is<String>() && !has_characters_)
        return &index_->find(elena.runtime(), Key::of(sought.as<String>()));
      if (is_own_key(sought)) return &index_->find(elena.runtime(), Key::of_identity(sought));
    }
    return find_any(elena, sought);
  }

  Value value_in(const Slot& slot) const {
    return pairs_ != nullptr ? slot.held().as<Instance>().field(value_field) : slot.held();
  }
  void store_in(Slot& slot, Value value) const;

  /// Adds a key that `find` has just failed to find.
  void add_new(Elena& elena, Value key, Value value);

  /// These add at the end. Any object may serve as a pair.
  void append(Elena& elena, Value key, Value value);
  void append_pair(Elena& elena, Value pair);

  /// A position must be less than the size.
  Value pair_at(Elena& elena, std::size_t position) {
    return pairs(elena)[place_of(elena.runtime(), position)];
  }
  void replace_at(Elena& elena, std::size_t position, Value pair);
  void remove_at(Elena& elena, std::size_t position);

  void remove(Elena& elena, const Slot& slot);
  void clear();

  void trace(Tracer& tracer) const { tracer.mark(fallback, index_, pairs_, serials_, plain_class_); }

  Value fallback;  ///< The value of a key that is absent.

 private:
  enum PairField : std::uint8_t { key_field, value_field };

  /// Whether it is known, without asking its class, to equal no key but itself.
  bool is_own_key(Value sought) const {
    if (sought.is_object()) return sought.as_object()->klass == plain_class_;
    return sought.is_int() ? !has_characters_ : sought.is_character() && !has_others_;
  }

  void note_kind(Value key) { (key.is_character() ? has_characters_ : has_others_) = true; }

  Slot* find_any(Elena& elena, Value sought);
  List& pairs(Elena& elena);
  List& serials(Runtime& runtime);
  std::size_t place_of(Runtime& runtime, const Slot& slot);
  std::size_t place_of(Runtime& runtime, std::size_t position);
  void close_holes(Runtime& runtime);
  void trim_holes(Runtime& runtime);

  static std::optional<Key> key_of_pair(Elena& elena, Value pair);
  void build_index(Elena& elena);
  void drop_index();
  void take_from_index(Elena& elena, std::size_t place);

  KeyIndex* index_ = nullptr;     // With pairs, it is built when it is needed.
  List* pairs_ = nullptr;         // A hole is unset, and is never the first or the last.
  List* serials_ = nullptr;       // One beside each pair. Null while they would be the pairs' places.
  Class* plain_class_ = nullptr;  // The last whose objects were found to go by their identity.
  std::size_t holes_ = 0;
  std::uint32_t next_serial_ = 0;
  bool has_characters_ = false;  // Whether the index may have one,
  bool has_others_ = false;      // and a key of another kind.
  bool is_searched_ = false;  // Whether a key may equal plain values at will, so that there can be no index.
};

}  // namespace xeval::core::elena
