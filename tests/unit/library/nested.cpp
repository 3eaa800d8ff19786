// Printing and comparing nested values.

#include <functional>

#include "engine/library/comparer.hpp"
#include "engine/library/printer.hpp"
#include "tests/unit/library/world.hpp"

namespace xeval::core::test {
namespace {

/// Stands in for a script, which a style runs for each nil.
using Script = std::function<void()>;

class PlainPrinter final : public Printer {
 public:
  PlainPrinter(Runtime& runtime, Script script) : Printer(runtime), script_(std::move(script)) {}

 private:
  void write(Value value) override {
    if (const List* list = value.to<List>()) {
      write_list(*list, {.open = "[", .close = "]", .cycle = "[...]"});
    } else if (const Table* table = value.to<Table>()) {
      write_table(*table, {.open = "(", .close = ",)", .empty = "(,)", .after_key = "="});
    } else if (const String* string = value.to<String>()) {
      out.append(is_nested() ? "'" + text(string) + "'" : text(string));
    } else {
      if (value.is_nil()) script_();
      out.append(value.is_nil() ? "nil" : std::to_string(value.as_int()));
    }
  }

  Script script_;
};

class PlainComparer final : public Comparer {
 public:
  PlainComparer(Runtime& runtime, bool keeps_order, Script script = {})
      : Comparer(runtime), keeps_order_(keeps_order), script_(std::move(script)) {}

 private:
  int order(Value left, Value right) override {
    if (left.is<List>()) return order_lists(left.as<List>(), right.as<List>());
    if (left.is<Table>()) {
      return keeps_order_ ? order_tables(left.as<Table>(), right.as<Table>())
                          : match_tables(left.as<Table>(), right.as<Table>());
    }
    if (left.is_nil()) script_();
    return static_cast<int>(left.as_int() - right.as_int());
  }

  bool keeps_order_;
  Script script_;
};

struct Nested : World {
  std::string printed(Value value, Script script = {}) {
    PlainPrinter printer(runtime, std::move(script));
    printer.print(value);
    return std::string(printer.out.view());
  }

  Table* table(std::initializer_list<Table::Entry> entries) {
    Table* result = runtime.table();
    for (const Table::Entry& entry : entries) result->append(runtime.heap, entry.key, entry.value);
    return result;
  }

  List* cycle() {
    List* result = runtime.list();
    result->push(runtime.heap, result);
    return result;
  }

  const Value one = Value::integer(1);
  const Value two = Value::integer(2);
};

}  // namespace

TEST_CASE_METHOD(Nested, "containers are printed in the style's brackets") {
  CHECK(printed(&string("a")) == "a");
  CHECK(printed(list({one, &string("a"), list({}), table({})})) == "[1, 'a', [], (,)]");
  CHECK(printed(table({{Value::unset(), one}, {&string("k"), two}})) == "(1, 'k'=2,)");
}

TEST_CASE_METHOD(Nested, "a cycle is marked at any depth, and a value met twice is not one") {
  const std::size_t depth = GENERATE(0, 14, 15, 16, 17, 100);
  const List* shared = list({cycle()});
  const List* top = list({shared, shared});
  for (std::size_t level = 0; level < depth; ++level) top = list({top});
  CHECK(printed(top) == times("[", depth) + "[[[[...]]], [[[...]]]]" + times("]", depth));
}

TEST_CASE_METHOD(Nested, "a script may empty what is being printed, and collect") {
  Table* inner = table({{Value::nil(), &string("kept")}, {one, two}});
  List* outer = list({inner, one});
  const auto script = [&] {
    outer->clear();
    inner->clear();
    runtime.heap.collect();
  };
  CHECK(printed(outer, script) == "[(nil='kept',)]");
}

TEST_CASE_METHOD(Nested, "lists are ordered by size and then by item") {
  PlainComparer comparer(runtime, true);
  CHECK(comparer.equal(list({list_of({1, 2})}), list({list_of({1, 2})})));
  CHECK(comparer.compare(list({list_of({1, 2})}), list({list_of({1, 3})})) < 0);
  CHECK(comparer.compare(list_of({1, 1}), list_of({9})) > 0);
}

TEST_CASE_METHOD(Nested, "tables are compared with or without their order") {
  const bool keeps_order = GENERATE(true, false);
  PlainComparer comparer(runtime, keeps_order);
  const Table* original = table({{&string("a"), one}, {two, two}});
  CHECK(comparer.equal(original, table({{&string("a"), one}, {two, two}})));
  CHECK(comparer.equal(original, table({{two, two}, {&string("a"), one}})) == !keeps_order);
  CHECK_FALSE(comparer.equal(original, table({{&string("b"), one}, {two, two}})));
  CHECK_FALSE(comparer.equal(original, table({{&string("a"), two}, {two, two}})));
  CHECK_FALSE(comparer.equal(original, table({{&string("a"), one}})));
}

TEST_CASE_METHOD(Nested, "a script may empty what is being compared, and collect") {
  List* left = list({list({Value::nil(), one}), one});
  PlainComparer comparer(runtime, true, [&] {
    left->clear();
    runtime.heap.collect();
  });
  CHECK(comparer.compare(left, list({list({Value::nil(), one}), one})) < 0);
}

TEST_CASE_METHOD(Nested, "deep, cyclic and exponential data end in a limit") {
  PlainComparer comparer(runtime, true);
  CHECK(printed(tower(1000)).size() == 2002);
  CHECK_THROWS_AS(printed(tower(200'000)), LimitReached);
  CHECK_THROWS_AS(comparer.equal(cycle(), cycle()), LimitReached);

  const List* wide = tower(100, 2);
  CHECK(is_interrupted([&] { printed(wide); }));
  CHECK(is_interrupted([&] { comparer.equal(wide, wide); }));

  const Value long_string = &string(std::string(100'000, 'x'));
  CHECK_THROWS_AS(printed(runtime.list(std::vector(1000, long_string))), MemoryRefused);
}

}  // namespace xeval::core::test
