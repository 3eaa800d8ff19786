// Between Python's objects and Values. docs/python.md has the table.
//
// `engine` is the box of the engine that the value is for, or comes from. Without one, no function or object
// of a script can cross.

#pragma once

#include "python/native/python.hpp"

namespace xeval::python {

Value to_value(PyObject* object, PyObject* engine = nullptr, int depth = 0);
std::vector<Value> to_values(PyObject* tuple, PyObject* engine);
Ref to_python(const Value& value, PyObject* engine = nullptr, int depth = 0);

/// Calls a Python function for the library, on any thread.
Value call_host(PyObject* function, std::span<const Value> arguments, PyObject* engine = nullptr);

/// A host function that does not own its Python function. The library keeps copies of it for as long as it
/// likes, even past Python's end, but calls them only for a box that keeps the function alive.
struct BorrowedFunction {
  Value operator()(const Rest<Value>& arguments) const { return call_host(function, arguments); }

  PyObject* function;
};

// engine.cpp has these.
Value function_for_engine(PyObject* function, PyObject* engine);
Ref new_handle(const Value& value, PyObject* engine);
std::optional<Value> value_of_handle(PyObject* object, PyObject* engine);

}  // namespace xeval::python
