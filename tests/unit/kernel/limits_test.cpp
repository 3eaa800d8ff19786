// Each limit, at its edge and past it.

#include <pthread.h>

#include <thread>

#include "engine/syntax/syntax_tree.hpp"
#include "tests/unit/kernel/toy.hpp"
#include "xeval/language/rules.hpp"

namespace xeval::core::toy {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;

struct Brackets
    : syntax::Enclosed<tao::pegtl::one<'('>, tao::pegtl::seq<Brackets>, tao::pegtl::one<')'>, "')'"> {};

Node forever(Tree& tree) { return tree.loop(here, {}); }

Value recurse(Caller& caller) { return *caller.call(&caller.function()); }

}  // namespace

TEST_CASE("A chain of a million steps is not nesting") {
  World world({.memory = 1024 * mebibyte}, false);
  const auto body = [](Tree& tree) {
    Node sum = tree.integer(0);
    for (int step = 0; step < 1'000'000; ++step) sum = plus(tree, sum, tree.integer(1));
    return sum;
  };
  CHECK(world.run(body) == "1000000");
}

TEST_CASE("Long chains of sends and of short circuits are not nesting") {
  static constexpr auto next = [](std::int64_t number) { return number + 1; };
  static constexpr std::array view{method<next>("next")};
  World world({.nesting = 10}, false);
  world.runtime.classes.integer->add_view(world.language, view);
  const auto body = [](Tree& tree) {
    Node chain = tree.integer(0);
    for (int step = 0; step < 5000; ++step)
      chain = tree.or_else(here, tree.send(here, "next", chain), tree.nil());
    return chain;
  };
  CHECK(world.run(body) == "5000");
}

TEST_CASE("A tree that is too tall is refused") {
  World world({.nesting = 10});
  const auto right_deep = [](Tree& tree) {
    Node sum = tree.integer(0);
    for (int level = 0; level < 1000; ++level) sum = plus(tree, tree.integer(1), sum);
    return sum;
  };
  CHECK_THROWS_WITH(world.build(right_deep), "the nesting limit was exceeded");
}

TEST_CASE("A step is a call or a turn of a loop") {
  const auto turns = [](std::int64_t count) {
    World world({.steps = 3001});
    return world.run([&](Tree& tree) { return repeat(tree, count, [&](Variable) { return tree.nil(); }); });
  };
  CHECK(turns(3000) == "nil");
  CHECK(turns(3001) == "limit: the step limit of 3001 was exceeded");
}

TEST_CASE("The depth limit counts calls in progress") {
  const auto nested = [](int calls) {
    World world({.depth = 300});
    return world.run([&](Tree& tree) {
      tree.open_function(here, "down");
      const Variable n = tree.parameter("n");
      const Node deeper =
          tree.call(here, tree.running_function(), {plus(tree, tree.get(n), tree.integer(-1))});
      const Node down =
          tree.close_function({tree.choose(here, less(tree, tree.integer(1), tree.get(n)), deeper)});
      return tree.call(here, down, {tree.integer(calls - 1)});
    });
  };
  CHECK(nested(300) == "nil");
  CHECK(nested(301) == "limit: the call depth limit of 300 was exceeded");
}

TEST_CASE("An endless loop ends at the time limit") {
  World world({.seconds = 0.05});
  CHECK(world.run(forever) == "limit: the time limit of 0.05 s was exceeded");
}

TEST_CASE("Another thread can interrupt a run") {
  World world;
  const std::jthread interrupter([&] { world.runtime.budget.interrupt(); });
  CHECK(world.run(forever) == "limit: the run was interrupted");
  world.runtime.budget.restart();
  CHECK(world.run([](Tree& tree) { return tree.integer(1); }) == "1");
}

TEST_CASE("Live data meets the memory limit, and garbage does not") {
  World world({.memory = 4 * mebibyte}, false);
  const auto links = [&](bool keeps) {
    return world.run([&](Tree& tree) {
      const Variable head = tree.declare("head");
      return repeat(tree, 1'000'000, [&](Variable) {
        return tree.set(head, tree.list(here, {keeps ? tree.get(head) : tree.nil()}));
      });
    });
  };
  CHECK(links(true) == "limit: the memory limit of 4 MiB was exceeded");
  CHECK(links(false) == "nil");
}

TEST_CASE("A pure native that is refused memory runs again after a collection") {
  static constexpr auto large = [](Runtime& runtime, std::int64_t mebibytes) {
    return runtime.list(static_cast<std::size_t>(mebibytes) * mebibyte / sizeof(Value))->capacity() > 0;
  };
  World world({.memory = 16 * mebibyte}, false);
  Handle ballast(world.runtime.heap, world.runtime.list(8 * mebibyte / sizeof(Value)));
  world.vm.collect();
  ballast = Value::nil();

  const auto allocate = [&](std::int64_t mebibytes) {
    return world.run([&](Tree& tree) {
      return tree.call(here, tree.constant(make_native(world.language, function<large>("large"))),
                       {tree.integer(mebibytes)});
    });
  };
  CHECK(allocate(12) == "true");
  CHECK(allocate(17) == "limit: the memory limit of 16 MiB was exceeded");
}

TEST_CASE("Source that is too deep for the stack is refused at the bracket that is reached") {
  World world({.nesting = SIZE_MAX});
  SyntaxTree tree(world.runtime.heap, std::make_shared<Source>("deep", std::string(4'000'000, '(')));
  ParseState state(tree);
  std::string report;
  try {
    syntax::parse<Brackets>(state);
  } catch (const Rejection& rejection) {
    report = one_line(rejection.diagnostic());
  }
  CHECK_THAT(report, Catch::Matches("deep:1:[0-9]{3,}: the nesting is too deep for the stack's limit"));
}

TEST_CASE("Recursion through natives on a small stack is a limit") {
  std::string outcome;
  const auto work = [](void* result) -> void* {
    World world;
    *static_cast<std::string*>(result) = world.run([&](Tree& tree) {
      return tree.call(here, tree.constant(make_native(world.language, function<recurse>("recurse"))));
    });
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, mebibyte / 2);
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, work, &outcome) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  CHECK(outcome == "limit: the nesting is too deep for the stack's limit");
}

}  // namespace xeval::core::toy
