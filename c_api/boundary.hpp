// What stands behind the pointers of <xeval/xeval.h>, and the one way from C into the library.

#pragma once

#include "xeval/xeval.h"
#include "xeval/xeval.hpp"

// NOLINTBEGIN(readability-identifier-naming): the C header names these.
struct xeval_dialect {
  xeval::Dialect dialect;
};
struct xeval_engine {
  xeval::Engine engine;
};
struct xeval_error {
  xeval::Error error;
};
struct xeval_formula {
  xeval::Formula formula;
};
struct xeval_rule {
  xeval::Rule rule;
};
struct xeval_script {
  xeval::Script script;
};
struct xeval_value {
  xeval::Value value;
};
// NOLINTEND(readability-identifier-naming)

namespace xeval::c_api {

/// Puts an error in the caller's place for one, unless there is no such place or it is taken.
void report(const Error& error, xeval_error** place) noexcept;

/// The same in a catch block. Only the cancellation of a thread passes through.
void report_exception(xeval_error** place);

/// Answers what `action` does, or else null or false.
template <class Action>
auto guarded(xeval_error** error, const Action& action) -> decltype(action()) {
  try {
    return action();
  } catch (...) {
    report_exception(error);
    return {};
  }
}

/// The same for an action that makes a Value.
template <class Action>
xeval_value* new_value(xeval_error** error, const Action& action) {
  return guarded(error, [&] { return new xeval_value{action()}; });
}

/// The same for one that answers nothing.
template <class Action>
bool succeeds(xeval_error** error, const Action& action) {
  return guarded(error, [&] {
    action();
    return true;
  });
}

[[noreturn]] void refuse_null(const char* what);

template <class T>
T* given(T* pointer, const char* what) {
  if (pointer == nullptr) refuse_null(what);
  return pointer;
}

/// An array may be null if it is empty.
template <class T>
std::span<T> given(T* items, std::size_t count, const char* what) {
  return {count == 0 ? items : given(items, what), count};
}

inline const Value& value_in(const xeval_value* value) { return given(value, "a value")->value; }
std::vector<Value> values_in(xeval_value* const* values, std::size_t count);

/// Of an array that ends with a null, or is null.
std::vector<std::string> texts_in(const char* const* texts);

Limits limits_in(const xeval_limits* limits);

/// A callback as a host function. The last copy releases its data.
class Callback {
 public:
  /// If this throws, it has released the data.
  explicit Callback(const xeval_function& function);

  /// Throws if the function lacks its name or its code.
  std::string_view name() const;
  Purity purity() const { return function_.is_pure ? Purity::pure : Purity::impure; }

  Value operator()(Rest<Value> arguments) const;

 private:
  xeval_function function_;
  std::shared_ptr<void> data_;
};

}  // namespace xeval::c_api
