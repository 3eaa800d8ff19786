// Sets of code points.

#include "xeval/language/char_class.hpp"

#include <catch2/catch.hpp>
#include <random>
#include <set>

namespace xeval::core {

using syntax::CharClass;

TEST_CASE("overlapping ranges add up to their union") {
  std::mt19937 random(1);
  for (int round = 0; round < 50; ++round) {
    CharClass members;
    std::set<char32_t> expected;
    for (int i = 0; i < 8; ++i) {
      const auto first = static_cast<char32_t>(100 + random() % 150);
      const auto last = static_cast<char32_t>(first + random() % 30);
      members.add_range(first, last);
      for (char32_t code = first; code <= last; ++code) expected.insert(code);
    }
    std::set<char32_t> found;
    for (char32_t code = 0; code < 400; ++code) {
      if (members.contains(code)) found.insert(code);
    }
    REQUIRE((found == expected));
  }
}

TEST_CASE("a category holds its members in ASCII and beyond") {
  CharClass capitals;
  REQUIRE(capitals.add_category("Lu"));
  CHECK(capitals.span("AÖЖa") == 5);
  CHECK(capitals.span("A\xFF") == 1);
  CHECK_FALSE(capitals.add_category("Xx"));
}

TEST_CASE("a common member is found between ranges and categories") {
  CharClass letters;
  CharClass marks;
  letters.add_category("L");
  marks.add_category("M");
  CHECK_FALSE(letters.common_member(marks).has_value());
  CHECK((letters.common_member(CharClass().add_each("+÷ж")) == U'ж'));
  CHECK((CharClass().add_each("+÷ж").common_member(letters) == U'ж'));
  marks.add_category("Lo");
  CHECK((letters.common_member(marks) == U'ª'));
}

}  // namespace xeval::core
