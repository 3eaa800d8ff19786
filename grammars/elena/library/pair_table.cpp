#include "grammars/elena/library/pair_table.hpp"

#include <algorithm>

#include "engine/library/lists.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/text/utf8.hpp"
#include "grammars/elena/library/comparison.hpp"
#include "grammars/elena/library/reflection.hpp"

namespace xeval::core::elena {
namespace {

/// Equal numbers of any kinds get one key: that of the integer, or else of the double, if there is such a
/// one.
Key key_of_number(Runtime& runtime, Value number) {
  if (number::is_nan(number)) return {};
  if (number::is_whole(number)) number = number::to_integer(runtime, number);
  if (!number.is_object()) return Key::of_identity(number);
  if (number::is_integer(number))
    return Key::of_content(number, static_cast<std::uint32_t>(Table::hash_key(number)));
  const Value nearest = Value::real(number::to_double(runtime, number));
  if (number::equal(runtime, number, nearest)) return Key::of_identity(nearest);
  return Key::of_content(number, static_cast<std::uint32_t>(Table::hash_key(nearest)));
}

/// Whether it is of a type that the kernel hashes by content, as a date is.
bool has_own_hash(Elena& elena, Value value) {
  const Payload* payload = as_payload(value);
  return payload != nullptr && payload->type->hash != nullptr && payload->klass->home() == &elena;
}

/// The key under which a stored value is found. It `is_none` if nothing equals the value. There is no key at
/// all for an object that may dispatch as any plain value.
std::optional<Key> key_of(Elena& elena, Value value) {
  if (value.is<String>()) return Key::of(value.as<String>());
  if (!value.is_object() && !value.is_double()) return Key::of_identity(value);
  if (number::is_real(value)) return key_of_number(elena.runtime(), value);
  if (has_own_hash(elena, value))
    return Key::of_content(value, static_cast<std::uint32_t>(Table::hash_key(value)));
  if (number::is_number(value) || may_be_plain(elena, value)) return std::nullopt;
  return Key::of_identity(value);
}

/// A character equals both its code and the string of it, so a key may have two aliases.
std::array<Key, 2> aliases_of(Runtime& runtime, Value key) {
  if (key.is_character())
    return {Key::of_identity(Value::integer(key.as_character())),
            Key::of(*runtime.string_of(key.as_character()))};
  if (key.is_int() && utf8::is_scalar(key.as_int()))
    return {Key::of_identity(Value::character(static_cast<char32_t>(key.as_int())))};
  if (key.is<String>() && key.as<String>().length() == 1)
    return {Key::of_identity(Value::character(key.as<String>().at(0)))};
  return {};
}

/// Records with the same few keys share their strings, which saves memory and keeps them in the processor's
/// cache.
Value value_of_key(Elena& elena, const Key& key) {
  constexpr std::size_t remembered = 1024;
  if (!key.is_text()) return key.value();
  Runtime& runtime = elena.runtime();
  List& recent = elena.recent_keys();
  if (recent.empty()) recent.resize(runtime.heap, remembered);
  Value& known = recent[key.hash() % remembered];
  if (known.is_nil() || !Key::of(known.as<String>()).matches(runtime, key))
    known = runtime.string(key.text());
  return known;
}

/// Where a serial is, or belongs, in a rising list of them.
Value* first_from(List& serials, std::int64_t serial) {
  return std::partition_point(serials.begin(), serials.end(),
                              [&](Value other) { return other.as_int() < serial; });
}

}  // namespace

// A character equals an integer and a string, so those are direct only while the index has no character.
void PairTable::describe_index() {
  direct_tags_ = 0;
  if (index_ != nullptr && unhashed_ == nullptr) {
    if (!has_characters_) direct_tags_ |= tag_set(Tag::integer, Tag::object);
    if (!has_others_) direct_tags_ |= tag_set(Tag::character);
  }
  holds_pairs_ = pairs_ != nullptr;
  is_open_ = !holds_pairs_ && (has_characters_ || has_others_);
}

PairTable::Slot* PairTable::find_hashed(Elena& elena, Value sought) {
  Runtime& runtime = elena.runtime();
  sought = unboxed(sought);
  const std::optional<Key> key = key_of(elena, sought);
  const bool goes_by_identity =
      key && sought.is_object() && !key->is_text() && !key->has_content() && !number::is_number(sought);
  if (!key || (goes_by_identity && responds_by_itself(elena, sought, elena.selectors().equal)))
    return nullptr;
  if (index_ == nullptr) build_index(elena);
  if (goes_by_identity && sought.as_object()->klass->home() == &elena)
    plain_class_ = sought.as_object()->klass;

  Slot* first = &index_->find(runtime, *key);
  if (!has_characters_ && !sought.is_character()) return first;
  for (const Key& alias : aliases_of(runtime, sought)) {
    if (alias.is_none()) continue;
    Slot& other = index_->find(runtime, alias);
    const bool is_earlier = other.serial - first_serial_ < first->serial - first_serial_;  // They may wrap.
    if (!other.is_free() && (first->is_free() || is_earlier)) first = &other;
  }
  return first;
}

std::optional<std::size_t> PairTable::position_by_hash(Elena& elena, Value sought) {
  const Slot* slot = find_hashed(elena, sought);
  if (slot == nullptr) return std::nullopt;
  return slot->is_free() ? size() : count_before(elena.runtime(), slot->serial - first_serial_);
}

std::size_t PairTable::next_unhashed(Elena& elena, std::size_t position) {
  if (unhashed_ == nullptr || position >= size()) return size();
  const Value* next = first_from(*unhashed_, mark_at(elena.runtime(), position).serial);
  return next != unhashed_->end() ? count_before(elena.runtime(), next->as_int()) : size();
}

std::size_t PairTable::count_before(Runtime& runtime, std::int64_t serial) {
  if (holes_ == 0) return place_of_serial(serial);
  return count_holes(runtime) ? hole_counts_.items_before(place_of_serial(serial)) : place_of_serial(serial);
}

void PairTable::store_in(Slot& slot, Value value) const {
  if (pairs_ == nullptr) return slot.hold(value);
  slot.held().as<Instance>().field(value_field).assign(value);
}

void PairTable::add_new(Elena& elena, Slot& free, Value key, Value value) {
  key = unboxed(key);
  if (pairs_ != nullptr) return append(elena, key, value);

  // The commonest keys are built in their slot, since a wide copy just after their narrow stores would stall.
  const bool is_short_text = key.is<String>() && key.as<String>().byte_size() <= Key::longest_text;
  if ((key.is_int() || is_short_text) && index_->has_room()) {
    index_->fill(free, key.is_int() ? Key::of_identity(key) : Key::of(key.as<String>()), value,
                 next_serial_++);
    return count_new_key(free, key);
  }
  const Key form = key.is_int() ? Key::of_identity(key) : key_of(elena, key).value_or(Key());
  const bool can_be_read_back = form.is_text() || (!form.is_none() && form.value().identical(key));
  if (!can_be_read_back) return append(elena, key, value);
  const bool has_room = index_->has_room();
  if (!has_room) renumber(elena.runtime(), 2 * std::size_t{index_->count});
  Slot& slot = has_room ? free : index_->find(elena.runtime(), form);
  index_->fill(slot, form, value, next_serial_++);
  count_new_key(slot, key);
}

void PairTable::count_new_key(const Slot& slot, Value key) {
  ++count;
  if (queue_ != nullptr) queue_->note(*index_, slot);
  note_kind(key);
}

void PairTable::append(Elena& elena, Value key, Value value) {
  append_pair(elena, elena.runtime().instance(elena.pair_class(), std::array{unboxed(key), value}));
}

void PairTable::append_pair(Elena& elena, Value pair) {
  Runtime& runtime = elena.runtime();
  List& all = pairs(elena);
  all.reserve(runtime.heap, all.size() + 1);
  if (next_serial_ == UINT32_MAX) {
    close_holes(runtime);
    drop_index();
    serials_ = nullptr;
    next_serial_ = static_cast<std::uint32_t>(all.size());
  }
  if (serials_ != nullptr) serials_->reserve(runtime.heap, all.size() + 1);
  if (index_ != nullptr) {
    const std::optional<Key> key = key_of_pair(elena, pair);
    reserve_in_index(runtime, key);
    add_to_index(runtime, key, pair, next_serial_);
  }
  if (serials_ != nullptr) serials_->push(runtime.heap, Value::integer(next_serial_));
  ++next_serial_;
  all.push(runtime.heap, pair);
  ++count;
}

void PairTable::replace_at(Elena& elena, std::size_t position, Value pair) {
  Runtime& runtime = elena.runtime();
  List& all = pairs(elena);
  const std::size_t place = place_of(runtime, position);
  // Where keys are repeated, it is cheaper to build the index anew than to search for each one's next pair.
  if (index_ != nullptr && has_repeats_) drop_index();
  if (index_ != nullptr) {
    const std::optional<Key> key = key_of_pair(elena, pair);
    const bool stays_unhashed = !key && !key_of_pair(elena, all[place]);
    if (!stays_unhashed) {
      reserve_in_index(runtime, key);
      take_from_index(elena, place);
      add_to_index(runtime, key, pair, serial_in(place));
    }
  }
  all[place] = pair;
}

void PairTable::remove_at(Elena& elena, std::size_t position) {
  if (pairs_ == nullptr && position == 0) {
    if (queue_ == nullptr) start_queue(elena.runtime());
    return remove_first(queue_->find(*index_, first_serial_));
  }
  pairs(elena);
  make_hole(elena, place_of(elena.runtime(), position));
}

void PairTable::remove(Elena& elena, Slot& slot) {
  const std::uint32_t serial = slot.serial - first_serial_;
  if (pairs_ == nullptr && serial == 0) return remove_first(slot);
  pairs(elena);
  make_hole(elena, place_of_serial(serial));
}

void PairTable::remove_first(Slot& slot) {
  index_->erase(slot);
  --count;
  ++first_serial_;
}

// Erasing is quickest among many free slots, as long as they fit the processor's cache.
void PairTable::start_queue(Runtime& runtime) {
  constexpr std::size_t most_slots = std::size_t{1} << 14;
  const std::size_t wanted = std::bit_ceil(3 * size());
  if (index_->count < wanted && wanted <= most_slots) renumber(runtime, wanted);
  queue_ = KeyQueue::of(runtime, *index_);
}

void PairTable::renumber(Runtime& runtime, std::size_t capacity) {
  index_ = index_->renumbered(runtime, capacity, first_serial_);
  next_serial_ -= std::exchange(first_serial_, 0);
  queue_ = nullptr;
}

void PairTable::make_hole(Elena& elena, std::size_t place) {
  Runtime& runtime = elena.runtime();
  serials(runtime);
  if (index_ != nullptr) take_from_index(elena, place);
  (*pairs_)[place] = Value::unset();
  hole_counts_.add_hole(place);
  ++holes_;
  --count;
  trim_holes(runtime);
  if (holes_ > size()) close_holes(runtime);
}

void PairTable::clear() {
  pairs_ = nullptr;
  drop_index();
  serials_ = nullptr;
  hole_counts_ = {};
  holes_ = 0;
  count = next_serial_ = first_serial_ = 0;
}

List& PairTable::pairs(Elena& elena) {
  if (pairs_ != nullptr) return *pairs_;
  Runtime& runtime = elena.runtime();
  if (first_serial_ > 0) renumber(runtime, index_->count);
  Class* klass = elena.pair_class();
  List* made = lists::filled(runtime, size());
  for (Value& pair : *made) {  // In their own order, which is how a loop will read their memory.
    runtime.work(1);
    pair = runtime.instance(klass);
  }
  const std::span<Slot> slots = index_ != nullptr ? index_->slots() : std::span<Slot>();
  for (const Slot& slot : slots) {
    runtime.work(1);
    if (slot.is_free()) continue;
    const auto& pair = (*made)[slot.serial].as<Instance>();
    pair.field(key_field).assign(value_of_key(elena, slot.key));
    pair.field(value_field).assign(slot.held());
  }
  for (Slot& slot : slots) {
    if (!slot.is_free()) slot.hold((*made)[slot.serial]);
  }
  pairs_ = made;
  queue_ = nullptr;
  describe_index();
  return *made;
}

List& PairTable::serials(Runtime& runtime) {
  if (serials_ != nullptr) return *serials_;
  serials_ = lists::filled(runtime, pairs_->size());
  std::generate(serials_->begin(), serials_->end(),
                [next = std::int64_t{0}]() mutable { return Value::integer(next++); });
  return *serials_;
}

/// The first place with this serial or a later one. Serials rise by at least one, so each end of the list
/// bounds that place. One bound is exact unless holes have been closed on both sides of it.
std::size_t PairTable::place_of_serial(std::int64_t serial) const {
  if (serials_ == nullptr) return std::min(static_cast<std::size_t>(serial), size());
  const Values numbers = serials_->items();
  if (numbers.empty() || serial <= numbers.front().as_int()) return 0;
  if (serial > numbers.back().as_int()) return numbers.size();
  const std::int64_t last = std::ssize(numbers) - 1;
  const Value* earliest =
      numbers.data() + std::max<std::int64_t>(0, last - (numbers.back().as_int() - serial));
  const Value* latest = numbers.data() + std::min(last, serial - numbers.front().as_int());
  const auto is_earlier = [&](Value other) { return other.as_int() < serial; };
  const Value* found = !is_earlier(*earliest)   ? earliest
                       : is_earlier(latest[-1]) ? latest
                                                : std::partition_point(earliest, latest, is_earlier);
  return static_cast<std::size_t>(found - numbers.data());
}

/// A queue or a stack never needs its holes counted.
std::size_t PairTable::place_among_holes(Runtime& runtime, std::size_t position) {
  if (position + 1 == size()) return pairs_->size() - 1;
  return position > 0 && count_holes(runtime) ? hole_counts_.place_of(position) : position;
}

/// Makes the hole counts ready for a lookup; or closes the holes and gives false, once lookups have paid for
/// that.
bool PairTable::count_holes(Runtime& runtime) {
  if (++lookups_ > size() / 8) {
    close_holes(runtime);
    return false;
  }
  if (!hole_counts_.covers(pairs_->size())) hole_counts_.build(runtime, pairs_->items());
  return true;
}

void PairTable::close_holes(Runtime& runtime) {
  runtime.work(pairs_->size());
  std::size_t size = 0;
  for (std::size_t place = 0; place < pairs_->size(); ++place) {
    if ((*pairs_)[place].is_unset()) continue;
    if (serials_ != nullptr) (*serials_)[size] = (*serials_)[place];
    (*pairs_)[size++] = (*pairs_)[place];
  }
  pairs_->resize(runtime.heap, size);
  if (serials_ != nullptr) serials_->resize(runtime.heap, size);
  hole_counts_ = {};
  holes_ = 0;
  lookups_ = 0;
}

void PairTable::trim_holes(Runtime& runtime) {
  for (; holes_ > 0 && ((*pairs_)[0].is_unset() || pairs_->items().back().is_unset()); --holes_) {
    const std::size_t place = (*pairs_)[0].is_unset() ? 0 : pairs_->size() - 1;
    lists::remove(runtime, *pairs_, place);
    lists::remove(runtime, *serials_, place);
    if (place == 0) {
      hole_counts_.drop_first_hole();
    } else {
      hole_counts_.drop_last_hole(place);
    }
  }
}

std::optional<Key> PairTable::key_of_pair(Elena& elena, Value pair) {
  if (!pair.is<Instance>() || pair.as_object()->klass != elena.pair_class()) return std::nullopt;
  return key_of(elena, pair.as<Instance>().field(key_field));
}

void PairTable::build_index(Elena& elena) {
  Runtime& runtime = elena.runtime();
  if (holes_ > 0) close_holes(runtime);
  drop_index();
  KeyIndex* index = KeyIndex::with_room(runtime, nullptr);
  List* unhashed = nullptr;
  for (std::size_t place = 0; place < size(); ++place) {
    runtime.work(1);
    const Value pair = (*pairs_)[place];
    const std::optional<Key> key = key_of_pair(elena, pair);
    if (!key) {
      if (unhashed == nullptr) unhashed = runtime.list();
      unhashed->push(runtime.heap, Value::integer(serial_in(place)));
    } else if (!key->is_none()) {
      index = KeyIndex::with_room(runtime, index);
      has_repeats_ |= index->add(runtime, *key, pair, serial_in(place)).is_repeated;
      note_kind(pair.as<Instance>().field(key_field));
    }
  }
  index_ = index;
  unhashed_ = unhashed;
  describe_index();
}

void PairTable::drop_index() {
  index_ = nullptr;
  unhashed_ = nullptr;
  twins_.reset();
  has_characters_ = false;
  has_others_ = false;
  has_repeats_ = false;
  queue_ = nullptr;
  describe_index();
}

void PairTable::reserve_in_index(Runtime& runtime, const std::optional<Key>& key) {
  if (key) {
    index_ = KeyIndex::with_room(runtime, index_);
    return;
  }
  if (unhashed_ == nullptr) unhashed_ = runtime.list();
  describe_index();
  unhashed_->reserve(runtime.heap, unhashed_->size() + 1);
}

void PairTable::add_to_index(Runtime& runtime, const std::optional<Key>& key, Value pair,
                             std::uint32_t serial) {
  if (!key) {
    const std::ptrdiff_t place = first_from(*unhashed_, serial) - unhashed_->begin();
    unhashed_->push(runtime.heap, Value::integer(serial));
    std::rotate(unhashed_->begin() + place, unhashed_->end() - 1, unhashed_->end());
    return;
  }
  if (key->is_none()) return;
  note_kind(pair.as<Instance>().field(key_field));
  Slot& slot = index_->add(runtime, *key, pair, serial);
  if (!slot.is_repeated) return;

  // Halfway through an exchange, one pair is in the list twice.
  has_repeats_ |= twins_.has_value();
  twins_ = has_repeats_ ? std::nullopt : std::optional(std::array{slot.serial, serial});
  if (serial > slot.serial) return;
  slot.serial = serial;
  slot.hold(pair);
}

/// For a pair that is about to be removed. If it is the first of several with its key, the next takes its
/// slot.
void PairTable::take_from_index(Elena& elena, std::size_t place) {
  Runtime& runtime = elena.runtime();
  const std::uint32_t serial = serial_in(place);
  if (unhashed_ != nullptr) {
    const Value* found = first_from(*unhashed_, serial);
    if (found != unhashed_->end() && found->as_int() == serial) {
      lists::remove(runtime, *unhashed_, static_cast<std::size_t>(found - unhashed_->begin()));
      if (unhashed_->empty()) unhashed_ = nullptr;
      return describe_index();
    }
  }
  const Key key = key_of_pair(elena, (*pairs_)[place]).value_or(Key());
  Slot& slot = index_->find(runtime, key);
  if (slot.is_free()) return;
  if (twins_ && slot.is_repeated) {
    slot.serial = (*twins_)[(*twins_)[0] == serial ? 1 : 0];
    slot.hold((*pairs_)[place_of_serial(slot.serial)]);
    slot.is_repeated = false;
    return twins_.reset();
  }
  if (slot.serial != serial) return;
  for (std::size_t later = place + 1; slot.is_repeated && later < pairs_->size(); ++later) {
    runtime.work(1);
    if (!key_of_pair(elena, (*pairs_)[later]).value_or(Key()).matches(runtime, key)) continue;
    slot.serial = serial_in(later);
    slot.hold((*pairs_)[later]);
    return;
  }
  index_->erase(slot);
}

}  // namespace xeval::core::elena
