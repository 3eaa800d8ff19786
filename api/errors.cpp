#include "api/errors.hpp"

#include "api/bridge.hpp"
#include "engine/platform/process.hpp"
#include "engine/text/phrases.hpp"
#include "engine/text/utf8.hpp"

namespace xeval {
namespace {

using detail::Access;
using detail::ErrorData;

// The kinds that are severities come in the same order, and so do the causes.
static_assert(static_cast<int>(Error::Kind::limit) + 1 == static_cast<int>(core::Severity::limit));
static_assert(static_cast<int>(Error::Cause::operation) == static_cast<int>(core::Cause::operation));

// A rule may fail a million times a second, so a text that is valid is not copied.
std::string repaired(std::string text) {
  if (core::utf8::find_invalid(text) == std::string::npos) return text;
  return core::utf8::repair(text);
}

Span span_of(const core::Place& place) { return {repaired(place.file), place.line, place.column}; }

core::Diagnostic diagnose(Error::Kind kind, std::string message, Span span) {
  const int severity = kind == Error::Kind::exit ? 1 : static_cast<int>(kind) + 1;
  core::Diagnostic diagnostic{static_cast<core::Severity>(severity), std::move(message)};
  if (span.line > 0) diagnostic.place = core::Place{std::move(span.file), span.line, span.column};
  return diagnostic;
}

}  // namespace

ErrorData::ErrorData(Error::Kind kind, core::Diagnostic given)
    : kind(kind), diagnostic(std::move(given)), exit_code(static_cast<int>(diagnostic.severity)) {
  diagnostic.message = repaired(core::cut_message(diagnostic.message));
  if (diagnostic.place) span = span_of(*diagnostic.place);
  for (const core::StackEntry& call : diagnostic.stack) {
    stack.push_back({repaired(call.function), call.language, span_of(call.place)});
  }
  line = repaired(core::one_line(diagnostic));
}

Error::Error(Kind kind, std::string message, Span span)
    : data_(std::make_shared<ErrorData>(kind, diagnose(kind, std::move(message), std::move(span)))) {}

Error::Error(std::shared_ptr<const ErrorData> data) : data_(std::move(data)) {}

Error::~Error() = default;

Error::Kind Error::kind() const noexcept { return data_->kind; }
bool Error::is_incomplete() const noexcept { return data_->is_incomplete; }
const std::string& Error::message() const noexcept { return data_->diagnostic.message; }
const Span& Error::span() const noexcept { return data_->span; }
const std::vector<StackFrame>& Error::stack() const noexcept { return data_->stack; }
int Error::exit_code() const noexcept { return data_->exit_code; }
const char* Error::what() const noexcept { return data_->line.c_str(); }
std::string Error::report(bool colour) const { return core::render(data_->diagnostic, colour); }

Error::Cause Error::cause() const noexcept {
  if (kind() != Kind::syntax && kind() != Kind::runtime) return Cause::none;
  if (data_->diagnostic.cause != core::Cause::unstated) return static_cast<Cause>(data_->diagnostic.cause);
  return kind() == Kind::syntax ? Cause::parse : Cause::operation;
}

void detail::raise(const Error& error) { throw error; }

Error api::to_error(const core::Diagnostic& diagnostic, bool is_incomplete) {
  const auto kind = static_cast<Error::Kind>(static_cast<int>(diagnostic.severity) - 1);
  auto data = std::make_shared<ErrorData>(kind, diagnostic);
  data->is_incomplete = is_incomplete;
  return Access::make_error(std::move(data));
}

Error api::exit_request(int code) {
  const std::string message = "the script asked to exit with code " + std::to_string(code);
  auto data = std::make_shared<ErrorData>(Error::Kind::exit, diagnose(Error::Kind::exit, message, {}));
  data->exit_code = code;
  return Access::make_error(std::move(data));
}

Error api::error_of_host_exception() {
  core::platform::rethrow_if_cancelled();
  try {
    throw;
  } catch (const Error& error) {
    return error;
  } catch (const std::bad_alloc&) {
    return {Error::Kind::limit, "the system has no more memory to give"};
  } catch (const std::exception& exception) {
    return {Error::Kind::runtime, exception.what()};
  } catch (const std::string& text) {
    return {Error::Kind::runtime, text};
  } catch (const char* text) {
    return {Error::Kind::runtime, text != nullptr ? text : ""};
  } catch (...) {
    return {Error::Kind::runtime, "the host threw an exception of an unknown type"};
  }
}

void api::refuse_usage(std::string message) { throw Error(Error::Kind::usage, std::move(message)); }

void api::refuse_at_run_time(std::string message, core::Cause cause) {
  throw to_error({.severity = core::Severity::runtime, .message = std::move(message), .cause = cause});
}

}  // namespace xeval
