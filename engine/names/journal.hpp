// An undo log for top-level variables.
//
// It serves twice. A run with inputs is undone when it ends, so that the next one starts afresh. And a call
// from the host that meets a limit and leaves the heap full is undone, to free what it made.
//
// Only the first store into a session variable needs recording, so compiled code stores through a gate: a
// cell that holds the variable's cell. While the gate is unset, the code calls a native instead, which
// records the old value and opens the gate. So undoing takes time in proportion to what the run assigned,
// wherever the code that did it came from.

#pragma once

#include <vector>

#include "engine/object/runtime.hpp"

namespace xeval::core::names {

class NameTable;
struct Binding;

/// The cells that belong to one unit. They have no gates, which would slow every program, so all of them are
/// recorded before the unit runs.
struct OwnVariables : Payload {
  struct Item {
    Cell* cell;
    String* name;  ///< Null if the host has no use for it.
    Value initial = Value::unset();
  };

  explicit OwnVariables(Heap& heap) : items(heap) {}

  /// A new cell, which is added to `own` unless that is null.
  static Cell& make_cell(Runtime& runtime, OwnVariables* own, String* name);

  /// Takes the values that compiling has left in the cells as those that a fresh run starts with.
  void seal();

  void trace(Tracer& tracer) const;

  CountedVector<Item> items;
};

class Journal {
 public:
  explicit Journal(NameTable& table) : table_(table) {}

  bool empty() const { return changes_.empty(); }

  /// Stores in one of a binding's cells. `written` is the name as a site without case has spelt it.
  void assign(Binding& binding, Cell& cell, Value value, const String* written = nullptr);

  /// Lets code store in `cell` directly, until the next store needs recording again.
  void open(Cell& gate, Cell& cell);

  /// Records a unit's own variables, if it is about to run as the whole of the host's call.
  void watch(const OwnVariables& own);

  /// Records any other cell, so that a FreshRun in progress puts its value back when it ends.
  void remember(Cell& cell) {
    if (is_in_fresh_run_) record(nullptr, cell);
  }

  /// Makes the present values of a binding the ones that any undoing leaves.
  void rebase(Binding& binding) noexcept;

  /// These two end the host's outermost call. Read-only names get their values back either way.
  void commit() noexcept;
  void undo() noexcept { undo_to(0); }

  void trace(Tracer& tracer) const;

 private:
  friend class FreshRun;

  struct Change {
    Cell* cell;
    Value before;
    Binding* binding;      // Null for a unit's own variable.
    std::size_t previous;  // The binding's `last_change` before this one.
    const String* written;
  };

  void record(Binding* binding, Cell& cell, const String* written = nullptr);
  void restore(const Change& change) noexcept;
  void undo_to(std::size_t size) noexcept;
  void close_gates() noexcept;

  NameTable& table_;
  std::vector<Change> changes_;
  std::vector<Cell*> open_gates_;
  std::size_t run_start_ = 0;  // Where the assignments of the innermost fresh run begin.
  bool is_in_fresh_run_ = false;
};

}  // namespace xeval::core::names
