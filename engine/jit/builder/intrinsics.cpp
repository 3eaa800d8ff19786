// Natives whose common case machine code does in place. object/intrinsic.hpp says what each must answer.
//
// A case first makes all its tests. Then it meets the limits as the call would have, and only then changes
// anything, so that an exit may run the whole instruction again.

#include <algorithm>

#include "engine/jit/builder/builder.hpp"
#include "engine/library/text_buffer.hpp"
#include "engine/object/intrinsic.hpp"

namespace xeval::core::jit {
namespace {

Kinds first_operands_of(Intrinsic intrinsic) {
  switch (intrinsic) {
    case Intrinsic::is_odd:
    case Intrinsic::is_even:
    case Intrinsic::integer_text:
    case Intrinsic::character: return whole_numbers;
    case Intrinsic::character_code: return {Kind::character};
    case Intrinsic::list_size:
    case Intrinsic::list_append:
    case Intrinsic::list_remove_end: return {Kind::list};
    case Intrinsic::box_store: return {Kind::boxed_integer, Kind::boxed_real};
    case Intrinsic::concatenate:
    case Intrinsic::same_string: return {Kind::string};
    default: return numbers;
  }
}

bool looks_up(Intrinsic intrinsic) { return intrinsic >= Intrinsic::table_item; }

const Known& second_operand(const Native& native, const std::vector<Known>& values) {
  return values[std::max<std::size_t>(native.first_slot + 1, Leaf::first_argument_slot)];
}

}  // namespace

void Builder::pay_for_call(const Code& native) {
  make_room(1, callee_first() + native.frame_size);
  if (runtime_.budget.limits().steps) count_step();
}

// Leaves the path on which the native itself is needed, if there is one.
void Builder::intrinsic(const Code& native, const Arguments& values) {
  const Intrinsic intrinsic = native.native.intrinsic;
  if (intrinsic == Intrinsic::new_list) {
    constexpr std::size_t usual_room = 4;
    const Known list = make_list(runtime_.classes.list, {}, usual_room);
    pay_for_call(native);
    return answer(list);
  }
  if (native.native.first_slot >= values.size()) return;
  const Known& subject = values[native.native.first_slot];
  if (intrinsic >= Intrinsic::keyed_size) return keyed_intrinsic(native, subject, values);
  if (intrinsic == Intrinsic::buffer_append)
    return append_text(native, subject, second_operand(native.native, values));
  if (looks_up(intrinsic)) {
    Edges absent = failures_of([&] { table_intrinsic(native, subject, values); });
    return merge(absent);
  }

  // The profile of a closure's call has its arguments where that of a send has the receiver and the first.
  const bool is_second = native.native.first_slot >= Leaf::first_argument_slot && values[0].code != &native;
  std::vector<Kind> kinds = kinds_of(subject, is_second ? seen().rights() : seen().lefts());
  const bool takes_boxes = native.language == code().language && !seen().saw_foreign_box;
  const auto is_left_out = [&](Kind kind) {
    const bool is_box = kind == Kind::boxed_integer || kind == Kind::boxed_real;
    return !first_operands_of(intrinsic).has(kind) || (is_box && !takes_boxes);
  };
  bool has_others = std::erase_if(kinds, is_left_out) > 0;
  if (kinds.empty()) return;
  if (intrinsic == Intrinsic::concatenate) {
    const std::vector<Kind> rights = kinds_of(second_operand(native.native, values), seen().rights());
    if (std::ranges::count(rights, Kind::string) == 0) return;
    has_others |= rights.size() > 1;
  }

  Known operand;
  const auto identify = [&](Kind kind) { operand = expect_kind(subject, kind); };
  const auto build = [&] {
    each_case(kinds, identify, [&](Kind kind) {
      numbers.has(kind) && intrinsic != Intrinsic::box_store
          ? numeric_intrinsic(native, opened(operand, kind))
          : object_intrinsic(native, operand, kind, values);
    });
  };
  if (!has_others && !seen().is_erratic) return build();
  Edges others = failures_of(build);
  merge(others);
}

Known Builder::make_string(helpers::Helper helper, Ref a, Ref b) {
  Known made = Known::of(Tag::object, call_helper(helper, a, b, Memory::hidden));
  made.proof = guard({Condition::not_equal, made.bits, number(0)}, Reason::routine);
  made.layout = Layout::string;
  made.klass = runtime_.classes.string;
  return made;
}

void Builder::numeric_intrinsic(const Code& native, const Known& operand) {
  const bool is_whole = operand.is(Tag::integer);
  const auto real = [&](double value) {
    return graph_.constant(std::bit_cast<std::int64_t>(value), Type::real);
  };
  Known result = operand;
  switch (native.native.intrinsic) {
    case Intrinsic::absolute:
      if (is_whole) {
        const Ref negated = checked(Op::subtract, number(0), word_of(operand));
        result = Known::of(Tag::integer, pure(Op::select, pure(Op::shift_right, word_of(operand), number(63)),
                                              negated, word_of(operand)));
      } else {
        result = Known::of(Tag::real, pure(Op::real_absolute, real_of(operand)));
      }
      break;
    case Intrinsic::square_root: {
      const Ref square = to_double(operand);
      require({Condition::real_less_equal, real(0), square});
      result = Known::of(Tag::real, pure(Op::square_root, square));
      break;
    }
    case Intrinsic::to_real: result = Known::of(Tag::real, to_double(operand)); break;
    case Intrinsic::to_integer:
    case Intrinsic::whole_part: {
      if (is_whole && native.native.intrinsic == Intrinsic::to_integer) break;
      const Ref value = to_double(operand);
      require({Condition::real_less, pure(Op::real_absolute, value), real(0x1p63)});
      result = native.native.intrinsic == Intrinsic::to_integer
                   ? Known::of(Tag::integer, pure(Op::to_integer, value))
                   : Known::of(Tag::real, pure(Op::real_truncate, value));
      break;
    }
    case Intrinsic::integer_text: result = make_string(helpers::integer_text, word_of(operand), 0); break;
    case Intrinsic::character: {
      constexpr std::int64_t first_surrogate = 0xD800;
      require({Condition::below, word_of(operand), number(first_surrogate)});
      result = Known::of(Tag::character, word_of(operand));
      break;
    }
    default:
      result =
          boolean({native.native.intrinsic == Intrinsic::is_odd ? Condition::not_equal : Condition::equal,
                   pure(Op::bit_and, word_of(operand), number(1)), number(0)});
  }
  pay_for_call(native);
  answer(result);
}

void Builder::object_intrinsic(const Code& native, Known subject, Kind kind, const Arguments& values) {
  const auto count = [&] {
    return load(word_of(subject), Offsets::count, Memory::list_shape, subject.proof, 4);
  };
  switch (native.native.intrinsic) {
    case Intrinsic::list_append: return append(native, subject, second_operand(native.native, values));
    case Intrinsic::list_remove_end:
      return remove_end(native, subject, second_operand(native.native, values));
    case Intrinsic::concatenate: {
      const Known right = expect_kind(second_operand(native.native, values), Kind::string);
      subject = make_string(helpers::concatenate, word_of(subject), word_of(right));
      pay_for_call(native);
      break;
    }
    case Intrinsic::box_store: {
      Known content = second_operand(native.native, values);
      expect_tags(content, tag_set(kind == Kind::boxed_real ? Tag::real : Tag::integer));
      pay_for_call(native);
      store(field_in(subject, 0), content);
      break;
    }
    default:
      if (kind != Kind::string)
        subject = Known::of(Tag::integer, kind == Kind::list ? count() : word_of(subject));
      pay_for_call(native);
  }
  answer(subject);
}

void Builder::append(const Code& native, Known list, const Known& item) {
  expect_class(list, runtime_.classes.list);
  const Ref object = word_of(list);
  const auto shape = [&](std::int64_t offset, std::uint8_t width) {
    return load(object, offset, Memory::list_shape, list.proof, width);
  };
  const Ref count = shape(Offsets::count, 4);
  const BlockId full = fork({Condition::below, count, shape(Offsets::list_capacity, 4)});
  if (state_.is_dead) return;
  const Way has_room{std::exchange(state_.block, full)};
  graph_.blocks[full].is_cold = true;
  guard({Condition::not_equal, call_helper(helpers::grow_list, object, 0, Memory::list_shape), number(0)},
        Reason::routine);
  join(std::array{has_room, Way{full}});

  pay_for_call(native);
  store({pure(Op::element, shape(Offsets::list_items, 8), count), 0, Memory::item}, item);
  store(object, Offsets::count, Memory::list_shape, pure(Op::add, count, number(1)), 4);
  answer(list);
}

// The helper may fail, and an exit must not count a step twice, so under a limit on steps the native is
// called.
void Builder::append_text(const Code& native, Known buffer, const Known& given) {
  constexpr Kinds pieces{Kind::integer, Kind::character, Kind::string};
  std::vector<Kind> kinds = kinds_of(given, seen().rights());
  const bool has_others = std::erase_if(kinds, [&](Kind kind) { return !pieces.has(kind); }) > 0;
  if (kinds.empty() || runtime_.budget.limits().steps) return;

  Known piece;
  const auto identify = [&](Kind kind) {
    piece = expect_kind(given, kind);
    if (kind == Kind::string)
      require({Condition::below_equal, byte_size(piece), number(helpers::longest_piece)});
  };
  const auto build = [&] {
    expect_layout(buffer, Layout::payload);
    require({Condition::equal, load(word_of(buffer), Offsets::payload_type, Memory::constant, buffer.proof),
             address(&payload_type<TextBuffer>)});
    each_case(kinds, identify, [&](Kind kind) {
      const helpers::Helper helper = kind == Kind::string    ? helpers::append_string
                                     : kind == Kind::integer ? helpers::append_integer
                                                             : helpers::append_character;
      pay_for_call(native);
      guard({Condition::not_equal, call_helper(helper, word_of(buffer), word_of(piece), Memory::hidden),
             number(0)},
            Reason::routine);
      answer(buffer);
    });
  };
  if (!has_others && !seen().is_erratic) return build();
  Edges others = failures_of(build);
  merge(others);
}

// An index that is not written as 0 is taken to be the last. The first item goes as in List::drop_front.
void Builder::remove_end(const Code& native, Known list, Known index) {
  expect_class(list, runtime_.classes.list);
  expect_tags(index, tag_set(Tag::integer));
  const Ref object = word_of(list);
  const Ref count = load(object, Offsets::count, Memory::list_shape, list.proof, 4);
  const bool is_first = word_of(index) == number(0);
  require({Condition::not_equal, count, number(0)});
  if (!is_first) require({Condition::equal, pure(Op::add, count, number(-1)), word_of(index)});
  pay_for_call(native);

  change(object, Offsets::count, Memory::list_shape, -1, 4);
  if (is_first) {
    change(object, Offsets::list_items, Memory::list_shape, sizeof(Value), 8);
    change(object, Offsets::list_capacity, Memory::list_shape, -1, 4);
    change(object, Offsets::list_dropped, Memory::list_shape, 1, 4);
  }
  answer(list);
}

// A path on which the key is absent, or is of another kind, fails.
void Builder::table_intrinsic(const Code& native, Known table, const Arguments& values) {
  expect_layout(table, Layout::table);
  const Known& given = second_operand(native.native, values);
  std::vector<Kind> kinds = kinds_of(given, seen().rights());
  const Intrinsic intrinsic = native.native.intrinsic;
  const bool takes_integers = intrinsic < Intrinsic::text_item;
  std::erase_if(
      kinds, [&](Kind kind) { return kind != Kind::string && !(takes_integers && kind == Kind::integer); });

  Known key;
  const auto identify = [&](Kind kind) { key = expect_kind(given, kind); };
  each_case(kinds, identify, [&](Kind /*kind*/) {
    const Ref entry = find_entry(table, key);
    const Address place{entry, offsetof(Table::Entry, value), Memory::entry, 0,
                        require({Condition::not_equal, entry, number(0)})};
    pay_for_call(native);
    if (intrinsic == Intrinsic::table_has) return answer(constant(Value::boolean(true)));
    if (intrinsic == Intrinsic::table_item || intrinsic == Intrinsic::text_item)
      return answer(
          {.tag = load(place, Offsets::tag, Type::word), .bits = load(place, Offsets::bits, Type::word)});
    store(place, values.back());
    answer(values.back());
  });
}

}  // namespace xeval::core::jit
