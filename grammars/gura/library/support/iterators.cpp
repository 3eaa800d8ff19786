// The methods of iterators, and the hidden functions by which loops and the library move cursors.

#include "engine/interop/contract.hpp"
#include "engine/library/number/number.hpp"
#include "engine/object/intrinsic.hpp"
#include "grammars/gura/library/support/dicts.hpp"
#include "grammars/gura/library/tables.hpp"

namespace xeval::core::gura {
namespace {

// Calls leave earlier parts of a stream in registers that are dead, but which the collector takes for roots.
// They lie where this native's frame does.
void sweep(Leaf& leaf) { std::fill_n(&leaf.slot(0), swept_slots, Value::nil()); }

/// A reader calls this with its cursor at the end of a chunk. It sweeps once in so many elements.
void turn_chunk(Leaf& leaf, Iterator& stream) {
  constexpr std::int64_t period = 512;
  const std::int64_t phase = stream.index.as_int() % period;
  if (phase >= period - std::ssize(stream.step.as<List>())) sweep(leaf);
  enter_next_chunk(leaf, stream);
}

/// Adds what a turn gave behind whatever it has produced itself, by reading its own stream.
void offer(Runtime& runtime, Iterator& stream, Value item) {
  Iterator end = stream;
  while (!end.place().identical(pending)) {
    runtime.work(1);
    if (end.place().identical(done)) return;
    if (end.place().identical(chunk_end)) {
      enter_next_chunk(runtime, end);
    } else {
      end.limit = Value::integer(end.limit.as_int() + 1);
    }
  }
  end.place() = item;
}

Result start(Leaf& leaf, Value source) {
  Gura& gura = gura_of(leaf);
  const Type type = type_of(gura, source);
  if (type == Type::foreign) return run_helper(leaf, "__iterate_foreign", {source, leaf.runtime().cell()});
  if (type == Type::dict) return iterate_pairs(gura, source.as<Table>());
  if (is_iterable(source)) return iterate(gura, source);
  return failure(leaf, ErrorType::value, "value of {} cannot generate iterator", type_name(gura, source));
}

Result send_iterate(Leaf& leaf, Value source) { return leaf.forward(protocol::iterate, source); }
Result send_next(Leaf& leaf, Value cursor, Value end) { return leaf.forward(protocol::next, cursor, {end}); }

Result closed_range(Leaf& leaf, Value first, Value last) {
  Gura& gura = gura_of(leaf);
  if (const Iterator* range = make_closed_range(gura, first, last)) return range;
  return failure(leaf, ErrorType::type, "can't evaluate ({} .. {})", type_name(gura, first),
                 type_name(gura, last));
}

Result count_of_turns(Leaf& leaf, Value count) {
  if (count.is_double() && !number::is_finite(count)) return leaf.fail(errors::not_finite, count);
  return Value::integer(count.is_nil() ? Iterator::endless : whole_part(leaf, count));
}

/// What a call spreads with `%`.
Result named_arguments(Leaf& leaf, Value dict) {
  return dict.is<Table>() ? dict : leaf.fail(errors::cannot_spread, dict);
}

/// The position of the last element in each of the iterators that this one is built on.
List* upstream_positions(Runtime& runtime, Value source) {
  List* positions = runtime.list();
  for (const Iterator* stage = source.to<Iterator>(); stage != nullptr;) {
    stage = stage->upstream.to<Iterator>();
    if (stage == nullptr) break;
    runtime.work(1);
    positions->push(runtime.heap, Value::integer(stage->index.as_int() - 1));
  }
  return positions;
}

/// How many elements `next` has taken.
std::int64_t position(Value source) {
  return source.is<Iterator>() ? source.as<Iterator>().index.as_int() : 0;
}

/// Nil for a stream.
std::optional<std::int64_t> remaining(const Iterator& cursor) {
  return cursor.is(Iterator::stream) ? std::nullopt : std::optional(cursor.remaining());
}

/// Whether an integer is among what is left of a range of integers. Nil for any other pair.
std::optional<bool> range_has(const Iterator& range, Value wanted) {
  std::int64_t distance = 0;
  if (!range.is(Iterator::range) || !range.source.is_int() || !range.step.is_int() || !wanted.is_int() ||
      range.step.as_int() == 0 || __builtin_sub_overflow(wanted.as_int(), range.source.as_int(), &distance) ||
      distance == INT64_MIN) {
    return std::nullopt;
  }
  const std::int64_t position = distance / range.step.as_int();
  return distance % range.step.as_int() == 0 && position >= range.index.as_int() &&
         position < range.limit.as_int();
}

bool needs_script(Value item) { return item.is<Iterator>() && item.as<Iterator>().is(Iterator::stream); }

void append_all(Runtime& runtime, List& list, Iterator cursor) {
  const auto count = static_cast<std::size_t>(cursor.remaining());
  list.reserve(runtime.heap, list.size() + count);
  if (cursor.is(Iterator::constant)) return list.resize(runtime.heap, list.size() + count, cursor.source);
  if (cursor.is(Iterator::list)) {
    runtime.work(count);
    if (count > 0)
      list.append(runtime.heap, cursor.source.as<List>().items().subspan(cursor.index.as_int(), count));
    return;
  }
  while (cursor.has_item()) {
    runtime.work(1);
    list.push(runtime.heap, cursor.take(runtime));
  }
}

bool is_infinite(Value source) { return source.is<Iterator>() && source.as<Iterator>().is_infinite(); }

/// The items, with the elements of each iterator among them in its place.
Result splice(Leaf& leaf, const List& items) {
  leaf.work(items.size());
  if (std::ranges::none_of(items, [](Value item) { return item.is<Iterator>(); })) return &items;
  if (std::ranges::any_of(items, is_infinite)) return refuse_endless(leaf);
  if (std::ranges::any_of(items, needs_script)) {
    return run_helper(leaf, "__splice_streams", {&items});
  }

  List* list = leaf.runtime().list();
  for (const Value item : items) {
    if (item.is<Iterator>()) {
      append_all(leaf, *list, item.as<Iterator>());
    } else {
      list->push(leaf.heap(), item);
    }
  }
  return list;
}

Result to_list(Leaf& leaf, Value source) {
  return source.is<Iterator>() ? splice(leaf, *list_of(leaf, {source})) : source;
}

/// A loop may end early, so the room is bounded, and so is what a list that stays empty wastes.
List* list_with_room(Runtime& runtime, std::int64_t count) {
  constexpr std::int64_t most = 256;
  return runtime.list(count <= most ? static_cast<std::size_t>(count) : 0);
}

List* push(Runtime& runtime, List& list, Value item) {
  list.push(runtime.heap, item);
  return &list;
}

}  // namespace

constexpr Rows iterator_rows = {
    role_method<to_list>(to_list_message),
    role_method<start>(protocol::iterate),
    named(protocol::next,
          in_gura("next(end) = { x = __step(this), if (__same(x, __done)) { end } else { x } }")),
    in_gura("next() = { x = __step(this), if (!__same(x, __done)) { x } }"),
    in_gura("isinfinite() = this.__infinite"),
    in_gura("repeater() = { copy = __iterate(this), copy.__role = __repeater, copy }"),
};

constexpr Rows iterator_functions = {
    hidden_function<sweep>("__sweep"),
    hidden_function<turn_chunk>("__turn_chunk"),
    hidden_function<offer>("__offer"),
    hidden_function<enter_next_chunk>("__enter_next_chunk"),
    hidden_function<start>("__start"),
    hidden_function<send_iterate>("__send_iterate"),
    hidden_function<send_next>("__send_next"),
    hidden_function<position>("__position"),
    hidden_function<remaining>("__remaining"),
    hidden_function<range_has>("__range_has"),
    hidden_function<closed_range>("__closed_range"),
    hidden_function<count_of_turns>("__turns"),
    hidden_function<refuse_endless>("__refuse_endless"),
    hidden_function<upstream_positions>("__upstream_positions"),
    hidden_function<list_with_room>("__list_with_room"),
    hidden_function<splice>("__splice"),
    hidden_function<to_list>("__list"),
    hidden_function<named_arguments>("__named_arguments"),
    with_intrinsic(Intrinsic::list_append, hidden_function<push>("__push")),
    in_gura("__iterate_list(x) = __cursor(__of_list, nil, 0, __size(x), x, nil, nil, false)"),
    in_gura(R"(__iterate(x) = if (__is_list(x)) {
      __cursor(__of_list, nil, 0, __size(x), x, nil, nil, false)
    } elsif (__is_iterator(x)) {
      __cursor(x.__kind, nil, x.__index, x.__length, x.__source, x.__stride, x.__upstream, x.__infinite)
    } else {
      __start(x)
    })"),

    // It is short enough for machine code to make.
    in_gura(R"(__first_chunk() = [__pending, __pending, __pending, __pending, __pending, __pending,
                                  __pending, __pending, __pending, __pending, __chunk_end, nil])"),
    in_gura(R"(__stream(turn, role, upstream, isInfinite, isReadOnce) = {
      if (isReadOnce && __has_plain_readers()) {
        __cursor(__of_stream, role, 0, nil, turn, nil, upstream, isInfinite)
      } else {
        __cursor(__of_stream, role, 0, 0, turn, __first_chunk(), upstream, isInfinite)
      }
    })"),
    in_gura("__adaptor(turn, upstream) = __stream(turn, nil, upstream, __is_infinite(upstream), false)"),
    in_gura("__take(it) = __step(it)"),
    in_gura("__to_splice(it) = if (__same(it.__role, __repeater)) { __iterate(it) }"),
    in_gura("__as_mapping(it) = { it.__role = __mapping, it }"),
    in_gura("__set_infinite(it, isInfinite) = { it.__infinite = isInfinite, it }"),
    in_gura("__is_infinite(x) = __is_iterator(x) && x.__infinite"),
    in_gura("__finite(x) = if (__is_iterator(x) && x.__infinite) { __refuse_endless() } else { x }"),

    // `__step` leaves to these the steps of ranges and constants, and the rarer ones of streams.
    in_gura(R"(__advance(it) = {
      at = it.__index
      if (at >= it.__length) { return(__done) }
      it.__index = at + 1
      if (__same(it.__kind, __of_range)) { it.__source + __product(it.__stride, at) } else { it.__source }
    })"),
    in_gura(R"(__resume(it, x) = while (true) {
      if (!__same(x, __absent)) {
        isFree = __same(it.__chunk[it.__offset], __pending)
        if (isFree) { it.__chunk[it.__offset] = x } else { __offer(it, x) }
      }
      x = it.__chunk[it.__offset]
      if (__same(x, __pending)) {
        turn = it.__source
        x = turn()
      } elsif (__same(x, __chunk_end)) {
        __enter_next_chunk(it)
        x = __absent
      } else {
        if (!__same(x, __done)) { it.__offset += 1, it.__index += 1 }
        return(x)
      }
    })"),

    in_gura(R"(__persist(it) = while (true) {
      turn = it.__source
      x = turn()
      if (!__same(x, __absent)) { return(x) }
    })"),

    // These two are for a stream that has not been read yet. Any other value passes through.
    in_gura("__unrecorded(x) = { if (__is_stream(x) && __has_plain_readers()) { x.__offset = nil }, x }"),
    in_gura(R"(__recorded(x) = {
      if (__is_stream(x) && !x.__offset) { x.__offset = 0, x.__chunk = __first_chunk() }
      x
    })"),
    in_gura("__is_stream(x) = __is_iterator(x) && __same(x.__kind, __of_stream)"),

    // Passes up to `n` elements at once, unless they would have to be produced. Gives how many that was.
    in_gura(R"(__skip(it, n) = {
      if (n < 1 || __same(it.__kind, __of_stream)) { return(0) }
      left = __remaining(it)
      passed = if (n < left) { __turns(n) } else { left }
      it.__index += passed
      passed
    })"),
    in_gura(R"(__iterate_foreign(source, end) = {
      cursor = __send_iterate(source)
      __adaptor(function() { x = __send_next(cursor, end), if (__same(x, end)) { __done } else { x } }, nil)
    })"),
    in_gura(R"(__splice_streams(items) = {
      all = []
      for (item in items) {
        if (__is_iterator(item)) { for (x in item) { __push(all, x) } } else { __push(all, item) }
      }
      all
    })"),

    // A lazy mapping whose value is not wanted runs at once.
    in_gura(R"(__drop(it) = {
      if (__same(it.__role, __mapping) && !it.__infinite) { for (x in __read_once(it)) { __discard(x) } }
      nil
    })"),
};

}  // namespace xeval::core::gura
