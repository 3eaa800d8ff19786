// A selector must say exactly which message it stands for, since nothing else records that.

#include "grammars/elena/model/message.hpp"

#include <catch2/catch.hpp>
#include <map>
#include <random>

using namespace xeval::core;
using namespace xeval::core::elena;

TEST_CASE("every message has a selector of its own, and can be read back from it") {
  constexpr std::array<std::string_view, 6> verbs{"get", "eval", "add", "getAt", "equal", "next"};
  constexpr std::array<std::string_view, 8> subjects{"length",   "literal", "add", "eval",
                                                     "evaluate", "get",     "x",   "a'b"};
  Host host;
  Runtime runtime(host);
  std::mt19937 random(1);
  std::map<const Selector*, std::string> seen;

  for (int turn = 0; turn < 5000; ++turn) {
    MessageName name{.verb = verbs[random() % verbs.size()],
                     .count = static_cast<int>(random() % 3),
                     .is_open = random() % 4 == 0};
    for (auto left = random() % 3; left > 0; --left) name.add_subject(subjects[random() % subjects.size()]);

    const Selector* selector = name.selector(runtime);
    REQUIRE(MessageName::of(*selector).text() == name.text());
    REQUIRE(seen.emplace(selector, name.text()).first->second == name.text());
  }
}
