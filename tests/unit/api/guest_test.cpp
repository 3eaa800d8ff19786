// An engine as a guest in another program's process: its addresses, forks, threads, files and arithmetic.

#include <pthread.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cfenv>
#include <fstream>
#include <thread>

#include "engine/platform/stack.hpp"
#include "tests/unit/api/host.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#elif defined(__aarch64__)
#include <fpu_control.h>
#endif

namespace xeval::test::guest {
namespace {

/// The wait status of a child process, which is zero if `action` answers true.
template <class Action>
int status_of_child(const Action& action) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);  // A child that finds a lock taken would wait for ever.
    try {
      _exit(action() ? 0 : 1);
    } catch (const std::exception& error) {
      std::fprintf(stderr, "%s\n", error.what());
      _exit(2);
    }
  }
  int status = -1;
  waitpid(child, &status, 0);
  return status;
}

std::size_t count_code_mappings() {
  std::ifstream maps("/proc/self/maps");
  std::size_t count = 0;
  for (std::string line; std::getline(maps, line);) count += line.find(" r-xs ") != std::string::npos ? 1 : 0;
  return count;
}

// A sanitizer takes terabytes of addresses for itself, and its allocator does not survive a fork among
// threads.
#if !defined(XEVAL_WITH_ASAN) && !defined(__SANITIZE_THREAD__)
TEST_CASE("a thousand engines fit in 4 GiB of addresses, and any of them can still recurse deeply") {
  const auto crowd = [] {
    const rlimit cap{rlim_t{4} << 30, rlim_t{4} << 30};
    if (setrlimit(RLIMIT_AS, &cap) != 0) return false;
    std::vector<Engine> engines(1000);
    int total = 0;
    for (Engine& engine : engines)
      total += engine.eval("calc", "f(n) = n == 0 ? 0 : 1 + f(n - 1); f(10)").as<int>();
    for (std::size_t i = 0; i < engines.size(); i += 111)
      total += engines[i].eval("calc", "f(190000)").as<int>();
    return total == 1000 * 10 + 10 * 190'000;
  };
  CHECK(status_of_child(crowd) == 0);
}

TEST_CASE("a child can use xeval whatever another thread was doing at the fork") {
  const auto use = [] {
    return Engine().eval("calc", "1 + 1").as<double>() == Formula::compile("2 * x", {"x"})(1);
  };
  REQUIRE(use());
  std::atomic<bool> stops = false;
  const std::jthread other([&] {
    while (!stops) use();
  });
  int failures = 0;
  for (int round = 0; round < 100 && failures == 0; ++round) failures += status_of_child(use) != 0 ? 1 : 0;
  stops = true;
  CHECK(failures == 0);
}
#endif

TEST_CASE("forks pin no blocks of code") {
  const std::size_t before = count_code_mappings();
  std::vector<Formula> formulas;
  for (int round = 0; round < 40; ++round) {
    formulas.push_back(Formula::compile("x + " + std::to_string(round), {"x"}));
    REQUIRE(status_of_child([] { return Formula::compile("x * 3", {"x"})(2) == 6; }) == 0);
  }
  CHECK(count_code_mappings() <= before + 1);
  for (int round = 0; round < 40; ++round) CHECK(formulas[round](1) == round + 1);
}

TEST_CASE("a parent does not write over its child's code") {
  std::optional inherited = Formula::compile("x + 1", {"x"});
  std::array<int, 2> ends{};
  REQUIRE(pipe(ends.data()) == 0);
  const pid_t child = fork();
  char signal = 0;
  if (child == 0) _exit(read(ends[0], &signal, 1) == 1 && (*inherited)(1) == 2 ? 0 : 1);
  inherited.reset();
  CHECK(Formula::compile("x + 5", {"x"})(1) == 6);
  CHECK(write(ends[1], &signal, 1) == 1);
  int status = -1;
  waitpid(child, &status, 0);
  CHECK(status == 0);
  for (const int end : ends) close(end);
}

void cancel_this_thread() {
  pthread_cancel(pthread_self());
  pthread_testcancel();
}

/// Whether a thread that runs `body` ends by being cancelled, with its destructors run.
bool is_cancelled(const std::function<void()>& body) {
  std::shared_ptr<const std::function<void()>> shared = std::make_shared<std::function<void()>>(body);
  const auto start = [](void* argument) -> void* {
    const auto held = *static_cast<decltype(shared)*>(argument);
    (*held)();
    pthread_testcancel();
    return nullptr;
  };
  pthread_t thread{};
  void* answer = nullptr;
  pthread_create(&thread, nullptr, start, &shared);
  pthread_join(thread, &answer);
  return answer == PTHREAD_CANCELED && shared.use_count() == 1;
}

// GCC's ASan does not see this unwinding, and takes what it leaves on the stack for overflows.
#ifndef XEVAL_WITH_ASAN
TEST_CASE("a thread can be cancelled in a host's function, and the engine goes on") {
  Engine engine;
  engine.define("of_double", [](double) { return cancel_this_thread(), 1.0; });
  engine.define("of_int", [](int) { cancel_this_thread(); });
  engine.define("of_text", [](const std::string&) { cancel_this_thread(); });
  engine.define("nested", [&] { return engine.try_eval("calc", "of_int(1)") ? 1 : 0; });
  engine.on_output([](std::string_view) { cancel_this_thread(); });
  engine.on_unknown_name([](std::string_view name) -> std::optional<Value> {
    if (name == "asked") cancel_this_thread();
    return {};
  });
  const auto [language, text] = GENERATE(table<std::string, std::string>({
      {"calc", "of_double(1)"},
      {"calc", "1 + asked"},
      {"dict", "writeln 1;"},
      {"gura", "try { of_text('a') } catch {} finally { x = 1 }"},
      {"elena", "[ of_int:1 ] eval | [ 1 ]."},
      {"newlang", "{* nested() *}"},
  }));
  CAPTURE(text);
  CHECK(
      is_cancelled([&, language = language, text = text] { std::ignore = engine.try_eval(language, text); }));
  CHECK(error_in(engine, "calc", "1 % 0 + sqrt(\"a\")").stack().size() == 1);
}

TEST_CASE("a thread that is cancelled in a formula's host function ends once the formula has") {
  Dialect dialect = Dialect::named("calc");
  dialect.function("stop", [](double number) { return cancel_this_thread(), number; });
  const Formula formula = Formula::compile("stop(x) + 1", {"x"}, dialect);
  std::vector<double> results(3);
  CHECK(is_cancelled([&] { formula(1); }));
  CHECK(is_cancelled([&] { formula.evaluate({1.0}, results); }));
}
#endif

TEST_CASE("the host's rounding mode, flushing and traps change no answer, and are put back") {
  const auto answers = [] {
    Engine engine;
    std::string text;
    for (const char* program :
         {"1 / 3.0", "0.1 + 0.2", "2.3e-308 / 1e10", "1e308 * 10", "sqrt(2)", "round(2.675, 2)"})
      text += engine.format("calc", engine.eval("calc", program)) + ' ';
    text += engine.eval("gura", "format('%.3f %.20e', 0.0625, 0.1)").as<std::string>();
    text += Value(Value(Decimal{"0.1"}).as<double>()).to_string();

    engine.add("own", Dialect::from_text("format = 1\nextends = 'calc'\n[constants]\nk = 0.3\n"));
    std::vector<double> results(5);
    Formula::compile("x / 3 + 1 / 7.0 + 1e-320 / x", {"x"}).evaluate({1.0}, results);
    return text + engine.eval("own", "k").to_string() + Value(results[0]).to_string();
  };
  const std::string wanted = answers();
  const int rounding = GENERATE(FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO);
  std::fesetround(rounding);
  std::feclearexcept(FE_ALL_EXCEPT);  // What an earlier test has raised would trap at once.
  feenableexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW | FE_UNDERFLOW);
  const int traps = fegetexcept();
#ifdef __x86_64__
  constexpr unsigned flushing = 0x8040;
  _mm_setcsr(_mm_getcsr() | flushing);
  const unsigned mode = _mm_getcsr() >> 6;
#elif defined(__aarch64__)
  constexpr unsigned flushing = 1 << 24;
  fpu_control_t mode = 0;
  _FPU_GETCW(mode);
  _FPU_SETCW(mode |= flushing);
#endif
  const std::string found = answers();
  bool is_restored = std::fegetround() == rounding && fegetexcept() == traps;
#ifdef __x86_64__
  is_restored = is_restored && _mm_getcsr() >> 6 == mode;
#elif defined(__aarch64__)
  fpu_control_t later_mode = 0;
  _FPU_GETCW(later_mode);
  is_restored = is_restored && later_mode == mode;
#endif
  std::fesetenv(FE_DFL_ENV);
  CHECK(found == wanted);
  CHECK(is_restored);
}

TEST_CASE("a limit holds though a host function catches it") {
  const auto [inner, message] = GENERATE(table<std::string, std::string>({
      {"g() = 1 + g(); g()", "the call depth limit of 100 was exceeded"},
      {"s = 'x'; while (true) { s = s + s }", "the memory limit of 8 MiB was exceeded"},
      {"while (true) {}", "the step limit of 100000 was exceeded"},
  }));
  Engine engine({{.steps = 100'000, .memory = 8 << 20, .depth = 100}});
  std::string output;
  engine.on_output([&](std::string_view text) { output += text; });
  engine.define("guarded", [&, inner = inner](bool throws) {
    CHECK_FALSE(engine.try_eval("gura", inner));
    CHECK_FALSE(engine.try_eval("calc", "print(1)"));
    if (throws) throw std::runtime_error("something else");
    return 0;
  });
  for (const char* outer :
       {"guarded(false)", "guarded(false); println(2)", "try { guarded(true) } catch { println(3) }"}) {
    const Error error = error_in(engine, "gura", outer);
    CHECK(error.kind() == Error::Kind::limit);
    CHECK(error.message() == message);
  }
  CHECK(error_of([&] { engine.get("guarded").call(false); }).message() == message);
  CHECK(output.empty());
  CHECK(engine.eval("calc", "1 + 1").as<int>() == 2);
}

TEST_CASE("a host function may catch another engine's limit") {
  Engine outer;
  Engine inner({{.depth = 10}});
  outer.define("fits", [&] { return static_cast<bool>(inner.try_eval("calc", "g(n) = 1 + g(n); g(1)")); });
  CHECK(outer.eval("calc", "fits() ? 1 : 2").as<int>() == 2);
}

struct Pixels {
  std::string bytes;
};

struct Image {
  Pixels pixels;
};

TEST_CASE("an object counts for what its size function says") {
  Engine engine({{.memory = 16 << 20}});
  const auto grow = [](Pixels& pixels) { pixels.bytes.append(1 << 20, 'x'); };
  engine.bind<Pixels>("Pixels").method("grow", grow);
  engine.bind<Image>("Image", [](const Image& image) { return image.pixels.bytes.size(); })
      .field("pixels", &Image::pixels)
      .method("grow", [&](Image& image) { grow(image.pixels); });
  engine.define("image", [] { return Image{{std::string(1 << 20, 'x')}}; });

  SECTION("so garbage is collected in time") {
    CHECK(engine.eval("gura", "repeat (50) { image() }; 1").as<int>() == 1);
  }
  SECTION("so neither many objects nor a growing one pass the limit") {
    const char* text =
        GENERATE("all = []; repeat (50) { all.add(image()) }", "one = image(); repeat (50) { one.grow() }",
                 "part = image().pixels; repeat (50) { part.grow() }");
    CHECK(error_in(engine, "gura", text).kind() == Error::Kind::limit);
  }
  SECTION("once, however often it is handed over") {
    auto shared = std::make_shared<Image>(Image{{std::string(10 << 20, 'x')}});
    engine.define("shared", [&] { return shared; });
    CHECK(engine.eval("gura", "[shared(), shared(), shared()].len()").as<int>() == 3);
  }
}

TEST_CASE("a long message is cut, and keeps its ends") {
  Engine engine({{.memory = 64 << 20}});
  std::string text = "start";
  for (int i = 0; i < 500'000; ++i) text += "é";
  engine.set("s", text + "end");
  engine.define("fail", [](const std::string& message) { throw std::runtime_error(message); });
  const auto [language, program] = GENERATE(table<std::string, std::string>({
      {"calc", "fail(s)"},
      {"gura", "raise(error.ValueError, s)"},
      {"elena", "#throw Exception new:s."},
      {"newlang", "-- s --"},
      {"dict", "fail(s);"},
  }));
  const Error error = error_in(engine, language, program);
  CAPTURE(program);
  CHECK(error.report().size() < 5000);
  CHECK_THAT(error.message(),
             Catch::Contains("starté") && Catch::Contains("é [...] é") && Catch::Contains("éend"));
}

TEST_CASE("a script catches all of the text that it raised") {
  const char* program = "try { raise(error.ValueError, 'x' * 100000) } catch {|e| e.text.len() }";
  CHECK(Engine().eval("gura", program).as<int>() >= 100'000);
}

}  // namespace
}  // namespace xeval::test::guest
