#include "api/csv/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/csv/header.hpp"
#include "engine/text/diagnostic.hpp"

namespace xeval::core::csv {
namespace {

constexpr std::string_view value_name = "value";

bool has_program(const CsvJob& job) { return !job.where || !job.program.text.empty(); }

Unit unit_of(const CsvJob& job, const std::string& name, const std::string& text) {
  Unit unit{.source = Source::decode(name, text)};
  for (const auto& [variable, value] : job.program.definitions) unit.definitions.push_back({variable, value});
  return unit;
}

void compile_program(elam::DialectLanguage& language, const CsvJob& job, const elam::Columns& columns,
                     elam::RowProgram& program) {
  if (has_program(job))
    language.compile_rows(unit_of(job, job.program.name, job.program.text), columns, program);
}

// `--where 'qty = 3'` would keep every row.
void compile_filter(elam::DialectLanguage& language, const CsvJob& job, const elam::Columns& columns,
                    elam::RowProgram& filter) {
  if (!job.where) return;
  const Unit unit = unit_of(job, "--where", *job.where);
  language.compile_rows(unit, columns, filter);
  for (const elam::RowVariable& variable : filter.variables) {
    if (variable.is_assigned) {
      reject(*unit.source, variable.at,
             fmt::format("a filter cannot assign to '{}'; did you mean to compare it?", variable.name));
    }
  }
}

void find_inputs(Stage& stage, std::size_t width) {
  for (const elam::RowVariable& variable : stage.program.variables) {
    if (!variable.is_read || !variable.column) {
      if (variable.is_assigned) stage.resets.emplace_back(variable.cell, variable.start);
    } else if (*variable.column < width) {
      stage.inputs.push_back({*variable.column, variable.cell});
    } else {
      stage.computed_inputs.push_back({*variable.column - width, variable.cell});
    }
  }
}

}  // namespace

std::vector<std::string> wanted_names(elam::DialectLanguage& language, const CsvJob& job) {
  Runtime& runtime = language.runtime();
  elam::RowProgram program(runtime.heap);
  elam::RowProgram filter(runtime.heap);
  const Dumps dumps = std::exchange(runtime.dumps, {});  // This code never runs.
  compile_program(language, job, AnyColumns(), program);
  compile_filter(language, job, AnyColumns(), filter);
  runtime.dumps = dumps;

  std::vector<std::string> keys;
  const auto want = [&](const elam::RowProgram& some) {
    for (const elam::RowVariable& variable : some.variables) {
      if (variable.is_read && !variable.has_default) keys.push_back(loose_key(runtime, variable.name));
    }
  };
  want(filter);
  for (const elam::RowVariable& variable : program.variables) {
    if (variable.is_assigned) std::erase(keys, loose_key(runtime, variable.name));
  }
  want(program);
  return keys;
}

Plan::Plan(elam::DialectLanguage& language, const CsvJob& job, const Layout& layout)
    : Roots(language.runtime().heap),
      language(language),
      program(language.runtime().heap),
      filter(language.runtime().heap),
      value(language.runtime().cell()) {
  const std::size_t width = layout.names.size();
  Header header(language.runtime(), layout.names, fmt::format("row {} of '{}'", layout.header.row, job.name));
  compile_program(language, job, header, program.program);
  find_inputs(program, width);
  if (has_program(job)) find_outputs(width);

  for (const std::string& name : added_names) header.add(name);
  compile_filter(language, job, header, filter.program);
  find_inputs(filter, width);
}

void Plan::find_outputs(std::size_t width) {
  for (const elam::RowVariable& variable : program.program.variables) {
    if (!variable.is_assigned) continue;
    if (variable.column) {
      replacements.resize(width);
      replacements[*variable.column] = variable.cell;
    } else {
      added_names.push_back(variable.name);
      added.push_back(variable.cell);
    }
  }
  if (!added.empty() || !replacements.empty()) return;
  added_names.emplace_back(value_name);
  added.push_back(value);
}

std::vector<std::size_t> Plan::read_columns() const {
  std::vector<std::size_t> columns;
  for (const Stage* stage : {&program, &filter}) {
    for (const Stage::Input& input : stage->inputs) columns.push_back(input.column);
  }
  return columns;
}

}  // namespace xeval::core::csv
