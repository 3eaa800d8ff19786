// Rules: their inputs, results, functions and limits.

#include <chrono>
#include <xeval/language.hpp>

#include "tests/unit/api/rule/rules.hpp"

namespace xeval::test {
namespace {

using Catch::Contains;
using Strings = std::vector<std::string>;

TEST_CASE("a rule takes its inputs by position, by name and as JSON", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const Rule rule =
      Rule::compile(language, "age >= 18 && country == 'DE'", {.inputs = {"unread", "age", "country"}});

  CHECK(rule(nullptr, 34, "DE").kind() == Value::Kind::boolean);
  CHECK(rule(nullptr, 34, "DE").as<bool>());
  CHECK_FALSE(rule(true, 17.5, std::string("DE")).as<bool>());
  CHECK_FALSE(rule(std::vector{1}, std::size_t{34}, std::string_view("DEU")).as<bool>());
  CHECK(rule.apply(std::array<Value, 3>{Value(), 18, "DE"}).as<bool>());
  CHECK(rule.evaluate({{"country", "DE"}, {"other", 1}, {"age", 3}, {"age", 18}}).as<bool>());
  CHECK(rule.evaluate_json("\xEF\xBB\xBF{\"age\": 18, \"country\": \"D\\u0045\"}\r\n").as<bool>());

  CHECK(error_of([&] { rule(34, "DE"); }).message() == "the rule takes 3 inputs, not 2");
  CHECK(error_of([&] { Rule::compile(language, "x > 1")(2); }).kind() == Error::Kind::usage);
  CHECK_THAT(rule.try_evaluate_json("{\n\"age\": }").error().message(), Contains("line 2, column 8"));
  CHECK(rule.try_evaluate_json("[1]").error().message() == "the inputs must be a JSON object");
  CHECK(Rule::compile(language, "1 + 2")().as<int>() == 3);
}

TEST_CASE("an input that is missing is an error only where it is read, and no earlier one stands in",
          "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const Rule rule = Rule::compile(language, "a > 1 || secret == 'x'");
  CHECK(rule.evaluate({{"a", 0}, {"secret", "x"}}).as<bool>());
  CHECK(rule.evaluate({{"a", 2}}).as<bool>());
  const Error error = rule.try_evaluate({{"a", 0}}).error();
  CHECK(std::string(error.what()) == "rule:1:10: 'secret' has no value");
  CHECK(error.kind() == Error::Kind::runtime);
  CHECK(error.cause() == Error::Cause::unknown_value);
  CHECK_FALSE(Rule::compile(language, "secret == 'x'").try_evaluate());
  CHECK(mistake_in(language, "agee > 1", {.inputs = {"age"}, .name = "adult"}) ==
        "adult:1:1: unknown variable 'agee'; did you mean 'age'?");
}

TEST_CASE("a rule's result belongs to no engine", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  using Nested = std::map<std::string, std::vector<int>>;
  const Value echoed = Rule::compile(language, "x", {.inputs = {"x"}})(Nested{{"a", {1, 2}}});
  Engine other;
  other.set("x", echoed);
  CHECK(other.get("x").as<Nested>() == Nested{{"a", {1, 2}}});

  const auto noon = std::chrono::sys_seconds(std::chrono::seconds(1'714'564'800));
  CHECK(Rule::compile(language, "t").evaluate({{"t", noon}}).as<std::chrono::sys_seconds>() == noon);
}

TEST_CASE("a rule in a dialect has the dialect's numbers, names and case", "[rule]") {
  CHECK(Rule::compile("calc", "2^n").evaluate({{"n", 70}}).as<BigInt>().text == "1180591620717411303424");
  const Rule gross = Rule::compile("sheet", "=ROUND(PRICE * 1.15, 2)");
  CHECK(gross.evaluate_json(R"({"price": 1.10})").as<Decimal>().text == "1.27");
  CHECK(gross.evaluate({{"Price", 1.1}}).as<double>() == 1.27);
  CHECK_THAT(gross.try_evaluate({{"price", HUGE_VAL}}).error().message(), Contains("not finite"));
  CHECK(Rule::compile("table", "1 / 3")().as<double>() == 1.0 / 3);

  CHECK(Rule::compile("calc", "flag == true").evaluate_json(R"({"flag": 0, "true": 0})").as<bool>() == false);
  CHECK(Rule::compile("calc", "e + 1", {.inputs = {"e"}})(1).as<int>() == 2);

  Dialect own = Dialect::named("calc");
  own.apply("[functions]\ntwice = { params = [\"x\"], body = \"2 * x\" }");
  CHECK(Rule::compile(own, "twice(x)", {.inputs = {"x"}})(21).as<int>() == 42);
}

TEST_CASE("a rule is one expression without assignment, in a language that has rules", "[rule]") {
  CHECK(mistake_in("calc", "x = 1; x", {}) == "rule:1:1: a rule cannot assign, as this does to 'x'");
  CHECK(mistake_in("calc", "f(x) = 1; f(2)", {}) == "rule:1:1: a rule cannot define a function");
  CHECK(mistake_in("calc", "x > 1\ny > 2", {}) ==
        "rule:2:1: a rule is one expression, but a second starts here");
  CHECK(mistake_in("calc", "# nothing", {}) == "rule:1:1: the rule is empty");
  CHECK_THAT(mistake_in("calk", "1", {}), Contains("did you mean 'calc'?"));
  if (has_language("dict"))
    CHECK(mistake_in("dict", "1;", {}) == "a rule is written in CEL or a dialect, not in 'dict'");
  CHECK(mistake_in("calc", "1", {.inputs = {"a", "a"}}) == "the rule has two inputs named 'a'");
}

TEST_CASE("a language of the kit can have rules", "[rule]") {
  const auto lower = [](language::Unit& unit) {
    const language::DataType& type = unit.contract()->input({}, "extra");
    unit.contract()->check_result({}, type.kind);
    return unit.builder().negate({}, unit.get_global({}, "extra"));
  };
  const auto negation = std::make_shared<language::Language>(language::Language{.lower = lower});
  negation->has_rules = true;
  const Rule rule = Rule::compile(negation, "", {.schema = shop()});
  CHECK(rule.evaluate({{"extra", 5}}).as<int>() == -5);
  CHECK(rule.paths() == Strings{"extra"});
}

TEST_CASE("an error among the items of a result is the rule's error", "[rule]") {
  CHECK(Rule::compile("sheet", "10 / items").try_evaluate_json(R"({"items": [1, 0]})").error().message() ==
        "an item of the rule's result is the error #DIV/0!");
}

TEST_CASE("the copy of a result counts toward the memory limit", "[rule]") {
  const Rule rule =
      Rule::compile("calc", "range(100).map(i => rows)", {.inputs = {"rows"}, .limits = {.memory = 1 << 20}});
  CHECK(rule(std::vector(10, std::vector{1})).as<std::vector<Value>>().size() == 100);
  CHECK_THAT(rule.try_call(std::vector(1000, std::vector<int>())).error().message(),
             Contains("memory limit of 1 MiB"));
}

TEST_CASE("a rule gives the type that the host requires", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const auto giving = [&](Value::Kind kind) {
    return Rule::compile(language, "x", {.inputs = {"x"}, .result = kind});
  };
  CHECK(giving(Value::Kind::real)(2).kind() == Value::Kind::real);
  CHECK(giving(Value::Kind::integer)(2.0).kind() == Value::Kind::integer);
  CHECK(Rule::compile(language, "0.5 * 4.0", {.result = Value::Kind::integer})().as<int>() == 2);
  CHECK(giving(Value::Kind::decimal)(2.5).as<Decimal>().text == "2.5");
  CHECK(giving(Value::Kind::integer).try_call(2.5).error().message() ==
        "the rule must give an integer, but gave 2.5");
  CHECK(giving(Value::Kind::boolean).try_call("yes").error().cause() == Error::Cause::type_mismatch);
  CHECK_FALSE(giving(Value::Kind::boolean).try_call(2));
  CHECK_FALSE(giving(Value::Kind::string).try_call(nullptr));
  CHECK(error_of([&] { giving(Value::Kind::function); }).kind() == Error::Kind::usage);
}

TEST_CASE("a rule calls the host's functions, which may evaluate rules", "[rule]") {
  const std::string language = GENERATE(from_range(rule_languages()));
  const Rule inner = Rule::compile(language, "n * 2", {.inputs = {"n"}});
  const RuleFunctions functions{{"twice", [&](int n) { return inner(n); }},
                                {"twice", [](const std::string& text) { return text + text; }},
                                {"broken", []() -> int { throw std::runtime_error("it is closed"); }}};
  const Rule rule = Rule::compile(language, "twice(x)", {.inputs = {"x"}, .functions = functions});
  CHECK(rule(21).as<int>() == 42);
  CHECK(rule("ab").as<std::string>() == "abab");
  CHECK_THAT(Rule::compile(language, "1 + broken()", {.functions = functions}).try_call().error().what(),
             Contains("rule:1:") && Contains("it is closed"));
  const Result<Rule> without = Rule::try_compile(language, "twice(1)");
  CHECK((!without || !without->try_call()));

  std::optional<Rule> endless;
  endless = Rule::compile(language, "again()", {.functions = {{"again", [&] { return (*endless)(); }}}});
  CHECK(endless->try_call().error().kind() == Error::Kind::limit);
  CHECK(rule(1).as<int>() == 2);
}

TEST_CASE("what a host function has captured goes with its last rule", "[rule]") {
  auto captured = std::make_shared<int>(7);
  const std::weak_ptr<int> watched = captured;
  {
    const Rule rule =
        Rule::compile("calc", "f()", {.functions = {{"f", [kept = std::move(captured)] { return *kept; }}}});
    CHECK(rule().as<int>() == 7);
  }
  CHECK(watched.expired());
  CHECK(Rule::compile("calc", "f()", {.functions = {{"f", [] { return 8; }}}})().as<int>() == 8);
}

TEST_CASE("each evaluation has the rule's own limits", "[rule]") {
  Dialect recursive = Dialect::named("calc");
  recursive.apply(R"toml([functions]
    tree = { params = ["n"], body = "n == 0 ? 1 : tree(n - 1) + tree(n - 1)" }
    grow = { params = ["s", "n"], body = "n == 0 ? len(s) : grow(s + s, n - 1)" })toml");
  const auto limited = [&](const char* text, const Limits& limits) {
    return Rule::compile(recursive, text, {.inputs = {"n"}, .limits = limits});
  };
  const Rule usual = limited("tree(n)", {});
  const Rule few = limited("tree(n)", {.steps = 100});
  const Rule brief = limited("tree(n)", {.seconds = 0.02, .steps = UINT64_MAX});
  const Rule small = limited("grow('x', n)", {.memory = 1 << 20});
  for (int round = 0; round < 5; ++round) {
    CHECK(few(4).as<int>() == 16);
    CHECK(few.try_call(8).error().message() == "the step limit of 100 was exceeded");
    CHECK(usual(8).as<int>() == 256);
    CHECK(small.try_call(21).error().message() == "the memory limit of 1 MiB was exceeded");
    CHECK(small(16).as<int>() == 65536);
  }
  CHECK(usual.try_call(60).error().message() == "the step limit of 1000000 was exceeded");
  CHECK(brief.try_call(60).error().message() == "the time limit of 0.02 s was exceeded");
  CHECK(brief(3).as<int>() == 8);
  CHECK_THAT(limited("tree(n)", {.depth = 5}).try_call(9).error().message(), Contains("depth limit of 5"));
  CHECK_THAT(mistake_in("calc", "((((1))))", {.limits = {.nesting = 3}}), Contains("nesting"));
}

TEST_CASE("a script's inputs may differ from one run to the next", "[rule]") {
  Engine engine;
  const Script script = engine.compile("calc", "a * 10 + b");
  CHECK(script.run({{"a", 1}, {"b", 2}}).as<int>() == 12);
  CHECK(script.run({{"b", 1}, {"a", 2}, {"unread", 3}}).as<int>() == 21);
  CHECK_FALSE(script.try_run({{"b", 1}, {"A", 2}}));
  CHECK_FALSE(script.try_run({{"", 1}}));
  engine.set("a", 7);
  CHECK(script.run({{"b", 1}}).as<int>() == 71);
  engine.remove("a");
  CHECK(script.run({{"b", 1}, {"a", 2}}).as<int>() == 21);
  CHECK_FALSE(engine.has("a"));
}

TEST_CASE("by default even one long step ends", "[rule][.slow]") {
  CHECK(Rule::compile("calc", "len(str(3^(10^8)))").try_call().error().message() ==
        "the time limit of 5 s was exceeded");
}

}  // namespace
}  // namespace xeval::test
