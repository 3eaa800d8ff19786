// The module's Python types. Each is a box around one C++ object, and the package gives it its public face.

#pragma once

#include "python/native/python.hpp"

namespace xeval::python {

template <class T>
struct Box {
  PyObject head;
  T* content;  ///< Null until it is filled, which happens once.

  /// What the content needs alive. Python's collector sees it, and can so free a cycle through the box.
  PyObject* keeps;

  static inline PyTypeObject* type = nullptr;

  static Box& of(PyObject* object) { return *reinterpret_cast<Box*>(object); }

  static Ref make(std::unique_ptr<T> content, PyObject* keeps = nullptr) {
    Ref box(PyType_GenericAlloc(type, 0));
    fill(*box, std::move(content), keeps);
    return box;
  }

  /// Another thread may be using the content, so none is ever replaced.
  static void fill(PyObject* object, std::unique_ptr<T> content, PyObject* keeps) {
    if (of(object).content != nullptr) refuse_usage("this object is set up already");
    of(object).keeps = Py_XNewRef(keeps);
    of(object).content = content.release();
  }

  /// For the `self` of a method, whose type Python has checked.
  static T& open(PyObject* object) {
    if (of(object).content == nullptr) refuse_usage("this object was never set up");
    return *of(object).content;
  }

  static T& open_argument(PyObject* object, const char* expected) {
    if (!PyObject_TypeCheck(object, type)) refuse_type(expected, object);
    return open(object);
  }

  /// Makes the Python type. The name and the methods must last.
  static void add_type(PyObject* module, const char* name, PyMethodDef* methods,
                       std::vector<PyType_Slot> slots = {}) {
    slots.insert(slots.end(), {{Py_tp_methods, methods},
                               {Py_tp_dealloc, reinterpret_cast<void*>(destroy)},
                               {Py_tp_traverse, reinterpret_cast<void*>(traverse)},
                               {Py_tp_new, reinterpret_cast<void*>(PyType_GenericNew)},
                               {0, nullptr}});
    constexpr unsigned flags = Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_BASETYPE | Py_TPFLAGS_IMMUTABLETYPE;
    PyType_Spec spec{name, sizeof(Box), 0, flags, slots.data()};
    type = reinterpret_cast<PyTypeObject*>(Ref(PyType_FromSpec(&spec)).release());
    checked(PyModule_AddType(module, type));
  }

 private:
  static void destroy(PyObject* object) {
    PyTypeObject* own_type = Py_TYPE(object);
    PyObject_GC_UnTrack(object);
    delete std::exchange(of(object).content, nullptr);
    Py_XDECREF(of(object).keeps);
    PyObject_GC_Del(object);
    Py_DECREF(reinterpret_cast<PyObject*>(own_type));
  }

  static int traverse(PyObject* object, visitproc visit, void* arg) {
    Py_VISIT(of(object).keeps);
    Py_VISIT(Py_TYPE(object));
    return 0;
  }
};

/// A row of a table of methods.
template <Ref (*Method)(PyObject* self, PyObject* arguments)>
constexpr PyMethodDef method(const char* name) noexcept {
  const PyCFunction entry = [](PyObject* self, PyObject* arguments) {
    return guarded([&] { return Method(self, arguments); });
  };
  return {name, entry, METH_VARARGS, nullptr};
}

/// The slot that makes an object callable. The keywords may be null.
template <Ref (*Call)(PyObject* self, PyObject* arguments, PyObject* keywords)>
PyType_Slot call_slot() {
  const ternaryfunc entry = [](PyObject* self, PyObject* arguments, PyObject* keywords) {
    return guarded([&] { return Call(self, arguments, keywords); });
  };
  return {Py_tp_call, reinterpret_cast<void*>(entry)};
}

// Each of these adds its file's types to the module.
void add_column_type(PyObject* module);
void add_dialect_type(PyObject* module);
void add_engine_types(PyObject* module);
void add_formula_type(PyObject* module);
void add_rule_type(PyObject* module);

}  // namespace xeval::python
