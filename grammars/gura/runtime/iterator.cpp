// Moving cursors, and the hidden functions by which loops and the library use them.

#include "grammars/gura/runtime/iterator.hpp"

#include <fmt/core.h>

#include "engine/interop/contract.hpp"
#include "engine/library/number/arithmetic.hpp"
#include "grammars/gura/library/tables.hpp"
#include "grammars/gura/runtime/dicts.hpp"

namespace xeval::core::gura {
namespace {

Chunk* make_chunk(Runtime& runtime, std::size_t capacity) {
  auto* chunk = runtime.heap.make_with_room<Chunk>(capacity * sizeof(Value), runtime.classes.object);
  chunk->capacity = capacity;
  return chunk;
}

/// Takes what a turn gave. Returns whether the iterator is now ready.
bool offer(Runtime& runtime, Iterator& iterator, Value item) {
  constexpr std::size_t largest_chunk = (Heap::largest_cell - sizeof(Chunk)) / sizeof(Value);
  Producer& producer = iterator.producer();
  if (item.identical(done)) {
    producer.turn = Value::nil();
  } else if (!item.identical(absent) && !(producer.skips_nil && item.is_nil())) {
    if (producer.last->count == producer.last->capacity) {
      producer.last = producer.last->next =
          make_chunk(runtime, std::min(largest_chunk, producer.last->capacity * 3));
    }
    trailing<Value>(producer.last)[producer.last->count++] = item;
  }
  return iterator.is_ready();
}

Result step(Leaf& leaf, Iterator& iterator) {
  if (!iterator.is_ready()) return run_helper(leaf, "__pull", {&iterator, iterator.producer().turn});
  return iterator.has_item() ? iterator.take(leaf) : done;
}

/// Both of those at once, or `absent` if another turn is needed.
Result offer_and_step(Leaf& leaf, Iterator& iterator, Value item) {
  return offer(leaf, iterator, item) ? step(leaf, iterator) : absent;
}

Result start(Leaf& leaf, Value source) {
  Gura& gura = gura_of(leaf);
  if (type_of(gura, source) != Type::foreign) return iterate(gura, source);
  return run_helper(leaf, "__iterate_foreign", {source, leaf.runtime().cell()});
}

Result send_iterate(Leaf& leaf, Value source) { return leaf.forward(protocol::iterate, source); }
Result send_next(Leaf& leaf, Value cursor, Value end) { return leaf.forward(protocol::next, cursor, {end}); }

Iterator* closed_range(Leaf& leaf, Value first, Value last) {
  return make_closed_range(gura_of(leaf), first, last);
}

std::int64_t count_of_turns(Runtime& runtime, Value count) {
  return count.is_nil() ? Cursor::endless : whole_part(runtime, count);
}

/// A program's loop with `:iter`.
Iterator* generator(Leaf& leaf, Value turn, bool is_infinite) {
  Iterator* stream = make_stream(gura_of(leaf), turn);
  stream->is_infinite = is_infinite;
  stream->is_repeater = true;
  return stream;
}

/// The library's, which has no end if what it reads has none.
Iterator* adaptor(Leaf& leaf, Value turn, Value upstream) {
  Iterator* stream = make_stream(gura_of(leaf), turn);
  stream->producer().upstream = upstream.to<Iterator>();
  stream->is_infinite = upstream.is<Iterator>() && upstream.as<Iterator>().is_infinite;
  return stream;
}

Value to_splice(Leaf& leaf, const Iterator& yielded) {
  return yielded.is_repeater ? iterate(gura_of(leaf), &yielded) : Value::nil();
}

template <bool Iterator::*Flag>
Iterator* flagged(Iterator& iterator) {
  iterator.*Flag = true;
  return &iterator;
}

Iterator* set_infinite(Iterator& iterator, bool is_infinite) {
  iterator.is_infinite = is_infinite;
  return &iterator;
}

Value finite(Runtime& runtime, Value source) {
  require_finite(runtime, source);
  return source;
}

/// The position of the last element in each of the iterators that this one is built on.
List* upstream_positions(Runtime& runtime, Value source) {
  List* positions = runtime.list();
  for (const Iterator* stage = source.to<Iterator>();
       stage != nullptr && stage->kind == Cursor::Kind::stream;) {
    stage = stage->producer().upstream;
    if (stage == nullptr) break;
    runtime.work(1);
    positions->push(runtime.heap, Value::integer(stage->index - 1));
  }
  return positions;
}

/// How many elements `next` has taken.
std::int64_t position(Value source) { return source.is<Iterator>() ? source.as<Iterator>().index : 0; }

bool needs_script(Value item) {
  return item.is<Iterator>() && item.as<Iterator>().kind == Cursor::Kind::stream;
}

void append_all(Runtime& runtime, List& list, Iterator& cursor) {
  const auto count = static_cast<std::size_t>(std::max<std::int64_t>(cursor.length - cursor.index, 0));
  list.reserve(runtime.heap, list.size() + count);
  if (cursor.kind == Cursor::Kind::constant) {
    return list.resize(runtime.heap, list.size() + count, cursor.source);
  }
  while (cursor.has_item()) {
    runtime.work(1);
    list.push(runtime.heap, cursor.take(runtime));
  }
}

/// The items, with the elements of each iterator among them in its place.
Result splice(Leaf& leaf, const List& items) {
  leaf.work(items.size());
  if (std::none_of(items.begin(), items.end(), [](Value item) { return item.is<Iterator>(); })) return &items;
  for (const Value item : items) require_finite(leaf, item);
  if (std::any_of(items.begin(), items.end(), needs_script)) {
    return run_helper(leaf, "__splice_streams", {&items});
  }

  List* list = leaf.runtime().list();
  for (const Value item : items) {
    if (item.is<Iterator>()) {
      append_all(leaf, *list, *iterate(gura_of(leaf), item));
    } else {
      list->push(leaf.heap(), item);
    }
  }
  return list;
}

Result to_list(Leaf& leaf, Value source) {
  return source.is<Iterator>() ? splice(leaf, *leaf.runtime().list(Values(&source, 1))) : source;
}

void push(Runtime& runtime, List& list, Value item) { list.push(runtime.heap, item); }

/// A lazy mapping whose value is not wanted runs at once.
Result drop(Leaf& leaf, const Iterator& iterator) {
  if (!iterator.is_mapping || iterator.is_infinite) return Value::nil();
  return run_helper(leaf, "__run_out", {iterate(gura_of(leaf), &iterator)});
}

bool is_infinite(Value source) { return source.is<Iterator>() && source.as<Iterator>().is_infinite; }

}  // namespace

void Producer::trace(Tracer& tracer) const { tracer.mark(turn, last, upstream); }

bool Iterator::has_item() const {
  if (kind == Kind::stream) return offset < chunk->count || chunk->next != nullptr;
  return index < length && (kind != Kind::list || static_cast<std::size_t>(index) < source.as<List>().size());
}

Value Iterator::take(Runtime& runtime) {
  const std::int64_t position = index++;
  if (kind == Kind::list) return source.as<List>()[position];
  if (kind == Kind::constant) return source;
  if (kind == Kind::stream) {
    if (offset == chunk->count) {
      chunk = chunk->next;
      offset = 0;
    }
    return chunk->items()[offset++];
  }
  std::int64_t number = 0;
  if (source.is_int() && step.is_int() && !__builtin_mul_overflow(position, step.as_int(), &number) &&
      !__builtin_add_overflow(number, source.as_int(), &number)) {
    return Value::integer(number);
  }
  return number::add(runtime, source, number::multiply(runtime, step, Value::integer(position)));
}

Iterator* make_range(Gura& gura, Value first, Value step, std::int64_t length) {
  Iterator* range = make_constant(gura, first, length);
  range->kind = Cursor::Kind::range;
  range->step = step;
  return range;
}

Iterator* make_constant(Gura& gura, Value value, std::int64_t length) {
  return gura.make<Iterator>(Type::iterator, Cursor{.kind = Cursor::Kind::constant,
                                                    .is_infinite = length == Cursor::endless,
                                                    .length = length,
                                                    .source = value});
}

Iterator* make_stream(Gura& gura, Value turn) {
  auto* producer = gura.make_hidden<Producer>();
  producer->turn = turn;
  producer->last = make_chunk(gura.runtime(), 3);
  return gura.make<Iterator>(
      Type::iterator, Cursor{.kind = Cursor::Kind::stream, .source = producer, .chunk = producer->last});
}

Iterator* make_closed_range(Gura& gura, Value first, Value last) {
  Runtime& runtime = gura.runtime();
  if (type_of(gura, first) != Type::number || type_of(gura, last) != Type::number) {
    fail(runtime, ErrorType::type,
         fmt::format("can't evaluate ({} .. {})", type_name(gura, first), type_name(gura, last)));
  }
  const Value distance = number::subtract(runtime, last, first);
  const std::int64_t steps =
      std::min(whole_part(runtime, number::abs(runtime, distance)), Cursor::endless - 2);
  return make_range(gura, first, Value::integer(number::sign_of(distance) < 0 ? -1 : 1), steps + 1);
}

Iterator* iterate(Gura& gura, Value source) {
  if (const auto* iterator = source.to<Iterator>()) {
    return gura.make<Iterator>(Type::iterator, static_cast<const Cursor&>(*iterator));
  }
  if (source.is<List>())
    return gura.make<Iterator>(Type::iterator,
                               Cursor{.length = std::ssize(source.as<List>()), .source = source});
  if (type_of(gura, source) == Type::dict) return iterate(gura, sorted_pairs(gura, source.as<Table>()));
  fail(gura.runtime(), ErrorType::value,
       fmt::format("value of {} cannot generate iterator", type_name(gura, source)));
}

void require_finite(Runtime& runtime, Value source) {
  if (is_infinite(source)) fail(runtime, ErrorType::iterator, "cannot evaluate infinite iterator");
}

Methods iterator_rows() {
  static constexpr std::array rows = {
      role_method<to_list>(to_list_message),
      role_method<start>(protocol::iterate),
      named(protocol::next,
            in_gura("next(end) = { x = __step(this), if (__same(x, __done)) { end } else { x } }")),
      in_gura("next() = { x = __step(this), if (!__same(x, __done)) { x } }"),
      native_method<is_infinite>("isinfinite()"),
      in_gura("repeater() = __as_repeater(__iterate(this))"),
  };
  return rows;
}

Methods iterator_functions() {
  static constexpr std::array rows = {
      function<step>("__step"),
      function<offer>("__offer"),
      function<offer_and_step>("__offer_and_step"),
      function<start>("__iterate"),
      function<send_iterate>("__send_iterate"),
      function<send_next>("__send_next"),
      function<position>("__position"),
      function<closed_range>("__closed_range"),
      function<count_of_turns>("__turns"),
      function<generator>("__generator"),
      function<adaptor>("__adaptor"),
      function<to_splice>("__to_splice"),
      function<flagged<&Iterator::is_mapping>>("__as_mapping"),
      function<flagged<&Iterator::is_repeater>>("__as_repeater"),
      function<set_infinite>("__set_infinite"),
      function<is_infinite>("__is_infinite"),
      function<finite>("__finite"),
      function<upstream_positions>("__upstream_positions"),
      function<splice>("__splice"),
      function<to_list>("__list"),
      function<push>("__push"),
      function<drop>("__drop"),
      in_gura(R"(__pull(it, turn) = repeat {
        x = __offer_and_step(it, turn())
        if (!__same(x, __absent)) { return(x) }
      })"),
      in_gura(R"(__iterate_foreign(source, end) = {
        cursor = __send_iterate(source)
        __adaptor(function() { x = __send_next(cursor, end), if (__same(x, end)) { __done } else { x } }, nil)
      })"),
      in_gura(R"(__splice_streams(items) = {
        all = []
        for (item in items) {
          if (isiterator(item)) { for (x in item) { __push(all, x) } } else { __push(all, item) }
        }
        all
      })"),
      in_gura("__run_out(it) = { for (x in it) { __discard(x) }, nil }"),
  };
  return rows;
}

}  // namespace xeval::core::gura
