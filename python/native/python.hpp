// Python's C API in C++ terms: owned references, the GIL, and how failures cross in each direction.
//
// Inside the module a failure is a C++ exception: an xeval::Error, or Raised if Python has one set. `guarded`
// turns either into Python's way at the border.

#pragma once

#include <Python.h>

#include <utility>

#include "api/errors.hpp"
#include "xeval/xeval.hpp"

namespace xeval::python {

/// Python has an exception set.
struct Raised {};

/// The failure of one row of a batch.
struct RowError {
  Error error;
  std::size_t row;
};

class Ref {
 public:
  Ref() = default;

  /// Takes over the answer of a call into Python, and throws if that failed.
  explicit Ref(PyObject* answer) : object_(answer) {
    if (answer == nullptr) throw Raised();
  }
  static Ref to(PyObject* borrowed) {
    Py_XINCREF(borrowed);
    return Ref(borrowed);
  }

  Ref(Ref&& other) noexcept : object_(other.release()) {}
  Ref& operator=(Ref&& other) noexcept {
    std::swap(object_, other.object_);
    return *this;
  }
  ~Ref() { Py_XDECREF(object_); }

  PyObject* operator*() const { return object_; }
  PyObject* release() { return std::exchange(object_, nullptr); }

 private:
  PyObject* object_ = nullptr;
};

inline Ref none() { return Ref::to(Py_None); }

/// For the calls that answer a negative number when they fail.
template <class Number>
Number checked(Number answer) {
  if (answer < 0) throw Raised();
  return answer;
}

template <class... Places>
void parse(PyObject* arguments, const char* format, Places... places) {
  if (PyArg_ParseTuple(arguments, format, places...) == 0) throw Raised();
}

[[noreturn]] void refuse_type(const char* expected, PyObject* found);
using api::refuse_usage;

/// It is good for as long as the str is.
std::string_view text_in(PyObject* text);
std::vector<std::string> texts_in(PyObject* tuple);
Ref new_text(std::string_view text);
Ref new_texts(const std::vector<std::string>& texts);

/// Of the tuple that xeval.Limits makes.
Limits limits_in(PyObject* tuple);

/// The functions of xeval._crossing, which does what is simpler to say in Python.
struct Helpers {
  PyObject* simplify;
  PyObject* make_number;
  PyObject* make_time;
  PyObject* make_object;
  PyObject* make_error;
  PyObject* describe_exception;
};
inline Helpers helpers;

Ref call(PyObject* function, const Ref& arguments);

/// Lets other Python threads run.
class WithoutGil {
 public:
  WithoutGil() : thread_(PyEval_SaveThread()) {}
  WithoutGil(const WithoutGil&) = delete;
  WithoutGil& operator=(const WithoutGil&) = delete;
  ~WithoutGil();

 private:
  PyThreadState* thread_;
};

/// Takes the GIL, unless this thread has it.
class WithGil {
 public:
  WithGil();
  WithGil(const WithGil&) = delete;
  WithGil& operator=(const WithGil&) = delete;
  ~WithGil() { PyGILState_Release(state_); }

 private:
  PyGILState_STATE state_{};
};

/// Throws Python's exception as an Error, and keeps it to be the cause of the xeval.Error that may follow.
/// One that is no `Exception`, such as KeyboardInterrupt, ends the run and is then raised itself.
[[noreturn]] void throw_as_error();

/// For Python code that the library calls.
template <class Action>
auto for_the_library(const Action& action) {
  try {
    return action();
  } catch (const Raised&) {
    throw_as_error();
  }
}

/// How many threads keep a cause. The GIL guards it.
inline int kept_causes = 0;
void drop_cause();

/// These set Python's exception, the second in a catch block.
void set_exception(const Error& error, std::optional<std::size_t> row = {});
void set_caught_exception();

/// For C++ code that Python calls. An empty Ref says that an exception is set.
template <class Action>
PyObject* guarded(const Action& action) {
  PyObject* answer = nullptr;
  try {
    answer = action().release();
  } catch (...) {
    set_caught_exception();
  }
  if (kept_causes != 0) [[unlikely]] {
    drop_cause();
  }
  return answer;
}

}  // namespace xeval::python
