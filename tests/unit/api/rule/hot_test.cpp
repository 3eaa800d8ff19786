// Rules that have become machine code, which a call by position may run without setting up the limits.

#include <cfenv>
#include <random>

#include "tests/unit/api/memory.hpp"
#include "tests/unit/api/rule/rules.hpp"

namespace xeval::test {
namespace {

using Catch::Matchers::Contains;

template <class... Inputs>
Rule hot(const std::string& language, std::string_view text, RuleOptions options, Inputs... inputs) {
  options.inputs = {"a", "b"};
  const Rule rule = Rule::compile(language, text, options);
  for (int i = 0; i < 25'000; ++i) rule(inputs...);
  return rule;
}

std::string text_of(const Result<Value>& result) {
  return result ? result->to_string() : result.error().what();
}

TEST_CASE("a hot rule answers as the interpreter does, whatever it is then given", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const std::string text =
      GENERATE("a >= 18 && b == 'DE'", "b < 'E' ? a * a : -a", "a > 20 ? 'old' : b", "100 / a > 2");
  const Rule compiled = hot(language, text, {}, 34, "DE");
  const Rule interpreted = Rule::compile(language, text, {.inputs = {"a", "b"}, .jit = false});

  std::mt19937 random(1);  // NOLINT(cert-*, bugprone-random-generator-seed): a failure must repeat.
  const auto agree = [&](const auto& a, const auto& b) {
    const std::string found = text_of(compiled.try_call(a, b));
    const std::string wanted = text_of(interpreted.try_call(a, b));
    if (found != wanted) FAIL(text << " gave " << found << ", not " << wanted);
  };
  for (int i = 0; i < 8000; ++i) {
    const int number = static_cast<int>(random() % 40);
    const std::string word =
        random() % 2 == 0 ? "DE" : std::string(random() % 30, static_cast<char>('C' + i % 3));
    switch (random() % 50) {
      case 0: agree(word, word); break;
      case 1: agree(number + 0.5, word); break;
      case 2: agree(INT64_MAX - number, word); break;
      case 3: agree(number, nullptr); break;
      case 4: agree(true, "\xFF"); break;
      default: agree(number, word);
    }
  }
  CHECK(compiled.try_call(34).error().message() == "the rule takes 2 inputs, not 1");
}

TEST_CASE("a hot rule still meets its limits, and checks its inputs and its result", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const Rule small = hot(language, "a > 1 && b != 'x'", {.limits = {.memory = 1 << 20}}, 2, "y");
  CHECK_THAT(text_of(small.try_call(2, std::string(8 << 20, 'y'))), Contains("memory limit of 1 MiB"));
  CHECK(small(2, "y").as<bool>());

  const Schema schema = Schema::from_json(R"({"properties": {"a": {"type": "integer"}, "b": {}}})");
  const Rule typed = hot(language, "a > 1 ? b : 0", {.schema = schema, .result = Value::Kind::integer}, 2, 3);
  CHECK_THAT(text_of(typed.try_call(2.5, 3)), Contains("the input a must be an integer"));
  CHECK_THAT(text_of(typed.try_call(2, "x")), Contains("the rule must give an integer"));
}

TEST_CASE("a hot rule frees the strings that it is given", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const Rule rule = hot(language, "a > 1 && b != 'x'", {}, 2, "y");
  check_flat_memory(400'000,
                    [&](const std::string& name) { rule(2, name + "................................"); });
}

TEST_CASE("a hot rule rounds to the nearest, whatever its host does", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const Rule rule = hot(language, "a + b", {}, 1.5, 0.25);
  std::fesetround(FE_UPWARD);
  const Value sum = rule(1.0, 0x1p-60);
  const int rounding = std::fegetround();
  std::fesetround(FE_TONEAREST);
  CHECK(sum.as<double>() == 1.0);
  CHECK(rounding == FE_UPWARD);
}

}  // namespace
}  // namespace xeval::test
