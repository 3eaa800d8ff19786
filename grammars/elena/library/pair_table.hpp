// What a Dictionary holds: a list of pairs, and an index that finds the first pair with a key.
//
// Until a program asks for a pair there are none, and the index holds the values themselves. The first key
// can be removed even then, as a queue or a cache does.
//
// A pair that is removed leaves a hole. So each pair has a position, which a program sees; a place in the
// list, which counts holes too; and a serial, which rises along the list and does not change when others are
// removed.
//
// Whatever runs out of memory here has changed nothing that a program can see.

#pragma once

#include "engine/library/keyed_store.hpp"
#include "grammars/elena/language.hpp"
#include "grammars/elena/library/hole_counts.hpp"

namespace xeval::core::elena {

class PairTable : public KeyedStore {
 public:
  using Slot = KeyIndex::Slot;

  using KeyedStore::KeyedStore;

  bool holds_values_in_index() const { return pairs_ == nullptr && index_ != nullptr; }

  /// The slot of the first key that equals this one, or a free slot; null if only a search by `equal` can
  /// tell.
  Slot* find(Elena& elena, Value sought) {
    if (sought.has_tag(direct_tags_)) [[likely]] {
      if (sought.is<String>()) return &index_->find(elena.runtime(), Key::of(sought.as<String>()));
      if (!sought.is_object() || sought.as_object()->klass == plain_class_)
        return &index_->find(elena.runtime(), Key::of_identity(sought));
    }
    Slot* slot = find_hashed(elena, sought);
    return unhashed_ == nullptr ? slot : nullptr;
  }

  /// The position of the first hashed key that equals this one, or the size; nothing if it has no hash
  /// itself.
  std::optional<std::size_t> position_by_hash(Elena& elena, Value sought);

  /// The first position from this one on whose key has no hash, or the size.
  std::size_t next_unhashed(Elena& elena, std::size_t position);

  Value value_in(const Slot& slot) const {
    return pairs_ != nullptr ? slot.held().as<Instance>().field(value_field) : slot.held();
  }
  void store_in(Slot& slot, Value value) const;

  /// Adds a key for which `find` has just given this free slot.
  void add_new(Elena& elena, Slot& free, Value key, Value value);

  /// These add at the end. Any object may serve as a pair.
  void append(Elena& elena, Value key, Value value);
  void append_pair(Elena& elena, Value pair);

  /// Makes the pairs if there are none yet. A Mark needs them.
  List& pairs(Elena& elena);

  /// A position must be less than the size.
  Value pair_at(Elena& elena, std::size_t position) {
    return pairs(elena)[place_of(elena.runtime(), position)];
  }
  void replace_at(Elena& elena, std::size_t position, Value pair);
  void remove_at(Elena& elena, std::size_t position);

  void remove(Elena& elena, Slot& slot);
  void clear();

  /// How many pairs have a lower serial.
  std::size_t count_before(Runtime& runtime, std::int64_t serial);

  /// A pair's serial, and the place where it was last seen.
  struct Mark {
    std::int64_t serial = -1;
    std::size_t place = 0;
  };

  Mark mark_at(Runtime& runtime, std::size_t position) {
    const std::size_t place = place_of(runtime, position);
    return {serial_in(place), place};
  }

  /// Moves the mark to the first pair with a later serial, if there is one.
  bool advance(Elena& elena, Mark& mark) {
    const List& all = pairs_ != nullptr ? *pairs_ : pairs(elena);
    std::size_t place = is_in_place(mark) ? mark.place + 1 : place_of_serial(mark.serial + 1);
    for (; place < all.size() && all[place].is_unset(); ++place) elena.runtime().work(1);
    if (place == all.size()) return false;
    mark = {serial_in(place), place};
    return true;
  }

  /// Unset if the pair has been moved or removed.
  Value pair_in_place(const Mark& mark) const {
    return is_in_place(mark) ? (*pairs_)[mark.place] : Value::unset();
  }

  void trace(Tracer& tracer) const {
    tracer.mark(fallback, index_, pairs_, serials_, unhashed_, plain_class_, queue_);
    hole_counts_.trace(tracer);
  }

 private:
  void note_kind(Value key) {
    if (!std::exchange(key.is_character() ? has_characters_ : has_others_, true)) describe_index();
  }

  /// Brings the fields of KeyedStore up to date with the index, the pairs and the kinds of keys.
  void describe_index();

  Slot* find_hashed(Elena& elena, Value sought);
  void count_new_key(const Slot& slot, Value key);
  void remove_first(Slot& slot);
  void start_queue(Runtime& runtime);
  void renumber(Runtime& runtime, std::size_t capacity);
  List& serials(Runtime& runtime);
  std::uint32_t serial_in(std::size_t place) const {
    return static_cast<std::uint32_t>(serials_ != nullptr ? (*serials_)[place].bits() : place);
  }
  bool is_in_place(const Mark& mark) const {
    return pairs_ != nullptr && mark.place < pairs_->size() && serial_in(mark.place) == mark.serial;
  }
  std::size_t place_of_serial(std::int64_t serial) const;
  std::size_t place_of(Runtime& runtime, std::size_t position) {
    return holes_ == 0 ? position : place_among_holes(runtime, position);
  }
  std::size_t place_among_holes(Runtime& runtime, std::size_t position);
  bool count_holes(Runtime& runtime);
  void make_hole(Elena& elena, std::size_t place);
  void close_holes(Runtime& runtime);
  void trim_holes(Runtime& runtime);

  static std::optional<Key> key_of_pair(Elena& elena, Value pair);
  void build_index(Elena& elena);
  void drop_index();
  void reserve_in_index(Runtime& runtime, const std::optional<Key>& key);
  void add_to_index(Runtime& runtime, const std::optional<Key>& key, Value pair, std::uint32_t serial);
  void take_from_index(Elena& elena, std::size_t place);

  // With pairs, the index is built when it is needed.
  List* pairs_ = nullptr;     // A hole is unset, and is never the first or the last.
  List* serials_ = nullptr;   // One beside each pair. Null while they would be the pairs' places.
  List* unhashed_ = nullptr;  // The rising serials of the keys that the index cannot hold, if there are any.
  HoleCounts hole_counts_;
  std::size_t holes_ = 0;
  std::size_t lookups_ = 0;                            // In the hole counts, since the holes were closed.
  std::optional<std::array<std::uint32_t, 2>> twins_;  // The serials of the only two pairs with some key.
  bool has_characters_ = false;                        // Whether the index may have one,
  bool has_others_ = false;                            // and a key of another kind.
  bool has_repeats_ = false;  // Whether keys may be repeated. If not, only that of the twins is.
};

}  // namespace xeval::core::elena
