// The shape of the bytecode, where speed depends on it.

#include "tests/unit/kernel/toy.hpp"

namespace xeval::core::toy {
namespace {

template <class Body>
std::string listing(const Body& body) {
  World world;
  world.runtime.dumps.bytecode = true;
  world.build(body);
  return world.host.text.substr(world.host.text.find('\n'));
}

}  // namespace

TEST_CASE("A loop takes one jump a turn, and results go straight to their variable") {
  CHECK(listing([](Tree& tree) { return repeat(tree, 10, [&](Variable) { return tree.nil(); }); }) == R"(
   0  load r2 0
   1  jump @3
   2  add_i r2 r2 1
   3  if_less_i @2 r2 10
   4  load r3 nil
   5  return_value r3
)");
}

TEST_CASE("A comparison that gives 1 or 0 is one instruction in a condition") {
  CHECK(listing([](Tree& tree) {
          const Node target = tree.get(tree.target());
          const Node as_number =
              tree.choose(here, less(tree, tree.integer(2), target), tree.integer(1), tree.nil());
          return tree.choose(here, as_number, tree.get(tree.target()), tree.get(tree.receiver()));
        }) == R"(
   0  unless_greater_i @2 r0 2
   1  return_value r0
   2  return_value r1
)");
}

TEST_CASE("A raise that its own function catches is a jump") {
  const std::string text = listing(
      [](Tree& tree) { return tree.attempt(tree.raise(here, tree.nil()), {{.body = tree.integer(1)}}); });
  CHECK_THAT(text, Catch::Contains("jump") && !Catch::Contains("raise"));
}

}  // namespace xeval::core::toy
