// The split algorithms against Boost's direct answers on seeded operands, and the limits of large work.

#include <boost/multiprecision/cpp_int.hpp>
#include <random>
#include <thread>

#include "engine/library/number/exact/integers.hpp"
#include "tests/unit/library/number/fixture.hpp"

namespace xeval::core::number {

namespace {

using Direct =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

struct BigIntegers : Numbers {
  /// Long runs of ones and of zeros find the faults of carries and of estimated quotients.
  Value draw(std::size_t size) {
    std::vector<exact::Word> words(size);
    const auto pattern = random() % 4;
    for (exact::Word& word : words) {
      const std::array<exact::Word, 4> choices{random(), 0, UINT64_MAX, random() % 2 * UINT64_MAX};
      word = random() % 16 == 0 ? random() : choices[pattern];
    }
    words.back() = words.back() >> random() % 64 | 1;
    return exact::box(runtime, exact::BigInt::from_words(runtime.heap, words).with_sign(random() % 2 == 0));
  }

  Direct direct(Value integer) {
    const exact::Unboxed unboxed(runtime, integer);
    Direct result;
    import_bits(result, unboxed->words().data(), unboxed->words().data() + unboxed->size(), 64, false);
    return unboxed->is_negative() ? -result : result;
  }

  // Catch would write out both numbers even when they are equal.
  bool is(Value integer, const Direct& expected) { return direct(integer) == expected; }

  std::mt19937_64 random{20};
};

Value two_to(Runtime& runtime, std::int64_t exponent) {
  return shift_left(runtime, Value::integer(1), Value::integer(exponent));
}

}  // namespace

TEST_CASE_METHOD(BigIntegers, "linear work on big integers is Boost's") {
  for (int turn = 0; turn < 400; ++turn) {
    const Value left = draw(1 + random() % 5);
    const Value right = draw(1 + random() % 5);
    const auto count = static_cast<std::int64_t>(random() % 200);
    CAPTURE(show(left), show(right), count);
    CHECK(is(add(runtime, left, right), direct(left) + direct(right)));
    CHECK(is(subtract(runtime, left, right), direct(left) - direct(right)));
    CHECK(is(shift_left(runtime, left, Value::integer(count)), direct(left) * (Direct(1) << count)));
    CHECK(is(shift_right(runtime, left, Value::integer(count)),
             direct(floor_quotient(runtime, left, two_to(runtime, count)))));

    const Direct both = direct(bit_and(runtime, left, right));
    CHECK(both == (direct(left) & direct(right)));
    CHECK(is(bit_or(runtime, left, right), direct(left) + direct(right) - both));
    CHECK(is(bit_xor(runtime, left, right), direct(left) + direct(right) - 2 * both));
  }
}

TEST_CASE_METHOD(BigIntegers, "products by halves are Boost's") {
  const std::size_t left_size = GENERATE(40, 512, 513, 1100);
  for (const std::size_t right_size : {1, 2, 45, 256, 257, 513, 1100}) {
    CAPTURE(left_size, right_size);
    const Value left = draw(left_size);
    const Value right = draw(right_size);
    CHECK(is(multiply(runtime, left, right), direct(left) * direct(right)));
  }
}

TEST_CASE_METHOD(BigIntegers, "division by blocks is Boost's") {
  for (int turn = 0; turn < 120; ++turn) {
    const Value divisor = draw(1 + random() % (turn % 2 == 0 ? 3 : 120));
    const Value factor = draw(1 + random() % (turn % 10 == 0 ? 700 : 90));

    // Beside a multiple of the divisor an estimate of the quotient is most easily wrong.
    const Value offset = turn % 3 == 0 ? draw(1 + random() % 100) : Value::integer(turn % 5 - 2);
    const Value dividend = add(runtime, multiply(runtime, factor, divisor), offset);
    Direct whole;
    Direct rest;
    divide_qr(direct(dividend), direct(divisor), whole, rest);
    CAPTURE(turn);
    CHECK(is(quotient(runtime, dividend, divisor), whole));
    CHECK(is(remainder(runtime, dividend, divisor), rest));
  }
}

TEST_CASE_METHOD(BigIntegers, "greatest common divisors are Boost's") {
  for (int turn = 0; turn < 100; ++turn) {
    const Value shared = draw(1 + random() % 4);
    const Value left = multiply(runtime, shared, draw(1 + random() % 10));
    const Value right = multiply(runtime, shared, draw(1 + random() % 10));
    CAPTURE(show(left), show(right));
    CHECK(is(gcd(runtime, left, right), boost::multiprecision::gcd(direct(left), direct(right))));
  }
}

TEST_CASE_METHOD(BigIntegers, "digits by halves are Boost's, and read back in every base") {
  for (const std::size_t size : {1, 2, 3, 4, 5, 17, 64, 150}) {
    const Value integer = draw(size);
    CHECK(show(integer) == direct(integer).str());
    const Value magnitude = abs(runtime, integer);
    CHECK(integer_text(runtime, magnitude, 16, true) ==
          direct(magnitude).str(0, std::ios::hex | std::ios::uppercase));
    for (const int base : {2, 3, 8, 10, 32, 36}) {
      CHECK(is(*read(runtime, integer_text(runtime, integer, base), {.base = base}), direct(integer)));
    }
  }
  CHECK(of(power, "10", "1216") == "1" + std::string(1216, '0'));
}

TEST_CASE_METHOD(BigIntegers, "powers and factorials are Boost's") {
  CHECK(is(power(runtime, value("-12"), value("20001")), boost::multiprecision::pow(Direct(-12), 20001)));
  Direct product = 1;
  for (int count = 1; count <= 1000; ++count) {
    product *= count;
    if (count < 60 || count == 1000) CHECK(is(factorial(runtime, Value::integer(count)), product));
  }
}

TEST_CASE_METHOD(Numbers, "an integer may have 2^28 bits, and one more is refused") {
  const Value largest = two_to(runtime, most_bits - 1);
  CHECK(bit_length(largest) == most_bits);
  const auto past_limit = Catch::Contains("2^28 bits");
  CHECK_THROWS_WITH(two_to(runtime, most_bits), past_limit);
  CHECK_THROWS_WITH(add(runtime, largest, largest), past_limit);
  CHECK_THROWS_WITH(multiply(runtime, largest, largest), past_limit);
  CHECK_THROWS_WITH(power(runtime, value("9"), value("387420489")), past_limit);
  CHECK_THROWS_WITH(power(runtime, value("2/9"), value("100000000")), past_limit);
  CHECK_THROWS_WITH(power(runtime, value("2"), value("100000000000000000000")), past_limit);
  CHECK_THROWS_WITH(factorial(runtime, value("13000000")), past_limit);
  CHECK_THROWS_WITH(read(runtime, "1e99999999999999999999", {.model = Model::rational}), past_limit);
}

TEST_CASE("large work is refused if it would not fit the memory limit, and leaves nothing charged") {
  Numbers numbers({.memory = 4 << 20});
  Runtime& runtime = numbers.runtime;
  const Value large = two_to(runtime, 8 << 20);
  const std::size_t before = runtime.heap.footprint();
  CHECK(before > 1 << 20);
  CHECK_THROWS_AS(power(runtime, Value::integer(3), Value::integer(50'000'000)), MemoryRefused);
  CHECK_THROWS_AS(multiply(runtime, large, large), MemoryRefused);
  CHECK_THROWS_AS(integer_text(runtime, large), MemoryRefused);
  CHECK(runtime.heap.footprint() == before);
}

TEST_CASE_METHOD(BigIntegers, "an interrupt ends work that would take minutes") {
  const Value left = draw(500'000);
  const Value right = draw(250'000);
  const std::string digits(20'000'000, '7');  // NOLINT(bugprone-string-constructor)
  const auto stops = [&](auto work) {
    runtime.budget.restart();
    const std::jthread timer([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(30));
      runtime.budget.interrupt();
    });
    CHECK_THROWS_WITH(work(), Catch::Contains("interrupt"));
  };
  stops([&] { power(runtime, Value::integer(9), Value::integer(43'046'721)); });
  stops([&] { multiply(runtime, left, right); });
  stops([&] { quotient(runtime, left, right); });
  stops([&] { gcd(runtime, left, right); });
  stops([&] { factorial(runtime, Value::integer(5'000'000)); });
  stops([&] { integer_text(runtime, left); });
  stops([&] { read(runtime, digits); });
}

}  // namespace xeval::core::number
