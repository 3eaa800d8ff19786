#include "python/native/column.hpp"

#include <sys/mman.h>

#include <cerrno>
#include <tuple>

#include "python/native/array.hpp"
#include "python/native/box.hpp"
#include "python/native/values.hpp"

namespace xeval::python {
namespace {

// Whatever has been exported shares the column, and may release it on any thread.
using SharedColumn = std::shared_ptr<const ResultColumn>;
using ColumnBox = Box<SharedColumn>;

struct Export {
  SharedColumn column;
  std::array<const void*, 3> buffers{};
  bool is_drained = false;  ///< A stream has given its one array.
};

template <class T>
void release_export(T* item) {
  delete static_cast<Export*>(item->private_data);
  item->release = nullptr;
}

ArrowSchema schema_of(const SharedColumn& column) {
  return {.format = column->format.c_str(),
          .name = "",
          .flags = ArrowSchema::is_nullable,
          .release = release_export,
          .private_data = new Export{column}};
}

ArrowArray array_of(const SharedColumn& column) {
  auto* own = new Export{column};
  own->buffers = {column->null_count > 0 ? column->validity.data() : nullptr, column->data.get(),
                  column->characters.data()};
  return {.length = static_cast<std::int64_t>(column->length),
          .null_count = static_cast<std::int64_t>(column->null_count),
          .n_buffers = column->format == "U" ? 3 : 2,
          .buffers = own->buffers.data(),
          .release = release_export,
          .private_data = own};
}

template <class T, T (*Make)(const SharedColumn&)>
int give(ArrowArrayStream* stream, T* out) noexcept {
  try {
    *out = Make(static_cast<Export*>(stream->private_data)->column);
    return 0;
  } catch (const std::bad_alloc&) {
    return ENOMEM;
  }
}

ArrowArrayStream stream_of(const SharedColumn& column) {
  const auto give_next = [](ArrowArrayStream* stream, ArrowArray* out) {
    *out = {};
    const bool is_drained = std::exchange(static_cast<Export*>(stream->private_data)->is_drained, true);
    return is_drained ? 0 : give<ArrowArray, array_of>(stream, out);
  };
  return {.get_schema = give<ArrowSchema, schema_of>,
          .get_next = give_next,
          .get_last_error = [](ArrowArrayStream* /*stream*/) -> const char* { return nullptr; },
          .release = release_export,
          .private_data = new Export{column}};
}

template <class T>
Ref new_capsule(const T& exported, const char* name) {
  std::unique_ptr<T, ArrowDeleter> item(new T(exported));
  Ref capsule(PyCapsule_New(item.get(), name, [](PyObject* self) {
    ArrowDeleter()(static_cast<T*>(PyCapsule_GetPointer(self, PyCapsule_GetName(self))));
  }));
  std::ignore = item.release();
  return capsule;
}

Ref export_array(PyObject* self, PyObject* /*arguments*/) {
  const SharedColumn& column = ColumnBox::open(self);
  return Ref(PyTuple_Pack(2, *new_capsule(schema_of(column), "arrow_schema"),
                          *new_capsule(array_of(column), "arrow_array")));
}

Ref export_stream(PyObject* self, PyObject* /*arguments*/) {
  return new_capsule(stream_of(ColumnBox::open(self)), "arrow_array_stream");
}

Ref describe_column(PyObject* self, PyObject* /*arguments*/) {
  const ResultColumn& column = *ColumnBox::open(self);
  return Ref(Py_BuildValue("snn", column.format.c_str(), static_cast<Py_ssize_t>(column.length),
                           static_cast<Py_ssize_t>(column.null_count)));
}

Ref copy_validity(PyObject* self, PyObject* /*arguments*/) {
  const std::vector<std::uint8_t>& bits = ColumnBox::open(self)->validity;
  return Ref(PyBytes_FromStringAndSize(reinterpret_cast<const char*>(bits.data()), std::ssize(bits)));
}

Ref list_items(PyObject* self, PyObject* /*arguments*/) {
  const SharedColumn& column = ColumnBox::open(self);
  const std::unique_ptr<ArrowSchema, ArrowDeleter> schema(new ArrowSchema(schema_of(column)));
  const std::unique_ptr<ArrowArray, ArrowDeleter> exported(new ArrowArray(array_of(column)));
  const Array array = Array::of_arrow(*schema, *exported);
  Ref list(PyList_New(0));
  for (std::size_t row = 0; row < array.length; ++row)
    checked(PyList_Append(*list, *to_python(array.value(row))));
  return list;
}

int lend_data(PyObject* self, Py_buffer* buffer, int flags) {
  const SharedColumn* column = ColumnBox::of(self).content;
  return PyBuffer_FillInfo(buffer, self, column != nullptr ? (*column)->data.get() : nullptr,
                           column != nullptr ? static_cast<Py_ssize_t>((*column)->bytes) : 0, 0, flags);
}

PyMethodDef column_methods[] = {method<export_array>("array"),       method<export_stream>("stream"),
                                method<describe_column>("describe"), method<copy_validity>("validity"),
                                method<list_items>("items"),         {}};

}  // namespace

// Taking a large block from the system in small pages would take longer than most formulas do.
ResultColumn::ResultColumn(std::string format, std::size_t length, std::size_t bytes)
    : format(std::move(format)), length(length), bytes(bytes) {
  constexpr std::size_t huge_page = std::size_t{2} << 20;
  if (length > PTRDIFF_MAX / 32) throw std::bad_alloc();
  const std::size_t alignment = bytes >= 2 * huge_page ? huge_page : 64;
  const std::size_t size = (bytes / alignment + 1) * alignment;
  data.reset(std::aligned_alloc(alignment, size));
  if (!data) throw std::bad_alloc();
  if (alignment == huge_page) madvise(data.get(), size, MADV_HUGEPAGE);
}

void ResultColumn::set_null(std::size_t row) {
  if (null_count++ == 0) validity.assign((length + 7) / 8, 0xFF);
  validity[row / 8] &= ~(1U << (row % 8));
}

Ref new_column(ResultColumn column) {
  return ColumnBox::make(std::make_unique<SharedColumn>(std::make_shared<ResultColumn>(std::move(column))));
}

void add_column_type(PyObject* module) {
  ColumnBox::add_type(module, "xeval._native.Column", column_methods,
                      {{Py_bf_getbuffer, reinterpret_cast<void*>(lend_data)}});
}

}  // namespace xeval::python
