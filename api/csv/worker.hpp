// Runs a plan on rows, and makes the rows of the output. There is one for each engine.

#pragma once

#include "api/csv/cell_reader.hpp"
#include "api/csv/cell_writer.hpp"
#include "api/csv/plan.hpp"
#include "engine/vm/vm.hpp"

namespace xeval::core::csv {

class Worker {
 public:
  /// All of these must outlive it.
  Worker(Vm& vm, const CsvJob& job, const Plan& plan, const Layout& layout, const Notation& notation);

  /// Takes rows until there are none, or the output is due to be written. Throws a Rejection that names the
  /// row, and leaves the output with every row before that one.
  void work(Scanner& rows);

  /// Ends the header with the names of the added columns.
  void finish_header();

  CellWriter output;

  /// The last row of data that it has taken.
  struct LastRow {
    std::size_t number = 0;
    bool says_total = false;  ///< It is in the output, and its first cell is a word such as "Total".
  };
  LastRow last_row;

 private:
  void take(const Scanner& row);
  bool is_data(const Scanner& row);
  void copy_other(const Scanner& row);
  Value run(const Stage& stage, const Scanner& row);
  bool passes(const Scanner& row);
  void write(const Scanner& row);
  void write_added();
  void write_ending(const Scanner& row);

  std::string column_text(std::size_t column) const;
  std::string blame(const Scanner& row, const Fault& fault) const;
  [[noreturn]] void fail(const Scanner& row, const Doubt& doubt) const;
  [[noreturn]] void fail(const Scanner& row, Fault& fault) const;

  static constexpr std::size_t no_column = SIZE_MAX;

  Vm& vm_;
  const CsvJob& job_;
  const Plan& plan_;
  const Layout& layout_;
  std::size_t width_;
  CellReader reader_;
  Handle call_;                     // The selector.
  const Stage* stage_ = nullptr;    // These two say what was in hand if something fails.
  std::size_t column_ = no_column;  // Added columns follow the file's.
};

}  // namespace xeval::core::csv
