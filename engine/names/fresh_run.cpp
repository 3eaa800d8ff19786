#include "engine/names/fresh_run.hpp"

namespace xeval::core::names {

FreshRun::FreshRun(NameTable& table, const OwnVariables& own, bool keeps_own)
    : table_(table),
      journal_(table.journal),
      own_(own),
      size_before_(journal_.changes_.size()),
      outer_start_(journal_.run_start_),
      is_nested_(journal_.is_in_fresh_run_) {
  // Nothing can fail once the first value has changed.
  const std::size_t hidden = is_nested_ ? size_before_ - outer_start_ : 0;
  if (hidden + own.items.size() != 0) journal_.changes_.reserve(size_before_ + hidden + own.items.size());
  journal_.close_gates();
  for (std::size_t place = size_before_; place > size_before_ - hidden; --place) {
    const Journal::Change outer = journal_.changes_[place - 1];
    journal_.record(outer.binding, *outer.cell);
    journal_.restore(outer);
  }
  for (const OwnVariables::Item& item : own.items) {
    if (!keeps_own) journal_.record(nullptr, *item.cell);
    item.cell->value = item.initial;
  }
  journal_.run_start_ = journal_.changes_.size();
  journal_.is_in_fresh_run_ = true;
}

[[gnu::flatten]] FreshRun::~FreshRun() {
  journal_.undo_to(size_before_);
  journal_.run_start_ = outer_start_;
  journal_.is_in_fresh_run_ = is_nested_;
}

std::vector<std::pair<std::string_view, Value>> FreshRun::assigned() const {
  std::vector<std::pair<std::string_view, Value>> variables;
  for (const Journal::Change& change : std::span(journal_.changes_).subspan(journal_.run_start_)) {
    if (change.binding == nullptr) continue;
    const Binding& binding = *change.binding;
    if (binding.owner != nullptr || binding.is_read_only || change.cell->value.is_unset()) continue;
    variables.emplace_back(change.written != nullptr ? change.written->view() : binding.spelling,
                           change.cell->value);
  }
  for (const OwnVariables::Item& item : own_.items) {
    const Value value = item.cell->value;
    if (item.name == nullptr || value.is_unset() || value.identical(item.initial)) continue;
    variables.emplace_back(item.name->view(), value);
  }
  return variables;
}

}  // namespace xeval::core::names
