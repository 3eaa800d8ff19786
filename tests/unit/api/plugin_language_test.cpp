// Languages that a host adds to its own engine. tests/scripts/pebble has the same through a plugin.

#include <pthread.h>

#include <cmath>
#include <xeval/language.hpp>

#include "engine/jit/compile.hpp"
#include "engine/platform/process.hpp"
#include "tests/unit/api/host.hpp"

namespace xeval::test {
namespace {

using language::Builder;
using language::Language;
using language::Node;
using language::Primitive;
using language::Unit;
namespace pegtl = tao::pegtl;

constexpr syntax::Position start{};

// Lists of numbers and names, such as `(1 (x) 2)`.

enum class Kind : std::uint8_t { list, number, name };

struct Item;
struct Items : pegtl::star<Item, pegtl::star<pegtl::space>> {};
struct Item
    : pegtl::sor<
          syntax::Build<Kind::number, pegtl::plus<pegtl::digit>>,
          syntax::Build<Kind::name, pegtl::identifier>,
          syntax::Build<Kind::list, syntax::Enclosed<pegtl::one<'('>, Items, pegtl::one<')'>, "')'">>> {};

// Its frames are far larger than the parser's, so it is the lowering that would overflow the stack.
Node lower_item(Unit& unit, syntax::Syntax<Kind> item) {
  std::array<volatile char, 8192> ballast{};
  if (item.is(Kind::number)) return unit.number(item.position(), item.text());
  if (item.is(Kind::name)) return unit.get_global(item.position(), item.text());
  std::vector<Node> items;
  for (const auto child : item) items.push_back(lower_item(unit, child));
  ballast.back() = ballast.front();
  return unit.builder().list(item.position(), items);
}

Engine with_lists() {
  Engine engine;
  const auto lower = [](Unit& unit) { return lower_item(unit, unit.parse<Item, Kind>()); };
  add_language(engine, "lists", Language{.extension = ".lists", .lower = lower});
  return engine;
}

/// The printed value of a tree that is built by hand.
std::string value_of(const std::function<Node(Unit&, Builder&)>& build, Language built = {}) {
  Engine engine;
  built.lower = [&](Unit& unit) { return build(unit, unit.builder()); };
  add_language(engine, "built", built);
  return engine.format("built", engine.eval("built", ""));
}

TEST_CASE("a host adds a language with no plugin") {
  Engine engine = with_lists();
  const Script script = engine.compile("lists", "(1 (x) 2)");
  CHECK(script.variables() == std::vector<std::string>{"x"});
  engine.set("x", "late");
  CHECK(engine.format("lists", script.run()) == R"([1, ["late"], 2])");
  CHECK(engine.language_of_file("a.lists") == "lists");

  CHECK(error_of([&] {
          add_language(engine, "lists", Language{.lower = [](Unit&) { return Node(); }});
        }).kind() == Error::Kind::usage);
  CHECK(error_of([&] { add_language(engine, "other", Language{}); }).kind() == Error::Kind::usage);
}

TEST_CASE("a plugin language's errors have places, and leave the engine usable") {
  Engine engine = with_lists();
  CHECK(error_in(engine, "lists", "(1\n(2").is_incomplete());
  CHECK(std::string(error_in(engine, "lists", "(1\n ?)").what()) ==
        "script:2:2: expected ')' to close the '(' at line 1, column 1, found '?'");
  const Error unknown = error_in(engine, "lists", "(1 y)");
  CHECK(unknown.cause() == Error::Cause::unknown_value);
  CHECK(unknown.span().column == 4);
  CHECK(engine.eval("lists", "7").as<int>() == 7);
}

TEST_CASE("a lowering that recurses meets a limit before the end of a small stack") {
  const auto run = [](void* kind) -> void* {
    const Result<Value> result =
        with_lists().try_eval("lists", std::string(200, '(') + std::string(200, ')'));
    if (!result) *static_cast<Error::Kind*>(kind) = result.error().kind();
    return nullptr;
  };
  Error::Kind kind = Error::Kind::usage;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{512} << 10);
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, run, &kind) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
  CHECK(kind == Error::Kind::limit);
}

TEST_CASE("each primitive keeps its meaning beyond a machine word") {
  // The left operand is -(2^64 + 1), and the right one 2.
  const auto [primitive, wanted] = GENERATE(table<Primitive, std::string>({
      {Primitive::add, "-18446744073709551615"},
      {Primitive::subtract, "-18446744073709551619"},
      {Primitive::multiply, "-36893488147419103234"},
      {Primitive::divide_truncating, "-9223372036854775808"},
      {Primitive::divide_real, "-9.223372036854776e+18"},
      {Primitive::divide_exact, "-9.223372036854776e+18"},
      {Primitive::quotient, "-9223372036854775808"},
      {Primitive::floor_quotient, "-9223372036854775809"},
      {Primitive::remainder, "-1"},
      {Primitive::modulo, "1"},
      {Primitive::bit_and, "2"},
      {Primitive::bit_or, "-18446744073709551617"},
      {Primitive::bit_xor, "-18446744073709551619"},
      {Primitive::shift_left, "-73786976294838206468"},
      {Primitive::shift_right, "-4611686018427387905"},
      {Primitive::equal, "false"},
      {Primitive::not_equal, "true"},
      {Primitive::less, "true"},
      {Primitive::less_equal, "true"},
      {Primitive::greater, "false"},
      {Primitive::greater_equal, "false"},
  }));
  CHECK(value_of([operation = primitive](Unit& unit, Builder& tree) {
          return tree.op(start, operation, unit.number(start, "-18446744073709551617"), tree.integer(2));
        }) == wanted);
}

TEST_CASE("machine code does in place what a row's intrinsic promises") {
  static int calls = 0;
  const library::Native root = [](library::Call& call) {
    ++calls;
    return call.real(std::sqrt(call.self().real().value_or(0)));
  };
  const auto lower = [](Unit& unit) {
    Builder& tree = unit.builder();
    return tree.send(start, "root", unit.get_global(start, "x"), {});
  };
  Engine engine;
  const library::View numbers{library::Type::number, {{"root", root, library::Intrinsic::square_root}}};
  add_language(engine, "roots", Language{.lower = lower, .views = {numbers}});
  const Script script = engine.compile("roots", "");

  constexpr int runs = 60'000;
  double total = 0;
  for (int i = 0; i < runs; ++i) {
    engine.set("x", static_cast<double>(i) * i);
    total += script.run().as<double>();
  }
  CHECK(total == runs * (runs - 1.0) / 2);
  if (core::jit::has_back_end() && core::platform::test_setting("XEVAL_JIT") != "off") CHECK(calls < runs);
  engine.set("x", -1.0);
  CHECK(std::isnan(script.run().as<double>()));
}

TEST_CASE("sizes, powers and text in a plugin language") {
  CHECK(value_of([](Unit& unit, Builder& tree) {
          const Node text = unit.text(start, tree.list(start, {tree.real(0.5), tree.nil()}));
          return tree.list(start, {text, tree.size(start, tree.string("né\xFF")),
                                   tree.send(start, "**", tree.integer(2), {tree.integer(10)})});
        }) == R"(["[0.5, nil]", 3, 1024])");
}

TEST_CASE("a plugin language catches its own values, and the messages of other errors") {
  const auto caught = [](const std::function<Node(Builder&)>& body) {
    return value_of([&](Unit& /*unit*/, Builder& tree) {
      const language::Variable error = tree.declare("error");
      const language::Variable is_clean = tree.declare("is_clean");
      const Node guarded = tree.ensure(body(tree), tree.set(is_clean, tree.boolean(true)));
      return tree.attempt(guarded, error, tree.list(start, {tree.get(error), tree.get(is_clean)}));
    });
  };
  CHECK(caught([](Builder& tree) { return tree.raise(start, tree.integer(7)); }) == "[7, true]");
  CHECK(caught([](Builder& tree) { return tree.negate(start, tree.nil()); }) ==
        R"(["Nil cannot be negated", true])");

  const auto endless = [](Builder& tree) {
    const language::Variable self = tree.declare("self");
    tree.open_function(start, "self");
    const Node body = tree.list(start, {tree.call(start, tree.get(self))});
    return tree.call(start, tree.set(self, tree.close_function({body})));
  };
  CHECK(error_of([&] { caught(endless); }).kind() == Error::Kind::limit);
}

syntax::CharClass capitals() {
  syntax::CharClass members;
  members.add_category("Lu");
  return members.add_each("_");
}

TEST_CASE("a class of characters is a rule") {
  const auto lower = [](Unit& unit) {
    using Letters = syntax::Build<Kind::name, pegtl::plus<syntax::InClass<capitals>>>;
    return unit.builder().string(unit.parse<Letters, Kind>().text());
  };
  Engine engine;
  add_language(engine, "capitals", Language{.lower = lower});
  CHECK(engine.eval("capitals", "AЖ_É").as<std::string>() == "AЖ_É");
  CHECK(error_in(engine, "capitals", "Жж").span().column == 2);
}

TEST_CASE("a language's rules decide truth and the first index") {
  const auto truths = [](Unit& unit, Builder& tree) {
    std::vector<Node> values{
        tree.integer(0),  tree.real(0), tree.string(""), tree.list(start, {}), unit.dictionary(start, {}),
        tree.string("0"), tree.nil()};
    for (Node& value : values) value = tree.truth(start, value);
    return tree.list(start, values);
  };
  CHECK(value_of(truths) == "[true, true, true, true, true, true, false]");
  CHECK(value_of(truths, {.rules = {.zero_and_empty_are_false = true}}) ==
        "[false, false, false, false, false, true, false]");

  const auto letter = [](Unit&, Builder& tree) {
    return tree.get_index(start, tree.string("ab"), tree.integer(1));
  };
  CHECK(value_of(letter) == "b");
  CHECK(value_of(letter, {.rules = {.first_index = 1}}) == "a");
  CHECK(error_of([&] { value_of(letter, {.rules = {.first_index = 2}}); }).kind() == Error::Kind::usage);
}

TEST_CASE("a native keeps its values across a send, and fails by throwing") {
  const library::Native repeat = [](library::Call& call) {
    const std::optional<std::int64_t> count = call.argument(0).integer();
    if (!count) throw std::runtime_error("a count cannot be " + call.argument(0).type_name());
    const library::ValueRef dash = call.string("-");
    library::ValueRef text = call.string("");
    for (std::int64_t turn = 0; turn < *count; ++turn) {
      text = call.send(protocol::add, call.send(protocol::add, text, {call.self()}), {dash});
    }
    return text;
  };
  const auto repeated = [&](Node (*count)(Builder&)) {
    return value_of(
        [&](Unit&, Builder& tree) { return tree.send(start, "repeat", tree.string("ab"), {count(tree)}); },
        {.views = {{library::Type::string, {{"repeat", 1, repeat}}}}});
  };
  CHECK(repeated([](Builder& tree) { return tree.integer(3); }) == "ab-ab-ab-");
  CHECK(error_of([&] { repeated([](Builder& tree) { return tree.nil(); }); }).message() ==
        "a count cannot be Nil");
}

TEST_CASE("a class of a language with case has methods and fields that others see") {
  Engine engine;
  const auto lower = [](Unit& unit) {
    Builder& tree = unit.builder();
    const Node klass = unit.declare_class("Box", "BoxClass");
    tree.open_function(start, "peek");
    const Node field = tree.get_member(start, tree.get(tree.receiver()), "content");
    unit.define_method(klass, "peek", unit.constant_function(tree.close_function({field})));
    return tree.with(tree.call(start, klass), [&](Node box) {
      return tree.sequence({tree.set_member(start, box, "content", tree.integer(7)), box});
    });
  };
  add_language(engine, "boxes", Language{.lower = lower});
  const Value box = engine.eval("boxes", "");
  CHECK(engine.format("boxes", box) == "<Box>");
  CHECK(box.get("content").as<int>() == 7);
  CHECK(box.send("peek").as<int>() == 7);
}

TEST_CASE("a lowering's own mistakes are errors") {
  const auto complaint = [](const std::function<Node(Unit&, Builder&)>& build) {
    return error_of([&] { value_of(build); }).message();
  };
  using Catch::Contains;
  CHECK(complaint([](Unit&, Builder&) -> Node { throw std::runtime_error("oops"); }) ==
        "the lowering of 'built' failed: oops");
  CHECK_THAT(complaint([](Unit&, Builder& tree) { return tree.open_block(), tree.nil(); }),
             Contains("did not close"));
  CHECK_THAT(complaint([](Unit&, Builder& tree) {
               const language::Label outer = tree.open_block();
               tree.open_function(start, "inner");
               return tree.exit(outer, tree.nil());
             }),
             Contains("an open block of the innermost function"));
  CHECK_THAT(complaint([](Unit& unit, Builder&) { return unit.parse<pegtl::eof, Kind>(), Node(); }),
             Contains("built no node"));
  CHECK_THAT(complaint([](Unit& unit, Builder& tree) {
               const language::Variable outer = tree.declare("outer");
               tree.open_function(start, "inner");
               return unit.constant_function(tree.close_function({tree.get(outer)}));
             }),
             Contains("a variable from outside"));
  CHECK_THAT(complaint([](Unit& unit, Builder& tree) { return unit.instance(start, tree.nil()); }),
             Contains("`declare_class`"));
  CHECK_THAT(complaint([](Unit& unit, Builder& tree) { return unit.dictionary(start, {tree.nil()}); }),
             Contains("has no value"));
}

}  // namespace
}  // namespace xeval::test
