// Look-ups in a KeyedStore. Machine code hashes the key and tries the first slot that it may be in, and a
// helper tries any others.

#include "engine/jit/builder/builder.hpp"
#include "engine/object/intrinsic.hpp"
#include "engine/text/scoped_value.hpp"

namespace xeval::core::jit {
namespace {

constexpr int slot_shift = std::countr_zero(sizeof(KeyIndex::Slot));
static_assert(std::has_single_bit(sizeof(KeyIndex::Slot)));

helpers::Helper slot_finder_for(const Known& key) {
  if (key.layout == Layout::string) return helpers::find_string_slot;
  if (key.is(Tag::integer)) return helpers::find_identical_slot<Tag::integer>;
  return key.is(Tag::object) ? helpers::find_identical_slot<Tag::object>
                             : helpers::find_identical_slot<Tag::character>;
}

}  // namespace

// Leaves the path on which the native itself is needed, if there is one. A call on any path keeps loads from
// being hoisted, so what is seldom wrong takes an exit until that has proved common.
void Builder::keyed_intrinsic(const Code& native, Known keyed, const Arguments& values) {
  const bool takes_key = native.native.intrinsic >= Intrinsic::keyed_item;
  const bool removes = native.native.intrinsic == Intrinsic::keyed_remove_first;
  if (removes && !(values.back().is(Tag::integer) && values.back().bits == number(0))) return;
  std::vector<Kind> kinds;
  if (takes_key) kinds = kinds_of(values.at(Leaf::first_argument_slot), seen().rights());
  constexpr Kinds direct{Kind::integer, Kind::character, Kind::string, Kind::object};
  const bool has_others = std::erase_if(kinds, [&](Kind kind) { return !direct.has(kind); }) > 0;
  if (takes_key && kinds.empty()) return;

  Edges left;
  const ScopedValue otherwise(here_.otherwise, has_others || seen().is_erratic ? &left : here_.otherwise);
  expect_layout(keyed, Layout::payload);
  const Ref flags = load(word_of(keyed), Offsets::flags, Memory::constant, keyed.proof, 1);
  keyed.proof =
      require({Condition::not_equal, pure(Op::bit_and, flags, number(KeyedStore::keyed_flag)), number(0)},
              keyed.proof);
  const auto field = [&](std::int64_t offset, std::uint8_t width) {
    return load(word_of(keyed), offset, Memory::table_shape, keyed.proof, width);
  };

  Known key;
  const auto identify = [&](Kind kind) {
    key = values[Leaf::first_argument_slot];
    if (kind != Kind::object) {
      key = expect_kind(key, kind);
      return;
    }
    expect_tags(key, tag_set(Tag::object));
    require({Condition::equal, load(word_of(key), Offsets::klass, Memory::klass, key.proof),
             field(Offsets::keyed_plain_class, 8)});
  };
  if (takes_key) {
    each_case(kinds, identify, [&](Kind /*kind*/) { keyed_access(native, keyed, key, values.back(), left); });
  } else if (removes) {
    here_.otherwise = &left;
    remove_first_key(native, keyed);
  } else {
    pay_for_call(native);
    answer(Known::of(Tag::integer, field(Offsets::count, 4)));
  }
  merge(left);
  if (!state_.is_dead && !has_others && !seen().is_erratic) graph_.blocks[state_.block].is_cold = true;
}

// The paths on which a new key cannot be added in place go to `left`.
void Builder::keyed_access(const Code& native, const Known& keyed, const Known& key, const Known& value,
                           Edges& left) {
  const Intrinsic intrinsic = native.native.intrinsic;
  const Ref object = word_of(keyed);
  const Ref direct_tags = load(object, Offsets::keyed_direct_tags, Memory::table_shape, keyed.proof, 4);
  const Ref proof = require(
      {Condition::not_equal, pure(Op::bit_and, direct_tags, number(key.tags)), number(0)}, keyed.proof);
  if (state_.is_dead) return;
  const Ref index = load(object, Offsets::keyed_index, Memory::table_shape, keyed.proof);
  const KeyWords words = key_words(key);
  const Ref slot = find_slot(index, proof, key, words);
  const Test is_found{Condition::not_equal, load(slot, Offsets::slot_rest, Memory::table_shape), number(0)};
  if (intrinsic != Intrinsic::keyed_store) pay_for_call(native);
  if (intrinsic == Intrinsic::keyed_has) return answer(boolean(is_found));

  const auto answer_from = [&](const Address& place) {
    answer({.tag = load(place, Offsets::tag, Type::word), .bits = load(place, Offsets::bits, Type::word)});
  };
  const auto held_bits = [&] { return load(slot, Offsets::slot_held_bits, Memory::entry); };
  State absent = split(is_found);
  if (intrinsic == Intrinsic::keyed_store) pay_for_call(native);
  State paired =
      split({Condition::equal, load(object, Offsets::keyed_holds_pairs, Memory::table_shape, keyed.proof, 1),
             number(0)});
  if (intrinsic == Intrinsic::keyed_item) {
    answer({.tag = load(slot, Offsets::slot_held_tag, Memory::entry, 0, 1), .bits = held_bits()});
  } else {
    hold(slot, value);
    answer(keyed);
  }

  state_ = std::move(paired);
  Address in_pair = field_in(Known::of(Tag::object, held_bits()), KeyedStore::value_field);
  in_pair.proof = anchor();
  if (intrinsic == Intrinsic::keyed_item) {
    answer_from(in_pair);
    state_ = std::move(absent);
    return answer_from({object, Offsets::keyed_fallback, Memory::entry, 0, keyed.proof});
  }
  store(in_pair, value);
  answer(keyed);

  state_ = std::move(absent);
  const ScopedValue otherwise(here_.otherwise, &left);
  add_key(native, keyed, index, slot, words);
  hold(slot, value);
  answer(keyed);
}

// Key::of_identity and Key::of, but for a string that is empty or long.
Builder::KeyWords Builder::key_words(const Known& key) {
  const auto word = [&](std::uint64_t bits) { return number(static_cast<std::int64_t>(bits)); };
  if (key.layout != Layout::string)
    return {word_of(key),
            word(Key::of_identity(Value::from_parts(Tag(std::countr_zero(key.tags)), 0)).rest())};
  if (const String* text = constant_string(key); text != nullptr && Key::of(*text).is_text())
    return {word(Key::of(*text).bits()), word(Key::of(*text).rest())};

  // The word that ends with the last byte starts in the header at the earliest, and is shifted down.
  constexpr std::int64_t word_size = sizeof(std::uint64_t);
  const Ref size = byte_size(key);
  const Ref end = pure(Op::add, word_of(key), pure(Op::bit_and, size, number(Key::longest_text)));
  const Ref last =
      pure(Op::shift_right_unsigned, load(end, sizeof(String) - word_size, Memory::text, key.proof),
           pure(Op::multiply, size, number(-8)));
  const Ref takes_two = truth_of({Condition::above, size, number(word_size)});
  const Ref kind = pure(Op::shift_left, pure(Op::add, size, number(1)), number(Key::kind_shift));
  return {pure(Op::select, takes_two, load(word_of(key), sizeof(String), Memory::text, key.proof), last),
          pure(Op::bit_or, pure(Op::select, takes_two, last, number(0)), kind),
          Test{Condition::below, pure(Op::add, size, number(-1)), number(Key::longest_text)}};
}

// Key::hash and KeyIndex::find.
Ref Builder::find_slot(Ref index, Ref proof, const Known& key, const KeyWords& words) {
  const auto word = [&](std::uint64_t bits) { return number(static_cast<std::int64_t>(bits)); };
  const Ref near =
      key.is(Tag::integer) ? pure(Op::bit_and, words.bits, word(Key::run_length - 1)) : number(0);
  const Ref one = pure(Op::bit_xor, pure(Op::subtract, words.bits, near), word(Key::bits_salt));
  const Ref other = pure(Op::bit_xor, words.rest, word(Key::rest_salt));
  const Ref mixed = pure(Op::bit_xor, pure(Op::multiply, one, other), pure(Op::multiply_high, one, other));
  const Ref spread = pure(Op::multiply, pure(Op::add, mixed, near), word(Key::golden));
  const Ref capacity = load(index, Offsets::count, Memory::constant, proof, 4);
  const Ref scaled = pure(Op::multiply, pure(Op::shift_right_unsigned, spread, number(32)), capacity);
  const Ref home = slot_of(index, pure(Op::shift_right_unsigned, scaled, number(32)));

  std::vector<Way> misses;
  if (words.are_good) misses.push_back({fork(*words.are_good)});
  const Ref rest = load(home, Offsets::slot_rest, Memory::table_shape);
  const Ref bits = load(home, Offsets::slot_bits, Memory::table_shape);
  const Ref difference =
      pure(Op::bit_or, pure(Op::bit_xor, rest, words.rest), pure(Op::bit_xor, bits, words.bits));
  const BlockId differs = fork({Condition::equal, difference, number(0)});
  const Way found{std::exchange(state_.block, differs), home};
  misses.push_back({fork({Condition::equal, rest, number(0)})});
  const Way free{state_.block, home};

  join(misses);
  graph_.blocks[state_.block].is_cold = true;
  const Way searched{state_.block, call_helper(slot_finder_for(key), index, word_of(key))};
  return join(std::array{found, free, searched});
}

// KeyIndex::fill, and what the store counts.
void Builder::add_key(const Code& native, const Known& keyed, Ref index, Ref slot, const KeyWords& words) {
  const Ref object = word_of(keyed);
  const Ref proof = anchor();
  const auto field = [&](Ref base, std::int64_t offset, std::uint8_t width) {
    return load(base, offset, Memory::table_shape, proof, width);
  };
  if (words.are_good) require(*words.are_good);
  require({Condition::not_equal, field(object, Offsets::keyed_is_open, 1), number(0)});
  const Ref quarter =
      pure(Op::shift_right_unsigned, load(index, Offsets::count, Memory::constant, proof, 4), number(2));
  require({Condition::below, field(index, Offsets::index_size, 8), pure(Op::multiply, quarter, number(3))});
  pay_for_call(native);

  change(index, Offsets::index_size, Memory::table_shape, 1, 8);
  change(object, Offsets::count, Memory::table_shape, 1, 4);
  const Ref serial = change(object, Offsets::keyed_next_serial, Memory::table_shape, 1, 4);
  store(slot, Offsets::slot_serial, Memory::table_shape, serial, 4);
  store(slot, Offsets::slot_bits, Memory::table_shape, words.bits);
  store(slot, Offsets::slot_rest, Memory::table_shape, words.rest);

  const Ref queue = field(object, Offsets::keyed_queue, 8);
  const BlockId has_none = fork({Condition::not_equal, queue, number(0)});
  const Ref offset = pure(Op::add, pure(Op::subtract, slot, index), number(-std::int64_t{sizeof(KeyIndex)}));
  store(queued_place(queue, serial), sizeof(KeyQueue), Memory::table_shape,
        pure(Op::shift_right_unsigned, offset, number(slot_shift)), 4);
  join(std::array{Way{state_.block}, Way{has_none}});
}

// KeyQueue::place_of, less the size of the header.
Ref Builder::queued_place(Ref queue, Ref serial) {
  const Ref mask = pure(Op::add, load(queue, Offsets::count, Memory::constant, anchor(), 4), number(-1));
  return pure(Op::add, queue, pure(Op::shift_left, pure(Op::bit_and, serial, mask), number(2)));
}

// KeyIndex::erase, for a key that is still where it was put, and after which none has to move.
void Builder::remove_first_key(const Code& native, const Known& keyed) {
  const Ref object = word_of(keyed);
  const auto field = [&](Ref base, std::int64_t offset, std::uint8_t width) {
    return load(base, offset, Memory::table_shape, anchor(), width);
  };
  const Ref queue = field(object, Offsets::keyed_queue, 8);
  require({Condition::not_equal, queue, number(0)});
  const Ref index = field(object, Offsets::keyed_index, 8);
  const Ref serial = field(object, Offsets::keyed_first_serial, 4);
  const Ref place = field(queued_place(queue, serial), sizeof(KeyQueue), 4);
  const Ref next = pure(Op::add, place, number(1));
  require({Condition::below, next, load(queue, Offsets::count, Memory::constant, anchor(), 4)});
  const Ref slot = slot_of(index, place);
  require({Condition::equal, field(slot, Offsets::slot_serial, 4), serial});
  require({Condition::not_equal, field(slot, Offsets::slot_rest, 8), number(0)});
  require({Condition::equal, field(slot, sizeof(KeyIndex::Slot) + Offsets::slot_rest, 8), number(0)});
  pay_for_call(native);

  store(slot, Offsets::slot_rest, Memory::table_shape, number(0));
  change(index, Offsets::index_size, Memory::table_shape, -1, 8);
  change(object, Offsets::count, Memory::table_shape, -1, 4);
  change(object, Offsets::keyed_first_serial, Memory::table_shape, 1, 4);
  answer(keyed);
}

Ref Builder::slot_of(Ref index, Ref place) {
  const Ref offset = pure(Op::shift_left, place, number(slot_shift));
  return pure(Op::add, pure(Op::add, index, offset), number(sizeof(KeyIndex)));
}

// The tag's store clears `is_repeated` too, which only an index of pairs sets.
void Builder::hold(Ref slot, const Known& value) {
  store(slot, Offsets::slot_held_bits, Memory::entry, bits_of(value));
  store(slot, Offsets::slot_held_tag, Memory::entry, tag_of(value), 4);
}

}  // namespace xeval::core::jit
