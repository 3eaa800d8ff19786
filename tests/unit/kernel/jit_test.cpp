// Machine code must be indistinguishable from the interpreter, but for its speed and the memory it takes.

#include <fmt/core.h>

#include <cmath>
#include <functional>
#include <thread>

#include "engine/jit/compile.hpp"
#include "tests/unit/kernel/toy.hpp"

namespace xeval::core::toy {
namespace {

const bool has_machine_code = jit::has_back_end();

struct Stage : World {
  explicit Stage(JitMode mode, const Limits& limits = {}) : World(limits, false) { runtime.jit = mode; }

  /// A function of two parameters.
  Handle function(const std::function<Node(Tree&, Node, Node)>& body) {
    Tree tree(language, std::make_shared<Source>("toy", "text"));
    tree.open_function(here, "main");
    const Variable left = tree.parameter("left");
    const Variable right = tree.parameter("right");
    const Node node = body(tree, tree.get(left), tree.get(right));
    return Handle(runtime.heap, compile(tree, tree.close_function({node})));
  }

  std::string call(const Handle& function, Value left, Value right) {
    try {
      const Value result = *vm.call(language, *function, std::array{left, right});
      return fmt::format("{} {}", static_cast<int>(result.tag()), text_of(result));
    } catch (const Raised& raised) {
      return vm.message(raised.fault());
    }
  }

  /// The values at the edges of every primitive.
  Handle awkward_values() {
    List* values = runtime.list({{Value::nil(), Value::boolean(true), Value::boolean(false),
                                  Value::character('a'), Value::character('b')}});
    const auto add = [&](Value value) { values->push(runtime.heap, value); };
    constexpr std::int64_t exact = std::int64_t{1} << 53;
    for (const std::int64_t number :
         std::initializer_list<std::int64_t>{0, 1, -1, 2, 7, -7, 8, 62, 63, 64, 1LL << 32, exact, exact + 1,
                                             -exact - 1, INT64_MAX, INT64_MIN})
      add(Value::integer(number));
    for (const double number : {0.0, -0.0, 7.0, -2.5, 1e308, HUGE_VAL, std::nan("")})
      add(Value::real(number));
    for (const char* text : {"", "ab", "ab", "bb", "aé"}) add(runtime.string(text));
    add(runtime.list({{Value::integer(5), Value::real(0.5)}}));

    Class* box = runtime.make_class("Box", &language);
    box->fields.resize(1);
    box->is_box = true;
    for (const Value content : {Value::integer(1), Value::real(0.5)})
      add(runtime.instance(box, {&content, 1}));
    return Handle(runtime.heap, values);
  }
};

using Body = std::function<Node(Tree&, Node left, Node right, Value constant)>;

bool is_compiled(const Handle& function) {
  return function->as<Closure>().routine->entry->machine_code != nullptr;
}

// Each right operand gets a new function, which learns more about its left one with every call.
std::vector<std::string> answers(JitMode mode, const Body& body) {
  Stage stage(mode);
  const Handle values = stage.awkward_values();
  std::vector<std::string> all;
  for (const Value right : values->as<List>()) {
    const Handle function =
        stage.function([&](Tree& tree, Node one, Node other) { return body(tree, one, other, right); });
    for (const Value left : values->as<List>()) {
      // A failed guess makes the next one wait, unless it is told not to.
      if (jit::HotFunction* hot = jit::HotFunction::of(Code::of(function->as<Closure>())))
        hot->entry_point(hot->code.entry)->compilations = 0;
      for (int turn = 0; turn < 3; ++turn) all.push_back(stage.call(function, left, right));
    }
  }
  return all;
}

void check_against_interpreter(const Body& body) {
  const std::vector<std::string> expected = answers(JitMode::off, body);
  const std::vector<std::string> found = answers(JitMode::at_once, body);
  const auto [wanted, wrong] = std::mismatch(expected.begin(), expected.end(), found.begin());
  INFO("call " << wanted - expected.begin());
  if (wanted != expected.end()) CHECK(*wrong == *wanted);
  CHECK(found.size() == expected.size());
}

Node count_to(Tree& tree, std::int64_t count) {
  return repeat(tree, count, [&](Variable /*counter*/) { return tree.nil(); });
}

}  // namespace

TEST_CASE("Machine code agrees with the interpreter on every primitive") {
  const auto primitive =
      static_cast<Primitive>(GENERATE(range(0, static_cast<int>(Primitive::greater_equal) + 1)));
  const bool is_constant = GENERATE(false, true);
  INFO("primitive " << static_cast<int>(primitive) << (is_constant ? " with a constant" : ""));
  const Body operation = [&](Tree& tree, Node left, Node right, Value constant) {
    return tree.op(here, primitive, "op", left, is_constant ? tree.constant(constant) : right);
  };
  check_against_interpreter(operation);
  if (!is_comparison(primitive)) return;
  check_against_interpreter([&](Tree& tree, Node left, Node right, Value constant) {
    return tree.choose(here, operation(tree, left, right, constant), tree.integer(1), tree.integer(2));
  });
}

TEST_CASE("Machine code agrees with the interpreter on items, sizes and identity") {
  for (const Indexing indexing : {Indexing{}, Indexing{.origin = 1, .gives_characters = true}}) {
    check_against_interpreter([&](Tree& tree, Node index, Node container, Value /*constant*/) {
      return tree.get_index(here, indexing, container, index);
    });
    check_against_interpreter([&](Tree& tree, Node index, Node container, Value /*constant*/) {
      return tree.set_index(here, indexing, container, index, tree.integer(3));
    });
  }
  check_against_interpreter(
      [](Tree& tree, Node left, Node /*right*/, Value /*constant*/) { return tree.size(here, left); });
  check_against_interpreter(
      [](Tree& tree, Node left, Node /*right*/, Value /*constant*/) { return tree.negate(here, "-", left); });
  check_against_interpreter(
      [](Tree& tree, Node left, Node right, Value /*constant*/) { return tree.identical(left, right); });
  check_against_interpreter([](Tree& tree, Node left, Node /*right*/, Value constant) {
    return tree.identical(left, tree.constant(constant));
  });
}

TEST_CASE("Only a hot function gets machine code, and only if that is on") {
  const auto mode = GENERATE(JitMode::off, JitMode::when_hot, JitMode::at_once);
  Stage stage(mode);
  const Handle function =
      stage.function([](Tree& tree, Node left, Node right) { return plus(tree, left, right); });
  const auto call = [&] { return stage.call(function, Value::integer(1), Value::integer(2)); };
  for (int turn = 0; turn < 2; ++turn) CHECK(call() == "3 3");
  CHECK(is_compiled(function) == (has_machine_code && mode == JitMode::at_once));
  for (int turn = 0; turn < 30'000; ++turn) call();
  CHECK(call() == "3 3");
  CHECK(is_compiled(function) == (has_machine_code && mode != JitMode::off));
}

TEST_CASE("A call runs the machine code, which its failed guess then retires") {
  Stage stage(JitMode::at_once);
  const Handle function =
      stage.function([](Tree& tree, Node left, Node right) { return plus(tree, left, right); });
  for (int turn = 0; turn < 3; ++turn) stage.call(function, Value::integer(1), Value::integer(2));
  CHECK(is_compiled(function) == has_machine_code);
  stage.call(function, Value::real(0.5), Value::integer(2));
  CHECK_FALSE(is_compiled(function));
}

TEST_CASE("A long loop is entered while it runs") {
  Stage stage(JitMode::when_hot);
  const Handle function =
      stage.function([](Tree& tree, Node /*left*/, Node /*right*/) { return count_to(tree, 100'000); });
  stage.call(function, {}, {});
  const auto& instructions = Code::of(function->as<Closure>()).instructions;
  CHECK(std::any_of(instructions.begin(), instructions.end(),
                    [](const Instruction& op) { return op.machine_code != nullptr; }) == has_machine_code);
}

TEST_CASE("Machine code has an allowance of memory, which a function gives back when it dies") {
  Stage stage(JitMode::at_once, {.memory = 8 << 20});
  std::vector<Handle> functions;
  const auto compiles_another = [&] {
    const Handle& function = functions.emplace_back(stage.function([](Tree& tree, Node sum, Node /*right*/) {
      for (int i = 0; i < 50; ++i) sum = plus(tree, sum, tree.integer(1));
      return sum;
    }));
    for (int i = 0; i < 2; ++i) stage.call(function, Value::integer(1), Value::integer(2));
    return function->as<Closure>().routine->entry->machine_code != nullptr;
  };
  while (functions.size() < 400 && compiles_another()) {
  }
  CHECK((functions.size() > 20) == has_machine_code);
  CHECK(functions.size() < 400);

  functions.clear();
  stage.vm.collect();
  CHECK(compiles_another() == has_machine_code);
}

TEST_CASE("Machine code counts the interpreter's steps") {
  const auto mode = GENERATE(JitMode::off, JitMode::when_hot, JitMode::at_once);
  const auto outcome = [&](std::uint64_t steps) {
    Stage stage(mode, {.steps = steps});
    const Handle function = stage.function([](Tree& tree, Node /*left*/, Node /*right*/) {
      return repeat(tree, 50'000, [&](Variable /*counter*/) {
        return tree.call(here, closure(tree, [&] { return tree.nil(); }));
      });
    });
    return stage.call(function, {}, {});
  };
  // One for the function, and in each turn one for the loop and one for the call.
  CHECK(outcome(100'001) == "0 nil");
  CHECK(outcome(100'000) == "the step limit of 100000 was exceeded");
}

TEST_CASE("An interrupt stops a loop in machine code") {
  Stage stage(JitMode::at_once);
  const Handle function =
      stage.function([](Tree& tree, Node /*left*/, Node /*right*/) { return count_to(tree, INT64_MAX); });
  const std::jthread interrupter([&] {
    std::this_thread::sleep_for(std::chrono::milliseconds(20));
    stage.runtime.budget.interrupt();
  });
  CHECK(stage.call(function, {}, {}) == "the run was interrupted");
}

}  // namespace xeval::core::toy
