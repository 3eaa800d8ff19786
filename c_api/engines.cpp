// Engines and their scripts, for C.

#include "c_api/boundary.hpp"

using namespace xeval;
using namespace xeval::c_api;

namespace {

Engine& engine_in(xeval_engine* engine) { return given(engine, "an engine")->engine; }

}  // namespace

xeval_engine* xeval_engine_new(const xeval_options* options, xeval_error** error) {
  return guarded(error, [&] {
    const xeval_options chosen = options != nullptr ? *options : xeval_options{};
    return new xeval_engine{Engine({.limits = limits_in(&chosen.limits),
                                    .grants = {.folders = texts_in(chosen.readable_folders),
                                               .writable_folders = texts_in(chosen.writable_folders)},
                                    .jit = !chosen.no_jit})};
  });
}

void xeval_engine_free(xeval_engine* engine) { delete engine; }

void xeval_engine_interrupt(xeval_engine* engine) {
  if (engine != nullptr) engine->engine.interrupt();
}

xeval_value* xeval_eval(xeval_engine* engine, const char* language, const char* text, xeval_error** error) {
  return new_value(
      error, [&] { return engine_in(engine).eval(given(language, "a language"), given(text, "a text")); });
}

bool xeval_set(xeval_engine* engine, const char* name, const xeval_value* value, xeval_error** error) {
  return succeeds(error, [&] { engine_in(engine).set(given(name, "a name"), value_in(value)); });
}

xeval_value* xeval_get(xeval_engine* engine, const char* name, xeval_error** error) {
  return new_value(error, [&] { return engine_in(engine).get(given(name, "a name")); });
}

bool xeval_define(xeval_engine* engine, const xeval_function* function, xeval_error** error) {
  return succeeds(error, [&] {
    const Callback callback(*given(function, "a function"));
    engine_in(engine).define(callback.name(), callback, callback.purity());
  });
}

bool xeval_add_dialect(xeval_engine* engine, const char* name, const xeval_dialect* dialect,
                       xeval_error** error) {
  return succeeds(
      error, [&] { engine_in(engine).add(given(name, "a name"), given(dialect, "a dialect")->dialect); });
}

bool xeval_on_output(xeval_engine* engine, bool (*write)(void* data, const char* bytes, size_t size),
                     void* data, xeval_error** error) {
  return succeeds(error, [&] {
    engine_in(engine).on_output([write = given(write, "a callback"), data](std::string_view bytes) {
      if (!write(data, bytes.data(), bytes.size()))
        throw Error(Error::Kind::runtime, "cannot write the output");
    });
  });
}

xeval_script* xeval_compile(xeval_engine* engine, const char* language, const char* text,
                            xeval_error** error) {
  return guarded(error, [&] {
    return new xeval_script{engine_in(engine).compile(given(language, "a language"), given(text, "a text"))};
  });
}

xeval_value* xeval_run(const xeval_script* script, xeval_error** error) {
  return new_value(error, [&] { return given(script, "a script")->script.run(); });
}

void xeval_script_free(xeval_script* script) { delete script; }
