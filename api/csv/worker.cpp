#include "api/csv/worker.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "api/csv/header.hpp"
#include "engine/text/ascii.hpp"

namespace xeval::core::csv {
namespace {

/// Computed text may be far longer than the rows that it comes from.
constexpr std::size_t most_output = 16 * Stream::block_size;

bool says_total(std::string_view cell) {
  constexpr auto words = std::to_array<std::string_view>(
      {"total", "totals", "grand total", "sum", "summe", "gesamt", "totale", "totaal", "somme", "summa"});
  const std::string_view word = ascii::trimmed(cell, " \":");
  return std::any_of(words.begin(), words.end(),
                     [&](std::string_view known) { return ascii::equal_ignoring_case(word, known); });
}

}  // namespace

Worker::Worker(Vm& vm, const CsvJob& job, const Plan& plan, const Layout& layout, const Notation& notation)
    : output(vm, plan.language, layout.separator, notation.mark),
      vm_(vm),
      job_(job),
      plan_(plan),
      layout_(layout),
      width_(layout.names.size()),
      reader_(vm.runtime(), plan.language.model(), notation, layout.is_legacy),
      call_(vm.runtime().heap, vm.runtime().selector(protocol::call, 0)) {}

void Worker::finish_header() {
  output.is_legacy = layout_.is_legacy;
  try {
    for (const std::string& name : plan_.added_names) {
      output.copy(layout_.separator);
      output.write_text(name);
    }
  } catch (const Doubt& doubt) {
    throw Rejection({Severity::runtime, "the name " + doubt.message});
  }
  output.copy(layout_.ending.empty() ? "\n" : layout_.ending);
}

void Worker::work(Scanner& rows) {
  std::pair<std::size_t, std::string_view> last;  // The number and the first cell of the last row of data.
  std::size_t whole_rows = output.text().size();
  try {
    try {
      for (; whole_rows < most_output && rows.next(); whole_rows = output.text().size()) {
        if (!is_data(rows)) [[unlikely]] {
          copy_other(rows);
          continue;
        }
        take(rows);
        last = {rows.spot().row, output.text().size() > whole_rows ? rows[0] : ""};
      }
    } catch (...) {
      output.cut_to(whole_rows);
      throw;
    }
  } catch (const Doubt& doubt) {
    fail(rows, doubt);
  } catch (const LimitReached& limit) {
    fail(rows, Doubt{limit.what(), Severity::limit});
  } catch (const Raised& raised) {
    if (raised.fault().channel == &channels::exit) throw;
    fail(rows, raised.fault());
  }
  if (last.first != 0) last_row = {last.first, says_total(last.second)};
}

// Blank rows and comments are not data. A row with too many cells is refused, since it is no longer clear
// which column any of them is in.
bool Worker::is_data(const Scanner& row) {
  if (row.flaw() != Scanner::Flaw::none) [[unlikely]] {
    column_ = row.flawed_cell() < width_ ? row.flawed_cell() : no_column;
    throw Doubt{flaw_text(row.flaw()),
                row.flaw() == Scanner::Flaw::too_wide ? Severity::limit : Severity::runtime};
  }
  if (row.size() == width_ && !is_blank(row[0])) [[likely]]
    return true;
  if (row.size() < width_ && row.cells().starts_with('#') &&
      (row.size() == 1 || row.cells().starts_with("# ")))
    return false;

  const std::size_t extent = extent_of(row);
  if (extent > width_) {
    column_ = no_column;
    throw Doubt{fmt::format(
        "a row has {} cells, but the header in row {} has {}; put quotes around a cell with {} in it, "
        "or give --separator or --header-row",
        extent, layout_.header.row, width_, separator_text(layout_.separator))};
  }
  // A lone pair of quotes is how a table of one column has an empty cell.
  return extent > 0 || (width_ == 1 && row.cells() == "\"\"");
}

void Worker::copy_other(const Scanner& row) {
  if (job_.where) return;
  output.copy(row.cells());
  if (row.size() >= width_ && width_ > 1) {
    for (std::size_t i = 0; i < plan_.added.size(); ++i) output.copy(layout_.separator);
  }
  write_ending(row);
}

// A filter that needs nothing of the program runs first, so that it can keep bad rows from it.
void Worker::take(const Scanner& row) {
  reader_.met_legacy = false;
  const bool has_filter = plan_.filter.program.main != nullptr;
  const bool filters_first = plan_.filter.computed_inputs.empty();
  if (has_filter && filters_first && !passes(row)) return;
  if (plan_.program.program.main != nullptr) plan_.value->value.assign(run(plan_.program, row));
  if (has_filter && !filters_first && !passes(row)) return;
  write(row);
}

inline Value Worker::run(const Stage& stage, const Scanner& row) {
  for (const auto& [cell, start] : stage.resets) cell->value.assign(start);
  for (const auto [column, cell] : stage.inputs) {
    column_ = column;
    cell->value.assign(reader_.read(row[column], column));
  }
  stage_ = &stage;
  return *vm_.send(
      {.selector = &call_->as<Selector>(), .target = stage.program.main, .language = &plan_.language});
}

bool Worker::passes(const Scanner& row) {
  for (const auto [column, cell] : plan_.filter.computed_inputs) {
    const Value computed = plan_.added[column]->value;
    cell->value = computed.is_unset() ? Value::nil() : computed;
  }
  return plan_.language.model().is_true(run(plan_.filter, row));
}

void Worker::write(const Scanner& row) {
  output.is_legacy = layout_.is_legacy || reader_.met_legacy;
  if (plan_.replacements.empty() && row.size() == width_) [[likely]] {
    output.copy(row.cells());
    write_added();
    write_ending(row);
    return;
  }
  for (column_ = 0; column_ < width_; ++column_) {
    if (column_ > 0) output.copy(layout_.separator);
    const Cell* computed = plan_.replacements.empty() ? nullptr : plan_.replacements[column_];
    if (computed != nullptr && !computed->value.is_unset()) {
      const std::size_t start = output.text().size();
      output.write(computed->value);
      if (width_ + plan_.added.size() == 1 && output.text().size() == start) output.copy("\"\"");
    } else {
      output.copy(row[column_]);
    }
  }
  write_added();
  for (std::size_t spare = width_; spare < row.size(); ++spare) {
    output.copy(layout_.separator);
    output.copy(row[spare]);
  }
  write_ending(row);
}

inline void Worker::write_added() {
  column_ = width_;
  for (const Cell* computed : plan_.added) {
    output.copy(layout_.separator);
    if (!computed->value.is_unset()) output.write(computed->value);
    ++column_;
  }
}

inline void Worker::write_ending(const Scanner& row) {
  for (const char byte : row.ending().empty() ? layout_.ending : row.ending()) output.copy(byte);
}

// Reports.

std::string Worker::column_text(std::size_t column) const {
  const std::string& name = column < width_ ? layout_.names[column] : plan_.added_names[column - width_];
  return name.empty() ? fmt::format("column {}", column + 1) : "column " + quoted(name);
}

// The cell whose text was refused, or else what each cell that was read holds.
std::string Worker::blame(const Scanner& row, const Fault& fault) const {
  constexpr std::size_t most_shown = 4;
  std::string cells;
  std::string room;
  std::size_t count = 0;
  for (const auto [column, cell] : stage_->inputs) {
    const Value value = cell->value;
    if (value.is<String>() && (value.identical(fault.operands[1]) || value.identical(fault.operands[2]))) {
      return ", " + column_text(column);
    }
    if (++count > most_shown) continue;
    const std::string_view text = unquote(row[column], room);
    cells += fmt::format("{} {} is {}", count == 1 ? ", where" : " and", column_text(column),
                         text.empty() ? "empty" : quoted(text));
  }
  return cells;
}

void Worker::fail(const Scanner& row, const Doubt& doubt) const {
  const std::string column = column_ < width_ + plan_.added.size() ? ", " + column_text(column_) : "";
  throw Rejection({doubt.severity, fmt::format("{} (row {}{})", doubt.message, row.spot().row, column),
                   Place{job_.name, static_cast<std::uint32_t>(row.spot().line)}});
}

void Worker::fail(const Scanner& row, Fault& fault) const {
  const std::string cells = fault.channel == &channels::limit ? "" : blame(row, fault);
  Diagnostic diagnostic = vm_.report(fault);
  diagnostic.message += fmt::format(" (row {} of '{}'{})", row.spot().row, job_.name, cells);
  throw Rejection(std::move(diagnostic));
}

}  // namespace xeval::core::csv
