// A formula whose machine code cannot be made is interpreted, which no answer shows. So these tests ask for
// the code itself.

#include <catch2/catch.hpp>
#include <random>

#include "engine/formula/graph.hpp"
#include "engine/formula/machine_code.hpp"
#include "engine/jit/vector_assembler.hpp"

namespace xeval::core::formula {
namespace {

constexpr std::size_t row_count = 8;
using Rows = std::array<double, row_count>;

bool has_vector_back_end() { return jit::make_vector_assembler({}) != nullptr; }

/// A node, with what it must be in each row.
struct Term {
  Id id;
  Rows values;
};

class Sample {
 public:
  Sample(unsigned seed, std::size_t input_count) : random_(seed), columns_(input_count) {
    constexpr std::array numbers{0.0, -0.0, 1.0, -1.0, 2.5, -3.5, 0.1, 7.0, 1e308, 5e-324};
    for (Rows& column : columns_) {
      for (double& value : column) value = numbers.at(below(numbers.size()));
    }
  }

  std::size_t below(std::size_t count) { return random_() % count; }

  Term input(std::size_t number) { return {graph_.input(number), columns_.at(number)}; }

  Term constant(double value) {
    Term term{graph_.constant(value), {}};
    term.values.fill(value);
    return term;
  }

  Term apply(Op op, const Term& left, const Term& right) {
    Term term{graph_.apply(op, left.id, is_unary(op) ? Id() : right.id), {}};
    for (std::size_t row = 0; row < row_count; ++row)
      term.values.at(row) = compute(op, left.values.at(row), right.values.at(row));
    return term;
  }

  /// A call that happens only where its left operand is the less, and is zero elsewhere.
  Term call(const Term& left, const Term& right) {
    const number::RealFunction& function = *number::find_real_function("atan2");
    const Term when = apply(Op::less, left, right);
    Term term{graph_.call(function, left.id, right.id, when.id), {}};
    for (std::size_t row = 0; row < row_count; ++row)
      term.values.at(row) = function.binary(left.values.at(row), right.values.at(row));
    return apply(Op::bit_and, when, term);
  }

  /// Each term changes the bits of the result, and all of them are alive at once.
  void check(const std::vector<Term>& terms) {
    Term result = constant(0);
    for (const Term& term : terms) result = apply(Op::bit_xor, result, without_nan(term));
    const Program program = graph_.finish(result.id);

    const MachineCode for_row = compile_row(program);
    REQUIRE(for_row);
    Rows found{};
    for (std::size_t row = 0; row < row_count; ++row) {
      std::vector<double> inputs(columns_.size());
      for (std::size_t i = 0; i < inputs.size(); ++i) inputs[i] = columns_[i].at(row);
      found.at(row) = for_row.entry<Entry>()(inputs.data(), nullptr);
    }
    using Bits = std::array<std::uint64_t, row_count>;
    REQUIRE(std::bit_cast<Bits>(found) == std::bit_cast<Bits>(result.values));
    if (program.has_calls) return;

    const MachineCode loop = compile_loop(program, std::vector<const void*>(program.instructions.size()));
    REQUIRE(loop);
    std::vector<const double*> columns(columns_.size());
    for (std::size_t i = 0; i < columns.size(); ++i) columns[i] = columns_[i].data();
    found = {};
    loop.entry<Loop>()(columns.data(), found.data(), row_count);
    REQUIRE(std::bit_cast<Bits>(found) == std::bit_cast<Bits>(result.values));
  }

  /// Which nan an operation gives is left open, so none may be an operand of one on bits.
  Term without_nan(const Term& term) { return apply(Op::bit_and, apply(Op::equal, term, term), term); }

 private:
  std::mt19937 random_;
  std::vector<Rows> columns_;
  Graph graph_;
};

TEST_CASE("every operation of a formula is machine code, for a row and for columns") {
  if (!has_vector_back_end()) return;
  const unsigned seed = GENERATE(range(0U, 60U));
  CAPTURE(seed);
  Sample sample(seed, 3);
  std::vector<Term> terms{sample.input(0), sample.input(1), sample.input(2), sample.constant(0.3),
                          sample.constant(-4)};
  while (terms.size() < 6 + seed) {
    const Term left = terms[sample.below(terms.size())];
    const Term right = terms[sample.below(terms.size())];
    const auto op = static_cast<Op>(sample.below(static_cast<std::size_t>(Op::trunc) + 1));
    if (op == Op::copy) {
      terms.push_back(sample.call(left, right));
    } else if (is_bitwise(op)) {
      terms.push_back(sample.apply(op, sample.without_nan(left), sample.without_nan(right)));
    } else {
      terms.push_back(sample.apply(op, left, right));
    }
  }
  sample.check(terms);
}

TEST_CASE("a formula's code reaches thousands of inputs, constants and slots") {
  if (!has_vector_back_end()) return;
  constexpr std::size_t count = 4200;
  Sample sample(1, count);
  std::vector<Term> terms;
  SECTION("inputs and constants") {
    terms.push_back(sample.constant(0.5));
    for (std::size_t i = 0; i < count; ++i) {
      const Term scaled = sample.apply(Op::multiply, sample.input(i), sample.constant(2.0 + i));
      terms[0] = sample.apply(Op::bit_xor, terms[0], scaled);
    }
  }
  SECTION("the slots of a loop") {
    for (std::size_t i = 0; i < 250; ++i)
      terms.push_back(sample.apply(Op::add, sample.input(i), sample.constant(0.5 + i)));
  }
  SECTION("the slots of a row") {
    for (std::size_t i = 0; i < 2000; ++i)
      terms.push_back(sample.call(sample.input(i), sample.constant(0.5 + i)));
  }
  sample.check(terms);
}

}  // namespace
}  // namespace xeval::core::formula
