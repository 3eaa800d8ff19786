// Channels, handlers and cleanups.

#include "tests/unit/kernel/toy.hpp"

namespace xeval::core::toy {
namespace {

constexpr Channel red{"red"};
constexpr Channel green{"green"};

// Catches on one channel, giving a list of the tag and the value.
Handler tagging(Tree& tree, const Channel& channel, std::string_view tag) {
  const Variable value = tree.declare("value");
  return {.channel = &channel, .value = value, .body = tree.list(here, {text(tree, tag), tree.get(value)})};
}

Node raise_in_call(Tree& tree, const Channel& channel) {
  return tree.call(here, closure(tree, [&] { return tree.raise({4}, tree.integer(7), channel); }));
}

void write(Runtime& runtime, std::string_view text) { runtime.host.write(Stream::output, text); }

Node say(Tree& tree, std::string_view words) {
  return tree.call(here, tree.constant(make_native(tree.language(), function<write>("write"))),
                   {text(tree, words)});
}

}  // namespace

TEST_CASE("A raise goes to the nearest handler of its own channel") {
  const bool is_in_call = GENERATE(false, true);
  const auto outcome = [&](const Channel& channel) {
    World world;
    return world.run([&](Tree& tree) {
      const Node raise =
          is_in_call ? raise_in_call(tree, channel) : tree.raise(here, tree.integer(7), channel);
      const Node inner = tree.attempt(raise, {tagging(tree, red, "inner")});
      return tree.attempt(inner, {tagging(tree, red, "outer"), tagging(tree, channels::error, "failed")});
    });
  };
  CHECK(outcome(red) == "[inner 7]");
  CHECK(outcome(channels::error) == "[failed 7]");
  CHECK(outcome(green) == "green: 7");
}

TEST_CASE("What a handler raises is not caught by its neighbours") {
  World world;
  CHECK(world.run([](Tree& tree) {
    const Handler passes_on{.channel = &red, .body = tree.raise(here, tree.integer(8), green)};
    return tree.attempt(raise_in_call(tree, red), {passes_on, tagging(tree, green, "neighbour")});
  }) == "green: 8");
}

TEST_CASE("A raise passes through a native that called the script") {
  static constexpr auto relay = [](Caller& caller, Value callee) { return caller.call(callee); };
  World world;
  CHECK(world.run([&](Tree& tree) {
    const Node native = tree.constant(make_native(world.language, function<relay>("relay")));
    const Node call = tree.call(here, native, {closure(tree, [&] { return raise_in_call(tree, green); })});
    return tree.attempt(call, {tagging(tree, green, "caught")});
  }) == "[caught 7]");
}

TEST_CASE("A fault that is raised again keeps its place and its stack") {
  World world;
  Closure* function = world.build([](Tree& tree) {
    const Variable fault = tree.declare("fault");
    return tree.attempt(raise_in_call(tree, channels::error),
                        {{.fault = fault, .body = tree.raise_again(tree.get(fault))}});
  });
  std::string report;
  try {
    world.vm.call(world.language, function);
  } catch (const Raised& raised) {
    report = render(world.vm.report(raised.fault()));
  }
  CHECK(report == "toy:2:1: error: 7\n  two\n  ^\n  in inner at toy:2:1 (toy)\n  in main at toy:1:1 (toy)\n");
}

TEST_CASE("Cleanups run from the inside out, however their bodies are left") {
  World world;
  const auto leave_by = [&](const auto& way) {
    world.host.text.clear();
    const std::string value = world.run([&](Tree& tree) {
      const Label block = tree.open_block();
      const Node guarded = tree.ensure(tree.ensure(way(tree, block), say(tree, "a")), say(tree, "b"));
      return tree.close_block({tree.attempt(guarded, {tagging(tree, red, "caught")})});
    });
    return world.host.text + " " + value;
  };
  CHECK(leave_by([](Tree& tree, Label) { return tree.integer(1); }) == "ab 1");
  CHECK(leave_by([](Tree& tree, Label block) { return tree.exit(block, tree.integer(2)); }) == "ab 2");
  CHECK(leave_by([](Tree& tree, Label) { return tree.raise(here, tree.integer(3), red); }) ==
        "ab [caught 3]");
  CHECK(leave_by([](Tree& tree, Label) { return raise_in_call(tree, green); }) == "ab green: 7");
}

TEST_CASE("A limit runs no handler and no cleanup, and leaves the VM usable") {
  World world({.depth = 20});
  CHECK(world.run([](Tree& tree) {
    const Node endless =
        tree.call(here, closure(tree, [&] { return tree.call(here, tree.running_function()); }));
    return tree.attempt(tree.ensure(endless, say(tree, "cleanup")),
                        {tagging(tree, channels::error, "caught")});
  }) == "limit: the call depth limit of 20 was exceeded");
  CHECK(world.host.text.empty());
  CHECK(world.run([](Tree& tree) { return tree.integer(1); }) == "1");
}

TEST_CASE("An error that a library function throws can be caught") {
  static constexpr auto refuse = [](Value index) -> Value {
    throw Failure(errors::index_out_of_range, index);
  };
  World world;
  CHECK(world.run([&](Tree& tree) {
    const Node native = tree.constant(make_native(world.language, function<refuse>("refuse")));
    return tree.attempt(tree.call(here, native, {tree.integer(9)}),
                        {tagging(tree, channels::error, "caught")});
  }) == "[caught index 9 is out of range]");
}

}  // namespace xeval::core::toy
