// A program that runs once for each row of a table, with the table's columns as variables.
//
// Its variables are cells. Whoever owns the table fills those that the program reads, calls `main`, and takes
// those that it assigns. A statement that fails because of a null computes null, and the row goes on.

#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/object/runtime.hpp"

namespace xeval::core::elam {

/// What the lowering asks about the table.
class Columns {
 public:
  enum class Match : std::uint8_t {
    exact,
    folded,  ///< For a dialect that ignores case.
    loose,   ///< The last resort, for a name that would otherwise be unknown.
  };

  Columns() = default;
  Columns(const Columns&) = delete;
  Columns& operator=(const Columns&) = delete;
  virtual ~Columns() = default;

  /// The columns that a variable's name may stand for. More than one is an error in the program.
  virtual std::vector<std::size_t> find(std::string_view name, Match match) const = 0;

  virtual std::span<const std::string> names() const = 0;

  /// The end of the message about an unknown variable that is close to no known name.
  virtual std::string advice() const = 0;

  /// If no cell can be empty, a failure because of a null is an error like any other.
  virtual bool may_be_empty() const { return true; }
};

struct RowVariable {
  std::string name;
  Position at;  ///< Its first assignment, if it has one.
  Cell* cell;
  Value start;  ///< What it holds as a row begins, unless that is a column's value. It may be unset.
  std::optional<std::size_t> column{};
  bool is_read = false;  ///< The program may read it before setting it.
  bool is_assigned = false;
  bool has_default = false;  ///< Its name would mean something even if no column had it.
};

class RowProgram final : private Roots {
 public:
  explicit RowProgram(Heap& heap) : Roots(heap) {}

  Closure* main = nullptr;
  std::vector<RowVariable> variables;  ///< Those that are assigned are in the order of the source.

 private:
  void trace(Tracer& tracer) const override {
    tracer.mark(main);
    for (const RowVariable& variable : variables) tracer.mark(variable.cell, variable.start);
  }
};

}  // namespace xeval::core::elam
