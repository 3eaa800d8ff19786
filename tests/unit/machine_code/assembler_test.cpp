// Runs each instruction of this processor's assembler, with its operands in every kind of place.
//
// A script seldom has the constants, offsets and sizes at which an encoding ends, so these tests name them.

#include "engine/jit/assembler.hpp"

#include <bit>
#include <catch2/catch.hpp>
#include <cmath>

#include "engine/jit/compile.hpp"
#include "engine/jit/passes.hpp"

namespace xeval::core::jit {
namespace {

using Word = std::int64_t;
using Words = std::vector<Word>;

Word word_from(double real) { return std::bit_cast<Word>(real); }
double real_from(Word word) { return std::bit_cast<double>(word); }

const Words few_words{0, 5, -7, 4096, INT32_MIN, INT64_MAX, INT64_MIN};
const Words edge_words{0,
                       1,
                       -1,
                       5,
                       63,
                       255,
                       -256,
                       4095,
                       4096,
                       4097,
                       -4095,
                       -4096,
                       -4097,
                       0xFFF000,
                       -0xFFF000,
                       1 << 24,
                       INT32_MAX,
                       INT32_MIN,
                       UINT32_MAX,
                       Word{1} << 32,
                       0x5555'5555'5555'5555,
                       0x1234'5678'9ABC'DEF0,
                       INT64_MAX,
                       INT64_MIN};
const Words edge_reals{word_from(0.0),    word_from(-0.0),  word_from(1.0),       word_from(-2.5),
                       word_from(0.125),  word_from(31.0),  word_from(32.0),      word_from(0.1),
                       word_from(5e-324), word_from(1e308), word_from(-HUGE_VAL), word_from(std::nan(""))};

/// The words that the context register points to. The first two are for operands, and the rest for results.
constexpr std::size_t first_result = 2;

/// A function that writes down what its instructions give, to be compared with what they should.
class Trial {
 public:
  Trial() { out->open_function(); }

  Register word(int number) const { return nth(registers.allocatable, number); }
  Register real(int number) const { return nth(registers.allocatable >> first_real << first_real, number); }
  Operand cell(std::size_t number) const {
    return Operand::at(registers.context, 8 * static_cast<Word>(number));
  }

  /// Where operand 0 or 1 can be. Register 2 is the result's.
  std::array<Operand, 4> places(int operand, Word value, bool is_real) const {
    const auto in_register = [&](int number) { return Operand::of(is_real ? real(number) : word(number)); };
    return {in_register(operand), in_register(2), Operand::constant(value), cell(operand)};
  }

  /// Calls `emit` with two operands, which hold these values, in each pair of places.
  template <class Emit>
  void each_placing(Word left, Word right, bool are_real, const Emit& emit) {
    operands_ = {left, right};
    for (const Operand& a : places(0, left, are_real)) {
      for (const Operand& b : places(1, right, are_real)) {
        if (a == b && left != right) continue;
        out->move(a, Operand::constant(left));
        out->move(b, Operand::constant(right));
        emit(a, b);
      }
    }
  }

  void expect(const Operand& place, Word wanted) {
    out->move(cell(first_result + expected_.size()), place);
    expected_.push_back({wanted, operands_, place.is_real_register()});
  }

  /// `emit` gets a label, to which its code must jump or not.
  template <class Emit>
  void expect_jump(bool jumps, const Emit& emit) {
    const Label target = out->new_label();
    out->move(Operand::of(word(3)), Operand::constant(1));
    emit(target);
    out->move(Operand::of(word(3)), Operand::constant(0));
    out->bind(target);
    expect(Operand::of(word(3)), jumps ? 1 : 0);
  }

  ExecutableMemory finish() {
    out->close_function();
    ExecutableMemory code = out->finish();
    REQUIRE(code);
    return code;
  }

  void run() {
    Words cells(first_result + expected_.size(), 0xBAD);
    finish().entry<void(Word*)>()(cells.data());
    for (std::size_t i = 0; i < expected_.size(); ++i) {
      const auto [wanted, operands, is_real] = expected_[i];
      const Word found = cells[first_result + i];
      if (found == wanted || (is_real && std::isnan(real_from(found)) && std::isnan(real_from(wanted))))
        continue;
      FAIL("result " << i << ", of " << operands[0] << " and " << operands[1] << ", is " << found
                     << " and not " << wanted);
    }
  }

  const std::unique_ptr<Assembler> out = make_assembler({.validates = true});
  const Registers& registers = out->registers();

 private:
  struct Expected {
    Word wanted;
    std::array<Word, 2> operands;
    bool is_real;
  };

  static Register nth(RegisterSet set, int number) {
    for (; number > 0; --number) set &= set - 1;
    return static_cast<Register>(std::countr_zero(set));
  }

  std::vector<Expected> expected_;
  std::array<Word, 2> operands_{};
};

bool takes_reals(Op op) {
  return (op >= Op::real_add && op <= Op::square_root) || op == Op::to_integer || op == Op::as_word;
}
bool gives_real(Op op) { return (op >= Op::real_add && op <= Op::to_real) || op == Op::as_real; }

/// Nothing if the operation does not take these operands, or is not one for `compute`.
std::optional<Word> answer_of(Op op, Word left, Word right) {
  const auto a = static_cast<std::uint64_t>(left);
  const auto b = static_cast<std::uint64_t>(right);
  const double x = real_from(left);
  const double y = real_from(right);
  const bool divides = right != 0 && left != INT64_MIN;
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::multiply_high: return static_cast<Word>(__uint128_t{a} * b >> 64);
    case Op::quotient: return divides ? std::optional(left / right) : std::nullopt;
    case Op::remainder: return divides ? std::optional(left % right) : std::nullopt;
    case Op::bit_and: return a & b;
    case Op::bit_or: return a | b;
    case Op::bit_xor: return a ^ b;
    case Op::shift_left: return a << (b & 63);
    case Op::shift_right: return left >> (b & 63);
    case Op::shift_right_unsigned: return a >> (b & 63);
    case Op::element: return a + 16 * b;
    case Op::real_add: return word_from(x + y);
    case Op::real_subtract: return word_from(x - y);
    case Op::real_multiply: return word_from(x * y);
    case Op::real_divide: return word_from(x / y);
    case Op::real_negate: return word_from(-x);
    case Op::real_absolute: return word_from(std::abs(x));
    case Op::real_truncate: return word_from(std::trunc(x));
    case Op::square_root: return word_from(std::sqrt(x));
    case Op::to_real: return word_from(static_cast<double>(left));
    case Op::to_integer: return std::abs(x) < 0x1p63 ? std::optional(static_cast<Word>(x)) : std::nullopt;
    case Op::as_real:
    case Op::as_word: return left;
    default: return std::nullopt;
  }
}

/// As folding has it.
bool is_true(Condition condition, Word left, Word right) {
  static std::vector<Node> nodes;
  static Graph graph(nodes);
  Test test{condition, graph.constant(left), graph.constant(right)};
  return fold(graph, test).value();
}

TEST_CASE("an operation takes its operands from anywhere") {
  if (!has_back_end()) return;
  const auto op =
      static_cast<Op>(GENERATE(range(static_cast<int>(Op::add), static_cast<int>(Op::as_word) + 1)));
  CAPTURE(op);
  const bool is_unary = op >= Op::real_negate;
  const Words& edges = takes_reals(op) ? edge_reals : edge_words;
  Trial trial;
  const Register result = gives_real(op) ? trial.real(2) : trial.word(2);
  for (const Word left : is_unary || takes_reals(op) ? edges : few_words) {
    for (const Word right : is_unary ? Words{0} : edges) {
      const std::optional<Word> wanted = answer_of(op, left, right);
      if (!wanted) continue;
      trial.each_placing(left, right, takes_reals(op), [&](Operand a, Operand b) {
        trial.out->compute(op, result, a, is_unary ? Operand() : b);
        trial.expect(Operand::of(result), *wanted);
      });
    }
  }
  trial.run();
}

TEST_CASE("a place in memory may have an index, where the processor has such operands") {
  if (!has_back_end()) return;
  Trial trial;
  if (!trial.registers.has_indexed_operands) return;
  Operand indexed = Operand::at(trial.registers.context, -16);
  indexed.index = trial.word(0);
  trial.out->move(Operand::of(indexed.index), Operand::constant(3));
  trial.out->move(indexed, Operand::constant(INT64_MIN + 7));
  trial.expect(trial.cell(1), INT64_MIN + 7);
  trial.expect_jump(true, [&](Label target) {
    trial.out->jump_if(Condition::equal, indexed, Operand::constant(INT64_MIN + 7), target);
  });
  trial.out->move(Operand::of(indexed.index), indexed);
  trial.expect(Operand::of(indexed.index), INT64_MIN + 7);
  trial.run();
}

TEST_CASE("an operation that overflows jumps, and leaves its operands as they were") {
  if (!has_back_end()) return;
  const Op op = GENERATE(Op::add, Op::subtract, Op::multiply);
  const Condition fails = op == Op::add        ? Condition::add_overflows
                          : op == Op::subtract ? Condition::subtract_overflows
                                               : Condition::multiply_overflows;
  CAPTURE(op);
  Trial trial;
  for (const Word left : few_words) {
    for (const Word right : edge_words) {
      const bool overflows = is_true(fails, left, right);
      trial.each_placing(left, right, false, [&](Operand a, Operand b) {
        trial.expect_jump(overflows,
                          [&](Label exit) { trial.out->compute_checked(op, trial.word(2), a, b, exit); });
        if (!overflows) return trial.expect(Operand::of(trial.word(2)), *answer_of(op, left, right));
        trial.expect(a, left);
        trial.expect(b, right);
      });
    }
  }
  trial.run();
}

TEST_CASE("a test gives the same answer as a value and as a jump") {
  if (!has_back_end()) return;
  const auto condition =
      static_cast<Condition>(GENERATE(range(0, static_cast<int>(Condition::multiply_overflows) + 1)));
  CAPTURE(condition);
  const bool are_real = orders_reals(condition);
  Trial trial;
  for (const Word left : are_real ? edge_reals : few_words) {
    for (const Word right : are_real ? edge_reals : edge_words) {
      const bool holds = is_true(condition, left, right);
      trial.each_placing(left, right, are_real, [&](Operand a, Operand b) {
        trial.expect_jump(holds, [&](Label target) { trial.out->jump_if(condition, a, b, target); });
        trial.out->compare(trial.word(2), condition, a, b);
        trial.expect(Operand::of(trial.word(2)), holds ? 1 : 0);
      });
    }
  }
  trial.run();
}

TEST_CASE("a choice takes its operands from anywhere") {
  if (!has_back_end()) return;
  const Word chooser = GENERATE(Word{0}, Word{1}, Word{1} << 32);
  Trial trial;
  const Operand place = Operand::of(trial.word(3));
  trial.out->move(place, Operand::constant(chooser));
  for (const Word right : edge_words) {
    trial.each_placing(INT64_MIN, right, false, [&](Operand b, Operand c) {
      trial.out->select(trial.word(2), place, b, c);
      trial.expect(Operand::of(trial.word(2)), chooser != 0 ? INT64_MIN : right);
    });
  }
  trial.run();
}

TEST_CASE("a load or a store reaches any offset") {
  if (!has_back_end()) return;
  const Word offset =
      GENERATE(-40'000, -264, -257, -256, -8, 0, 3, 255, 257, 4095, 4096, 16'380, 16'384, 32'760, 32'768);
  const auto width = static_cast<std::uint8_t>(GENERATE(1, 4, 8));
  const bool has_base = GENERATE(true, false);
  CAPTURE(offset, width, has_base);
  Word memory = -2;
  const auto address = std::bit_cast<Word>(&memory);
  const Word mask = width == 8 ? -1 : (Word{1} << 8 * width) - 1;

  Trial trial;
  const Operand place =
      has_base ? Operand::at(trial.word(0), offset, width) : Operand::at(no_register, address, width);
  trial.out->move(Operand::of(trial.word(0)), Operand::constant(address - offset));
  trial.out->move(Operand::of(trial.word(1)), place);
  trial.expect(Operand::of(trial.word(1)), memory & mask);
  if (width > 1) {
    for (const Operand& from : trial.places(1, 0x1234'5678, false)) {
      trial.out->move(from, Operand::constant(0x1234'5678));
      trial.out->move(place, Operand::constant(0));
      trial.out->move(place, from);
      trial.expect(Operand::at(no_register, address), (memory & ~mask) | 0x1234'5678);
    }
  }
  trial.run();
}

TEST_CASE(
    "a helper gets its operands and an aligned stack, and a function keeps the registers that it must") {
  if (!has_back_end()) return;
  const auto fill = [](Trial& trial, RegisterSet set, Word mark) {
    for (Register number = 0; number < no_register; ++number) {
      if ((set >> number & 1) != 0) trial.out->move(Operand::of(number), Operand::constant(mark + number));
    }
  };
  Trial inner;
  const Registers& registers = inner.registers;
  const RegisterSet writable = (registers.allocatable | registers.preserved) & ~set_of({registers.context});
  fill(inner, writable, 1000);
  const ExecutableMemory scribbler = inner.finish();

  const auto helper = [](Word* /*context*/, void (*function)(), Word number) noexcept -> Word {
    function();
    return number + std::bit_cast<Word>(__builtin_frame_address(0)) % 16;
  };
  Trial outer;
  outer.each_placing(std::bit_cast<Word>(scribbler.address()), 42, false, [&](Operand a, Operand b) {
    outer.out->call_helper(outer.word(2), reinterpret_cast<const void*>(+helper), a, b);
    outer.expect(Operand::of(outer.word(2)), 42);
  });
  const RegisterSet kept = writable & registers.preserved;
  fill(outer, kept, 2000);
  outer.out->call_helper(outer.word(0), scribbler.address(), Operand::constant(0), {});
  for (Register number = 0; number < no_register; ++number) {
    if ((kept >> number & 1) != 0) outer.expect(Operand::of(number), 2000 + number);
  }
  outer.run();
}

TEST_CASE("a jump over more than a mebibyte arrives, or else its function is too large") {
  if (!has_back_end()) return;
  try {
    Trial trial;
    trial.expect_jump(true, [&](Label target) {
      trial.out->jump_if(Condition::less, Operand::constant(1), Operand::constant(2), target);
      for (int i = 0; i < 110'000; ++i)
        trial.out->move(Operand::of(trial.word(0)), Operand::constant(0x1234'5678'9ABC));
    });
    trial.run();
  } catch (const TooLarge&) {
    SUCCEED("the compiler then takes in less");
  }
}

TEST_CASE("code that takes the place of freed code is what runs") {
  if (!has_back_end()) return;
  for (Word number = 0; number < 2000; ++number) {
    Trial trial;
    trial.expect(Operand::constant(number), number);
    trial.run();
  }
}

TEST_CASE("a label that is never bound is an error") {
  if (!has_back_end()) return;
  Trial trial;
  trial.out->jump(trial.out->new_label());
  CHECK_THROWS_AS(trial.out->finish(), std::logic_error);
}

}  // namespace
}  // namespace xeval::core::jit
