// An insertion-ordered table: the layout of every dictionary, and of every object whose members are
// made at run time.
//
// Entries lie in one array, in order. A small table is searched from the front; a larger one has a
// hash index beside the array. An entry may have no key, and is then reached only by position.
//
// Keys match if they are identical, equal strings, or payloads that say so. An integer never matches a
// double: a language for which 1.0 is 1 makes its keys uniform first.

#pragma once

#include "engine/object/string.hpp"

namespace xeval::core {

class Table : public Object {
 public:
  static constexpr Layout own_layout = Layout::table;

  /// A table of this capacity or less keeps its entries behind its header, and has no index.
  static constexpr std::size_t most_inline = 8;

  struct Entry {
    Value key;  ///< Unset if the entry has none.
    Value value;
  };

  static Table* make(Heap& heap, Class* klass, std::size_t capacity = 4);

  /// A new table of the same class and entries.
  Table* copy(Heap& heap) const;

  explicit Table(std::size_t inline_capacity)
      : entries_(trailing<Entry>(this)), capacity_(static_cast<std::uint32_t>(inline_capacity)) {}

  std::size_t size() const { return count - holes_; }
  bool empty() const { return size() == 0; }

  /// The entry with this key, or null. It stays where it is until the table is next changed or listed.
  Entry* find(Value key) const;

  /// Replaces the key's value, or adds an entry at the end.
  void set(Heap& heap, Value key, Value value);

  /// Adds an entry at the end. The key must be new, or unset for an entry that has none.
  void append(Heap& heap, Value key, Value value);

  /// The same for many at once, none of which may be a hole or this table's own.
  void append(Heap& heap, std::span<const Entry> added);

  /// The place for the value of a new last entry, if the table is small and has room, and plainly lacks this
  /// interned name. Else null. It is how a constructor's stores avoid the general search.
  Value* try_add_member(const String* name) {
    if (count == capacity_ || index_ != nullptr) return nullptr;
    for (const Entry& entry : storage()) {
      const bool may_match = entry.key.is_object() && (entry.key.as_object() == name ||
                                                       (entry.key.as_object()->flags & interned_flag) == 0);
      if (may_match) return nullptr;
    }
    store(*this, entries_[count].key, name);
    return &entries_[count++].value;
  }

  /// Removes the key's entry in constant time. Returns its value, or unset if there was none.
  Value remove(Value key);
  void clear();

  /// The entries in order. Values may be changed through this; keys must not be.
  std::span<Entry> entries() const;

  /// The array as it is, in which a removed entry has an unset key and value.
  std::span<Entry> storage() const { return {entries_, count}; }

  /// Frees the buffers. For the collector.
  void release(Heap& heap) noexcept;

  static std::size_t hash_key(Value key);
  static bool same_key(Value left, Value right);

 private:
  friend struct Offsets;

  void set_capacity(Heap& heap, std::size_t capacity);
  void shrink_for(std::size_t entries);
  void close_holes();
  void rebuild_index(Budget& budget);
  void add_to_index(std::uint32_t position);

  Entry* entries_;
  std::uint32_t* index_ = nullptr;  // Twice the capacity in size; holds positions plus one.
  std::uint32_t capacity_;
  std::uint32_t holes_ = 0;
};

}  // namespace xeval::core
