// Reading source text, and reporting places in it.

#include <catch2/catch.hpp>

#include "engine/text/diagnostic.hpp"

namespace xeval::core {
namespace {

using namespace std::string_literals;

std::string text_of(std::string bytes) {
  return std::string(Source::decode("file", std::move(bytes))->text());
}

}  // namespace

TEST_CASE("Source text is the same however it was saved") {
  CHECK(text_of("\xEF\xBB\xBFñ\r\nb") == "ñ\nb");
  CHECK(text_of("ñ\rb") == "ñ\nb");
  CHECK(text_of("\xFF\xFE\xF1\0\r\0\n\0b\0"s) == "ñ\nb");
  CHECK(text_of("\xFE\xFF\xD8\x34\xDD\x1E"s) == "𝄞");
  CHECK(text_of("\xFF\xFE\0\0\x1E\xD1\x01\0"s) == "𝄞");
  CHECK(text_of("o\0k\0"s) == "ok");
  CHECK(text_of("\0o\0k"s) == "ok");
  CHECK(text_of("#!/usr/bin/env xeval\nb") == "\nb");
}

TEST_CASE("Source may have 64 MiB and no more") {
  CHECK_NOTHROW(Source::decode("file", std::string(Source::max_size, ' ')));
  CHECK_THROWS_WITH(Source::decode("file", std::string(Source::max_size + 1, ' ')),
                    Catch::Contains("64 MiB"));
}

TEST_CASE("A report counts columns in code points, and keeps tabs under the line") {
  const Source source("file", "first\n\tñ = ?\n");
  CHECK(render({Severity::syntax, "bad", source.place({12})}) ==
        "file:2:6: error: bad\n  \tñ = ?\n  \t    ^\n");
}

TEST_CASE("A long line is cut around the column") {
  const Source source("file", std::string(5000, 'a') + "X" + std::string(5000, 'b'));
  const Place place = source.place({5000});
  CHECK(place.column == 5001);
  CHECK(place.excerpt.size() < 200);
  CHECK(place.excerpt[place.caret] == 'X');
}

TEST_CASE("Code with an origin is reported at its use") {
  Source source("file", "a\nuse");
  const Place place = source.place(source.add_origin({2}, "from a macro"));
  CHECK(place.line == 2);
  CHECK(place.origin == "from a macro");
}

TEST_CASE("Only a close name is suggested") {
  const auto suggest = [](std::string_view misspelt) {
    Suggestion suggestion(misspelt);
    for (const std::string_view known : {"length", "height", "x"}) suggestion.consider(known);
    return suggestion.text();
  };
  CHECK(suggest("lenght") == "; did you mean 'length'?");
  CHECK(suggest("Height") == "; did you mean 'height'?");
  CHECK(suggest("width").empty());
  CHECK(suggest("y").empty());
}

}  // namespace xeval::core
