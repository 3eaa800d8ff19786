// The VM, the interpreter, machine code and both kinds of batch agree on random formulas and awkward inputs.

#include <bit>
#include <catch2/catch.hpp>
#include <cmath>
#include <limits>
#include <random>

#include "xeval/xeval.hpp"

namespace {

using xeval::Dialect;
using xeval::Formula;
using Limits = std::numeric_limits<double>;
using Patterns = std::vector<std::string_view>;

/// Nothing stands for an error.
using Outcome = std::optional<double>;

const std::vector<std::string> names{"a", "b", "c"};

// Each # is an expression.
const Patterns shared_patterns{
    "(# + #)",
    "(# - #)",
    "(# * #)",
    "(# / #)",
    "(# + #)",
    "(# - #)",
    "(# * #)",
    "(# / #)",
    "(-#)",
    "(+#)",
    "float(#)",
    "int(#)",
    "twice(#)",
    "if(# < #, #, #)",
    "if(#, #, #)",
    "if(# == #, #, #)",
    "if(# >= # && # != #, #, #)",
    "mix(#, #, #)",
    "order(#, #)",
};

const Patterns calc_patterns{
    "(# % #)",
    "(# ^ 2)",
    "(# ^ 3)",
    "(# ^ 7)",
    "(# ^ 0)",
    "(# ^ -1)",
    "(# ^ 0.5)",
    "(# ^ a)",
    "(# ^ sign(#))",
    "(# <= #)",
    "(# > #)",
    "(# ? # : #)",
    "(# and #)",
    "(# or #)",
    "(# xor #)",
    "(!#)",
    "if(#, #)",
    "min(#, #)",
    "max(#, #, #)",
    "max(#, 0)",
    "clamp(#, #, #)",
    "abs(#)",
    "sign(#)",
    "floor(#)",
    "ceil(#)",
    "round(#)",
    "trunc(#)",
    "round(#, 2)",
    "trunc(#, 1)",
    "mod(#, #)",
    "sum(#, #, #)",
    "avg(#, #)",
    "sqrt(#)",
    "sin(#)",
    "exp(#)",
    "ln(#)",
    "atan2(#, #)",
    "hypot(#, #)",
    "tanh(#)",
    "num(#)",
    "log(#, #)",
    "erf(#)",
    "{#, #, #}[sign(#)]",
    "(# + # * # - #)",
};

const Patterns leaves{"a",   "b",   "c",   "a",     "b",      "c",          "0",
                      "1",   "2",   "3",   "(-1)",  "7",      "0.0",        "(-0.0)",
                      "0.1", "2.5", "4.0", "1e308", "5e-324", "4294967296", "9007199254740993",
                      "0x10"};

constexpr std::array awkward{0.0,
                             -0.0,
                             1.0,
                             -1.0,
                             2.0,
                             3.0,
                             0.5,
                             -2.5,
                             0.49999999999999994,
                             2.675,
                             1e15 + 0.5,
                             0x1p53,
                             -0x1p63,
                             Limits::max(),
                             Limits::min(),
                             -Limits::denorm_min(),
                             Limits::infinity(),
                             -Limits::infinity(),
                             Limits::quiet_NaN()};

class Generator {
 public:
  Generator(unsigned seed, bool is_calc) : random_(seed), patterns_(shared_patterns), is_calc_(is_calc) {
    if (is_calc) patterns_.insert(patterns_.end(), calc_patterns.begin(), calc_patterns.end());
  }

  /// Some have variables and functions of their own, and some keep more values than there are registers.
  std::string program() {
    if (!is_calc_) return expand(below(3) == 0 ? "(a = #) + if(#, b *= #, c) + b" : "#", 2);
    switch (below(8)) {
      case 0: return expand("f(a, t) = # - t; t = #; b += #; c &&= #; f(#, t) * f(c, b)", 2);
      case 1: return expand("t = #; bump(c) = t += c; # ? bump(#) : 0; t", 2);
      case 2: return expand("sum(#, #, #, #, #, #, #, #, #, #, #, #, #, #, #, #, #, #, #, #)", 1, true);
      default: return expand("#", 1 + below(4));
    }
  }

  double input() {
    return below(3) == 0 ? static_cast<double>(below(2001)) / 100 - 10 : awkward.at(below(awkward.size()));
  }

  std::size_t below(std::size_t count) { return random_() % count; }

 private:
  std::string expand(std::string_view pattern, std::size_t depth, bool is_tame = false) {
    std::string text;
    for (const char character : pattern) {
      if (character != '#') {
        text += character;
      } else if (is_tame) {
        text += expand(patterns_[below(4)], 0) + " * a + " + std::to_string(below(100));
      } else if (depth == 0 || below(6) == 0) {
        text += leaves[below(leaves.size())];
      } else {
        text += expand(patterns_[below(patterns_.size())], depth - 1);
      }
    }
    return text;
  }

  std::mt19937 random_;
  Patterns patterns_;
  bool is_calc_;
};

Dialect with_host_functions(std::string_view name, std::string_view changes) {
  Dialect dialect = Dialect::named(name);
  if (!changes.empty()) dialect.apply(changes);
  constexpr auto pure = xeval::Purity::pure;
  dialect.function(
      "twice", [](double x) { return x + x; }, pure);
  dialect.function(
      "mix", [](double x, double y, double z) { return x - y / z; }, pure);
  dialect.function(
      "order", [](double x, double y) { return int{x > y} - int{x < y}; }, pure);
  return dialect;
}

template <class Action>
Outcome outcome_of(const Action& action) {
  try {
    return action();
  } catch (const xeval::Error&) {
    return {};
  }
}

bool agree(Outcome one, Outcome other) {
  if (!one || !other) return !one && !other;
  return std::bit_cast<std::uint64_t>(*one) == std::bit_cast<std::uint64_t>(*other) ||
         (std::isnan(*one) && std::isnan(*other));
}

/// An integer beyond the doubles is inf.
double to_double(const xeval::Value& value) {
  if (value.is<double>()) return value.as<double>();
  return value.as<xeval::BigInt>().text.starts_with('-') ? -Limits::infinity() : Limits::infinity();
}

/// Runs a formula's inputs through it a row at a time and as a batch, which has only the rows that succeed.
void compare(const Formula& formula, const std::vector<std::array<double, 3>>& rows,
             const std::vector<Outcome>& wanted) {
  std::array<std::vector<double>, 3> columns;
  std::vector<double> answers;
  for (std::size_t row = 0; row < rows.size(); ++row) {
    const Outcome found = outcome_of([&] { return formula(rows[row]); });
    if (!agree(found, wanted[row])) {
      CAPTURE(formula.backend(), rows[row], found.has_value(), wanted[row].has_value());
      FAIL("a row gave " << found.value_or(0) << ", and the VM " << wanted[row].value_or(0));
    }
    if (!found) continue;
    for (std::size_t i = 0; i < columns.size(); ++i) columns.at(i).push_back(rows[row].at(i));
    answers.push_back(*found);
  }
  std::vector<double> results(answers.size());
  formula.evaluate({columns[0], columns[1], columns[2]}, results);
  CAPTURE(formula.backend(), results, answers);
  REQUIRE(std::equal(results.begin(), results.end(), answers.begin(), agree));
}

}  // namespace

TEST_CASE("every back end gives the bits that the VM gives") {
  using Variant = std::tuple<std::string_view, std::string_view, int>;
  const auto [base, changes, count] =
      GENERATE(Variant{"calc", "", 2500},  //
               Variant{"calc", "numbers.model = 'double'", 300},
               Variant{"calc", "numbers.zero_division = 'error'", 300},
               Variant{"calc", "numbers.finite = true", 300}, Variant{"elam", "", 500});
  const Dialect dialect = with_host_functions(base, changes);
  const bool needs_finite_inputs = changes.find("finite") != std::string_view::npos;
  xeval::Engine engine({.jit = false});
  engine.add("tried", dialect);

  Generator generator(Catch::rngSeed() + 1, base == "calc");
  const Formula::Backend best = Formula::compile("a", names).backend();
  int compiled = 0;
  for (int turn = 0; turn < count; ++turn) {
    const std::string text = generator.program();
    CAPTURE(base, changes, text);
    for (const std::string& name : names) engine.set(name, 0.0);
    const xeval::Script script = engine.compile("tried", text);

    std::vector<std::array<double, 3>> rows(13);
    std::vector<Outcome> wanted;
    for (std::array<double, 3>& row : rows) {
      for (std::size_t i = 0; i < row.size(); ++i) {
        row.at(i) = generator.input();
        if (needs_finite_inputs && !std::isfinite(row.at(i))) row.at(i) = 1e200;
        engine.set(names[i], row.at(i));
      }
      wanted.push_back(outcome_of([&] { return to_double(script.run()); }));
    }
    const Formula formula = Formula::compile(text, names, dialect);
    compare(formula, rows, wanted);
    if (formula.backend() == Formula::Backend::vm) continue;
    REQUIRE(formula.backend() == best);
    compare(Formula::compile(text, names, dialect, {.jit = false}), rows, wanted);
    ++compiled;
  }
  // Agreement would mean little if most of them were left to the VM.
  CHECK(compiled > count / 2);
}

TEST_CASE(
    "a batch has the bits of one row, and with vector functions is within four units in the last place") {
  const std::string text =
      GENERATE("sin(a)", "cos(a)", "tan(a)", "asin(a)", "acos(a)", "atan(a)", "exp(a)", "ln(a)", "log2(a)",
               "a ^ 2.01", "a ^ b", "atan2(a, b)", "hypot(a, b)", "cbrt(a)", "b > 0 ? sin(a) : exp(a)");
  const Formula formula = Formula::compile(text, {"a", "b"}, {.jit = GENERATE(true, false)});
  Generator generator(Catch::rngSeed() + 3, true);
  std::vector<double> a(1003);
  std::vector<double> b(a.size());
  for (double& value : a) value = generator.input();
  for (double& value : b) value = generator.input();
  std::vector<double> results(a.size());
  const bool vector_functions = GENERATE(false, true);
  formula.evaluate({a, b}, results,
                   vector_functions ? xeval::BatchOptions{.vector_functions = true} : xeval::BatchOptions{});
  for (std::size_t row = 0; row < a.size(); ++row) {
    const double wanted = formula(a[row], b[row]);
    double nearer = wanted;
    for (int step = 0; step < 4; ++step) nearer = std::nextafter(nearer, results[row]);
    const bool is_near =
        vector_functions && std::isfinite(wanted) && wanted != results[row] && nearer == results[row];
    if (!agree(results[row], wanted) && !is_near)
      FAIL(text << " of " << a[row] << " and " << b[row] << " gave " << results[row] << ", not " << wanted);
  }
  SUCCEED();
}

TEST_CASE("small whole powers in a batch are those of one row, also when the results replace an input") {
  const Formula formula = Formula::compile("a ^ b", {"a", "b"}, {.jit = GENERATE(true, false)});
  std::vector<double> a;
  std::vector<double> b;
  std::vector<double> wanted;
  for (int row = 0; row < 603; ++row) {
    a.push_back(row * 0.37 - 100);
    b.push_back(row % 8 + 1);
    wanted.push_back(formula(a.back(), b.back()));
  }
  std::vector<double>& results = GENERATE(true, false) ? a : b;
  formula.evaluate({a, b}, results, {.vector_functions = true});
  CHECK(results == wanted);
}
