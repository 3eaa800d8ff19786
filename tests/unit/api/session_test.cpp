// What a session promises whatever its languages are, and how files are matched with languages.

#include "api/session.hpp"

#include <catch2/catch.hpp>

using namespace xeval::core;

namespace {

class RecordingHost final : public Host {
 public:
  void write(Stream /*stream*/, std::string_view bytes) override { output += bytes; }

  std::string output;
};

Program program_in(const BundledLanguage& language, const std::string& text) {
  return {&language, {.source = Source::decode("rule", text), .prints_value = true}};
}

// A language whose installation throws, to stand for any stage of compiling that does.
template <const auto& Error>
constexpr BundledLanguage throwing{"throwing", "", "", false,
                                   [](Vm&, std::string_view) -> Language& { throw Error(); }};

LimitReached limit_reached() { return LimitReached("too much"); }
std::bad_alloc no_memory() { return {}; }

}  // namespace

TEST_CASE("a file's language comes from its last extension, in any case") {
  CHECK(language_of_file("a.gura/b.l")->name == "elena");
  CHECK(language_of_file("APP.PRJ")->name == "elena");
  CHECK(language_of_file("a.l.dict")->name == "dict");
  CHECK(language_of_file("a.l/b") == nullptr);
  CHECK(language_of_file("a.html") == nullptr);
  CHECK(language_of_file("l") == nullptr);
}

TEST_CASE("a limit or a lack of memory while compiling is reported as a limit in that file") {
  const BundledLanguage* language = GENERATE(&throwing<limit_reached>, &throwing<no_memory>);
  Host host;
  Session session(host, {});
  const std::optional<Stop> stop = session.compile(program_in(*language, ""));
  REQUIRE(stop);
  CHECK(stop->exit_code == 4);
  CHECK(render(*stop->diagnostic).starts_with("rule:1:1: error: "));
}

TEST_CASE("a session is usable after an error and after a limit") {
  const BundledLanguage& calc = language_named("calc");
  if (!calc.is_built()) return;
  RecordingHost host;
  Session session(host, {.limits = {.depth = 50}, .stress = true});

  CHECK(session.compile(program_in(calc, "1 +")).value().exit_code == 3);
  CHECK_FALSE(session.compile(program_in(calc, "f(n) = 1 + f(n); f(0)")));
  CHECK(session.run().value().exit_code == 4);
  CHECK_FALSE(session.compile(program_in(calc, "6 * 7")));
  CHECK_FALSE(session.run());
  CHECK(host.output == "42\n");
}
