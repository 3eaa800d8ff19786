// Conversion between kinds, rounding, and the functions of numbers.

#include <cmath>
#include <random>

#include "engine/library/number/functions.hpp"
#include "engine/library/number/random.hpp"
#include "tests/unit/library/number/fixture.hpp"

namespace xeval::core::number {

namespace {

constexpr std::array all_roundings{Rounding::down,           Rounding::up,        Rounding::toward_zero,
                                   Rounding::away_from_zero, Rounding::half_away, Rounding::half_even};

struct Roundings : Numbers {
  std::string rounded(std::string_view operand, Rounding rounding, std::int64_t places) {
    return outcome([&] { return show(round(runtime, value(operand), rounding, places)); });
  }

  std::string in_every_mode(std::string_view operand, std::int64_t places) {
    std::string all;
    for (const Rounding rounding : all_roundings) all += rounded(operand, rounding, places) + " ";
    return all;
  }
};

}  // namespace

TEST_CASE_METHOD(Numbers, "exact numbers become the double that the C library reads") {
  std::mt19937_64 random(1);
  for (int turn = 0; turn < 500; ++turn) {
    const std::string digits = std::to_string(random()) + (turn % 2 == 0 ? std::to_string(random()) : "");
    const std::string literal = digits + "e" + std::to_string(static_cast<int>(random() % 680) - 370);
    CAPTURE(literal);
    CHECK(to_double(runtime, value(digits)) == std::strtod(digits.c_str(), nullptr));
    for (const Model model : {Model::real, Model::decimal, Model::rational}) {
      const Value exact = *read(runtime, literal, {.model = model, .digits = 50});
      CHECK(to_double(runtime, exact) == std::strtod(literal.c_str(), nullptr));
    }
  }
}

TEST_CASE_METHOD(Numbers, "a tie between two doubles goes to the even one") {
  const auto two_to = [&](int exponent) { return power(runtime, value("2/1"), Value::integer(exponent)); };
  const auto nearest = [&](Value left, Value right) {
    const Value sum = add(runtime, left, right);
    return to_double(runtime, is_whole(sum) ? to_integer(runtime, sum) : sum);
  };
  CHECK(nearest(two_to(100), two_to(47)) == 0x1p100);
  CHECK(nearest(add(runtime, two_to(100), two_to(47)), value("1")) == 0x1.0000000000001p100);
  CHECK(nearest(add(runtime, two_to(100), two_to(48)), two_to(47)) == 0x1.0000000000002p100);
  CHECK(nearest(two_to(-1075), value("0")) == 0);
  CHECK(nearest(two_to(-1075), two_to(-2000)) == 0x1p-1074);
  CHECK(nearest(two_to(1024), negate(runtime, two_to(971))) == 0x1.fffffffffffffp1023);
  CHECK(std::isinf(nearest(two_to(1024), negate(runtime, two_to(970)))));
}

TEST_CASE_METHOD(Numbers, "a double stands for its exact value or for its shortest text") {
  CHECK(on(to_rational, "0.1", DoubleAs::exact) == "3602879701896397/36028797018963968");
  CHECK(on(to_rational, "-0.1", DoubleAs::shortest) == "-1/10");
  CHECK(on(to_decimal, "0.1", 20, DoubleAs::exact) == "0.10000000000000000555d");
  CHECK(on(to_decimal, "1234.5", 3, DoubleAs::shortest) == "1230d");
  CHECK(on(to_decimal, "-0.0", 3, DoubleAs::shortest) == "0d");
  CHECK(on(to_decimal, "inf", 3, DoubleAs::shortest) == failure(errors::not_finite));
  CHECK(on(to_integer, "-1e23", Rounding::toward_zero) == "-99999999999999991611392");
  CHECK(on(to_integer, "9223372036854775808.0", Rounding::down) == "9223372036854775808");
  CHECK(on(to_integer, "nan", Rounding::down) == failure(errors::not_finite));
}

TEST_CASE_METHOD(Numbers, "only whole numbers that fit are an int64") {
  CHECK(to_int64(runtime, value("1200d")) == 1200);
  CHECK(to_int64(runtime, value("-4/2")) == -2);
  CHECK_FALSE(to_int64(runtime, value("2.5")));
  CHECK_FALSE(to_int64(runtime, value("1e19")));
  CHECK_FALSE(to_int64(runtime, Value::nil()));
  CHECK(saturate(runtime, value("-1e19")) == INT64_MIN);
  CHECK_THROWS_AS(saturate(runtime, value("inf")), Failure);
}

TEST_CASE_METHOD(Roundings, "each mode rounds each kind") {
  CHECK(in_every_mode("-2.5", 0) == "-3.0 -2.0 -2.0 -3.0 -3.0 -2.0 ");
  CHECK(in_every_mode("0.125", 2) == "0.12 0.13 0.12 0.13 0.13 0.12 ");
  CHECK(in_every_mode("2.675d", 2) == "2.67d 2.68d 2.67d 2.68d 2.68d 2.68d ");
  CHECK(in_every_mode("-1/3", 1) == "-2/5 -3/10 -3/10 -2/5 -3/10 -3/10 ");
  CHECK(in_every_mode("250", -2) == "200 300 200 300 300 200 ");
}

TEST_CASE_METHOD(Roundings, "a double is rounded by its exact value") {
  CHECK(rounded("2.675", Rounding::half_away, 2) == "2.67");
  CHECK(rounded("-0.001", Rounding::half_away, 2) == "-0.0");
  CHECK(rounded("-inf", Rounding::up, 2) == "-inf");

  std::mt19937_64 random(2);
  for (int turn = 0; turn < 300; ++turn) {
    const Value real = Value::real(static_cast<double>(static_cast<int>(random() % 20'000) - 10'000) / 200);
    const auto places =
        static_cast<std::int64_t>(turn % 2 == 0 ? 2 : random() % 30) - (turn % 5 == 0 ? 3 : 0);
    for (const Rounding rounding : all_roundings) {
      CAPTURE(real.as_double(), places, rounding);
      const Value exact = round(runtime, to_rational(runtime, real), rounding, places);
      CHECK(round(runtime, real, rounding, places).as_double() == to_double(runtime, exact));
    }
  }
}

TEST_CASE_METHOD(Roundings, "places far beyond a number's own cost nothing") {
  for (const char* same : {"1.5", "5e-324", "15", "1.5d", "3/40"}) {
    CHECK(rounded(same, Rounding::half_away, INT64_MAX) == same);
    CHECK(is_zero(value(rounded(same, Rounding::half_away, INT64_MIN))));
  }
  CHECK(rounded("1.5", Rounding::up, INT64_MIN) == "inf");
  CHECK(rounded("15", Rounding::up, INT64_MIN) == "limit");
  CHECK(rounded("1.5d", Rounding::up, INT64_MIN) == "limit");
  CHECK(rounded("15", Rounding::up, -20) == "100000000000000000000");
  CHECK(rounded("1/3", Rounding::up, INT64_MAX) == "limit");
}

TEST_CASE_METHOD(Numbers, "real functions are found by name, and take any real number") {
  CHECK(call(runtime, *find_real_function("sqrt"), value("9/4")) == 1.5);
  CHECK(call(runtime, *find_real_function("hypot"), value("3"), value("4d")) == 5);
  CHECK(call(runtime, *find_real_function("log10"), value("100000000000000000000")) == 20);
  CHECK(find_real_function("sqr") == nullptr);
  CHECK_THROWS_AS(call(runtime, *find_real_function("sin"), value("1j")), Failure);
  CHECK(show(call(runtime, ComplexFunction::sqrt, value("-4"))) == "0.0+2.0j");
}

TEST_CASE_METHOD(Numbers, "the additive generator follows its recurrence") {
  const std::uint32_t seed = GENERATE(0, 1, 42, 2'000'000'000);
  std::vector<std::uint32_t> terms{std::max(seed, 1U)};
  for (std::size_t index = 1; index < 500; ++index) {
    if (index <= 30) {
      terms.push_back(static_cast<std::uint32_t>(16807ULL * terms.back() % 2147483647));
    } else {
      terms.push_back(terms[index - 31] + (index <= 33 ? 0 : terms[index - 3]));
    }
  }
  auto& generator = runtime.service<AdditiveRandom>();
  if (seed != 1) generator.seed(seed);
  for (std::size_t index = 344; index < terms.size(); ++index) CHECK(generator.next() == terms[index] >> 1);
}

TEST_CASE_METHOD(Numbers, "random numbers cover their range evenly") {
  auto& generator = runtime.service<Random>();
  generator.seed(7);
  const Value third = value("18446744073709551616");
  const Value bound = multiply(runtime, third, Value::integer(3));
  std::array<int, 3> small{};
  std::array<int, 3> large{};
  std::array<int, 3> fractions{};
  std::array<int, 3> shuffled_first{};
  for (int turn = 0; turn < 3000; ++turn) {
    ++small.at(generator.below(3));
    ++large.at(floor_quotient(runtime, generator.below(runtime, bound), third).bits());
    ++fractions.at(static_cast<std::size_t>(generator.fraction() * 3));
    std::array items{Value::integer(0), Value::integer(1), Value::integer(2)};
    generator.shuffle(runtime, items);
    ++shuffled_first.at(items[0].bits());
  }
  for (const auto& counts : {small, large, fractions, shuffled_first}) {
    for (const int count : counts) CHECK(std::abs(count - 1000) < 100);
  }
  CHECK_THROWS_AS(generator.below(runtime, Value::integer(0)), Failure);
}

}  // namespace xeval::core::number
