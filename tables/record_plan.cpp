#include "tables/record_plan.hpp"

#include <fmt/core.h>

#include "api/bridge.hpp"
#include "engine/library/unicode.hpp"
#include "engine/names/outer_names.hpp"
#include "tables/job.hpp"

namespace xeval::core::csv {

RecordPlan::RecordPlan(Engine& engine, const CsvJob& job)
    : language(api::language_of(engine, job.program.language)), defaults_(language.runtime().heap) {
  // New members are written in the order of their slots, so those that are assigned come first.
  const std::vector<UsedName> used = find_used_names(engine, job);
  for (const UsedName& name : used) {
    if (name.is_assigned) slot_of(name.name);
  }
  CsvJob named = job;
  named.keep.clear();
  if (has_program(job) && !job.column && slots.empty()) {
    named.column = default_column;
    unnamed = 0;
  }
  if (named.column) slot_of(*named.column);
  const std::size_t computed_count = slots.size();
  for (const UsedName& name : used) {
    const std::size_t slot = slot_of(name.name);
    slots[slot].is_required |= name.is_needed && (!name.is_in_filter || slot >= computed_count);
  }
  for (const std::string& name : job.keep) {
    const std::size_t known = slots.size();
    const std::size_t slot = slot_of(name);
    if (std::ranges::count(kept, slot) > 0)
      throw Rejection({Severity::usage, fmt::format("--keep names {} twice", quoted(name))});
    kept.push_back(slot);
    slots[slot].is_required |= slot == known;
  }

  Layout layout{.has_records = true};
  for (const Slot& slot : slots) layout.names.push_back(slot.name);
  defaults_ = language.runtime().list();
  defaults_->as<List>().resize(language.runtime().heap, slots.size(), Value::unset());
  if (!has_program(job) && !job.where) return;
  plan.emplace(engine, named, layout);
  for (std::size_t slot = 0; slot < plan->replacements.size(); ++slot)
    slots[slot].computed = plan->replacements[slot];
  if (job.only_checks) return;
  find_defaults(engine, job, plan->program);
  find_defaults(engine, job, plan->filter);
  find_built_ins(engine, job, plan->program);
  find_built_ins(engine, job, plan->filter);
}

std::size_t RecordPlan::slot_of(const std::string& name) {
  const auto known = std::ranges::find_if(slots, [&](const Slot& slot) {
    return language.folds_case ? unicode::equal_folded(slot.name, name) : slot.name == name;
  });
  if (known != slots.end()) return static_cast<std::size_t>(known - slots.begin());
  slots.push_back({name});
  return slots.size() - 1;
}

// A script finds such a name by itself, when it is given no input for it.
void RecordPlan::find_defaults(Engine& engine, const CsvJob& job, const Stage& stage) {
  if (stage.script) return;
  for (const elam::RowVariable& variable : stage.program.variables) {
    if (!variable.has_default || !variable.is_read || !variable.column) continue;
    const Value value = value_without_columns(engine, job, variable.name);
    defaults_->as<List>()[*variable.column] = value;
  }
}

void RecordPlan::find_built_ins(Engine& engine, const CsvJob& job, const Stage& stage) {
  const names::OuterNames outer(language);
  for (const elam::RowVariable& variable : stage.program.variables) {
    if (!variable.has_default || !variable.is_read || !variable.column) continue;
    const std::string& name = variable.name;
    Slot& slot = slots[*variable.column];
    const auto is_it = [&](const auto& definition) {
      const auto& [defined, text] = definition;
      return language.folds_case ? unicode::equal_folded(defined, name) : defined == name;
    };
    const Value value = default_of(*variable.column);
    slot.is_given = value.is_boolean() || value.is_nil() || outer.has(name) ||
                    std::ranges::any_of(job.program.definitions, is_it) || outer.host().supplies(name);
    if (slot.is_given || (slot.computed != nullptr && &stage == &plan->filter)) continue;
    if (!stage.script || stage.script->reads_built_in(engine, name)) built_ins.push_back(*variable.column);
  }
}

bool RecordPlan::may_have_state() const {
  const auto has_state = [&](Value value) {
    return !value.is_unset() && !is_without_state(language.runtime(), value);
  };
  return (plan && plan->may_have_state()) || std::ranges::any_of(defaults_->as<List>(), has_state);
}

}  // namespace xeval::core::csv
