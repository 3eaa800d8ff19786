#include "grammars/elam/lowering/formula/terms.hpp"

#include <algorithm>
#include <charconv>
#include <limits>
#include <utility>

#include "engine/library/number/parse_double.hpp"
#include "engine/library/number/read.hpp"
#include "grammars/elam/syntax/lexer.hpp"

namespace xeval::core::elam {

Term Terms::input(std::size_t number) {
  // An input that must be finite is checked as the row begins, whichever path reads it.
  const Id reading = std::exchange(path, Graph::always);
  const Term term = real(graph.input(number));
  path = reading;
  return term;
}

Term Terms::literal(const Dialect& dialect, std::string_view token) {
  const NumberLiteral parts = measure_number(dialect, token);
  const number::ReadStyle style{
      .model = parts.base == 0 ? number::Model::mixed : number::Model::integer,
      .base = parts.base == 0 ? 10 : parts.base,
      .point = dialect.numbers.point,
      .group = dialect.literal_group(),
  };
  const auto literal = number::Literal::find(token.substr(parts.prefix), style, nullptr).value();
  std::string text;
  const auto add_digits = [&](std::string_view written) {
    std::ranges::copy_if(written, std::back_inserter(text),
                         [&](char digit) { return number::digit_value(digit) < style.base; });
  };
  add_digits(literal.whole);
  if (style.base != 10) {
    std::uint64_t word = 0;
    require(std::from_chars(text.data(), text.data() + text.size(), word, style.base).ec == std::errc());
    return integer(static_cast<double>(word));
  }
  text += '.';
  add_digits(literal.fraction);
  if (literal.exponent != 0) text += 'e' + std::to_string(literal.exponent);
  const std::optional<double> value = number::parse_double(text);
  require(value.has_value());
  return literal.is_integer ? integer(value.value()) : real(graph.constant(value.value()));
}

Term Terms::real(Id value) {
  if (settings.numbers.finite) guard_size(value, std::numeric_limits<double>::infinity());
  return {value};
}

Term Terms::integer(Id value, double bound) const {
  return settings.numbers.model == NumberModel::mixed ? Term{value, Graph::always, bound} : Term{value};
}

Term Terms::mixed(Id value, Id is_integer, double bound, bool may_be_negative_zero) {
  real(value);
  if (is_integer == Graph::never) return {value};

  if (const std::optional<double> known = graph.constant_value(value)) {
    bound = std::abs(*known);
  } else if (!(bound < exact_limit)) {
    guard_size(value, exact_limit, is_integer);
    bound = exact_limit - 1;
  }
  if (may_be_negative_zero) {
    // Adding 0 takes the sign from a zero, and adding -0 changes nothing.
    value = graph.apply(Op::add, value, graph.unless(is_integer, graph.constant(-0.0)));
  }
  return {value, is_integer, bound};
}

Id Terms::meet(const Term& left, const Term& right) {
  if (left.is_integer == Graph::never || right.is_integer == Graph::never) return Graph::never;
  const Id both = graph.both(left.is_integer, right.is_integer);
  for (const Term& term : {left, right}) {
    if (!(term.bound < exact_limit)) guard_size(term.value, exact_limit, both);
  }
  return both;
}

Term Terms::number(const Term& term) {
  require(!term.is_test || settings.values.booleans_are_numbers || settings.values.converts_booleans,
          {"is given a boolean for a number"});
  return counted(term);
}

Term Terms::counted(const Term& term) {
  return term.is_test ? integer(graph.both(term.value, graph.constant(1)), 1) : term;
}

Id Terms::truth(const Term& term) {
  return term.is_test ? term.value : graph.apply(Op::not_equal, term.value, Graph::never);
}

Term Terms::choose(Id mask, const Term& then, const Term& otherwise) {
  if (mask == Graph::always) return then;
  if (mask == Graph::never) return otherwise;
  if (then.is_test != otherwise.is_test) {
    require(settings.values.booleans_are_numbers, {"gives a boolean or a number"});
    return choose(mask, counted(then), counted(otherwise));
  }
  return {graph.choose(mask, then.value, otherwise.value),
          graph.choose(mask, then.is_integer, otherwise.is_integer), std::max(then.bound, otherwise.bound),
          then.is_test};
}

Terms::Sorts Terms::sorts_of(const Term& term) const {
  const bool are_numbers = settings.values.booleans_are_numbers;
  const Types zero_or_one = are_numbers ? types::integer | types::boolean : types::integer;
  if (term.is_test) return {{are_numbers ? zero_or_one : types::boolean}, 1};
  if (settings.numbers.model == NumberModel::mixed) {
    if (term.is_integer == Graph::never) return {{types::real}, 1};
    if (term.is_integer == Graph::always) return {{types::integer, zero_or_one}, 2};
  }
  return {{types::real, types::integer, zero_or_one}, 3};
}

const Callee& Terms::choose_row(const DialectOperator& entry, std::span<const Term> operands) const {
  if (entry.rows.front().operands.empty()) return entry.rows.front().callee;
  const Sorts lefts = sorts_of(operands.front());
  const Sorts rights = sorts_of(operands.back());
  const Row* chosen = nullptr;
  for (const Types left : std::span(lefts.types).first(lefts.count)) {
    for (const Types right : std::span(rights.types).first(rights.count)) {
      const auto row = std::ranges::find_if(entry.rows, [&](const Row& any) {
        return any.operands.empty() ||
               ((any.operands.front() & left) != 0 && (any.operands.back() & right) != 0);
      });
      require(row != entry.rows.end() && (chosen == nullptr || chosen == &*row),
              {"has a meaning for each type, and the types are known only in the run"});
      chosen = &*row;
    }
  }
  return chosen->callee;
}

std::optional<double> Terms::known_whole(const Term& term) const {
  const std::optional<double> known = graph.constant_value(term.value);
  return known && std::abs(*known) < exact_limit && *known == std::trunc(*known) ? known : std::nullopt;
}

void Terms::guard_against(Id mask) {
  failures = graph.either(failures, graph.both(path, mask));
  require(failures != Graph::always, {"always fails, or gives an integer past 2^53"});
}

void Terms::guard_size(Id value, double limit, Id where) {
  guard_against(graph.unless(graph.apply(Op::less, graph.absolute(value), graph.constant(limit)), where));
}

formula::Program Terms::finish(std::span<const Id> results, std::size_t first_spare_input) {
  const Id first = graph.either(results.front(), failures);
  for (const Id other : results.subspan(1)) graph.store(other, first_spare_input++);
  formula::Program program = graph.finish(first);
  require(program.slot_count <= formula::Program::most_slots, {"has more than 2,048 values alive at once"});
  program.is_guarded = failures != Graph::never;
  return program;
}

}  // namespace xeval::core::elam
