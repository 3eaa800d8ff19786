// The input columns of a batch. It borrows their memory from Arrow and NumPy, and holds it until it ends.

#pragma once

#include "python/native/python.hpp"

#include "python/native/array.hpp"

namespace xeval::python {

/// Making and destroying one needs the GIL, and reading it does not.
class Table {
 public:
  /// Where some rows start in a column. The rows lie in one array of it.
  struct Place {
    const Array* array;
    std::size_t start;
  };

  /// `sources` is a tuple of the descriptions that xeval._columns makes.
  explicit Table(PyObject* sources);

  std::size_t rows() const { return rows_; }
  std::size_t width() const { return columns_.size(); }
  const std::string& name(std::size_t column) const { return columns_[column].name; }

  /// Keeps only these columns, in this order. Throws if one is missing.
  void select(const std::vector<std::string>& names);

  /// Walks all the rows in order, at most `most` at a time, with a place for each column. The visitor may
  /// change `most`.
  using Visitor =
      std::function<void(std::size_t first_row, std::size_t count, std::span<const Place> places)>;
  void walk(const std::size_t& most, const Visitor& visit) const;

 private:
  struct Chunks {
    std::string name;
    std::vector<Array> arrays{};
    bool is_scalar = false;
  };
  struct BufferDeleter {
    void operator()(Py_buffer* buffer) const;
  };

  void add(PyObject* source);
  void add_arrow(PyObject* name, const ArrowSchema& schema, std::span<const ArrowArray* const> arrays);
  void add_stream(PyObject* name, ArrowArrayStream& stream);
  void add_buffer(const std::string& name, PyObject* parts);
  void add_values(const std::string& name, PyObject* tuple, bool is_scalar);
  const Py_buffer& borrow(PyObject* object);
  void count_rows();

  std::vector<Chunks> columns_;
  std::size_t rows_ = 0;
  std::vector<std::unique_ptr<ArrowArray, ArrowDeleter>> arrays_;
  std::vector<std::unique_ptr<Py_buffer, BufferDeleter>> buffers_;
};

}  // namespace xeval::python
