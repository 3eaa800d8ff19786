// Iterators. An iterator is a cursor, and almost every use of one works on a copy.
//
// A range, a list and a constant are read by position. Everything else is a stream: a function that is
// called once for each element, and a chain of chunks that holds what it has produced. Copies share the
// chain, and the collector frees whatever all of them have passed. A stream's function is called by the
// library's Gura code, so however deeply streams are built on each other, no C++ stack is used.

#pragma once

#include "grammars/gura/runtime/rows.hpp"

namespace xeval::core::gura {

struct Iterator;

struct Chunk : Payload {
  std::span<Value> items() const { return {trailing<Value>(this), count}; }

  void trace(Tracer& tracer) const {
    tracer.mark(next);
    tracer.mark_all(items());
  }

  Chunk* next = nullptr;
  std::size_t capacity = 0;
};

struct Producer : Payload {
  void trace(Tracer& tracer) const;

  /// Gives an element, `absent` to be called again, or `done`. Nil once it has given that.
  Value turn;
  Chunk* last = nullptr;
  Iterator* upstream = nullptr;  ///< The cursor that an adaptor reads, whose position blocks may ask for.
  bool skips_nil = false;
};

/// The part of an iterator that a copy takes over.
struct Cursor {
  enum class Kind : std::uint8_t { range, list, constant, stream };

  static constexpr std::int64_t endless = INT64_MAX;

  Kind kind = Kind::list;
  bool is_infinite = false;
  std::uint32_t offset = 0;  ///< In the chunk.
  std::int64_t index = 0;
  std::int64_t length = endless;
  Value source{};  ///< The first number, the list, the constant or the producer.
  Value step{};
  Chunk* chunk = nullptr;
};

struct Iterator : Payload, Cursor {
  explicit Iterator(const Cursor& cursor) : Cursor(cursor) {}

  Producer& producer() const { return source.as<Producer>(); }

  /// Whether `take` can answer without running a script.
  bool is_ready() const { return kind != Kind::stream || has_item() || producer().turn.is_nil(); }

  /// Whether there is an element. The iterator must be ready.
  bool has_item() const;

  /// The next element, which must be there.
  Value take(Runtime& runtime);

  void trace(Tracer& tracer) const { tracer.mark(source, step, chunk); }

  bool is_mapping = false;   ///< It runs when it is dropped.
  bool is_repeater = false;  ///< A generator that yields it yields its elements instead.
};

inline bool is_iterable(Value value) { return value.is<List>() || value.is<Iterator>(); }

/// `length` numbers, `step` apart.
Iterator* make_range(Gura& gura, Value first, Value step, std::int64_t length);
Iterator* make_constant(Gura& gura, Value value, std::int64_t length);
Iterator* make_stream(Gura& gura, Value turn);

/// `first..last`.
Iterator* make_closed_range(Gura& gura, Value first, Value last);

/// A new cursor over a list, an iterator or a dict. Anything else is a ValueError.
Iterator* iterate(Gura& gura, Value source);

/// Throws an IteratorError if the value is an iterator that is known to have no end.
void require_finite(Runtime& runtime, Value source);

}  // namespace xeval::core::gura
