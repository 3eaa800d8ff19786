// The fuzz targets. XEVAL_FUZZ_TARGET names the one that libFuzzer's inputs go to.
//
// No engine here has a grant, so an input reaches no file. The sanitizers watch over memory and arithmetic,
// and `require` over what the API promises. Any exception but an Error is a fault too.

#include <sys/time.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "api/bridge.hpp"
#include "engine/standard/json.hpp"
#include "engine/text/utf8.hpp"
#include "xeval/data.hpp"
#include "xeval/dialect.hpp"
#include "xeval/jsonl.hpp"
#include "xeval/rule.hpp"

namespace {

using xeval::Engine;
using xeval::Error;

void require(bool holds, const char* promise) {
  if (holds) return;
  std::fprintf(stderr, "SUMMARY: broken promise: %s\n", promise);
  std::abort();
}

void check(const Error& error) {
  if (error.kind() == Error::Kind::exit) return;
  require(xeval::core::utf8::find_invalid(error.report()) == std::string::npos, "a report is valid UTF-8");
  require(!error.message().empty(), "an error has a message");
}

/// The input decides the mode, so that a fault repeats. Only under stress does ASan see each object.
Engine make_engine(std::string_view input) {
  const std::size_t mode = std::hash<std::string_view>()(input) % 4;
  const bool is_stressed = mode == 0;
  setenv("XEVAL_GC_STRESS", is_stressed ? "1" : "0", 1);

  const std::uint64_t steps = is_stressed ? 300 : 5000;
  Engine engine({.limits = {.seconds = 0.25, .steps = steps, .memory = 8 << 20, .depth = 2000}});
  if (mode == 1) xeval::api::runtime_of(engine).jit = xeval::core::JitMode::at_once;
  engine.on_output([](std::string_view /*text*/) {});
  engine.on_error_output([](std::string_view /*text*/) {});
  return engine;
}

void run(Engine& engine, const char* language, std::string_view text, const char* name = "input") {
  // A host shares a script's names with the engine, and the command line does not. They compile differently.
  const bool is_file = text.size() % 2 == 0 || std::string_view(name).ends_with(".prj");
  try {
    engine
        .compile({.language = language,
                  .text = std::string(text),
                  .name = name,
                  .scope = is_file ? xeval::Program::Scope::own : xeval::Program::Scope::shared,
                  .is_file = is_file,
                  .prints = true,
                  .is_closed = is_file})
        .run();
  } catch (const Error& error) {
    check(error);
    require(error.kind() == Error::Kind::exit || error.span().line > 0, "an error has a position");
  }
}

void fuzz_language(const char* language, std::string_view input) {
  Engine engine = make_engine(input);
  const bool is_project = std::string_view(language) == "elena" && input.starts_with('[');
  run(engine, language, input, is_project ? "input.prj" : "input");

  const auto afterwards = engine.try_eval(language, "7");
  require(afterwards || afterwards.error().kind() == Error::Kind::limit, "the engine is usable after a run");
}

/// The input is a rule, which is compiled without the schema if it does not fit it.
void fuzz_rule(const char* language, std::string_view input) {
  static const auto schema = xeval::Schema::from_json(R"({"properties": {"x": {"type": "integer"},
    "s": {"type": "string"}, "t": {"type": "string", "format": "date-time"}, "m": {"additionalProperties": {}},
    "user": {"properties": {"age": {"type": "number"}, "roles": {"items": {"type": "string"}}}}}})");
  xeval::RuleOptions options{.schema = schema, .limits = {.seconds = 0.25, .steps = 5000, .memory = 8 << 20}};
  auto rule = xeval::Rule::try_compile(language, input, options);
  if (!rule) {
    check(rule.error());
    options.schema.reset();
    rule = xeval::Rule::try_compile(language, input, options);
  }
  if (!rule) return check(rule.error());
  const auto result = rule->try_evaluate_json(R"({"x": 3, "s": "añ", "t": "2024-02-29T10:00:00Z",
    "m": {"a": [1, null]}, "user": {"age": 34, "roles": ["admin"]}})");
  if (!result) check(result.error());
}

/// The input is a dialect file, a line of three dashes, and a program in that dialect.
void fuzz_dialect(std::string_view input) {
  constexpr std::string_view divider = "\n---\n";
  const std::string_view file = input.substr(0, input.find(divider));
  Engine engine = make_engine(input);
  try {
    engine.add("fuzzed", xeval::Dialect::from_text(file));
  } catch (const Error& error) {
    check(error);
    return;
  }
  run(engine, "fuzzed", input.substr(std::min(file.size() + divider.size(), input.size())));
}

void read_table(const char* language, const char* program, std::string_view table, bool has_records = false) {
  Engine engine = make_engine(table);
  // Short reads put the end of a buffer in every kind of place.
  const std::size_t most = table.size() % 2 == 0 ? table.size() : table.size() % 7 + 1;
  const auto read = [&](std::span<char> buffer) {
    const std::size_t size = table.copy(buffer.data(), std::min(buffer.size(), most));
    table.remove_prefix(size);
    return size;
  };
  try {
    const auto drop = [](std::string_view /*text*/) {};
    if (has_records) return run_jsonl(engine, {.program = {language, program}, .read = read, .write = drop});
    run_csv(engine, {.program = {language, program}, .read = read, .write = drop});
  } catch (const Error& error) {
    check(error);
  }
}

// A program that names no column passes any header. The others get theirs, so that they reach the cells.
void fuzz_csv(std::string_view input) {
  read_table("calc", "x = 1", input);
  read_table("table", "t = a * b; a = concat(a, c)", "a,b,c\n" + std::string(input));
  read_table("sheet", "IFERROR(a * b, c & a)", "a;b;c\n" + std::string(input));
  read_table("table", "t = a < b; u = a - c", "a,b,c\n" + std::string(input));
  read_table("table", "a = b; c = a", input, true);
  read_table("calc", "a = b; c = a", "{\"b\":" + std::string(input), true);
  try {
    Engine engine = make_engine(input);
    set_table(engine, "table", "t", {.text = input});
    engine.eval("table", "t.find(r => r.a == 1)");
  } catch (const Error& error) {
    check(error);
  }
}

/// Whatever is read can be written, and what is written reads back as the same text.
void fuzz_json(std::string_view input) {
  namespace core = xeval::core;
  core::Host host;
  core::Runtime runtime(host, {.nesting = 100, .memory = 8 << 20, .seconds = 0.25});
  core::Vm vm(runtime);
  const core::json::ReadStyle style{static_cast<core::json::Fractions>(input.size() % 5),
                                    core::standard::record_class(runtime)};
  const auto text_of = [&](core::Value value) {
    core::StringBuilder out(runtime);
    core::json::Writer writer(out, input.size() % 3);
    core::standard::write_json(vm, writer, value);
    return std::string(out.view());
  };
  try {
    const core::json::Document document = core::json::read(runtime, input, style);
    if (document.error) {
      require(document.error->offset <= input.size(), "an error lies in the text");
      require(core::utf8::find_invalid(document.error->text()) == std::string::npos,
              "a report is valid UTF-8");
      return;
    }
    // A huge number that was written with an exponent comes out with more digits than can be read.
    const std::string text = text_of(document.value);
    const core::json::Document again = core::json::read(runtime, text, style);
    require(again.error ? again.error->message == "this number is too large" : text_of(again.value) == text,
            "JSON reads back as it was written");
  } catch (const core::LimitReached&) {  // NOLINT(bugprone-empty-catch): it is a proper end.
  }
}

/// Ends the process after so much CPU time, which a busy machine cannot use up. Zero calls it off.
void watch(long seconds) {
  std::signal(SIGVTALRM, [](int /*signal*/) { require(false, "a run ends at its time limit"); });  // NOLINT
  const itimerval timer{.it_interval = {}, .it_value = {.tv_sec = seconds, .tv_usec = 0}};
  setitimer(ITIMER_VIRTUAL, &timer, nullptr);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {  // NOLINT(*-identifier-naming)
  static const char* const name = std::getenv("XEVAL_FUZZ_TARGET");
  require(name != nullptr, "XEVAL_FUZZ_TARGET is set");
  const std::string_view target = name;
  const std::string_view input(data, size);

  watch(5);
  if (target == "csv") {
    fuzz_csv(input);
  } else if (target == "json") {
    fuzz_json(input);
  } else if (target == "dialect") {
    fuzz_dialect(input);
  } else if (target == "elam") {
    for (const char* dialect : {"calc", "elam", "sheet", "table"}) fuzz_language(dialect, input);
  } else {
    fuzz_language(name, input);
  }

  // A rule's engine lasts as long as its thread, and the search for leaks cannot look into a live one.
  if (target == "cel" || target == "elam")
    std::thread(fuzz_rule, target == "cel" ? "cel" : "calc", input).join();
  watch(0);
  return 0;
}
