// What embedding costs, beside Lua 5.4's C API. The two take turns, and each figure is the least CPU time of
// its rounds. With the name of a row, only xeval's side of that row runs, for a profiler.

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <functional>
#include <lua.hpp>
#include <memory>
#include <string>
#include <xeval/xeval.hpp>

namespace {

/// Does something so many times, and answers a sum that both sides must agree on.
using Work = std::function<double(int count)>;

double now() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) * 1e9 + static_cast<double>(time.tv_nsec);
}

using Lua = std::unique_ptr<lua_State, decltype(&lua_close)>;

Lua new_lua() {
  Lua lua(luaL_newstate(), lua_close);
  luaL_openlibs(lua.get());
  return lua;
}

void check(lua_State* lua, int status) {
  if (status == LUA_OK) return;
  std::fprintf(stderr, "Lua failed: %s\n", lua_tostring(lua, -1));
  std::exit(1);
}

// Lua is not asked to evaluate anything here.
double start_lua(int count) {
  for (int i = 0; i < count; ++i) new_lua();
  return 2.0 * count;
}

double start_xeval(const char* language, const char* text, int count) {
  double sum = 0;
  for (int i = 0; i < count; ++i) sum += xeval::Engine().eval(language, text).as<double>();
  return sum;
}

// The call is protected, as every call into xeval is.
double call_lua(const char* text, int calls, int argument) {
  const Lua lua = new_lua();
  lua_pushcfunction(lua.get(), [](lua_State* state) {
    lua_pushinteger(state, luaL_checkinteger(state, 1) + luaL_checkinteger(state, 2));
    return 1;
  });
  lua_setglobal(lua.get(), "add");
  check(lua.get(), luaL_dostring(lua.get(), text));
  double sum = 0;
  for (int i = 0; i < calls; ++i) {
    lua_pushvalue(lua.get(), -1);
    lua_pushinteger(lua.get(), argument + i);
    check(lua.get(), lua_pcall(lua.get(), 1, 1, 0));
    sum += static_cast<double>(lua_tointeger(lua.get(), -1));
    lua_pop(lua.get(), 1);
  }
  return sum;
}

double call_xeval(const char* language, const char* text, int calls, int argument) {
  xeval::Engine engine;
  engine.define("add", [](std::int64_t left, std::int64_t right) { return left + right; });
  engine.eval(language, text);
  const xeval::Value function = engine.get("f");
  double sum = 0;
  for (int i = 0; i < calls; ++i) sum += static_cast<double>(function.call(argument + i).as<std::int64_t>());
  return sum;
}

struct Language {
  const char* name;
  const char* sum;
  const char* successor;  // f(n) = n + 1
  const char* counter;    // f(n) adds 1 to a total n times, by calling the host.
};

constexpr Language lua{"lua", nullptr, "return function(n) return n + 1 end",
                       "return function(n) local s = 0 while s < n do s = add(s, 1) end return s end"};

constexpr Language languages[] = {
    {"calc", "1+1", "f(n) = n + 1", nullptr},
    {"elena", "1 + 1.", "#symbol f = (:n)[ n + 1 ].",
     "#symbol f = (:n)[ #var s := 0. control while:[ s < n ] &do:[ s := add:s:1. ]. ^ s. ]."},
    {"gura", "1+1", "f(n) = n + 1", "f(n) = { s = 0; while (s < n) { s = add(s, 1) }; s }"},
    {"newlang", "1+1", "f(n) := { n + 1 };", "f(n) := { $s := 0; [$s < n] <-> { $s = add($s, 1) }; $s };"},
    {"dict", "1+1;", "function f(n); Result := n + 1; end;",
     "function f(n); var s; s := 0; while s < n do s := add(s, 1); end; Result := s; end;"},
};

void compare(const std::string& name, const char* only, int count, const Work& ours, const Work& theirs) {
  if (only != nullptr) {
    if (name == only) ours(50 * count);
    return;
  }
  constexpr int rounds = 15;
  double least[2] = {1e300, 1e300};
  for (int round = 0; round < rounds; ++round) {
    double sums[2] = {};
    for (const int side : {0, 1}) {
      const double start = now();
      sums[side] = (side == 0 ? ours : theirs)(count);
      least[side] = std::min(least[side], (now() - start) / count);
    }
    if (sums[0] != sums[1]) {
      std::fprintf(stderr, "%s: xeval answered %.17g, and Lua %.17g\n", name.c_str(), sums[0], sums[1]);
      std::exit(1);
    }
  }
  std::printf("%-24s %10.1f %10.1f %6.2f\n", name.c_str(), least[0], least[1], least[0] / least[1]);
  std::fflush(stdout);
}

}  // namespace

int main(int argc, char** argv) {
  const char* only = argc > 1 ? argv[1] : nullptr;
  std::printf("%-24s %10s %10s %6s\n", "", "xeval, ns", "Lua, ns", "ratio");
  for (const Language& own : languages) {
    compare(
        std::string("start/") + own.name, only, 200, [&](int n) { return start_xeval(own.name, own.sum, n); },
        start_lua);
  }
  for (const Language& own : languages) {
    compare(
        std::string("host-to-script/") + own.name, only, 200'000,
        [&](int n) { return call_xeval(own.name, own.successor, n, 0); },
        [](int n) { return call_lua(lua.successor, n, 0); });
  }
  for (const Language& own : languages) {
    if (own.counter == nullptr) continue;
    compare(
        std::string("script-to-host/") + own.name, only, 200'000,
        [&](int n) { return call_xeval(own.name, own.counter, 1, n); },
        [](int n) { return call_lua(lua.counter, 1, n); });
  }
}
