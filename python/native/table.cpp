#include "python/native/table.hpp"

#include <algorithm>

#include "python/native/values.hpp"

namespace xeval::python {
namespace {

/// What xeval._columns has made of an input.
enum class Source { stream, array, buffer, values, scalar };

/// Moves the struct out of its capsule, as the interface has a consumer do.
template <class T>
std::unique_ptr<T, ArrowDeleter> take_from(PyObject* capsule, const char* name) {
  auto* given = static_cast<T*>(PyCapsule_GetPointer(capsule, name));
  if (given == nullptr) throw Raised();
  if (given->release == nullptr) refuse_usage("this Arrow data has been consumed already");
  std::unique_ptr<T, ArrowDeleter> taken(new T(*given));
  given->release = nullptr;
  return taken;
}

void check_stream(int status, ArrowArrayStream& stream) {
  if (status == 0) return;
  const char* reason = stream.get_last_error(&stream);
  throw Error(Error::Kind::runtime, std::string("cannot read the Arrow stream: ") +
                                        (reason != nullptr ? reason : std::strerror(status)));
}

}  // namespace

Table::Table(PyObject* sources) {
  for (Py_ssize_t i = 0; i < checked(PyTuple_Size(sources)); ++i) add(PyTuple_GetItem(sources, i));
  count_rows();
  for (Chunks& column : columns_) {
    const bool is_ambiguous = std::ranges::count(columns_, column.name, &Chunks::name) > 1;
    for (Array& array : column.arrays) {
      array.name = column.name;
      if (!is_ambiguous) continue;
      array.type = Array::Type::unreadable;
      array.problem = "is one of two with that name";
    }
  }
}

// A source without a name is a whole table.
void Table::add(PyObject* source) {
  int sort = 0;
  PyObject *name, *parts;
  parse(source, "OiO", &name, &sort, &parts);
  switch (static_cast<Source>(sort)) {
    case Source::stream: return add_stream(name, *take_from<ArrowArrayStream>(parts, "arrow_array_stream"));
    case Source::array: {
      PyObject *schema, *array;
      parse(parts, "OO", &schema, &array);
      const ArrowArray* taken = arrays_.emplace_back(take_from<ArrowArray>(array, "arrow_array")).get();
      return add_arrow(name, *take_from<ArrowSchema>(schema, "arrow_schema"), {&taken, 1});
    }
    case Source::buffer: return add_buffer(std::string(text_in(name)), parts);
    default:
      return add_values(std::string(text_in(name)), parts, static_cast<Source>(sort) == Source::scalar);
  }
}

void Table::add_arrow(PyObject* name, const ArrowSchema& schema, std::span<const ArrowArray* const> arrays) {
  if (name != Py_None) {
    Chunks& column = columns_.emplace_back(Chunks{std::string(text_in(name))});
    for (const ArrowArray* array : arrays) column.arrays.push_back(Array::of_arrow(schema, *array));
    return;
  }
  if (std::string_view(schema.format) != "+s") refuse_usage("expected a table, found a single column");
  const std::size_t first = columns_.size();
  for (const ArrowSchema* field : std::span(schema.children, schema.n_children))
    columns_.push_back({field->name != nullptr ? field->name : ""});
  for (const ArrowArray* array : arrays) {
    Array batch = Array::of_arrow(schema, *array);
    for (std::size_t row = 0; batch.validity != nullptr && row < batch.length; ++row) {
      if (batch.is_null(row)) refuse_usage("a whole row of the table is null");
    }
    rows_ += batch.length;
    for (std::size_t i = 0; i < batch.children.size(); ++i) {
      Array& field = columns_[first + i].arrays.emplace_back(std::move(batch.children[i]));
      field.offset += batch.offset;
      field.length = batch.length;
    }
  }
}

// The producer may compute each batch on threads of its own, which may need the GIL.
void Table::add_stream(PyObject* name, ArrowArrayStream& stream) {
  const std::unique_ptr<ArrowSchema, ArrowDeleter> schema(new ArrowSchema());
  check_stream(stream.get_schema(&stream, schema.get()), stream);
  std::vector<const ArrowArray*> arrays;
  while (true) {
    ArrowArray* next = arrays_.emplace_back(new ArrowArray()).get();
    {
      const WithoutGil released;
      check_stream(stream.get_next(&stream, next), stream);
    }
    checked(PyErr_CheckSignals());
    if (next->release == nullptr) return add_arrow(name, *schema, arrays);
    arrays.push_back(next);
  }
}

void Table::add_buffer(const std::string& name, PyObject* parts) {
  PyObject *format, *items, *mask;
  parse(parts, "OOO", &format, &items, &mask);
  Array array = Array::of_format(text_in(format), name);
  const Py_buffer& buffer = borrow(items);
  if (buffer.itemsize != array.width || array.type > Array::Type::duration)
    refuse_usage("an array does not match its type");
  array.length = buffer.shape[0];
  array.data = static_cast<const char*>(buffer.buf);
  array.stride = buffer.strides[0];
  if (mask != Py_None) {
    const Py_buffer& flags = borrow(mask);
    if (flags.shape[0] != buffer.shape[0] || (flags.shape[0] > 1 && flags.strides[0] != 1))
      refuse_usage("an array does not match its mask");
    array.mask = static_cast<const bool*>(flags.buf);
  }
  columns_.push_back({name, {std::move(array)}});
}

void Table::add_values(const std::string& name, PyObject* tuple, bool is_scalar) {
  Array array;
  array.type = Array::Type::values;
  array.values = std::make_shared<std::vector<Value>>(to_values(tuple, nullptr));
  if (is_scalar && array.values->size() != 1) refuse_usage("a scalar is one value");
  array.length = is_scalar ? SIZE_MAX : array.values->size();
  columns_.push_back({name, {std::move(array)}, is_scalar});
}

const Py_buffer& Table::borrow(PyObject* object) {
  Py_buffer& buffer = *buffers_.emplace_back(new Py_buffer());
  checked(PyObject_GetBuffer(object, &buffer, PyBUF_STRIDES));
  if (buffer.ndim != 1 || buffer.strides == nullptr) refuse_usage("a column has one dimension");
  return buffer;
}

void Table::BufferDeleter::operator()(Py_buffer* buffer) const {
  PyBuffer_Release(buffer);
  delete buffer;
}

void Table::count_rows() {
  const Chunks* first = nullptr;
  for (const Chunks& column : columns_) {
    if (column.is_scalar) continue;
    std::size_t rows = 0;
    for (const Array& array : column.arrays) rows += array.length;
    if (first == nullptr) {
      first = &column;
      rows_ = rows;
    } else if (rows != rows_) {
      refuse_usage("'" + column.name + "' has " + std::to_string(rows) + " rows, but '" + first->name +
                   "' has " + std::to_string(rows_));
    }
  }
  if (first == nullptr && !columns_.empty()) rows_ = 1;
}

void Table::select(const std::vector<std::string>& names) {
  std::vector<Chunks> selected;
  for (const std::string& name : names) {
    const auto found = std::ranges::find(columns_, name, &Chunks::name);
    if (found == columns_.end()) refuse_usage("there is no column '" + name + "'");
    selected.push_back(*found);
  }
  columns_ = std::move(selected);
}

void Table::walk(const std::size_t& most, const Visitor& visit) const {
  if (rows_ == 0) return;
  std::vector<Place> places;
  places.reserve(columns_.size());
  for (const Chunks& column : columns_) places.push_back({column.arrays.data(), 0});
  for (std::size_t row = 0; row < rows_;) {
    std::size_t count = std::min(most, rows_ - row);
    for (Place& place : places) {
      while (place.start == place.array->length) place = {place.array + 1, 0};
      count = std::min(count, place.array->length - place.start);
    }
    visit(row, count, places);
    for (Place& place : places) place.start += count;
    row += count;
  }
}

}  // namespace xeval::python
