// Reading source text, and reporting places in it.

#include <catch2/catch.hpp>

#include "engine/names/suggestion.hpp"
#include "engine/text/diagnostic.hpp"
#include "engine/text/encoding.hpp"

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
  CHECK(text_of("+/v8") == "+/v8");
  CHECK(text_of("#!/usr/bin/env xeval\nb") == "\nb");
}

TEST_CASE("A byte-order mark or a name decides the encoding, and nothing is guessed") {
  CHECK(decode_text("file",
                    "\xA3\xF3"
                    "d\x9F",
                    "windows-1250") == "Łódź");
  CHECK(decode_text("file", "\xEF\xBB\xBFź", "windows-1250") == "ź");
  CHECK(decode_text("file", "o\0k\0"s, "utf-16le") == "ok");
  CHECK_THROWS_WITH(text_of("o\0k\0"s), Catch::Contains("--encoding"));
  CHECK_THROWS_WITH(Source::decode("file", "n\xE9")->require_utf8(), Catch::Contains("--encoding"));
  CHECK_THROWS_WITH(decode_text("file", "\xFF\xFEo\0k"s), Catch::Contains("not valid UTF-16LE"));
  CHECK_THROWS_WITH(decode_text("file", "", "klingon"), Catch::Contains("no encoding 'klingon'"));
}

TEST_CASE("A character may lie across two pieces of a stream") {
  Converter converter("UTF-16BE", "UTF-8");
  std::string text;
  for (const char byte : "\xD8\x34\xDD\x1E\0a"s) CHECK(converter.convert({&byte, 1}, false, text));
  CHECK_FALSE(converter.convert("\0b\xDD\x1E\0c"s, true, text));
  CHECK(text == "𝄞ab");
}

TEST_CASE("Lines are counted in any order") {
  const Source source("file", std::string(1000, '\n'));
  for (const std::uint32_t offset : {256U, 0U, 1000U, 255U, 512U}) CHECK(source.line({offset}) == offset + 1);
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
