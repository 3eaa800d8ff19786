// Small stacks, of threads and of fibers: ordinary programs work on them, and deep input is an error.

#include <pthread.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <xeval/csv.hpp>

#include "engine/platform/stack.hpp"
#include "tests/unit/api/host.hpp"

#ifdef XEVAL_WITH_ASAN
#include <sanitizer/common_interface_defs.h>
#endif

namespace xeval::test::stacks {
namespace {

using core::platform::smallest_stack;
using Lines = std::vector<std::string>;

/// A ucontext fiber with an inaccessible stretch below its stack, so that an overflow is a crash.
class Fiber {
 public:
  Fiber(std::size_t size, std::function<void()> body) : size_(size), body_(std::move(body)) {
    mapping_ =
        static_cast<std::byte*>(mmap(nullptr, guard + size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
    mprotect(mapping_ + guard, size, PROT_READ | PROT_WRITE);
    getcontext(&own_);
    own_.uc_stack = {.ss_sp = mapping_ + guard, .ss_size = size};
    makecontext(&own_, start, 0);
  }
  Fiber(const Fiber&) = delete;
  Fiber& operator=(const Fiber&) = delete;
  ~Fiber() { munmap(mapping_, guard + size_); }

  bool is_done() const { return is_done_; }

  void resume() {
    running = this;
    announce_switch(mapping_ + guard, size_);
    swapcontext(&caller_, &own_);
    finish_switch(nullptr, nullptr);
  }

  static void yield() {
    Fiber& self = *running;
    announce_switch(self.caller_bottom_, self.caller_size_);
    swapcontext(&self.own_, &self.caller_);
    finish_switch(&self.caller_bottom_, &self.caller_size_);
  }

 private:
  static constexpr std::size_t guard = std::size_t{1} << 20;
  static inline Fiber* running = nullptr;

  static void start() {
    Fiber& self = *running;
    finish_switch(&self.caller_bottom_, &self.caller_size_);
    self.body_();
    self.is_done_ = true;
    yield();
  }

#ifdef XEVAL_WITH_ASAN
  static inline void* fake_stack = nullptr;
  static void announce_switch(const void* bottom, std::size_t size) {
    __sanitizer_start_switch_fiber(&fake_stack, bottom, size);
  }
  static void finish_switch(const void** bottom, std::size_t* size) {
    __sanitizer_finish_switch_fiber(fake_stack, bottom, size);
  }
#else
  static void announce_switch(const void* /*bottom*/, std::size_t /*size*/) {}
  static void finish_switch(const void** /*bottom*/, std::size_t* /*size*/) {}
#endif

  std::size_t size_;
  std::function<void()> body_;
  std::byte* mapping_;
  ucontext_t own_{};
  ucontext_t caller_{};
  const void* caller_bottom_ = nullptr;
  std::size_t caller_size_ = 0;
  bool is_done_ = false;
};

void on_fiber(std::size_t size, std::function<void()> body) { Fiber(size, std::move(body)).resume(); }

void on_thread(std::size_t size, std::function<void()> body) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::max<std::size_t>(size, PTHREAD_STACK_MIN));
  const auto start = [](void* function) -> void* {
    (*static_cast<std::function<void()>*>(function))();
    return nullptr;
  };
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, start, &body) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

struct SmallStack {
  const char* name;
  void (*run)(std::size_t size, std::function<void()> body);
  std::size_t size;
};

SmallStack any_small_stack() {
  return GENERATE(SmallStack{"a fiber", on_fiber, smallest_stack},
                  SmallStack{"a thread", on_thread, smallest_stack},
                  SmallStack{"a thread as musl makes it", on_thread, 2 * smallest_stack});
}

/// The answer or the error, as text. Catch2's checks are left to the test's own stack.
template <class Action>
std::string outcome(const Action& action) {
  try {
    return Value(action()).to_string();
  } catch (const Error& error) {
    return error.kind() == Error::Kind::limit ? "limit" : "error: " + error.message();
  }
}

std::string nest(std::string_view opener, std::string_view middle, std::string_view closer,
                 std::size_t depth) {
  std::string text;
  for (std::size_t level = 0; level < depth; ++level) text += opener;
  text += middle;
  for (std::size_t level = 0; level < depth; ++level) text += closer;
  return text;
}

std::string csv_of(const std::string& program, const Limits& limits) {
  Engine engine({limits});
  std::string_view input = "price,name\n2.5,tea\n";
  std::string output;
  const auto read = [&](std::span<char> buffer) {
    const std::size_t count = input.copy(buffer.data(), buffer.size());
    input.remove_prefix(count);
    return count;
  };
  run_csv(engine, {.program = {"calc", program}, .read = read, .write = [&](std::string_view text) {
                     output += text;
                   }});
  return output;
}

struct Sample {
  const char* language;
  const char* text;
  const char* answer;
};

// They reach machine code, big numbers, ICU, the libraries that are written in scripts, and errors.
const std::vector<Sample> ordinary_programs = {
    {"calc", "f(n) = n < 2 ? n : f(n - 1) + f(n - 2); f(20) + len(str(3^5000))", "9151"},
    {"calc", "((((((((((1 + 2) * 3) - 4) * 5) + 6) * 7) - 8) * 9) + 10) * 11)", "20801"},
    {"calc", "1 +", "error: expected an operand, found the end of the text"},
    {"sheet", "=IF(2>1, IF(AND(1<2, NOT(2<1)), UPPER(\"é\") & ROUND(SUM(1.005, 1), 2), 0), 0)", "É2.01"},
    {"dict", "function f(n); if n < 2 then Result := n; else Result := f(n - 1) + f(n - 2); end; end; f(20);",
     "6765"},
    {"gura", "s = 0; repeat (5000) {|i| if (i % 2 == 0) { try { s += [[i, 1].sort()][1] } catch {} } }; s",
     "6247501"},
    {"newlang", "len((ab=1, b=2, ac=3,)?\?('a.'))", "2"},
    {"elena", "#symbol f = (:n)[ (n < 2)? [ ^ n. ]. ^ (f:(n - 1)) + (f:(n - 2)). ]. f:20.", "6765"},
    {"newlang", "f(n) := { [n < 2] --> { n }, [_] --> { f(n - 1) + f(n - 2) } }; f(20)", "6765"},
};

TEST_CASE("ordinary programs work on a small stack") {
  SmallStack stack = any_small_stack();
  Limits limits;
#ifndef NDEBUG
  // Unoptimised frames are many times larger.
  stack.size *= 16;
  limits.stack = stack.size;
#endif
  Lines answers;
  Lines wanted;
  stack.run(stack.size, [&] {
    for (const Sample& sample : ordinary_programs) {
      answers.push_back(outcome([&] { return Engine({limits}).eval(sample.language, sample.text); }));
      wanted.emplace_back(sample.answer);
    }
    answers.push_back(outcome([&] {
      const Dialect dialect = Dialect::from_text("format = 1\nextends = 'calc'\n[constants]\nk = 4\n");
      std::vector<double> results(9);
      const Formula formula = Formula::compile("sqrt(k * (x + (x * (x - 1))))", {"x"}, dialect, {limits});
      formula.evaluate({3.0}, results);
      return results.back() + formula(3);
    }));
    answers.push_back(outcome([&] { return csv_of("total = price * 2", limits); }));
  });
  wanted.insert(wanted.end(), {"12", "price,name,total\n2.5,tea,5\n"});
  CAPTURE(stack.name);
  CHECK(answers == wanted);
}

TEST_CASE("deep input is a limit on a small stack, and spoils nothing") {
  constexpr std::size_t depth = 20'000;
  const std::string brackets = nest("(", "1", ")", depth);
  const std::vector<std::pair<const char*, std::string>> programs = {
      {"calc", brackets},
      {"calc", nest("-", "1", "", depth)},
      {"calc", nest("abs(", "1", ")", depth)},
      {"calc", "again(1)"},
      {"sheet", "=" + nest("IF(TRUE,", "1", ",2)", depth)},
      {"dict", brackets + ";"},
      {"dict", nest("if true then ", "1;", " end;", depth)},
      {"dict", "s := nil; i := 0; while i < 20000 do s := [s]; i := i + 1; end; writeln s;"},
      {"gura", brackets},
      {"gura", nest("if (true) {", "1", "}", depth)},
      {"gura", "s = nil; repeat (20000) { s = [s] }; println(s)"},
      {"gura", "again(1)"},
      {"elena", brackets + "."},
      {"elena", nest("[ ", "1", " ]", depth) + "."},
      {"newlang", brackets},
      {"newlang", nest("{ ", "1", " }", depth)},
  };
  const SmallStack stack = any_small_stack();
  const Limits limits{.nesting = 1'000'000};
  Lines not_limits;
  std::string afterwards;
  stack.run(stack.size, [&] {
    const auto note = [&](std::string_view what, const auto& action) {
      const std::string answer = outcome(action);
      if (answer != "limit")
        not_limits.push_back(std::string(what.substr(0, 30)) + " gave " + answer.substr(0, 80));
    };
    Engine engine({limits});
    engine.on_output([](std::string_view /*text*/) {});
    engine.define("again", [&](int) { return engine.eval("calc", "again(1)"); });
    for (const auto& program : programs)
      note(program.second, [&] { return engine.eval(program.first, program.second); });
    note("a formula", [&] { return Formula::compile(brackets, {}, {limits})(); });
    note("a table", [&] { return csv_of(brackets, limits); });
    note("a dialect", [&] {
      engine.add("deep",
                 Dialect::from_text("format = 1\nextends = 'calc'\n[functions]\nf = { params = [], body = '" +
                                    brackets + "' }\n"));
      return engine.eval("deep", "f()");
    });
    afterwards = outcome([&] { return engine.eval("calc", "1 + 1"); });
  });
  CAPTURE(stack.name);
  CAPTURE(not_limits);
  CHECK(not_limits.empty());
  CHECK(afterwards == "2");
}

TEST_CASE("the deepest dialect file and pattern that their libraries take fit a small stack") {
  const SmallStack stack = any_small_stack();
  const std::string key = nest("a.", "a", "", 15);
  const auto load = [&](const std::string& inner_key) {
    const std::string toml = "[" + key + "]\n" + key + " = " + nest("{ " + inner_key + " = ", "1", " }", 15);
    return outcome([&] { return Dialect::from_text(toml).tokenize("").size(); });
  };
  const auto match = [](const std::string& pattern) {
    return outcome([&] { return Engine().eval("newlang", "len((a=1,)?\?('" + pattern + "'))"); });
  };
  Lines answers;
  stack.run(stack.size, [&] {
    answers = {load("a"), load(key), match(nest("(", "a", ")", 90)), match(nest("[", "a", "]", 90)),
               match(nest("(?=", "a", ")", 40) + "a")};
  });
  CAPTURE(stack.name);
  CHECK_THAT(answers[0], Catch::Contains("unknown key"));
  CHECK_THAT(answers[1], Catch::Contains("more parts than any key"));
  CHECK(Lines(answers.begin() + 2, answers.end()) == Lines(3, "1"));
}

TEST_CASE("a host can say that its fiber has more") {
  constexpr std::size_t size = 256 * smallest_stack;
  const std::string deep = nest("abs(", "1", ")", 900);
  const std::string endless = nest("abs(", "1", ")", 500'000);
  Lines answers;
  on_fiber(size, [&] {
    const Limits stated{.nesting = 1'000'000, .stack = size};
    answers = {outcome([&] { return Engine().eval("calc", deep); }),
               outcome([&] { return Engine({stated}).eval("calc", deep); }),
               outcome([&] { return Formula::compile(deep, {}, {stated})(); }),
               outcome([&] { return Engine({stated}).eval("calc", endless); })};
  });
  CHECK(answers == Lines{"limit", "1", "1", "limit"});
}

TEST_CASE("a stated size never reaches past a thread's own stack") {
  std::string answer;
  on_thread(smallest_stack, [&] {
    Engine engine({{.nesting = 1'000'000, .stack = 100 * smallest_stack}});
    answer = outcome([&] { return engine.eval("calc", nest("abs(", "1", ")", 20'000)); });
  });
  CHECK(answer == "limit");
}

TEST_CASE("fibers that take turns inside host functions each keep their own bounds") {
  Lines answers;
  const auto body = [&] {
    Engine engine;
    engine.define("again", [&](int) {
      Fiber::yield();
      return engine.eval("calc", "again(1)");
    });
    answers.push_back(outcome([&] { return engine.eval("calc", "again(1)"); }));
    answers.push_back(outcome([&] { return engine.eval("calc", "1 + 1"); }));
  };
  Fiber first(smallest_stack, body);
  Fiber second(smallest_stack, body);
  const std::string deep = nest("abs(", "1", ")", 200);
  while (!first.is_done() || !second.is_done()) {
    for (Fiber* fiber : {&first, &second}) {
      if (!fiber->is_done()) fiber->resume();
      CHECK(Engine().eval("calc", deep).as<int>() == 1);
    }
  }
  CHECK(answers == Lines{"limit", "2", "limit", "2"});
}

}  // namespace
}  // namespace xeval::test::stacks
