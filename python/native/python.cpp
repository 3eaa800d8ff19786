#include "python/native/python.hpp"

#include <unistd.h>

namespace xeval::python {
namespace {

// The last exception of a host function on this thread, and the message that stands for it in the library.
constinit thread_local PyObject* kept_cause = nullptr;

/// While Python shuts down, it ends any daemon thread that asks for the GIL, by unwinding its stack. Our
/// destructors would then use Python without the GIL, so the thread waits for the process to end instead.
template <class Action>
auto unless_shutting_down(const Action& action) {
  try {
    return action();
  } catch (...) {
    while (true) pause();
  }
}

Ref take_cause() {
  if (kept_cause == nullptr) return none();
  --kept_causes;
  return Ref(std::exchange(kept_cause, nullptr));
}

}  // namespace

void refuse_type(const char* expected, PyObject* found) {
  PyErr_Format(PyExc_TypeError, "expected %s, found %U", expected, *Ref(PyType_GetName(Py_TYPE(found))));
  throw Raised();
}

std::string_view text_in(PyObject* text) {
  Py_ssize_t size = 0;
  const char* bytes = PyUnicode_AsUTF8AndSize(text, &size);
  if (bytes != nullptr) return {bytes, static_cast<std::size_t>(size)};
  if (PyUnicode_Check(text)) throw Raised();
  PyErr_Clear();
  refuse_type("a str", text);
}

std::vector<std::string> texts_in(PyObject* tuple) {
  std::vector<std::string> texts(checked(PyTuple_Size(tuple)));
  for (Py_ssize_t i = 0; i < std::ssize(texts); ++i) texts[i] = text_in(PyTuple_GetItem(tuple, i));
  return texts;
}

Ref new_text(std::string_view text) {
  return Ref(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "surrogateescape"));
}

Ref new_texts(const std::vector<std::string>& texts) {
  Ref list(PyList_New(0));
  for (const std::string& text : texts) checked(PyList_Append(*list, *new_text(text)));
  return list;
}

Limits limits_in(PyObject* tuple) {
  double seconds = 0;
  long long steps = 0;
  Py_ssize_t memory = 0;
  Py_ssize_t depth = 0;
  parse(tuple, "dLnn", &seconds, &steps, &memory, &depth);
  Limits limits{.memory = static_cast<std::size_t>(memory), .depth = static_cast<std::size_t>(depth)};
  if (seconds != 0) limits.seconds = seconds;
  if (steps != 0) limits.steps = steps;
  return limits;
}

Ref call(PyObject* function, const Ref& arguments) {
  return Ref(unless_shutting_down([&] { return PyObject_CallObject(function, *arguments); }));
}

WithoutGil::~WithoutGil() {
  unless_shutting_down([&] { PyEval_RestoreThread(thread_); });
}

WithGil::WithGil() : state_(unless_shutting_down(PyGILState_Ensure)) {}

void throw_as_error() {
  PyObject* type = nullptr;
  PyObject* value = nullptr;
  PyObject* traceback = nullptr;
  PyErr_Fetch(&type, &value, &traceback);
  PyErr_NormalizeException(&type, &value, &traceback);
  if (traceback != nullptr) PyException_SetTraceback(value, traceback);
  Py_XDECREF(traceback);
  Py_XDECREF(type);
  const Ref exception(value);

  const bool may_be_caught = PyErr_GivenExceptionMatches(value, PyExc_Exception) != 0;
  std::string message = "a Python function failed";
  try {
    message = text_in(*call(helpers.describe_exception, Ref(PyTuple_Pack(1, value))));
  } catch (const Raised&) {
    PyErr_Clear();  // As when the stack is too deep to call anything.
  }
  if (PyObject* cause = Py_BuildValue("Os", value, message.c_str())) {
    const Ref earlier = take_cause();
    kept_cause = cause;
    ++kept_causes;
  }
  PyErr_Clear();
  throw Error(may_be_caught ? Error::Kind::runtime : Error::Kind::limit, message);
}

void drop_cause() { take_cause(); }

void set_exception(const Error& error, std::optional<std::size_t> row) {
  // If Ctrl-C has stopped the run, its handler raises what the caller expects.
  if (error.kind() == Error::Kind::limit && PyErr_CheckSignals() != 0) return;
  try {
    const Ref place = row ? Ref(PyLong_FromSize_t(*row)) : none();
    const Ref exception =
        call(helpers.make_error,
             Ref(Py_BuildValue("iOOIIOiOO", static_cast<int>(error.kind()), *new_text(error.message()),
                               *new_text(error.span().file), error.span().line, error.span().column,
                               *new_text(error.report()), error.exit_code(), *place, *take_cause())));
    PyErr_SetObject(reinterpret_cast<PyObject*>(Py_TYPE(*exception)), *exception);
  } catch (const Raised&) {  // NOLINT(bugprone-empty-catch): that exception will do.
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  }
}

void set_caught_exception() {
  try {
    throw;
  } catch (const Raised&) {  // NOLINT(bugprone-empty-catch): it is set already.
  } catch (const Error& error) {
    set_exception(error);
  } catch (const RowError& failure) {
    set_exception(failure.error, failure.row);
  } catch (const std::bad_alloc&) {
    PyErr_NoMemory();
  } catch (const std::exception& exception) {
    PyErr_SetString(PyExc_RuntimeError, exception.what());
  }
}

}  // namespace xeval::python
