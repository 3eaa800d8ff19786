// Rules on many threads, and the memory of many rules.

#include <atomic>
#include <thread>

#include "tests/unit/api/memory.hpp"
#include "tests/unit/api/rule/rules.hpp"

namespace xeval::test {
namespace {

void on_threads(int count, const std::function<void(int)>& work) {
  std::vector<std::thread> threads;
  threads.reserve(static_cast<std::size_t>(count));
  for (int i = 0; i < count; ++i) threads.emplace_back(work, i);
  for (std::thread& thread : threads) thread.join();
}

Rule numbered(const std::string& language, int number, const Limits& limits = {}) {
  return Rule::compile(language, "a > 1 && b != 'x' ? a + " + std::to_string(number) + " : 0",
                       {.inputs = {"a", "b"}, .limits = limits});
}

TEST_CASE("one rule serves eight threads, while others come and go", "[rule][threads]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const Rule rule = Rule::compile(language, "user.name == 'Ada' ? 100 / offset(extra) : 0",
                                  {.schema = shop(), .functions = {{"offset", [](int n) { return n; }}}});
  std::atomic<int> wrong = 0;
  on_threads(8, [&](int thread) {
    const ElementReader reader;
    const HostTree user{reader, {&request_tree().children.back()}};
    for (int i = 0; i < 3000; ++i) {
      const int divisor = 1 + (thread + i) % 2;
      wrong += rule(user, nullptr, nullptr, divisor).as<int>() != 100 / divisor ? 1 : 0;
      if (i % 100 != 0) continue;
      wrong += rule.try_call(user, nullptr, nullptr, "x").error().span().line != 1 ? 1 : 0;
      wrong += rule.evaluate_json(R"({"user": {"name": "Ada"}, "extra": 4})").as<int>() != 25 ? 1 : 0;
      wrong += numbered(language, i)(2, "y").as<int>() != i + 2 ? 1 : 0;
    }
  });
  CHECK(wrong == 0);
}

TEST_CASE("one rule becomes machine code on each of eight threads", "[rule][threads]") {
  const Rule rule = numbered(GENERATE(from_range(rule_languages())), 7);
  std::atomic<int> wrong = 0;
  on_threads(8, [&](int thread) {
    for (int i = 0; i < 25'000; ++i) wrong += rule(2 + thread + i, "y").as<int>() != 9 + thread + i ? 1 : 0;
  });
  CHECK(wrong == 0);
}

TEST_CASE("a rule and its result outlive the thread that made them", "[rule][threads]") {
  std::optional<Rule> rule;
  Value result;
  int at_exit = 0;
  struct Farewell {
    ~Farewell() { *answer = Rule::compile("calc", "6 * 7")().as<int>(); }
    int* answer;
  };
  on_threads(1, [&](int /*thread*/) {
    thread_local const Farewell farewell{&at_exit};
    rule = Rule::compile("calc", "x", {.inputs = {"x"}});
    result = (*rule)(std::vector{1, 2});
  });
  CHECK(result.as<std::vector<int>>() == std::vector{1, 2});
  CHECK((*rule)(3).as<int>() == 3);
  CHECK(at_exit == 42);
}

TEST_CASE("rules that come and go, and threads that do, keep the memory flat", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  check_flat_memory(4000, [&](const std::string& name) {
    const RuleOptions options{.functions = {{"f" + name, [](int n) { return n; }}}};
    const Rule rule = Rule::compile(language, with_name("fNAME(NAME) + 1", name), options);
    if (rule.evaluate({{name, 1}}).as<int>() != 2) FAIL(name);
  });
  const Rule rule = numbered(language, 1);
  check_flat_memory(
      600, [&](const std::string& /*name*/) { on_threads(1, [&](int /*thread*/) { rule(2, "y"); }); });
}

TEST_CASE("a thread compiles again what it had no room for, and other rules' code is no part of a limit",
          "[rule]") {
  const bool has_room = GENERATE(true, false);
  Rule::set_room_for_code(has_room ? std::nullopt : std::optional<std::size_t>(400 << 10));
  std::atomic<int> wrong = 0;
  on_threads(1, [&](int /*thread*/) {
    std::vector<Rule> rules;
    rules.reserve(600);
    for (int i = 0; i < 600; ++i) rules.push_back(numbered("calc", i, {.memory = 256 << 10}));
    for (std::size_t i = 0; i < 2 * rules.size(); ++i) {
      const Result<Value> result = rules[i % rules.size()].try_call(2, "y");
      wrong += !result || result->as<std::size_t>() != 2 + i % rules.size() ? 1 : 0;
    }
  });
  Rule::set_room_for_code({});
  CHECK(wrong == 0);
}

TEST_CASE("a thread has rules of more settings than it keeps engines for", "[rule]") {
  std::vector<Rule> rules;
  rules.reserve(40);
  for (int i = 0; i < 40; ++i)
    rules.push_back(numbered("calc", i, {.depth = 100 + static_cast<std::size_t>(i)}));
  for (int i = 0; i < 80; ++i) CHECK(rules[static_cast<std::size_t>(i % 40)](2, "y").as<int>() == 2 + i % 40);
}

}  // namespace
}  // namespace xeval::test
