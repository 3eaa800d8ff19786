// A dialect. Its box never changes, and keeps the Python functions that the dialect calls.

#include "python/native/box.hpp"
#include "python/native/values.hpp"

namespace xeval::python {
namespace {

using DialectBox = Box<Dialect>;

Ref name_dialect(PyObject* self, PyObject* arguments) {
  DialectBox::fill(self, std::make_unique<Dialect>(Dialect::named(texts_in(arguments).at(0))), nullptr);
  return none();
}

Ref read_dialect(PyObject* self, PyObject* arguments) {
  DialectBox::fill(self, std::make_unique<Dialect>(Dialect::from_text(texts_in(arguments).at(0))), nullptr);
  return none();
}

Ref open_dialect(PyObject* self, PyObject* arguments) {
  DialectBox::fill(self, std::make_unique<Dialect>(Dialect::from_file(texts_in(arguments).at(0))), nullptr);
  return none();
}

/// A new box with a changed copy. It keeps the old box and the arguments, and so every function.
template <class Change>
Ref changed(PyObject* self, PyObject* arguments, const Change& change) {
  auto copy = std::make_unique<Dialect>(DialectBox::open(self));
  change(*copy);
  return DialectBox::make(std::move(copy), *Ref(PyTuple_Pack(2, self, arguments)));
}

Ref with_changes(PyObject* self, PyObject* arguments) {
  return changed(self, arguments, [&](Dialect& dialect) { dialect.apply(texts_in(arguments).at(0)); });
}

Ref with_function(PyObject* self, PyObject* arguments) {
  PyObject *name, *function;
  parse(arguments, "OO", &name, &function);
  return changed(self, arguments,
                 [&](Dialect& dialect) { dialect.function(text_in(name), BorrowedFunction{function}); });
}

Ref with_constant(PyObject* self, PyObject* arguments) {
  PyObject *name, *value;
  parse(arguments, "OO", &name, &value);
  return changed(self, arguments,
                 [&](Dialect& dialect) { dialect.constant(text_in(name), to_value(value)); });
}

PyMethodDef dialect_methods[] = {method<name_dialect>("name"),
                                 method<read_dialect>("read"),
                                 method<open_dialect>("open"),
                                 method<with_changes>("with_changes"),
                                 method<with_function>("with_function"),
                                 method<with_constant>("with_constant"),
                                 {}};

}  // namespace

void add_dialect_type(PyObject* module) {
  DialectBox::add_type(module, "xeval._native.Dialect", dialect_methods);
}

}  // namespace xeval::python
