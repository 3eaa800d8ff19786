// Where machine code finds the fields of values, objects and frames.

#pragma once

#include <cstddef>

#include "engine/library/keyed_store.hpp"
#include "engine/vm/call_stack.hpp"

namespace xeval::core {

// Objects inherit their header, which is all that keeps them from having a standard layout.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Winvalid-offsetof"

struct Offsets {
  static constexpr int bits = 0;
  static constexpr int tag = sizeof(std::uint64_t);

  static constexpr int klass = offsetof(Object, klass);
  static constexpr int count = offsetof(Object, count);
  static constexpr int layout = offsetof(Object, layout);
  static constexpr int flags = offsetof(Object, flags);

  static constexpr int cell_value = offsetof(Cell, value);
  static constexpr int list_items = offsetof(List, items_);
  static constexpr int list_capacity = offsetof(List, capacity_);
  static constexpr int list_dropped = offsetof(List, dropped_);
  static constexpr int table_entries = offsetof(Table, entries_);
  static constexpr int table_index = offsetof(Table, index_);
  static constexpr int table_capacity = offsetof(Table, capacity_);
  static constexpr int string_length = offsetof(String, length_);
  static constexpr int string_hash = offsetof(String, hash_);
  static constexpr int payload_type = offsetof(Payload, type);
  static constexpr int selector_arity = offsetof(Selector, arity);
  static constexpr int closure_routine = offsetof(Closure, routine);
  static constexpr int closure_note = offsetof(Closure, note);

  static constexpr int keyed_index = offsetof(KeyedStore, index_);
  static constexpr int keyed_queue = offsetof(KeyedStore, queue_);
  static constexpr int keyed_first_serial = offsetof(KeyedStore, first_serial_);
  static constexpr int keyed_fallback = offsetof(KeyedStore, fallback);
  static constexpr int keyed_plain_class = offsetof(KeyedStore, plain_class_);
  static constexpr int keyed_direct_tags = offsetof(KeyedStore, direct_tags_);
  static constexpr int keyed_next_serial = offsetof(KeyedStore, next_serial_);
  static constexpr int keyed_holds_pairs = offsetof(KeyedStore, holds_pairs_);
  static constexpr int keyed_is_open = offsetof(KeyedStore, is_open_);
  static constexpr int index_size = offsetof(KeyIndex, size_);
  static constexpr int slot_bits = offsetof(KeyIndex::Slot, key.bits_);
  static constexpr int slot_rest = offsetof(KeyIndex::Slot, key.rest_);
  static constexpr int slot_serial = offsetof(KeyIndex::Slot, serial);
  static constexpr int slot_held_tag = offsetof(KeyIndex::Slot, held_tag);
  static constexpr int slot_held_bits = offsetof(KeyIndex::Slot, held_bits);

  static constexpr int is_box = offsetof(Class, is_box);
  static constexpr int indexes_by_position = offsetof(Class, indexes_by_position);

  static constexpr int entry = offsetof(Routine, entry);
  static constexpr int plain_count = offsetof(Routine, plain_count);
  static constexpr int frame_size = offsetof(Routine, frame_size);
  static constexpr int has_quoted_parameters = offsetof(Routine, has_quoted_parameters);

  // A new object's narrow fields are written a word at a time.
  static_assert(layout == count + 4 && sizeof(Object) == count + 8);
  static_assert(list_dropped == list_capacity + 4 && offsetof(Table, holes_) == table_capacity + 4);

  /// The head of the list of free cells that hold `size` bytes.
  static const void* free_list(const Heap& heap, std::size_t size) {
    return &heap.free_cells_[(size + Heap::granule - 1) / Heap::granule];
  }

  /// What Table::hash_key multiplies an integer by, twice.
  static constexpr std::uint64_t table_mixer = 0x9E3779B97F4A7C15;

  // What MethodCache::entry_for works with.
  static constexpr int cache_index_bits = MethodCache::index_bits;
  static constexpr std::uint64_t cache_mixer = MethodCache::mixer;
  static const void* cache_entries(const MethodCache& cache) { return cache.entries_.data(); }

  /// The strings of one code point, of which any may be null.
  static const void* letters(const Runtime& runtime) { return runtime.letters_.data(); }
};

#pragma GCC diagnostic pop

}  // namespace xeval::core
