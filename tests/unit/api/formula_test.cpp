// Formulas as a host uses them.

#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <numeric>
#include <thread>

#include "engine/jit/compile.hpp"
#include "tests/unit/api/host.hpp"

namespace {

using xeval::Dialect;
using xeval::Error;
using xeval::Formula;
using xeval::test::error_of;
using Backend = Formula::Backend;

std::string repeated(std::string_view part, std::size_t count) {
  std::string text;
  while (count-- > 0) text += part;
  return text;
}

std::vector<double> counting(std::size_t count) {
  std::vector<double> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0.0);
  return numbers;
}

}  // namespace

TEST_CASE("what doubles can compute is compiled") {
  const auto [text, wanted] = GENERATE(table<std::string, double>({
      {"x", 3},
      {"7 / 2 + x", 6.5},
      {"x > 2 ? x ^ 2 : -x", 9},
      {"half = x / 2; half += 1; half * half", 6.25},
      {"area(r) = 3 * r ^ 2; unused(y) = y; area(x) + area(1)", 30},
      {"clamp(0, x, 1) + round(x / 7, 2)", 1.43},
      {"(x > 1) + (x > 2) + (x > 3)", 2},
      {"x * 10 ^ 23", 3 * 1e23},
      {"x / fact(3)", 0.5},
      {"rates = {1, 2.5, x, 7}; rates[x] + rates[x - 1] + {4, 5}[x > 2]", 15},
      {"{1, 2, 4}[-x]", 1},           // The VM counts from the end.
      {"1 / -max(-x, 0)", INFINITY},  // That zero is an integer, which has no sign.
      {"1 / -max(-x, 0.0)", -INFINITY},
      {"int(x * 2 ^ 52) + 1 - int(x * 2 ^ 52)", 1},  // A guard fails, and the VM takes this row.
  }));
  CAPTURE(text);
  const Formula formula = Formula::compile(text, {"x"});
  CHECK(formula.backend() != Backend::vm);
  CHECK(formula(3) == wanted);

  const Formula interpreted = Formula::compile(text, {"x"}, {.jit = false});
  CHECK(interpreted.backend() == Backend::interpreter);
  CHECK(interpreted(3) == wanted);
}

TEST_CASE("a formula is machine code by default") {
  bool has_code = xeval::core::jit::has_back_end();
#ifdef __x86_64__
  has_code = has_code && __builtin_cpu_supports("avx");
#endif
  CHECK(Formula::compile("x + 1", {"x"}).backend() ==
        (has_code ? Backend::machine_code : Backend::interpreter));
}

TEST_CASE("what needs more than doubles runs on the VM") {
  const auto [dialect, text, wanted] = GENERATE(table<std::string, std::string, double>({
      {"calc", "2 ^ 100 + 1 - 2 ^ 100 + x", 4},
      {"calc", "len(str(x * 100))", 3},
      {"calc", "fib(n) = n < 2 ? n : fib(n - 1) + fib(n - 2); fib(x + 7)", 55},
      {"elam", "int(x) / 2", 1},
      {"sheet", "=X / 10 - 0.1 - 0.2", 0},
      {"sheet", "=x > 2", 1},
  }));
  CAPTURE(text);
  const Formula formula = Formula::compile(text, {"x"}, Dialect::named(dialect));
  CHECK(formula.backend() == Backend::vm);
  CHECK(formula(3) == wanted);
}

TEST_CASE("an input hides a constant, and may need quotes") {
  CHECK(Formula::compile("e * [unit price]", {"e", "unit price"})(2, 4) == 8);
  CHECK(Formula::compile("pi > 3", {})() == 1);
}

TEST_CASE("no row on the VM sees what another assigned") {
  const Formula formula = Formula::compile("y = x > 0 ? 1 : later; later = 2; x += y; x", {"x"});
  CHECK(formula(1) == 2);
  CHECK(formula(1) == 2);
  CHECK(error_of([&] { formula(-1); }).message() == "'later' has no value");
}

TEST_CASE("a mistake in the text is found by compiling, with its place") {
  const auto [text, report] = GENERATE(table<std::string, std::string>({
      {"2 * (width", "formula:1:11: expected ')'"},
      {"2 * widht", "formula:1:5: unknown variable 'widht'; did you mean 'width'?"},
      {"0 ? sine(1) : width", "formula:1:5: unknown function 'sine'"},
      {"unused(y) = z; width", "formula:1:13: unknown variable 'z'"},
      {"sin(1, 2)", "formula:1:1: 'sin' takes 1 argument, not 2"},
      {"pi = width", "formula:1:1: 'pi' is a constant"},
      {"1 < width < 2", "formula:1:11: '<' cannot follow"},
  }));
  const Error error = error_of([text = text] { Formula::compile(text, {"width"}); });
  CHECK(error.kind() == Error::Kind::syntax);
  CHECK_THAT(error.what(), Catch::StartsWith(report));
}

TEST_CASE("wrong inputs are refused") {
  CHECK(error_of([] { Formula::compile("a", {"a", "a"}); }).kind() == Error::Kind::usage);
  const Formula sum = Formula::compile("a + b", {"a", "b"});
  CHECK(error_of([&] { sum(1); }).message() == "the formula takes 2 inputs, not 1");
  std::vector<double> results(3);
  CHECK(error_of([&] { sum.evaluate({1.0}, results); }).kind() == Error::Kind::usage);
  CHECK(error_of([&] {
          sum.evaluate({1.0, counting(2)}, results);
        }).message() == "input 2 has 2 rows, but the results have 3");
  CHECK_THAT(error_of([] { Formula::compile("str(x)", {"x"})(1); }).message(),
             Catch::Contains("must give a number"));
}

TEST_CASE("a dialect that forbids dividing by zero is compiled, and still says so") {
  const Formula formula = Formula::compile("1 + a / b", {"a", "b"}, Dialect::named("elam"));
  CHECK(formula.backend() != Backend::vm);
  CHECK(formula(1, 4) == 1.25);
  const Error error = error_of([&] { formula(1, 0); });
  CHECK_THAT(error.what(), Catch::StartsWith("formula:1:7:") && Catch::Contains("division by zero"));

  std::vector<double> column{1, NAN, 4};
  formula.evaluate({8.0, column}, column);
  CHECK((column[0] == 9 && std::isnan(column[1]) && column[2] == 3));
  CHECK_THROWS_AS(formula.evaluate({8.0, counting(3)}, column), Error);
}

TEST_CASE("a host function is called where and when the VM would call it") {
  std::vector<double> seen;
  Dialect dialect = Dialect::named("calc");
  dialect.function("note", [&](double x) {
    if (x < 0) throw std::domain_error("too small");
    seen.push_back(x);
    return x;
  });
  dialect.function("digits", [](double a, double b, double c, double d, double e) {
    return (((a * 10 + b) * 10 + c) * 10 + d) * 10 + e;
  });
  dialect.infix("<=>", 55, [](double a, double b) { return int{a > b} - int{a < b}; });
  const xeval::FormulaOptions options{.jit = GENERATE(true, false)};

  const Formula formula = Formula::compile("note(x); note(x) > 1 ? note(10) : note(20) + (0 and note(30))",
                                           {"x"}, dialect, options);
  CHECK(formula.backend() != Backend::vm);
  std::vector<double> results(2);
  formula.evaluate({std::vector{1.0, 2.0}}, results, {.threads = 2});
  CHECK(results == std::vector{20.0, 10.0});
  CHECK(seen == std::vector{1.0, 1.0, 20.0, 2.0, 2.0, 10.0});

  seen.clear();
  const Error error = error_of([&] { formula(-1); });
  CHECK(error.kind() == Error::Kind::runtime);
  CHECK(std::string(error.what()) == "formula:1:1: too small");
  CHECK(seen.empty());
  CHECK(formula(2) == 10);

  const Formula wide =
      Formula::compile("digits(1, x, digits(0, 0, 0, 0, 3), 4, 5 + (x <=> 0))", {"x"}, dialect, options);
  CHECK(wide.backend() != Backend::vm);
  CHECK(wide(2) == 12346);
}

TEST_CASE("a batch takes scalars and columns of any length, on any number of threads") {
  const Formula formula = Formula::compile("a * x + b", {"a", "b", "x"}, {.jit = GENERATE(true, false)});
  const auto rows = static_cast<std::size_t>(GENERATE(0, 1, 3, 4, 257, 100'003));
  std::vector<double> values = counting(rows);
  formula.evaluate({2.0, 1.0, values}, values, {.threads = GENERATE(0U, 1U, 3U)});
  std::vector<double> wanted = counting(rows);
  for (double& value : wanted) value = 2 * value + 1;
  CHECK((values == wanted));
}

TEST_CASE("a batch counts digits as one row does") {
  const std::vector<double> powers{10, 100, 1e4, 1e5, 1e7};
  std::vector<double> results(powers.size());
  Formula::compile("floor(ln(x) / ln(10))", {"x"}).evaluate({powers}, results);
  CHECK(results == std::vector<double>{1, 2, 4, 5, 7});
}

TEST_CASE("a batch that fails names the row, and leaves it and all later ones alone") {
  Dialect dialect = Dialect::named("calc");
  const auto checked = [](double number) { return number < 0 ? throw std::range_error("negative") : number; };
  dialect.function("checked", checked, xeval::Purity::pure);
  const auto [text, rows] =
      GENERATE(table<std::string, std::size_t>({{"checked(x) + 1", 100'000},
                                                {"x < 0 ? \"no\" : x + 1", 4000},
                                                {"int(x < 0 ? x / 0 : x) + 1", 100'000}}));
  const std::size_t bad = GENERATE(1, 4) * rows / 5;
  std::vector<double> column = counting(static_cast<int>(rows));
  column[bad] = column.back() = -1;
  std::vector<double> wanted = column;
  for (std::size_t row = 0; row < bad; ++row) ++wanted[row];

  const Formula formula = Formula::compile(text, {"x"}, dialect);
  const xeval::BatchOptions options{.threads = GENERATE(1U, 3U)};
  const Error error = error_of([&] { formula.evaluate({column}, column, options); });
  CAPTURE(text, options.threads);
  CHECK(error.message().ends_with(" (row " + std::to_string(bad) + ", counting from 0)"));
  CHECK((column == wanted));
}

TEST_CASE("compiling a formula obeys its limits") {
  const std::string text = "x" + repeated(" + x", 500'000);
  const auto message = [&](const xeval::Limits& limits) {
    return error_of([&] { Formula::compile(text, {"x"}, {limits}); }).message();
  };
  CHECK(message({.memory = 1 << 20}) == "the memory limit of 1 MiB was exceeded");
  CHECK(message({.memory = 4 << 20}) == "the memory limit of 4 MiB was exceeded");
  CHECK(message({.seconds = 1e-9}) == "the time limit of 1e-09 s was exceeded");
}

TEST_CASE("threads share a formula, whatever its back end") {
  const Formula formula = Formula::compile(GENERATE("x + x", "num(str(x)) * 2"), {"x"});
  const std::vector<double> inputs = counting(3000);
  std::array<double, 4> totals{};
  {
    std::vector<std::jthread> threads;
    threads.reserve(totals.size());
    for (double& total : totals) {
      threads.emplace_back([&] {
        std::vector<double> results(inputs.size());
        formula.evaluate({inputs}, results, {.threads = 2});
        for (const double result : results) total += formula(result);
      });
    }
  }
  for (const double total : totals) CHECK(total == 4.0 * 2999 * 3000 / 2);
}

TEST_CASE("a forked process does not write over its parent's code") {
  std::optional kept = Formula::compile("x + 1", {"x"});
  const pid_t child = fork();
  REQUIRE(child >= 0);
  if (child == 0) {
    kept.reset();
    _exit(Formula::compile("x + 2", {"x"})(1) == 3 ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  CHECK(status == 0);
  CHECK((*kept)(1) == 2);
}

TEST_CASE("long formulas work, and deep or endless ones meet a limit") {
  const xeval::FormulaOptions options{.jit = GENERATE(true, false)};
  const Formula chain = Formula::compile("x" + repeated(" + x", 200'000), {"x"}, options);
  CHECK(chain.backend() != Backend::vm);
  CHECK(chain(1) == 200'001);

  // All the terms of a sum are alive at once.
  for (const int count : {100, 3000}) {
    std::string text = "sum(0";
    for (int term = 1; term <= count; ++term) text += ", x + " + std::to_string(term);
    std::vector<double> results(5);
    const Formula wide = Formula::compile(text + ")", {"x"}, options);
    wide.evaluate({0.0}, results);
    CHECK((wide(0) == count * (count + 1) / 2.0 && results[4] == wide(0)));
  }
  for (const char* opener : {"(", "-", "x ^ ", "sin(", "x ? 1 : ", "y = "}) {
    const Error error = error_of([&] { Formula::compile(repeated(opener, 20'000) + "x", {"x"}, options); });
    CHECK(error.kind() == Error::Kind::limit);
  }

  // Putting each function in place of its calls would make 2^60 of them.
  std::string doubling = "f0(y) = y + 1\n";
  for (int level = 1; level <= 60; ++level) {
    const std::string inner = "f" + std::to_string(level - 1);
    doubling += "f" + std::to_string(level) + "(y) = " + inner + "(" + inner + "(y))\n";
  }
  const Formula endless = Formula::compile(doubling + "f60(x)", {"x"}, {.limits = {.steps = 10'000}});
  CHECK(error_of([&] { endless(1); }).kind() == Error::Kind::limit);
}

TEST_CASE("a batch's results may be an input, but not overlap one") {
  const auto twice = xeval::Formula::compile("x * 2", {"x"});
  std::vector<double> numbers{1, 2, 3};
  CHECK_THROWS_WITH(twice.evaluate({std::span(numbers).first(2)}, std::span(numbers).last(2)),
                    Catch::Contains("overlaps"));
  twice.evaluate({numbers}, numbers);
  CHECK(numbers == std::vector<double>{2, 4, 6});
}

TEST_CASE("a formula gives several outputs on every back end") {
  const std::string text =
      GENERATE("s = a + b; d = a - b; k = 7; a *= 2",
               "s = int(a * 2 ^ 50) / 2 ^ 50 + b; d = a - b; k = 7; a *= 2",  // With guards.
               "s = num(str(a)) + b; d = a - b; k = 7; a *= 2");
  const Formula formula = Formula::compile(
      text, {"a", "b"}, {.jit = GENERATE(true, false), .outputs = {"s", "d", "k", "b", "a"}});
  CAPTURE(text);
  REQUIRE(formula.output_count() == 5);
  std::array<double, 5> row{};
  formula(std::array{9.0, 3.0}, row);
  CHECK(row == std::array{12.0, 6.0, 7.0, 3.0, 18.0});

  // The first two outputs replace the inputs.
  const auto rows = static_cast<std::size_t>(GENERATE(0, 3, 2051));
  std::vector columns(5, counting(rows));
  std::vector<std::span<double>> outputs(columns.begin(), columns.end());
  std::vector wanted(5, std::vector<double>());
  for (double& b : columns[1]) {
    const double a = std::exchange(b, 1 + b / 2);
    for (std::size_t i = 0; i < 5; ++i) wanted[i].push_back(std::array{a + b, a - b, 7.0, b, 2 * a}.at(i));
  }
  formula.evaluate(std::array<xeval::Column, 2>{columns[0], columns[1]}, outputs, {.threads = 2});
  CHECK((columns == wanted));
}

TEST_CASE("wrong outputs are refused") {
  CHECK(error_of([] { Formula::compile("total = x", {"x"}, {.outputs = {"totl"}}); }).message() ==
        "the formula does not assign its output 'totl'; did you mean 'total'?");
  const Formula two = Formula::compile("a = x; b = -x", {"x"}, {.outputs = {"a", "b"}});
  CHECK(error_of([&] { two(1); }).message() == "the formula gives 2 outputs, not 1");
  std::vector<double> results(2);
  std::vector<double> longer(3);
  CHECK(error_of([&] { two.evaluate({1.0}, {results, results}); }).message() == "outputs 1 and 2 overlap");
  CHECK(error_of([&] {
          two.evaluate({1.0}, {results, longer});
        }).message() == "output 2 has 3 rows, but the first has 2");
  CHECK(Formula::compile("a = x + 1; 0", {"x"}, {.outputs = {"a"}})(1) == 2);
}

TEST_CASE("a formula looks keys up in tables") {
  using Match = xeval::LookupTable::Match;
  const std::vector<double> keys{0, 10, 30};
  const std::vector<double> values{5, 7, 1};
  const xeval::FormulaOptions options{.tables = {{"at", keys, values},
                                                 {"band", keys, values, Match::step},
                                                 {"line", keys, values, Match::linear}}};
  const std::string argument = GENERATE("(x)", "(num(str(x)))");
  const auto formula = [&](const char* name) { return Formula::compile(name + argument, {"x"}, options); };
  CHECK((formula("at").backend() == Backend::vm) == (argument != "(x)"));
  CHECK(formula("at")(10) == 7);
  CHECK(error_of([&] { formula("at")(11); }).message() == "'at' has no key 11");
  CHECK(std::array{formula("band")(0), formula("band")(29.5), formula("band")(99)} ==
        std::array{5.0, 7.0, 1.0});
  CHECK(error_of([&] { formula("band")(-1); }).message() == "'band' has no key at or below -1");
  CHECK(std::array{formula("line")(-1), formula("line")(20), formula("line")(31)} ==
        std::array{5.0, 4.0, 1.0});

  for (const xeval::LookupTable& bad :
       {xeval::LookupTable{"t", {}, {}}, {"t", {1, 2}, {1}}, {"t", {1, 1}, {1, 2}}})
    CHECK(error_of([&] { Formula::compile("1", {}, {.tables = {bad}}); }).kind() == Error::Kind::usage);
}

TEST_CASE("a host function that takes integers is called directly, and refuses what the VM does") {
  int calls = 0;
  Dialect dialect = Dialect::named("calc");
  dialect.function("pick", [&](std::uint8_t index, double scale, bool turns) {
    ++calls;
    return index * (turns ? -scale : scale);
  });
  dialect.function(
      "next", [](std::int64_t count) { return count + 1; }, xeval::Purity::pure);
  const auto compile = [&](const std::string& text) { return Formula::compile(text, {"x"}, dialect); };

  const Formula direct = compile("pick(x, 0.5, x > 3)");
  const Formula on_vm = compile("pick(x, 0.5, x > 3) + len('')");
  CHECK((direct.why_vm().empty() && on_vm.backend() == Backend::vm));
  CHECK(std::array{direct(2), direct(255)} == std::array{1.0, -127.5});
  for (const double misfit : {2.5, 256.0, -1.0, double{NAN}})
    CHECK(std::string(error_of([&] { direct(misfit); }).what()) == error_of([&] { on_vm(misfit); }).what());

  // A guard before an impure call does not repeat it, and nor does a result of nan.
  const Formula guarded = compile("pick(int(x), nan, 0)");
  calls = 0;
  CHECK((guarded.why_vm().empty() && std::isnan(guarded(2.5)) && calls == 1));

  const Formula wide = compile("next(x) - int(x)");
  CHECK((wide.why_vm().empty() && wide(5) == 1 && wide(0x1p60) == 1));
  CHECK(compile("next(9007199254740993) % 2")(0) == 0);
}

TEST_CASE("a formula says why it runs on the VM") {
  Dialect dialect = Dialect::named("calc");
  dialect.function("note", [](double x) { return x; });
  const auto [text, reason] = GENERATE(table<std::string, std::string>({
      {"x + 1", ""},
      {"x + gcd(x, 6)", "formula:1:5: 'gcd' needs more than doubles"},
      {"round(1, x)", "formula:1:1: 'round' needs a constant count of places from 0 to 15"},
      {"f(n) = n < 1 ? 0 : f(n - 1)\nf(x)", "formula:1:20: 'f' is recursive"},
      {"int(note(x))",
       "formula:1:1: 'int' needs a check after a call of an impure host function; define that with "
       "Purity::pure"},
  }));
  CHECK(Formula::compile(text, {"x"}, dialect).why_vm() == reason);
  CHECK(Formula::compile("x", {"x"}, Dialect::named("sheet")).why_vm() ==
        "the dialect's numbers are exact, and doubles are not");
}
