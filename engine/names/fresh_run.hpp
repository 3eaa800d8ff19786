// A run that starts from the engine's variables and its inputs, and whose assignments last as long as this
// object. Inside another it sees that one's inputs, but not what that one has assigned.

#pragma once

#include "engine/names/name_table.hpp"

namespace xeval::core::names {

class FreshRun {
 public:
  /// With `keeps_own`, the unit's own variables start afresh but keep what the run leaves in them.
  FreshRun(NameTable& table, const OwnVariables& own, bool keeps_own);
  FreshRun(const FreshRun&) = delete;
  FreshRun& operator=(const FreshRun&) = delete;
  ~FreshRun();

  /// Hides a name's value. The binding has both of its cells. All inputs are given before the unit runs.
  void give(Binding& binding, Value value);

  /// The variables that the run has assigned so far, with their values.
  std::vector<std::pair<std::string_view, Value>> assigned() const;

 private:
  NameTable& table_;
  Journal& journal_;
  const OwnVariables& own_;
  std::size_t size_before_;
  std::size_t outer_start_;
  bool is_nested_;
};

// The two cells mostly hold the same, and then one change without a cell stands for both. This is inline
// because a host may give millions of inputs a second.
inline void FreshRun::give(Binding& binding, Value value) {
  Cell& session = *binding.session;
  Cell& given = *binding.given;
  std::vector<Journal::Change>& changes = journal_.changes_;
  if (session.value.identical(given.value)) [[likely]] {
    Journal::Change& change = changes.emplace_back();
    change.before.assign(session.value);
    change.binding = &binding;
    change.previous = std::exchange(binding.last_change, changes.size());
  } else {
    journal_.record(&binding, session);
    journal_.record(&binding, given);
  }
  journal_.run_start_ = binding.last_change;
  session.value.assign(value);
  given.value.assign(value);
  if (binding.entry.has_views) table_.update_views(binding.entry);
}

}  // namespace xeval::core::names
