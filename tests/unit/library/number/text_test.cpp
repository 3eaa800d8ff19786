// Reading and writing numbers, and `printf`.

#include <cstdio>
#include <random>

#include "engine/library/number/printf.hpp"
#include "tests/unit/library/number/fixture.hpp"

namespace xeval::core::number {

namespace {

struct Texts : Numbers {
  std::string whole(std::string_view written, const ReadStyle& style = {}) {
    return outcome([&] {
      const auto number = read(runtime, written, style);
      return number ? show(*number) : "none";
    });
  }

  /// The leading number, a bar, and the text that is left.
  std::string leading(std::string_view written, const ReadStyle& style = {}) {
    const auto prefix = read_prefix(runtime, written, style);
    CHECK(measure(written, style) == (prefix ? prefix->size : 0));
    return prefix ? show(prefix->value) + "|" + std::string(written.substr(prefix->size)) : "none";
  }

  std::string format(std::string_view pattern, std::initializer_list<Value> values,
                     const PrintfStyle& style = {}, Describer* describer = nullptr) {
    return outcome([&] {
      return std::string(
          printf(runtime, pattern, {values.begin(), values.size()}, style, describer).or_throw()->view());
    });
  }

  std::string draw_conversion(std::string_view flags) {
    std::string pattern = "%";
    for (const char flag : flags) {
      if (random() % 4 == 0) pattern += flag;
    }
    if (random() % 2 == 0) pattern += std::to_string(1 + random() % 30);
    if (random() % 2 == 0) pattern += "." + std::to_string(random() % (random() % 20 == 0 ? 1500 : 20));
    return pattern;
  }

  std::mt19937_64 random{3};
};

template <class T>
std::string c_format(const std::string& pattern, T value) {
  std::array<char, 2000> buffer{};
  return {buffer.data(),
          static_cast<std::size_t>(std::snprintf(buffer.data(), buffer.size(), pattern.c_str(), value))};
}

}  // namespace

TEST_CASE_METHOD(Texts, "the model decides what a literal becomes") {
  CHECK(whole("012") == "12");
  CHECK(whole("1.") == "1.0");
  CHECK(whole("-.5E+1") == "-5.0");
  CHECK(whole("-9223372036854775808") == "-9223372036854775808");
  CHECK(whole("12", {.model = Model::real}) == "12.0");
  CHECK(whole("1.5", {.model = Model::integer}) == "none");
  CHECK(whole("0.10", {.model = Model::rational}) == "1/10");
  CHECK(whole("-12.50e-2", {.model = Model::decimal}) == "-0.125d");
  CHECK(whole("0.125", {.model = Model::decimal, .digits = 2}) == "0.12d");
  CHECK(whole("0.1250000001", {.model = Model::decimal, .digits = 2}) == "0.13d");
  CHECK(whole("-ff", {.model = Model::decimal, .base = 16, .digits = 2}) == "-260d");
  for (const char* bad : {"", ".", "-", "e5", "1e", "1 ", "1.2.3", "--1", "inf", "0x1"})
    CHECK(whole(bad) == "none");
}

TEST_CASE_METHOD(Texts, "literals beyond a model's range") {
  CHECK(whole("1e400") == "inf");
  CHECK(whole("-1e-400") == "-0.0");
  CHECK(whole("4e-324") == "5e-324");
  CHECK(whole("1e99999999999999999999999") == "inf");
  CHECK(whole("0." + std::string(5000, '0') + "1e5001") == "1.0");
  CHECK(whole("9007199254740993." + std::string(5000, '0') + "1") == "9007199254740994.0");
  CHECK(whole("1e10000", {.model = Model::decimal}) == "limit");
  CHECK(whole("1e-10000", {.model = Model::decimal}) == "0d");
  CHECK(whole("0e99999999999999", {.model = Model::rational}) == "0/1");
}

TEST_CASE_METHOD(Texts, "the style decides what is part of a number") {
  CHECK(leading("12e+x") == "12|e+x");
  CHECK(leading("+1", {.sign = false}) == "none");
  CHECK(leading(" \t-3.5kg", {.spaces = true}) == "-3.5|kg");
  CHECK(whole(" 7\n", {.spaces = true}) == "7");
  CHECK(leading("1.000,5.", {.point = ",", .group = "."}) == "1000.5|.");
  CHECK(leading("1_0__0", {.group = "_"}) == "10|__0");
  CHECK(leading("Zz.1", {.base = 36}) == "1295|.1");
  CHECK(leading("0X1fg", {.prefixes = true}) == "31|g");
  CHECK(leading("0b2", {.prefixes = true}) == "0|b2");
  CHECK(leading("0179", {.prefixes = true}) == "179|");
  CHECK(leading("0179", {.octal = true}) == "15|9");
  CHECK(leading("019.5", {.octal = true}) == "19.5|");
  CHECK(leading("-Infinity!", {.words = true}) == "-inf|!");
  CHECK(whole("1", {.base = 37}) == failure(errors::bad_base));
}

TEST_CASE_METHOD(Texts, "the search for the end of a number polls") {
  runtime.budget.interrupt();
  CHECK(whole(std::string(100'000, ' '), {.spaces = true}) == "limit");
  CHECK(whole(std::string(100'000, '1') + "x") == "limit");
}

TEST_CASE("doubles are written with their shortest digits") {
  CHECK(double_text(0.1 + 0.2) == "0.30000000000000004");
  CHECK(double_text(-0.0) == "-0");
  CHECK(double_text(1e15) == "1000000000000000");
  CHECK(double_text(1e16) == "1e+16");
  CHECK(double_text(0.0001) == "0.0001");
  CHECK(double_text(-1.5e-7) == "-1.5e-07");
  CHECK(double_text(1e100, {.marks_whole = true}) == "1e+100");
  CHECK(double_text(200, {.point = ",", .marks_whole = true}) == "200,0");
  CHECK(double_text(1e20, {.highest_plain = 20}) == "100000000000000000000");
  CHECK(general_text(4294967296.0) == "4.29497e+09");
  CHECK(general_text(999999.5) == "1e+06");
}

TEST_CASE_METHOD(Texts, "the other kinds are written in a style") {
  CHECK(IntText(INT64_MIN).view() == "-9223372036854775808");
  for (std::int64_t power = 1; power <= 1'000'000'000; power *= 10) {
    for (const std::int64_t near : {power - 1, power, power + 1, 2 * power + 48, 9 * power - 1, -power})
      CHECK(IntText(near).view() == std::to_string(near));
  }
  CHECK(integer_text(runtime, value("-255"), 16, true) == "-FF");
  CHECK(text(runtime, value("-0.00120d"), {.point = ","}) == "-0,0012");
  CHECK(text(runtime, value("4/2")) == "2");
  CHECK(text(runtime, value("2/-4"), {.fraction_suffix = "r"}) == "-1/2r");
  CHECK(text(runtime, value("2/1"), {.fraction_bar = "\\", .shows_unit_denominator = true}) == "2\\1");
  CHECK(text(runtime, negate(runtime, value("2j"))) == "0-2j");
  CHECK(text(runtime, value("2j"), {.omits_zero_part = true}) == "2j");
  CHECK(text(runtime, value("0j"), {.omits_zero_part = true}) == "0");
}

TEST_CASE_METHOD(Texts, "an error message shows a number in full if that is short") {
  for (const char* written : {"-18446744073709551616", "1/3", "0/1"})
    CHECK(describe(runtime, value(written)) == written);
  CHECK(describe(runtime, value("-0.025d")) == "-0.025");
  CHECK(describe(runtime, value("15e-900d")) == "1.5e-899");
  CHECK(describe(runtime, value("2j")) == "0+2j");
  CHECK(describe(runtime, factorial(runtime, value("1000"))) == "4.02387e+2567");
  CHECK(describe(runtime, power(runtime, value("10"), value("500"))) == "1e+500");
}

TEST_CASE_METHOD(Texts, "printf writes integers as C does") {
  for (int turn = 0; turn < 1500; ++turn) {
    const char letter = "diuxXo"[random() % 6];
    const std::string pattern =
        draw_conversion(letter == 'd' || letter == 'i' ? "-+ 0" : "-#0") + "ll" + letter;
    const long long integer = turn % 10 == 0 ? 0 : static_cast<long long>(random()) >> random() % 64;
    CAPTURE(pattern, integer);
    CHECK(format(pattern, {Value::integer(integer)}, {.skips_lengths = true, .wraps_negative = true}) ==
          c_format(pattern, integer));
  }
}

TEST_CASE_METHOD(Texts, "printf writes doubles as C does") {
  const std::array special{0.0,    -0.0,   0.5,      2.5,       1e5,    1e-5,
                           0.0001, 9.9999, HUGE_VAL, -HUGE_VAL, 5e-324, 1e308};
  for (int turn = 0; turn < 2500; ++turn) {
    const std::string pattern = draw_conversion("-+ #0") + "eEfFgG"[random() % 6];
    const double real = turn % 3 == 0 ? special[random() % special.size()]
                                      : std::ldexp(static_cast<std::int32_t>(random()),
                                                   static_cast<int>(random() % 100) - 70);
    CAPTURE(pattern, real);
    CHECK(format(pattern, {Value::real(real)}) == c_format(pattern, real));
  }
}

TEST_CASE_METHOD(Texts, "printf takes numbers of any size, and counts code points") {
  CHECK(format("%d %#x %#b", {value("-18446744073709551616"), value("-255"), value("5")}) ==
        "-18446744073709551616 -0xff 0b101");
  CHECK(format("%.2f %d%%", {value("1/3"), Value::boolean(true)}) == "0.33 1%");
  const std::string huge = "12" + std::string(400, '0');
  CHECK(format("%.2e %g %.1f", {value(huge), value(huge), value(huge)}) ==
        "1.20e+401 1.2e+401 " + huge + ".0");
  CHECK(format("[%3s|%-3.2s|%2c%c]", {runtime.string("é"), runtime.string("Даль"), value("955"),
                                      Value::character('!')}) == "[  é|Да | λ!]");
}

TEST_CASE_METHOD(Texts, "the style decides what printf refuses") {
  struct AsText : Describer {
    std::string text_of(Value /*value*/) override { return "thing"; }
  } describer;
  const Value one = value("1");
  CHECK(format("%d %d", {one}) == failure(errors::too_few_to_format));
  CHECK(format("%d", {one, one}) == failure(errors::too_many_to_format));
  CHECK(format("%d", {one, one}, {.ignores_extra = true}) == "1");
  CHECK(format("%d", {value("-9.99")}) == failure(errors::cannot_format));
  CHECK(format("%d", {value("-9.99")}, {.truncates = true}) == "-9");
  CHECK(format("%d", {value("nan")}, {.truncates = true}) == failure(errors::cannot_format));
  CHECK(format("%s", {one}) == failure(errors::cannot_format));
  CHECK(format("%.2s", {one}, {}, &describer) == "th");
  CHECK(format("%.f", {one}) == "1");
  CHECK(format("%.f %.0f", {one, one}, {.bare_point_is_default = true}) == "1.000000 1");
  CHECK(format("%d", {Value::nil()}, {}, &describer) == failure(errors::cannot_format));
  CHECK(format("%06.2f", {Value::nil()}, {.describes_nil = true}, &describer) == " thing");
  CHECK(format("%g", {value("2j")}) == failure(errors::cannot_format));
  CHECK(format("%g|%10.1f", {value("2j"), value("-2j")}, {.takes_complex = true}) == "0+2j|  0.0-2.0j");
  CHECK(format("%c", {value("55296")}) == failure(errors::cannot_format));
  CHECK(format("%*.*d|", {value("-4"), value("2"), one}, {.stars = true}) == "01  |");
  for (const char* bad : {"%*d", "%ld", "%n", "%é", "50%", "%b"}) {
    CHECK(format(bad, {one}, {.conversions = "d"}) == failure(errors::unknown_conversion));
  }
}

TEST_CASE_METHOD(Texts, "printf refuses a width or a precision that memory cannot hold") {
  for (const char* huge :
       {"%999999999999d", "%-99999999999999999999999d", "%.999999999999d", "%.999999999999f"}) {
    CHECK(format(huge, {value("1")}) == "limit");
  }
  CHECK(format("%.999999999999g %.999999999999s", {value("0.5"), runtime.string("a")}) == "0.5 a");
}

}  // namespace xeval::core::number
