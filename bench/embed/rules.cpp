// What a rule costs: beside Lua for each way of giving inputs, and by itself for trees, threads and memory.

#include <unistd.h>

#include <fstream>
#include <thread>
#include <unordered_map>

#include "bench/embed/compare.hpp"

namespace xeval::bench {
namespace {

constexpr std::array rule_languages{"cel", "calc"};
constexpr const char* condition = "age >= 18 && country == 'DE' && score > 0.5 && visits < 10";
constexpr const char* lua_condition = "age >= 18 and country == 'DE' and score > 0.5 and visits < 10";

struct Visitor {
  int age;
  std::string_view country;
  double score;
  int visits;
};

// Most get as far as the last test, and about half pass it.
Visitor visitor(int number) {
  static constexpr std::array<std::string_view, 8> countries{"DE", "DE", "DE", "FR", "DE", "DE", "DE", "DE"};
  return {16 + (number & 63), countries[number >> 1 & 7], 0.45 + (number >> 2 & 15) * 0.1, number >> 3 & 15};
}

Rule compile(const char* language, const std::string& text = condition) {
  return Rule::compile(language, text, {.inputs = {"age", "country", "score", "visits"}});
}

template <class Test>
double count_passes(int count, const Test& test) {
  int passed = 0;
  for (int i = 0; i < count; ++i) passed += test(visitor(i)) ? 1 : 0;
  return passed;
}

double by_position(const Rule& rule, int count) {
  return count_passes(count,
                      [&](const Visitor& v) { return rule(v.age, v.country, v.score, v.visits).as<bool>(); });
}

double by_name(const Rule& rule, int count) {
  return count_passes(count, [&](const Visitor& v) {
    return rule.evaluate({{"age", v.age}, {"country", v.country}, {"score", v.score}, {"visits", v.visits}})
        .as<bool>();
  });
}

double by_script(const char* language, int count) {
  Engine engine;
  const Script script = engine.compile(language, condition);
  return count_passes(count, [&](const Visitor& v) {
    return script.run({{"age", v.age}, {"country", v.country}, {"score", v.score}, {"visits", v.visits}})
        .as<bool>();
  });
}

bool take_truth(lua_State* lua, int status) {
  check(lua, status);
  const bool truth = lua_toboolean(lua, -1) != 0;
  lua_pop(lua, 1);
  return truth;
}

Lua lua_with_function() {
  Lua lua = new_lua();
  const std::string text =
      std::string("return function(age, country, score, visits) return ") + lua_condition + " end";
  check(lua.get(), luaL_dostring(lua.get(), text.c_str()));
  return lua;
}

double lua_by_position(int count) {
  const Lua owner = lua_with_function();
  return count_passes(count, [lua = owner.get()](const Visitor& v) {
    lua_pushvalue(lua, -1);
    lua_pushinteger(lua, v.age);
    lua_pushlstring(lua, v.country.data(), v.country.size());
    lua_pushnumber(lua, v.score);
    lua_pushinteger(lua, v.visits);
    return take_truth(lua, lua_pcall(lua, 4, 1, 0));
  });
}

double lua_by_globals(int count) {
  const Lua owner = new_lua();
  check(owner.get(), luaL_loadstring(owner.get(), (std::string("return ") + lua_condition).c_str()));
  return count_passes(count, [lua = owner.get()](const Visitor& v) {
    lua_pushinteger(lua, v.age);
    lua_setglobal(lua, "age");
    lua_pushlstring(lua, v.country.data(), v.country.size());
    lua_setglobal(lua, "country");
    lua_pushnumber(lua, v.score);
    lua_setglobal(lua, "score");
    lua_pushinteger(lua, v.visits);
    lua_setglobal(lua, "visits");
    lua_pushvalue(lua, -1);
    return take_truth(lua, lua_pcall(lua, 0, 1, 0));
  });
}

// The age is a string, and a different one each time. Both sides look at the message.

std::string_view word_for(int number) {
  static constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyz";
  return letters.substr(number & 15, 5);
}

double failing(const Rule& rule, int count) {
  int failed = 0;
  for (int i = 0; i < count; ++i) {
    const Visitor v = visitor(i);
    const Result<Value> result = rule.try_call(word_for(i), "DE", 1.0, v.visits & 7);
    failed += !result && !result.error().message().empty() ? 1 : 0;
  }
  return failed;
}

double lua_failing(int count) {
  const Lua owner = lua_with_function();
  lua_State* lua = owner.get();
  int failed = 0;
  for (int i = 0; i < count; ++i) {
    const Visitor v = visitor(i);
    lua_pushvalue(lua, -1);
    lua_pushlstring(lua, word_for(i).data(), word_for(i).size());
    lua_pushstring(lua, "DE");
    lua_pushnumber(lua, 1.0);
    lua_pushinteger(lua, v.visits & 7);
    failed += lua_pcall(lua, 4, 1, 0) != LUA_OK && *lua_tostring(lua, -1) != '\0' ? 1 : 0;
    lua_pop(lua, 1);
  }
  return failed;
}

// Trees

struct Record {
  Value scalar;
  std::unordered_map<std::string_view, const Record*> members;
};

class RecordReader final : public TreeReader {
 public:
  Kind kind(Node node) const override { return at(node).members.empty() ? Kind::scalar : Kind::map; }
  Node item(Node list, std::size_t /*index*/) const override { return list; }
  std::size_t size(Node node) const override { return at(node).members.size(); }
  Value scalar(Node node) const override { return at(node).scalar; }

  std::optional<Node> member(Node map, std::string_view name) const override {
    const auto found = at(map).members.find(name);
    return found != at(map).members.end() ? std::optional(Node{found->second}) : std::nullopt;
  }

 private:
  static const Record& at(Node node) { return *static_cast<const Record*>(node.address); }
};

double least_time(int count, const std::function<void()>& action) {
  double least = 1e300;
  for (int round = 0; round < 15; ++round) {
    const double start = now();
    for (int i = 0; i < count; ++i) action();
    least = std::min(least, (now() - start) / count);
  }
  return least;
}

// The reader's own table is sparse, and too large to be searched without a hash, so its speed is always the
// same.
double time_with_unread(const char* language, int unread) {
  const Rule rule = Rule::compile(language, "user.age >= 18 && user.country == 'DE'");
  const Record age{34, {}};
  const Record country{"DE", {}};
  Record user{{}, {{"age", &age}, {"country", &country}}};
  Record root{{}, {{"user", &user}}};
  std::vector<std::string> names(static_cast<std::size_t>(unread));
  for (Record* record : {&user, &root}) record->members.reserve(4 * names.size() + 32);
  for (std::size_t i = 0; i < names.size(); ++i) {
    names[i] = "member" + std::to_string(i);
    user.members[names[i]] = root.members[names[i]] = &country;
  }
  const RecordReader reader;
  return least_time(50'000, [&] {
    if (!rule.evaluate_tree({reader, {&root}}).as<bool>()) std::abort();
  });
}

// Threads and memory

/// Evaluations a second by the wall's clock, which is why this one needs a quiet machine.
double rate_on(const Rule& rule, int threads) {
  constexpr int count = 10'000'000;
  double best = 0;
  for (int round = 0; round < 7; ++round) {
    const double start = now(CLOCK_MONOTONIC);
    std::vector<std::thread> running;
    running.reserve(static_cast<std::size_t>(threads));
    for (int i = 0; i < threads; ++i) running.emplace_back([&] { by_position(rule, count); });
    for (std::thread& thread : running) thread.join();
    best = std::max(best, 1e9 * count * threads / (now(CLOCK_MONOTONIC) - start));
  }
  return best;
}

double resident_bytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * getpagesize();
}

/// The rules are kept, or the next language's would get their memory for nothing.
void weigh_rules(const char* language, std::vector<Rule>& rules) {
  constexpr int count = 100'000;
  const double before = resident_bytes();
  const double start = now();
  const auto first = static_cast<std::ptrdiff_t>(rules.size());
  for (int i = 0; i < count; ++i) rules.push_back(compile(language, condition + std::to_string(i)));
  const double compiled = resident_bytes();
  const double middle = now();
  const auto evaluate_all = [&] {
    std::for_each(rules.begin() + first, rules.end(), [](const Rule& rule) { rule(34, "DE", 1.0, 3); });
    return now();
  };
  const double once = evaluate_all();
  const double twice = evaluate_all();
  std::printf(
      "memory/%-5s %.0f bytes a rule, and %.0f once evaluated; compiling %.1f us, first evaluation %.1f us, "
      "second %.2f us\n",
      language, (compiled - before) / count, (resident_bytes() - before) / count,
      (middle - start) / count / 1e3, (once - middle) / count / 1e3, (twice - once) / count / 1e3);
}

}  // namespace

void compare_rules(const char* only) {
  for (const char* language : rule_languages) {
    const Rule rule = compile(language);
    const auto row = [&](const char* way, int count, const Work& ours, const Work& theirs) {
      compare(std::string("rule/") + way + "/" + language, only, count, ours, theirs);
    };
    row(
        "position", 200'000, [&](int n) { return by_position(rule, n); }, lua_by_position);
    row(
        "name", 100'000, [&](int n) { return by_name(rule, n); }, lua_by_globals);
    row(
        "script", 100'000, [&](int n) { return by_script(language, n); }, lua_by_globals);
    row(
        "failing", 20'000, [&](int n) { return failing(rule, n); }, lua_failing);
  }

  const auto is_wanted = [&](const char* row, const char* language) {
    return (std::string(row) + "/" + language).starts_with(only);
  };
  std::vector<Rule> kept;
  for (const char* language : rule_languages) {
    if (is_wanted("tree", language)) {
      const double few = time_with_unread(language, 25);
      const double many = time_with_unread(language, 10'000);
      std::printf("tree/%-7s %.1f ns beside 50 members that it does not read, and %.1f ns beside 20,000\n",
                  language, few, many);
    }
    if (is_wanted("threads", language)) {
      const Rule rule = compile(language);
      const double one = rate_on(rule, 1);
      const double two = rate_on(rule, 2);
      std::printf("threads/%-4s %.1f million a second on one, and %.1f on two: %.2f times\n", language,
                  one / 1e6, two / 1e6, two / one);
    }
    if (is_wanted("memory", language)) weigh_rules(language, kept);
  }
}

}  // namespace xeval::bench
