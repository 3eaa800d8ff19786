// The collector, and the containers that live on the heap.

#include <map>
#include <random>

#include "engine/text/utf8.hpp"
#include "tests/unit/kernel/toy.hpp"

namespace xeval::core::toy {
namespace {

struct Witness : Payload {
  explicit Witness(int& alive) : alive(alive) { ++alive; }
  Witness(const Witness&) = delete;
  Witness& operator=(const Witness&) = delete;
  ~Witness() { --alive; }

  void trace(Tracer& tracer) const { tracer.mark(other); }

  int& alive;
  Value other;
};

}  // namespace

TEST_CASE("A cycle lives while a handle reaches it, and dies with the handle") {
  int alive = 0;
  World world({}, GENERATE(false, true));
  Heap& heap = world.runtime.heap;
  {
    auto* first = heap.make<Witness>(world.runtime.classes.object, alive);
    auto* second = heap.make<Witness>(world.runtime.classes.object, alive);
    first->other = second;
    second->other = first;
    const Handle handle(heap, first);
    world.vm.collect();
    CHECK(alive == 2);
  }
  world.vm.collect();
  CHECK(alive == 0);
}

TEST_CASE("A linked list of five million objects is marked without recursion, and then freed") {
  World world({.memory = std::size_t{1} << 30}, false);
  Heap& heap = world.runtime.heap;
  constexpr std::size_t links = 5'000'000;
  Handle head(heap);
  for (std::size_t i = 0; i < links; ++i) head = world.runtime.cell(*head);

  world.vm.collect();
  CHECK(heap.footprint() > links * sizeof(Cell));
  head = Value::nil();
  world.vm.collect();
  CHECK(heap.footprint() < links);
}

TEST_CASE("Names, classes and code that nothing uses are collected") {
  World world;
  world.vm.collect();
  const std::size_t before = world.runtime.heap.footprint();
  for (int i = 0; i < 100; ++i) {
    const std::string name = "name" + std::to_string(i);
    world.build([&](Tree& tree) {
      return tree.send(here, name, tree.constant(world.runtime.make_class(name, nullptr)));
    });
  }
  world.vm.collect();
  CHECK(world.runtime.heap.footprint() == before);
}

TEST_CASE("A table agrees with a model through random changes") {
  World world;
  Heap& heap = world.runtime.heap;
  std::mt19937 random(7);
  const unsigned key_count = GENERATE(6U, 200U);
  const auto key_for = [&](unsigned number) {
    return number % 2 == 0 ? Value::integer(number) : world.runtime.string(std::to_string(number));
  };

  Table* table = world.runtime.table();
  std::map<unsigned, std::int64_t> model;  // A key, and the turn in which it was added.
  for (std::int64_t turn = 0; turn < 5000; ++turn) {
    const auto number = static_cast<unsigned>(random() % key_count);
    REQUIRE((table->find(key_for(number)) != nullptr) == model.contains(number));
    if (random() % 3 == 0) {
      REQUIRE(table->remove(key_for(number)).is_unset() == (model.erase(number) == 0));
    } else {
      table->set(heap, key_for(number), Value::integer(model.try_emplace(number, turn).first->second));
    }
  }

  const auto entries = table->entries();
  CHECK(entries.size() == model.size());
  CHECK(std::is_sorted(entries.begin(), entries.end(),
                       [](auto& a, auto& b) { return a.value.as_int() < b.value.as_int(); }));
  for (const auto& [number, turn] : model) CHECK(table->find(key_for(number))->value.as_int() == turn);
}

TEST_CASE("A list can be appended to itself") {
  World world;
  List* list = world.runtime.list(std::array{Value::integer(1), Value::integer(2)});
  list->append(world.runtime.heap, list->items());
  list->append(world.runtime.heap, list->items());
  CHECK(world.text_of(list) == "[1 2 1 2 1 2 1 2]");
}

TEST_CASE("A list serves as a queue, and reuses the room at its front") {
  World world;
  Heap& heap = world.runtime.heap;
  world.vm.collect();
  const std::size_t before = heap.footprint();
  const std::int64_t waiting = GENERATE(1, 3, 100);
  List* queue = world.runtime.list();
  for (std::int64_t next = 0; next < 2000; ++next) {
    queue->push(heap, Value::integer(next));
    if (next < waiting) continue;
    REQUIRE((*queue)[0].as_int() == next - waiting);
    queue->drop_front(1);
  }
  CHECK(queue->capacity() < 300);
  world.vm.collect();
  CHECK(heap.footprint() == before);
}

TEST_CASE("A string is indexed by code point, whatever its length") {
  World world;
  std::mt19937 random(11);
  constexpr std::array alphabet{U'a', U'ñ', U'€', U'𝄞'};
  for (const std::size_t length : {0, 1, 31, 32, 33, 64, 500}) {
    std::u32string codes;
    std::string bytes;
    std::vector<std::size_t> offsets{0};
    while (codes.size() < length) {
      codes += alphabet[random() % alphabet.size()];
      utf8::append(bytes, codes.back());
      offsets.push_back(bytes.size());
    }
    const String& string = *world.runtime.string(bytes);
    REQUIRE(string.length() == length);
    for (std::size_t i = 0; i <= length; ++i) {
      REQUIRE(string.offset_of(i) == offsets[i]);
      REQUIRE(string.index_of(offsets[i]) == i);
      if (i < length) REQUIRE(string.at(i) == codes[i]);
    }
  }
}

TEST_CASE("A string is well formed even if its bytes were not") {
  World world;
  CHECK(world.runtime.string("a\xFF\xC3z")->view() == "a\uFFFD\uFFFDz");
}

}  // namespace xeval::core::toy
