// A formula, for one row and for columns. xeval.Formula derives from its type, so a call of numbers runs no
// Python.

#include "python/native/box.hpp"
#include "python/native/column.hpp"
#include "python/native/interrupts.hpp"
#include "python/native/table.hpp"

#include <chrono>
#include <cmath>
#include <thread>

namespace xeval::python {
namespace {

using FormulaBox = Box<Formula>;

/// Computes the rows of a table, a block at a time. A column of doubles is read where it lies. Any other is
/// converted into a block of its own, and so is every column where there are nulls, since a row with a null
/// must not be computed: what lies under the null could make it fail.
class Batch {
 public:
  Batch(const Formula& formula, const Table& table, const BatchOptions& options)
      : formula_(formula), options_(options), blocks_(table.width()), drafts_(formula.output_count()) {
    for (std::size_t i = 0; i < formula.output_count(); ++i)
      results.emplace_back("g", table.rows(), table.rows() * sizeof(double));
  }

  /// A row on the VM may take any time, and Ctrl-C waits for the end of a block. So there the blocks start
  /// small, and grow for as long as they are quick.
  void compute_all(const Table& table, Interrupts& interrupts) {
    using Clock = std::chrono::steady_clock;
    const std::size_t threads =
        std::clamp(options_.threads != 0 ? options_.threads : std::thread::hardware_concurrency(), 1U, 64U);
    const bool is_on_vm = formula_.backend() == Formula::Backend::vm;

    // A block stays in the cache, unless it must be large enough to be worth the start of threads.
    const std::size_t largest = threads == 1 ? 1 << 12 : threads << (is_on_vm ? 13 : 18);
    std::size_t size = is_on_vm ? 1 : largest;
    table.walk(size, [&](std::size_t first_row, std::size_t count, auto places) {
      interrupts.check();
      const Clock::time_point start = Clock::now();
      compute(first_row, count, places);
      const bool is_quick = Clock::now() - start < std::chrono::milliseconds(100);
      if (is_on_vm) size = std::clamp<std::size_t>(is_quick ? 2 * size : size / 2, 1, largest);
    });
  }

  std::vector<ResultColumn> results;

 private:
  void compute(std::size_t first_row, std::size_t count, std::span<const Table::Place> places) {
    pass_over_nulls(first_row, count, places);
    const std::size_t live = has_nulls_ ? live_rows_.size() : count;
    if (live == 0) return;

    inputs_.clear();
    outputs_.clear();
    for (const Table::Place& place : places) inputs_.push_back(read(place, live, blocks_[inputs_.size()]));
    for (std::size_t i = 0; i < results.size(); ++i) {
      if (has_nulls_) drafts_[i].resize(live);
      outputs_.emplace_back(has_nulls_ ? drafts_[i].data() : results[i].items<double>() + first_row, live);
    }
    try {
      formula_.evaluate(inputs_, outputs_, options_);
    } catch (const Error& error) {
      blame_row(error, first_row);
    }
    for (std::size_t i = 0; has_nulls_ && i < results.size(); ++i) {
      for (std::size_t j = 0; j < live; ++j)
        results[i].items<double>()[first_row + live_rows_[j]] = drafts_[i][j];
    }
  }

  std::size_t row_of(std::size_t live) const { return has_nulls_ ? live_rows_[live] : live; }

  void pass_over_nulls(std::size_t first_row, std::size_t count, std::span<const Table::Place> places) {
    has_nulls_ = false;
    for (const auto& [array, start] : places) {
      if (!array->may_have_nulls() || (is_scalar(*array) && !array->is_null(0))) continue;
      if (!std::exchange(has_nulls_, true)) is_null_.assign(count, 0);
      for (std::size_t row = 0; row < count; ++row) is_null_[row] |= array->is_null(start + row) ? 1 : 0;
    }
    if (!has_nulls_) return;
    live_rows_.clear();
    for (std::size_t row = 0; row < count; ++row) {
      if (is_null_[row] == 0) {
        live_rows_.push_back(row);
        continue;
      }
      for (ResultColumn& column : results) {
        column.items<double>()[first_row + row] = std::nan("");
        column.set_null(first_row + row);
      }
    }
    has_nulls_ = live_rows_.size() < count;
  }

  static bool is_scalar(const Array& array) {
    return array.type == Array::Type::values && array.values->size() == 1;
  }

  static double number_at(const Array& array, std::size_t index) {
    const Value value = array.value(index);
    try {
      return value.as<double>();
    } catch (const Error& error) {
      refuse_usage("the input '" + array.name + "': " + error.message());
    }
  }

  template <class T>
  void convert(const Table::Place& place, std::span<double> block) const {
    for (std::size_t i = 0; i < block.size(); ++i)
      block[i] = static_cast<double>(place.array->load<T>(place.start + row_of(i)));
  }

  Column read(const Table::Place& place, std::size_t count, std::vector<double>& block) const {
    const Array& array = *place.array;
    const auto has = [&](Array::Type type, int width) { return array.type == type && array.width == width; };
    if (is_scalar(array)) return number_at(array, 0);
    if (has(Array::Type::real, 8) && array.stride == 8 && !has_nulls_ &&
        reinterpret_cast<std::uintptr_t>(array.data) % 8 == 0) {
      return std::span(reinterpret_cast<const double*>(array.data) + array.offset + place.start, count);
    }
    block.resize(count);
    if (has(Array::Type::real, 8)) {
      convert<double>(place, block);
    } else if (has(Array::Type::real, 4)) {
      convert<float>(place, block);
    } else if (has(Array::Type::integer, 8)) {
      convert<std::int64_t>(place, block);
    } else if (has(Array::Type::integer, 4)) {
      convert<std::int32_t>(place, block);
    } else {
      for (std::size_t i = 0; i < count; ++i) block[i] = number_at(array, place.start + row_of(i));
    }
    return block;
  }

  // The library ends its message with the row, which it counts from the start of the block.
  [[noreturn]] void blame_row(const Error& error, std::size_t first_row) const {
    constexpr std::string_view mark = " (row ";
    const std::size_t at = error.message().rfind(mark);
    if (at == std::string::npos) throw Error(error);
    const std::size_t live = std::strtoull(error.message().c_str() + at + mark.size(), nullptr, 10);
    throw RowError{Error(error.kind(), error.message().substr(0, at), error.span()),
                   first_row + row_of(std::min(live, outputs_.front().size() - 1))};
  }

  const Formula& formula_;
  BatchOptions options_;
  bool has_nulls_ = false;
  std::vector<std::uint8_t> is_null_;
  std::vector<std::size_t> live_rows_;  // Those of the block that have no null.
  std::vector<std::vector<double>> blocks_;
  std::vector<std::vector<double>> drafts_;
  std::vector<Column> inputs_;
  std::vector<std::span<double>> outputs_;
};

Ref compile_formula(PyObject* self, PyObject* arguments) {
  PyObject *text, *names, *dialect, *outputs, *limits, *derivatives;
  int jit = 0;
  parse(arguments, "OOOOOpO", &text, &names, &dialect, &outputs, &limits, &jit, &derivatives);
  Formula formula =
      Formula::compile(text_in(text), texts_in(names), Box<Dialect>::open_argument(dialect, "a dialect"),
                       {.limits = limits_in(limits), .jit = jit != 0, .outputs = texts_in(outputs)});
  for (const std::string& name : texts_in(derivatives)) formula = formula.derivative(name);
  FormulaBox::fill(self, std::make_unique<Formula>(formula), dialect);
  return none();
}

Ref compute_columns(PyObject* self, PyObject* arguments) {
  const Formula& formula = FormulaBox::open(self);
  PyObject *sources, *names;
  unsigned threads = 1;
  int vector_functions = 0;
  parse(arguments, "OOIp", &sources, &names, &threads, &vector_functions);
  Table table(sources);
  table.select(texts_in(names));
  Batch batch(formula, table, {threads, vector_functions != 0});
  {
    Interrupts interrupts;
    const WithoutGil released;
    batch.compute_all(table, interrupts);
  }
  Ref columns(PyList_New(0));
  for (ResultColumn& column : batch.results) checked(PyList_Append(*columns, *new_column(std::move(column))));
  return columns;
}

Ref name_backend(PyObject* self, PyObject* /*arguments*/) {
  constexpr std::array names{"machine code", "interpreter", "vm"};
  return new_text(names[static_cast<int>(FormulaBox::open(self).backend())]);
}

/// Whatever is not a few plain numbers for one output goes to the package.
Ref call_formula(PyObject* self, PyObject* arguments, PyObject* keywords) {
  const Formula& formula = FormulaBox::open(self);
  std::array<double, 16> row{};
  const auto count = static_cast<std::size_t>(PyTuple_Size(arguments));
  bool is_plain = keywords == nullptr && count <= row.size() && formula.output_count() == 1;
  for (std::size_t i = 0; is_plain && i < count; ++i) {
    PyObject* number = PyTuple_GetItem(arguments, static_cast<Py_ssize_t>(i));
    is_plain = PyFloat_CheckExact(number) || PyLong_CheckExact(number);
    if (is_plain) row[i] = PyFloat_CheckExact(number) ? PyFloat_AsDouble(number) : PyLong_AsDouble(number);
    if (is_plain && row[i] == -1 && PyErr_Occurred() != nullptr) throw Raised();
  }
  if (is_plain) return Ref(PyFloat_FromDouble(formula(std::span<const double>(row.data(), count))));
  return call(*Ref(PyObject_GetAttrString(self, "_call")),
              Ref(PyTuple_Pack(2, arguments, keywords != nullptr ? keywords : *Ref(PyDict_New()))));
}

PyMethodDef formula_methods[] = {method<compile_formula>("_compile"),
                                 method<compute_columns>("_compute"),
                                 method<name_backend>("_backend"),
                                 {}};

}  // namespace

void add_formula_type(PyObject* module) {
  FormulaBox::add_type(module, "xeval._native.Formula", formula_methods, {call_slot<call_formula>()});
}

}  // namespace xeval::python
