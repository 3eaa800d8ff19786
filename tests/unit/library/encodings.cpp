// Unicode, escapes, regular expressions and digests.

#include <unicode/uchar.h>

#include "engine/library/escapes.hpp"
#include "engine/library/md5.hpp"
#include "engine/library/regex.hpp"
#include "engine/library/unicode.hpp"
#include "engine/text/diagnostic.hpp"
#include "engine/text/utf8.hpp"
#include "tests/unit/library/world.hpp"

namespace xeval::core::test {
namespace {

using namespace std::string_literals;

constexpr EscapeStyle code_escapes{
    .letters = c_escape_letters, .octal = {1, 3}, .hex = {1, 2}, .has_unicode = true};
constexpr EscapeStyle byte_escapes{
    .letters = {"0\0", 2}, .octal = {3, 3}, .hex = {2, 2}, .gives_bytes = true, .joins_lines = true};
constexpr EscapeStyle percent_escapes{
    .lead = '%', .letters = "%%n\n", .decimal = {1, 255}, .refuses_unknown = true, .doubled = "\""};

std::string decoded(std::string_view body, const EscapeStyle& style) {
  const Unescaped result = unescape(body, style);
  return result.error ? std::to_string(result.error->offset) + ": " + result.error->message : result.text;
}

std::string literal(Runtime& runtime, std::string_view text, const QuoteStyle& style) {
  StringBuilder out(runtime);
  append_quoted(out, text, style);
  return std::string(out.view());
}

}  // namespace

TEST_CASE("categories are found by name") {
  using unicode::categories_named;
  using unicode::category_of;
  CHECK(categories_named("Lu") == category_of(U'Ж'));
  CHECK(categories_named("Math_Symbol") == category_of(U'×'));
  CHECK((categories_named("L").value_or(0) & category_of(U'速')) != 0);
  CHECK((categories_named("L").value_or(0) & category_of('1')) == 0);
  CHECK_FALSE(categories_named("Lx"));
  CHECK_FALSE(categories_named(""));
  CHECK_FALSE(categories_named("L\0x"s));
}

TEST_CASE("the tables of categories agree with ICU") {
  for (UChar32 code = 0; code <= 0x80; ++code) REQUIRE(unicode::category_of(code) == U_GET_GC_MASK(code));
  for (int category = 0; category < U_CHAR_CATEGORY_COUNT; ++category) {
    const std::string name = u_getPropertyValueName(UCHAR_GENERAL_CATEGORY, category, U_SHORT_PROPERTY_NAME);
    const std::string group = name.substr(0, 1);
    REQUIRE(unicode::categories_named(name) == U_MASK(category));
    REQUIRE(unicode::categories_named(group) ==
            u_getPropertyValueEnum(UCHAR_GENERAL_CATEGORY_MASK, group.c_str()));
  }
}

TEST_CASE_METHOD(World, "case is mapped in full and folded simply") {
  CHECK(text(unicode::upper(runtime, "straße i")) == "STRASSE I");
  CHECK(text(unicode::upper(runtime, "abc")) == "ABC");
  CHECK(text(unicode::lower(runtime, "ΣΟΦΟΣ I")) == "σοφος i");
  CHECK(unicode::equal_folded("Σ\u212A", "ςk"));
  CHECK_FALSE(unicode::equal_folded("a", "Ab"));
  CHECK(unicode::fold("ΣςßÀA") == "σσßàa");
  CHECK(text(unicode::fold(runtime, "ΣςßÀA")) == "σσßàa");
}

TEST_CASE_METHOD(World, "a letter's other case does not depend on a distant letter that has a special one") {
  for (char32_t code = 0x80; code < 0x600; ++code) {
    std::string word = "a";
    utf8::append(word, code);
    CAPTURE(word);
    REQUIRE(text(unicode::upper(runtime, word)) + " SS" == text(unicode::upper(runtime, word + " ß")));
    REQUIRE(text(unicode::lower(runtime, word)) + " ß" == text(unicode::lower(runtime, word + " ß")));
  }
}

TEST_CASE_METHOD(World, "long text is not cut where the neighbours matter") {
  const std::string lead(GENERATE(range<std::size_t>(0, 9)), ' ');
  CHECK(text(unicode::lower(runtime, lead + times("ΟΣΟΣ ", 400))) == lead + times("οσος ", 400));
  CHECK(text(unicode::normalise(runtime, lead + times("e\u0301", 900))) == lead + times("\u00E9", 900));
}

TEST_CASE_METHOD(World, "normal forms") {
  CHECK(text(unicode::normalise(runtime, "\u00E9\uFB01", unicode::Form::nfd)) == "e\u0301\uFB01");
  CHECK(text(unicode::normalise(runtime, "\u00E9\uFB01", unicode::Form::nfkd)) == "e\u0301fi");
  CHECK(text(unicode::normalise(runtime, "e\u0301\uFB01", unicode::Form::nfkc)) == "\u00E9fi");

  const std::string marks = times("\u0301\u0323", 30'000);
  CHECK(is_interrupted([&] { unicode::normalise(runtime, marks); }));
}

TEST_CASE("escapes that give code points") {
  CHECK(decoded(R"(a\n\\\"\q\é)", code_escapes) == "a\n\\\"qé");
  CHECK(decoded(R"(\0\1011\351\8)", code_escapes) == "\0A1é8"s);
  CHECK(decoded(R"(\x9\xe9f\u20ACa\U0001D6D1)", code_escapes) == "\téf€a𝛑");
  CHECK(decoded(R"(ab\xg)", code_escapes) == R"(2: expected a hex digit after the escape '\x')");
  CHECK(decoded(R"(\u12)", code_escapes) == R"(0: expected 4 hex digits after the escape '\u')");
  CHECK(decoded(R"(\uD800)", code_escapes) == R"(0: the escape '\uD800' is not a Unicode code point)");
  CHECK(decoded(R"(\U00110000)", code_escapes).ends_with("is not a Unicode code point"));
  CHECK(decoded(R"(a\)", code_escapes) == R"(1: expected an escape after '\')");
}

TEST_CASE("escapes that give bytes") {
  CHECK(decoded("\\xc3\\251\\01\\\nz", byte_escapes) == "é\0"s + "1z");
  CHECK(decoded(R"(a\xc3)", byte_escapes) == "1: the escaped bytes of this string are not valid UTF-8");
  CHECK(decoded(R"(\400)", byte_escapes) == R"(0: the escape '\400' does not fit in a byte)");
  EscapeStyle binary = byte_escapes;
  binary.allows_any_bytes = true;
  CHECK(decoded(R"(a\xc3)", binary) == "a\xC3");
}

TEST_CASE("escapes with another lead, or with none") {
  CHECK(decoded(R"(%%%n%8364""\)", percent_escapes) == "%\n€\"\\");
  CHECK(decoded("a%é", percent_escapes) == "1: unknown escape '%é'");
  CHECK(decoded("%4294967361", percent_escapes).ends_with("is not a Unicode code point"));
  CHECK(decoded(R"(a''''\n)", {.lead = '\0', .doubled = "'"}) == R"(a''\n)");
}

TEST_CASE("a bad escape is reported at its own column") {
  const Source source("s", "x = \"é%q\"");
  try {
    unescape(source, {5}, "é%q", percent_escapes);
    FAIL("the escape was accepted");
  } catch (const Rejection& rejection) {
    CHECK(rejection.diagnostic().place->column == 7);
  }
}

TEST_CASE_METHOD(World, "quoting follows its style") {
  const QuoteStyle either{.quote = '\'', .other_quote = '"', .letters = "n\n", .hex_controls = true};
  CHECK(literal(runtime, "é\n\\\x01", either) == R"('é\n\\\x01')");
  CHECK(literal(runtime, "it's", either) == R"("it's")");
  CHECK(literal(runtime, "'\"", either) == R"('\'"')");
  CHECK(literal(runtime, "it's\\\n", {.quote = '\'', .doubles_quote = true}) == "'it''s\\\n'");
}

TEST_CASE_METHOD(World, "decoding undoes quoting") {
  const Strings alphabet{"a", "n", "1", "é", "\\", "\"", "\n", "\x01", "\x7F", "\0"s};
  for (int round = 0; round < 300; ++round) {
    const std::string original = random_text(alphabet, 12);
    const std::string written =
        literal(runtime, original, {.letters = c_escape_letters, .hex_controls = true});
    REQUIRE(decoded(written.substr(1, written.size() - 2), code_escapes) == original);
  }
}

TEST_CASE_METHOD(World, "a regular expression matches whole texts") {
  Regex name(runtime, R"(\p{L}+\d?)");
  CHECK(name.matches("größe1"));
  CHECK_FALSE(name.matches("größe12"));
  CHECK_FALSE(name.matches(""));
  CHECK(name.matches(times("ö", 500)));
  CHECK(Regex(runtime, "").matches(""));
  CHECK(failure(errors::bad_argument, [&] { throw Failure(Regex(runtime, "ab)").failure().value()); }) ==
        "the regular expression 'ab)' is malformed at character 3");
}

TEST_CASE_METHOD(World, "a regular expression stays within the limits") {
  Regex choices(runtime, "(a|b)*");
  CHECK(choices.matches(times("ab", 10'000)));
  CHECK_THROWS_AS(choices.matches(times("ab", 2'000'000)), MemoryRefused);
  CHECK(choices.matches("ab"));
  CHECK(is_interrupted([&] { const Regex slow(runtime, times("[a-z]", 100)); }));

  Runtime hurried(host, {.seconds = 0.05});
  CHECK_THROWS_AS(Regex(hurried, "(a+)+b").matches(times("a", 30) + "!"), LimitReached);
  hurried.budget.restart();
  CHECK_THROWS_AS(Regex(hurried, "(?:(?=.*$).)*b").matches(times("a", 1'000'000)), LimitReached);
}

TEST_CASE_METHOD(World, "MD5 gives the digests of RFC 1321") {
  CHECK(md5(runtime, "") == "d41d8cd98f00b204e9800998ecf8427e");
  CHECK(md5(runtime, "abc") == "900150983cd24fb0d6963f7d28e17f72");
  CHECK(md5(runtime, "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789") ==
        "d174ab98d277d9f5a5611c2c9f419d9f");
  CHECK(md5(runtime, times("1234567890", 8)) == "57edf4a22be3c955ac49da2e2107b67a");
}

}  // namespace xeval::core::test
