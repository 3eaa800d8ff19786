// Changing lists, and making lists from lists. List itself has push, append, resize and clear, and
// number/random.hpp shuffles.
//
// Positions count from 0 and must lie inside the list (see index.hpp). A new list has the shared class;
// the caller may set its `klass` to another. None of these runs a script.

#pragma once

#include "engine/library/index.hpp"
#include "engine/object/runtime.hpp"

namespace xeval::core::lists {

List* filled(Runtime& runtime, std::size_t size, Value filler = {});
List* copy(Runtime& runtime, Values items);
List* join(Runtime& runtime, Values left, Values right);

/// The items at these positions.
List* pick(Runtime& runtime, Values items, std::span<const std::size_t> positions);

/// The items, with those of any list among them, at any depth, in its place. A cycle is a limit.
List* flatten(Runtime& runtime, Values items);

/// Puts items before `position`, which may be the size. They may be the list's own.
void insert(Runtime& runtime, List& list, std::size_t position, Values items);

/// Removes one item and returns it.
Value remove(Runtime& runtime, List& list, std::size_t position);
void remove_range(Runtime& runtime, List& list, std::size_t start, std::size_t count);

/// Removes the items that were at these positions, which may repeat and come in any order.
void remove_each(Runtime& runtime, List& list, std::span<const std::size_t> positions);

void reverse(Runtime& runtime, std::span<Value> items);

/// A table's keys (nil where there is none), or a list `[key, value]` for each entry.
List* keys(Runtime& runtime, const Table& table);
List* pairs(Runtime& runtime, const Table& table);

/// A new table of the same class with the same entries.
Table* copy(Runtime& runtime, const Table& table);

}  // namespace xeval::core::lists
