// Top-level names: what one run leaves to the next, and what names cost.

#include "tests/unit/api/host.hpp"
#include "tests/unit/api/memory.hpp"

using namespace xeval;
using namespace xeval::test;

namespace {

/// One is null where the language has no way to say it.
struct Rules {
  const char* language;
  const char* discounts;  // Sets `discount` to 10 if `total` is over 100, and gives the rest.
  const char* counts;     // Adds `step` to `count`, and gives that.
  const char* defines;    // Makes the variable NAME of the input `total`.
  const char* reads;      // NAME + 1
  const char* raises;     // Defines `bump`, which adds its argument to `count`.
  const char* hoards;     // Fills the new variable `pile` without end.
};

const std::vector<Rules> rule_books = {
    {"calc", "discount = if(total > 100, 10, discount); total - discount", "count = count + step",
     "NAME = total", "NAME + 1"},
    {"elam", nullptr, "count = count + step", "NAME = total", "NAME + 1"},
    {"sheet", nullptr, nullptr, nullptr, "=NAME + 1"},
    {"dict", "if total > 100 then discount := 10; end; total - discount;", "count := count + step; count;",
     "NAME := total;", "NAME + 1;", nullptr, "pile := nil; while true do pile := [pile, 1]; end;"},
    {"gura", "if (total > 100) { discount = 10 }; total - discount", "count = count + step", "NAME = total",
     "NAME + 1", "bump(n) = { count += n }", "pile = nil; while (true) { pile = [pile, 1] }"},
    {"elena", "total > 100 ? [ discount := 10. ]. total - discount.", "count := count + step. count.",
     "#var NAME := total.", "NAME + 1.", "#symbol bump = (:n)[ count := count + n. ].",
     "#var pile := nil. #loop true ? [ pile := (pile, 1). ]."},
    {"newlang", "[total > 100] --> { discount = 10 }; total - discount", "count = count + step",
     "NAME := total", "NAME + 1", "bump(n) := { count = count + n }",
     "pile := _; [1] <-> { pile = (pile, 1,) }"},
};

Rules any_rules() { return GENERATE(from_range(rule_books)); }

void check_flat_rules(const Rules& rules, int rounds) {
  Engine engine({{.memory = 32 << 20}});
  check_flat_memory(rounds, [&](const std::string& name) {
    const Script rule = engine.compile(rules.language, with_name(rules.reads, name));
    if (rule.run({{name, 2}}).as<int>() != 3) FAIL("the answer is wrong");
    if (rules.defines == nullptr) return;
    engine.compile(rules.language, with_name(rules.defines, name + "x")).run({{"total", 1}});
  });
}

}  // namespace

TEST_CASE("one customer's discount does not reach the next") {
  const Rules rules = any_rules();
  INFO(rules.language);
  if (rules.discounts == nullptr) return;
  Engine engine;
  engine.set("discount", 0);
  const Script rule = engine.compile(rules.language, rules.discounts);
  for (int round = 0; round < 2000; ++round) {  // Enough for machine code.
    Assigned assigned;
    if (rule.run({{"total", 200}}, &assigned).as<int>() != 190) FAIL("no discount");
    if (assigned.size() != 1 || assigned.at("discount").as<int>() != 10) FAIL("it was not reported");
    if (rule.run({{"total", 50}}).as<int>() != 50) FAIL("the discount stayed");
  }
  CHECK(engine.get("discount").as<int>() == 0);
  CHECK_FALSE(engine.has("total"));
}

TEST_CASE("a run with inputs leaves no variable, and one without them does") {
  const Rules rules = any_rules();
  INFO(rules.language);
  if (rules.counts == nullptr) return;
  Engine engine;
  engine.set("count", 1);
  const Script counts = engine.compile(rules.language, rules.counts);
  CHECK(counts.run({{"step", 2}}).as<int>() == 3);
  CHECK(counts.run({{"step", 2}}).as<int>() == 3);

  Assigned assigned;
  engine.compile(rules.language, with_name(rules.defines, "limit")).run({{"total", 7}}, &assigned);
  CHECK(assigned.at("limit").as<int>() == 7);
  CHECK_FALSE(engine.has("limit"));

  engine.set("step", 5);
  CHECK(counts.run().as<int>() == 6);
  CHECK(counts.run().as<int>() == 11);
}

TEST_CASE("a run with inputs is undone though an older function assigned, or the run failed") {
  const Rules rules = any_rules();
  INFO(rules.language);
  if (rules.raises == nullptr) return;
  Engine engine;
  engine.eval("calc", "count = 1");
  engine.eval(rules.language, rules.raises);
  engine.eval("calc", "bump(1)");
  CHECK(engine.compile("dict", "bump(step); count;").run({{"step", 5}}).as<int>() == 7);
  CHECK(engine.get("count").as<int>() == 2);
  CHECK_FALSE(engine.compile("dict", "bump(step); 1 div 0;").try_run({{"step", 5}}));
  CHECK(engine.get("count").as<int>() == 2);
}

TEST_CASE("a name that a dict function reads is not free if the program assigns it later") {
  Engine engine;
  const Script script = engine.compile("dict", "function f; Result := rate * n; end; rate := 2; f();");
  CHECK(script.variables() == std::vector<std::string>{"n"});
}

TEST_CASE("a run with inputs keeps its changes to objects") {
  Engine engine;
  engine.eval("gura", "log = []");
  const Script rule = engine.compile("gura", "log.add(item)");
  for (const int item : {4, 5}) rule.run({{"item", item}});
  CHECK(engine.get("log").as<std::vector<int>>() == std::vector{4, 5});
}

TEST_CASE("a static keeps no run's input, but does keep a list") {
  Engine engine;
  engine.set("x", 1);
  const char* statics = "#static twice = x * 2. #static log = system'collections'List new.";
  GENERATE(true, false) ? engine.eval("elena", statics) : engine.load("elena", statics);
  const Script rule = engine.compile("elena", "log += x. twice + (log length).");
  CHECK(rule.run({{"x", 200}}).as<int>() == 401);
  CHECK(rule.run({{"x", 5}}).as<int>() == 12);
  CHECK(rule.run().as<int>() == 5);
}

TEST_CASE("a type that a run with inputs defines ends with it") {
  Engine engine;
  const Script rule =
      engine.compile("newlang", "[x > 100] --> { :A := :Class() { m() := { x } } }; :A().m()");
  CHECK(rule.run({{"x", 200}}).as<int>() == 200);
  CHECK_FALSE(rule.try_run({{"x", 50}}));
  CHECK(rule.run({{"x", 300}}).as<int>() == 300);
}

TEST_CASE("a run inside another sees its inputs, and neither sees what the other assigns") {
  Engine engine;
  engine.set("rate", 1);
  const Script inner = engine.compile("calc", "seen = rate; rate = 100; seen * total * n");
  engine.define("inner", [&] { return inner.run({{"n", 2}}); });
  CHECK(engine.compile("calc", "rate = 3; inner() + rate").run({{"total", 10}}).as<int>() == 23);
}

TEST_CASE("what is older than a run that fills the heap is kept") {
  const Rules rules = any_rules();
  INFO(rules.language);
  if (rules.hoards == nullptr) return;
  Engine engine({{.memory = 4 << 20}});
  engine.eval("gura", "prices = [1, 2, 3]; title = 'tea' * 100");
  engine.set("stock", std::vector{4, 5});
  CHECK_THAT(error_in(engine, rules.language, rules.hoards).message(), !Catch::Contains("stays"));
  CHECK(engine.eval("gura", "prices.sum() + stock.sum() + title.len()").as<int>() == 315);
  CHECK_FALSE(engine.has("pile"));
}

TEST_CASE("an error says so if older objects keep the heap full, and its remedy works") {
  Engine engine({{.memory = 4 << 20}});
  engine.set("items", std::vector{1});
  const Error error = error_in(engine, "gura", "while (true) { items.add('item' * 100) }");
  CHECK(error.kind() == Error::Kind::limit);
  CHECK_THAT(error.message(), Catch::Contains("remove the variables, or start a new engine"));
  engine.remove("items");
  CHECK(engine.eval("gura", "[range(20000)].len()").as<int>() == 20'000);

  const char* text =
      GENERATE("while (true) { sys.argv.add('item' * 100) }",
               "keep() = { a = []; string.all() = a; while (true) { a.add('x' * 400) } }; keep()");
  CHECK_THAT(error_in(engine, "gura", text).message(), Catch::Contains("start a new engine"));
}

TEST_CASE("a language without case refuses a name that has two spellings") {
  const auto [language, text] = GENERATE(std::pair("dict", "RATE;"), std::pair("sheet", "=rate"));
  Engine engine;
  engine.set("Rate", 1);
  const Script early = engine.compile(language, text);
  CHECK(early.run().as<int>() == 1);
  CHECK_THAT(error_of([&] { early.run({{"rate", 2}}); }).message(), Catch::Contains("'Rate'"));

  engine.set("rate", 2);
  CHECK_THAT(error_in(engine, language, text).message(),
             Catch::Contains("'Rate'") && Catch::Contains("'rate'"));
  CHECK_THAT(error_of([&] { early.run(); }).message(), Catch::Contains("'Rate'"));
  CHECK_THAT(error_in(engine, "sheet", "=IFERROR(rate, 0)").message(), Catch::Contains("ambiguous"));
  CHECK(engine.eval("calc", "10 * Rate + rate").as<int>() == 12);

  engine.remove("Rate");
  CHECK(early.run().as<int>() == 2);
}

TEST_CASE("a language without case tells a host's function from a variable by its use") {
  Engine engine;
  bind_orders(engine);
  engine.define("Tax", [](int net) { return net / 10; });
  const Script rule = engine.compile("dict", "Order(order.total + 1).total + TAX(tax);");
  CHECK(rule.run({{"order", Order{4}}, {"tax", 20}}).as<int>() == 7);
  engine.set("tax", 30);
  CHECK(engine.eval("sheet", "=tax(TAX)").as<int>() == 3);
  CHECK(engine.eval("dict", "tax := 50; Tax(tax);").as<int>() == 5);
}

TEST_CASE("names that come and go hold memory flat") {
  Engine engine({{.memory = 8 << 20}});
  check_flat_memory(140'000, [&](const std::string& name) {
    engine.set(name, 1);
    engine.remove(name);
    engine.set_read_only(name, std::vector{1});
    engine.remove(name);
  });
}

TEST_CASE("unknown names hold memory flat") {
  const Rules rules = any_rules();
  INFO(rules.language);
  Engine engine;
  check_flat_memory(24'000, [&](const std::string& name) {
    if (engine.try_eval(rules.language, with_name(rules.reads, name))) FAIL("the name is known");
  });
}

TEST_CASE("rules with names of their own hold memory flat") {
  const Rules rules = any_rules();
  INFO(rules.language);
  check_flat_rules(rules, 12'000);
}

TEST_CASE("so do a million rules", "[.million]") {
  const Rules rules = any_rules();
  INFO(rules.language);
  check_flat_rules(rules, 1'000'000);
}

TEST_CASE("a slip is found among very many names") {
  Engine engine;
  for (int number = 0; number < 20'000; ++number) engine.set("n" + std::to_string(number), number);
  engine.set("shipping", 5);
  CHECK_THAT(error_in(engine, "calc", "shiping").message(), Catch::Contains("did you mean 'shipping'?"));
}
