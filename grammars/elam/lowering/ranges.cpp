// The references of a spreadsheet that no variable is named for: a range whose cells are variables, and a
// column of the present row.

#include "engine/names/session.hpp"
#include "grammars/elam/lowering/program_lowering.hpp"
#include "grammars/elam/syntax/references.hpp"

namespace xeval::core::elam {

bool ProgramLowering::is_known(const Name& name) {
  return variables_.find(name.key) != nullptr || outer_.has(name.text) ||
         (unit_.continues && !names::session_value(tree_.language(), name.text).is_unset()) ||
         (rows_ != nullptr && bind_column(name));
}

std::optional<Name> ProgramLowering::column_of_this_row(const Name& name) {
  const bool is_marked = name.text.size() > 1 && name.text.front() == '@' && name.text[1] != '@';
  if (!is_marked || is_known(name) || (rows_ != nullptr && rows_->find(name, Columns::Match::loose)))
    return {};
  const auto& resolves = outer_.host().resolves;
  Name column = make_name(name.at, name.text.substr(1));
  const bool is_meant = resolves ? !resolves(name.text) : rows_ != nullptr || is_known(column);
  return is_meant ? std::optional(std::move(column)) : std::nullopt;
}

// A cell that nothing sets is empty. But a range without any known cell is more likely a mistake, unless a
// resolver stands for the grid.
Node ProgramLowering::read_range(const Name& name) {
  constexpr std::size_t most_cells = 10'000;
  const std::optional<Area> area = Area::named(name.text);
  const names::HostHooks& host = outer_.host();
  if (!area || area->cell_count() > most_cells || is_known(name) || host.supplies(name.text)) return {};

  bool has_cells = host.resolves != nullptr;
  CountedVector<Node> rows(runtime_.heap);
  for (std::size_t row = area->first_row; row <= area->last_row; ++row) {
    CountedVector<Node> cells(runtime_.heap);
    for (std::size_t column = area->first_column; column <= area->last_column; ++column) {
      const Name cell = make_name(name.at, area->cell_name(column, row));
      const bool is_set = is_known(cell);
      has_cells |= is_set;
      cells.push_back(is_set ? read_global(cell).node : outer_.read(tree_, name.at, cell.text, tree_.nil()));
    }
    rows.push_back(tree_.list(name.at, cells));
  }
  if (!has_cells) return {};
  if (rows_ != nullptr && host.resolves) rows_->program.outside.push_back(Value::unset());
  return outer_.read(tree_, name.at, name.text, tree_.list(name.at, rows));
}

}  // namespace xeval::core::elam
