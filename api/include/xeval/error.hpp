// How xeval fails: with an Error, which is thrown or, by the `try_` functions, returned in a Result.

#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace xeval {

namespace detail {
struct Access;
struct ErrorData;
}  // namespace detail

/// A place in a source. Lines and columns count from 1, and columns count characters. Where there is no
/// place, the file is empty and both are 0.
struct Span {
  std::string file;
  std::uint32_t line = 0;
  std::uint32_t column = 0;
};

/// A call that was in progress when a script failed.
struct StackFrame {
  std::string function;
  std::string language;
  Span span;
};

/// An error is plain data: it may outlive its engine, and go to any thread.
class Error : public std::exception {
 public:
  enum class Kind : std::uint8_t {
    runtime,  ///< A script failed as it ran, or a value is not of the type that was asked for.
    usage,    ///< The host asked for what cannot be done, such as an unknown language.
    syntax,   ///< Anything that is found wrong before a script runs.
    limit,    ///< A limit was met, or the run was interrupted.
    exit,     ///< The script asked to end the program.
  };

  /// What an error of kind `syntax` or `runtime` is about. Any other has `none`.
  enum class Cause : std::uint8_t {
    none,
    parse,
    unknown_operator,
    unknown_function,
    unknown_value,
    type_mismatch,
    argument_list,
    operation,
  };

  Error(Kind kind, std::string message, Span span = {});
  Error(const Error&) = default;
  Error& operator=(const Error&) = default;
  ~Error() override;

  Kind kind() const noexcept;
  Cause cause() const noexcept;

  /// Whether the text merely ends too early, so that a REPL should ask for another line.
  bool is_incomplete() const noexcept;

  /// In valid UTF-8, and without the place.
  const std::string& message() const noexcept;
  const Span& span() const noexcept;

  /// The innermost calls, from the inside out.
  const std::vector<StackFrame>& stack() const noexcept;

  /// What the xeval command exits with: 1 to 4 in the order of Kind, or the code that the script asked for.
  int exit_code() const noexcept;

  /// `file:line:column: message`.
  const char* what() const noexcept override;

  /// The report that the xeval command writes: the message, the source line, a caret and the stack.
  std::string report(bool colour = false) const;

 private:
  friend struct detail::Access;

  explicit Error(std::shared_ptr<const detail::ErrorData> data);

  std::shared_ptr<const detail::ErrorData> data_;
};

namespace detail {
[[noreturn]] void raise(const Error& error);
}  // namespace detail

/// A T, or the error that took its place.
///
///     if (auto result = engine.try_eval("calc", text)) use(*result); else log(result.error().what());
template <class T>
class [[nodiscard]] Result {
 public:
  Result(T value) : value_(std::move(value)) {}
  Result(const Error& error) : error_(error) {}

  explicit operator bool() const noexcept { return value_.has_value(); }

  /// These throw the error if there is one.
  const T& operator*() const {
    if (error_) detail::raise(*error_);
    return *value_;
  }
  const T* operator->() const { return &**this; }

  /// Throws if there is no error.
  const Error& error() const { return error_.value(); }

 private:
  std::optional<T> value_;
  std::optional<Error> error_;
};

}  // namespace xeval
