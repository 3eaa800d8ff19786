#include "c_api/boundary.hpp"

#include "api/errors.hpp"
#include "engine/platform/process.hpp"
#include "xeval/version.hpp"

namespace xeval::c_api {
namespace {

// Made at start-up, for when there is no memory to make another. It is never freed.
// NOLINTNEXTLINE(bugprone-throwing-static-initialization)
xeval_error no_memory{Error(Error::Kind::limit, "the system has no more memory to give")};

static_assert(XEVAL_ERROR_EXIT == static_cast<int>(Error::Kind::exit));

}  // namespace

void report(const Error& error, xeval_error** place) noexcept {
  if (place == nullptr || *place != nullptr) return;
  *place = new (std::nothrow) xeval_error{error};
  if (*place == nullptr) *place = &no_memory;
}

void report_exception(xeval_error** place) {
  core::platform::rethrow_if_cancelled();
  try {
    report(api::error_of_host_exception(), place);
  } catch (const std::bad_alloc&) {
    report(no_memory.error, place);
  }
}

void refuse_null(const char* what) { api::refuse_usage(std::string("expected ") + what + ", found NULL"); }

std::vector<Value> values_in(xeval_value* const* values, std::size_t count) {
  std::vector<Value> copies;
  copies.reserve(count);
  for (const xeval_value* value : given(values, count, "an array of values"))
    copies.push_back(value_in(value));
  return copies;
}

std::vector<std::string> texts_in(const char* const* texts) {
  std::vector<std::string> copies;
  for (; texts != nullptr && *texts != nullptr; ++texts) copies.emplace_back(*texts);
  return copies;
}

Limits limits_in(const xeval_limits* limits) {
  Limits chosen;
  if (limits == nullptr) return chosen;
  if (limits->seconds != 0) chosen.seconds = limits->seconds;
  if (limits->steps != 0) chosen.steps = limits->steps;
  if (limits->memory != 0) chosen.memory = limits->memory;
  if (limits->depth != 0) chosen.depth = limits->depth;
  return chosen;
}

Callback::Callback(const xeval_function& function)
    : function_(function), data_(function.data, [release = function.release](void* data) {
        if (release != nullptr) release(data);
      }) {}

std::string_view Callback::name() const {
  given(function_.call, "a callback");
  return given(function_.name, "a function's name");
}

Value Callback::operator()(Rest<Value> arguments) const {
  std::vector<xeval_value> values;
  std::vector<xeval_value*> pointers;
  values.reserve(arguments.size());
  pointers.reserve(arguments.size());
  for (Value& argument : arguments)
    pointers.push_back(&values.emplace_back(xeval_value{std::move(argument)}));

  xeval_error* error = nullptr;
  const std::unique_ptr<xeval_value> answer(
      function_.call(data_.get(), pointers.data(), pointers.size(), &error));
  const std::unique_ptr<xeval_error, void (*)(xeval_error*)> failure(error, xeval_error_free);
  if (answer) return std::move(answer->value);
  throw failure ? failure->error : Error(Error::Kind::runtime, "the host's function gave no value");
}

}  // namespace xeval::c_api

const char* xeval_version() { return XEVAL_VERSION; }

xeval_error* xeval_error_new(const char* message) {
  using namespace xeval;
  xeval_error* error = nullptr;
  c_api::succeeds(&error, [&] {
    c_api::report({Error::Kind::runtime, c_api::given(message, "a message")}, &error);
  });
  return error;
}

void xeval_error_free(xeval_error* error) {
  if (error != &xeval::c_api::no_memory) delete error;
}

xeval_error_kind xeval_error_kind_of(const xeval_error* error) {
  return static_cast<xeval_error_kind>(error->error.kind());
}
const char* xeval_error_message(const xeval_error* error) { return error->error.message().c_str(); }
const char* xeval_error_text(const xeval_error* error) { return error->error.what(); }
uint32_t xeval_error_line(const xeval_error* error) { return error->error.span().line; }
uint32_t xeval_error_column(const xeval_error* error) { return error->error.span().column; }
int xeval_error_exit_code(const xeval_error* error) { return error->error.exit_code(); }
