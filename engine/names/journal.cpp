#include "engine/names/journal.hpp"

#include "engine/names/name_table.hpp"

namespace xeval::core::names {

Cell& OwnVariables::make_cell(Runtime& runtime, OwnVariables* own, String* name) {
  Cell* cell = runtime.cell();
  if (own != nullptr) own->items.push_back({cell, name});
  return *cell;
}

void OwnVariables::seal() {
  for (Item& item : items) item.initial = item.cell->value;
}

void OwnVariables::trace(Tracer& tracer) const {
  for (const Item& item : items) tracer.mark(item.cell, item.name, item.initial);
}

void Journal::record(Binding* binding, Cell& cell, const String* written) {
  changes_.push_back({&cell, cell.value, binding, binding != nullptr ? binding->last_change : 0, written});
  if (binding != nullptr) binding->last_change = changes_.size();
}

void Journal::assign(Binding& binding, Cell& cell, Value value, const String* written) {
  const std::size_t last = binding.last_change;
  if (last <= run_start_ || changes_[last - 1].cell != &cell) record(&binding, cell, written);
  if (std::exchange(cell.value, value).is_unset() == value.is_unset()) return;
  if (binding.gate != nullptr) binding.gate->value = Value::unset();
  table_.update_views(binding.entry);
}

// A gate's `count` says that it is in the list, which a gate that is closed and opened often would else fill.
void Journal::open(Cell& gate, Cell& cell) {
  if (!gate.value.is_unset()) return;
  if (gate.count == 0) open_gates_.push_back(&gate);
  gate.count = 1;
  gate.value = &cell;
}

void Journal::close_gates() noexcept {
  for (Cell* gate : open_gates_) {
    gate->count = 0;
    gate->value = Value::unset();
  }
  open_gates_.clear();
}

void Journal::watch(const OwnVariables& own) {
  if (!empty() || is_in_fresh_run_) return;
  for (const OwnVariables::Item& item : own.items) record(nullptr, *item.cell);
}

void Journal::rebase(Binding& binding) noexcept {
  if (binding.gate != nullptr) binding.gate->value = Value::unset();
  for (std::size_t place = binding.last_change; place != 0; place = changes_[place - 1].previous) {
    Change& change = changes_[place - 1];
    if (change.cell == nullptr) change.cell = binding.session;  // The given cell needs no undoing any more.
    change.before = change.cell->value;
  }
}

void Journal::restore(const Change& change) noexcept {
  Binding* const binding = change.binding;
  const Value before = Value::from_parts(change.before.tag(), change.before.bits());
  if (change.cell == nullptr) {
    binding->session->value.assign(before);
    binding->given->value.assign(before);
  } else {
    change.cell->value.assign(before);
  }
  if (binding != nullptr && binding->entry.has_views) table_.update_views(binding->entry);
}

void Journal::commit() noexcept {
  close_gates();
  for (; !empty(); changes_.pop_back()) {
    Binding* binding = changes_.back().binding;
    if (binding == nullptr) continue;
    binding->last_change = 0;
    if (binding->is_read_only) restore(changes_.back());
  }
}

[[gnu::flatten]] void Journal::undo_to(std::size_t size) noexcept {
  close_gates();
  const auto first = changes_.begin() + static_cast<std::ptrdiff_t>(std::min(size, changes_.size()));
  for (auto change = changes_.end(); change != first;) {
    if ((--change)->binding != nullptr) change->binding->last_change = change->previous;
    restore(*change);
  }
  changes_.erase(first, changes_.end());
}

void Journal::trace(Tracer& tracer) const {
  tracer.mark_all(open_gates_);
  for (const Change& change : changes_) tracer.mark(change.cell, change.before, change.written);
}

}  // namespace xeval::core::names
