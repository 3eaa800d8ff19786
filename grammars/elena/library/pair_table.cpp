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

}  // namespace

PairTable::Slot* PairTable::find_any(Elena& elena, Value sought) {
  Runtime& runtime = elena.runtime();
  sought = unboxed(sought);
  const std::optional<Key> key = key_of(elena, sought);
  const bool goes_by_identity =
      key && sought.is_object() && !key->is_text() && !key->has_content() && !number::is_number(sought);
  if (!key || (goes_by_identity && responds_by_itself(elena, sought, elena.selectors().equal)))
    return nullptr;
  if (index_ == nullptr && !is_searched_) build_index(elena);
  if (is_searched_) return nullptr;
  if (goes_by_identity && sought.as_object()->klass->home() == &elena)
    plain_class_ = sought.as_object()->klass;

  Slot* first = &index_->find(runtime, *key);
  if (!has_characters_ && !sought.is_character()) return first;
  for (const Key& alias : aliases_of(runtime, sought)) {
    if (alias.is_none()) continue;
    Slot& other = index_->find(runtime, alias);
    if (!other.is_free() && (first->is_free() || other.serial < first->serial)) first = &other;
  }
  return first;
}

void PairTable::store_in(Slot& slot, Value value) const {
  if (pairs_ == nullptr) return slot.hold(value);
  slot.held().as<Instance>().field(value_field).assign(value);
}

void PairTable::add_new(Elena& elena, Value key, Value value) {
  key = unboxed(key);
  const Key form = pairs_ == nullptr ? key_of(elena, key).value_or(Key()) : Key();
  const bool can_be_read_back = form.is_text() || (!form.is_none() && form.value().identical(key));
  if (!can_be_read_back) return append(elena, key, value);
  index_ = KeyIndex::with_room(elena.runtime(), index_);
  index_->add(elena.runtime(), form, value, next_serial_++);
  note_kind(key);
}

void PairTable::append(Elena& elena, Value key, Value value) {
  append_pair(elena, elena.runtime().instance(elena.pair_class(), std::array{unboxed(key), value}));
}

void PairTable::append_pair(Elena& elena, Value pair) {
  Runtime& runtime = elena.runtime();
  List& all = pairs(elena);
  all.reserve(runtime.heap, all.size() + 1);
  const std::optional<Key> key = index_ != nullptr ? key_of_pair(elena, pair) : std::nullopt;
  if (index_ != nullptr && (!key || next_serial_ == UINT32_MAX)) drop_index();
  if (index_ != nullptr) {
    index_ = KeyIndex::with_room(runtime, index_);
    if (serials_ != nullptr) serials_->reserve(runtime.heap, all.size() + 1);
    if (!key->is_none()) index_->add(runtime, *key, pair, next_serial_);
    if (serials_ != nullptr) serials_->push(runtime.heap, Value::integer(next_serial_));
    ++next_serial_;
    note_kind(pair.as<Instance>().field(key_field));
  }
  all.push(runtime.heap, pair);
}

void PairTable::replace_at(Elena& elena, std::size_t position, Value pair) {
  List& all = pairs(elena);
  all[place_of(elena.runtime(), position)] = pair;
  drop_index();
}

void PairTable::remove_at(Elena& elena, std::size_t position) {
  Runtime& runtime = elena.runtime();
  List& all = pairs(elena);
  const std::size_t place = place_of(runtime, position);
  take_from_index(elena, place);
  lists::remove(runtime, all, place);
  if (serials_ != nullptr) lists::remove(runtime, *serials_, place);
  trim_holes(runtime);
}

void PairTable::remove(Elena& elena, const Slot& slot) {
  Runtime& runtime = elena.runtime();
  List& all = pairs(elena);
  const std::size_t place = place_of(runtime, slot);
  take_from_index(elena, place);
  all[place] = Value::unset();
  ++holes_;
  trim_holes(runtime);
  if (holes_ > size()) close_holes(runtime);
}

void PairTable::clear() {
  drop_index();
  pairs_ = nullptr;
  holes_ = 0;
}

List& PairTable::pairs(Elena& elena) {
  if (pairs_ != nullptr) return *pairs_;
  Runtime& runtime = elena.runtime();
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
  return *(pairs_ = made);
}

List& PairTable::serials(Runtime& runtime) {
  if (serials_ != nullptr) return *serials_;
  serials_ = lists::filled(runtime, pairs_->size());
  std::generate(serials_->begin(), serials_->end(),
                [next = std::int64_t{0}]() mutable { return Value::integer(next++); });
  return *serials_;
}

/// Where the slot's pair lies in the list. Serials rise by at least one, so each end of the list bounds that
/// place. One bound is exact unless holes have been closed on both sides of it.
std::size_t PairTable::place_of(Runtime& runtime, const Slot& slot) {
  const Values numbers = serials(runtime).items();
  const std::int64_t last = std::ssize(numbers) - 1;
  const Value* earliest =
      numbers.data() + std::max<std::int64_t>(0, last - (numbers.back().as_int() - slot.serial));
  const Value* latest = numbers.data() + std::min(last, slot.serial - numbers.front().as_int());
  const auto is_earlier = [&](Value serial) { return serial.as_int() < slot.serial; };
  const Value* found = !is_earlier(*earliest)   ? earliest
                       : is_earlier(latest[-1]) ? latest
                                                : std::partition_point(earliest, latest, is_earlier);
  return static_cast<std::size_t>(found - numbers.data());
}

/// Where the pair with this position lies in the list. A queue or a stack never needs its holes closed.
std::size_t PairTable::place_of(Runtime& runtime, std::size_t position) {
  if (position + 1 == size()) return pairs_->size() - 1;
  if (position > 0 && holes_ > 0) close_holes(runtime);
  return position;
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
  holes_ = 0;
}

void PairTable::trim_holes(Runtime& runtime) {
  for (; holes_ > 0 && ((*pairs_)[0].is_unset() || pairs_->items().back().is_unset()); --holes_) {
    const std::size_t place = (*pairs_)[0].is_unset() ? 0 : pairs_->size() - 1;
    lists::remove(runtime, *pairs_, place);
    if (serials_ != nullptr) lists::remove(runtime, *serials_, place);
  }
}

std::optional<Key> PairTable::key_of_pair(Elena& elena, Value pair) {
  if (!pair.is<Instance>() || pair.as_object()->klass != elena.pair_class()) return std::nullopt;
  return key_of(elena, pair.as<Instance>().field(key_field));
}

void PairTable::build_index(Elena& elena) {
  Runtime& runtime = elena.runtime();
  if (holes_ > 0) close_holes(runtime);
  KeyIndex* index = KeyIndex::with_room(runtime, nullptr);
  next_serial_ = 0;
  for (const Value pair : pairs_ != nullptr ? pairs_->items() : std::span<Value>()) {
    runtime.work(1);
    const std::optional<Key> key = key_of_pair(elena, pair);
    is_searched_ = !key;
    if (is_searched_) return;
    index = KeyIndex::with_room(runtime, index);
    if (!key->is_none()) index->add(runtime, *key, pair, next_serial_);
    ++next_serial_;
    note_kind(pair.as<Instance>().field(key_field));
  }
  index_ = index;
}

void PairTable::drop_index() {
  index_ = nullptr;
  serials_ = nullptr;
  next_serial_ = 0;
  has_characters_ = false;
  has_others_ = false;
  is_searched_ = false;
}

/// For a pair that is about to be removed. If it is the first of several with its key, the next takes its
/// slot.
void PairTable::take_from_index(Elena& elena, std::size_t place) {
  if (index_ == nullptr) return drop_index();
  Runtime& runtime = elena.runtime();
  const List& numbers = serials(runtime);
  const Key key = key_of_pair(elena, (*pairs_)[place]).value_or(Key());
  Slot& slot = index_->find(runtime, key);
  if (slot.is_free() || slot.serial != numbers[place].as_int()) return;
  for (std::size_t later = place + 1; slot.is_repeated && later < pairs_->size(); ++later) {
    runtime.work(1);
    if (!key_of_pair(elena, (*pairs_)[later]).value_or(Key()).matches(runtime, key)) continue;
    slot.serial = static_cast<std::uint32_t>(numbers[later].as_int());
    slot.hold((*pairs_)[later]);
    return;
  }
  index_->erase(slot);
}

}  // namespace xeval::core::elena
