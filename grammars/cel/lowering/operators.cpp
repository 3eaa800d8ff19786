// Operators. On plain operands each is a primitive of the kernel or a jump, and sends nothing.

#include "grammars/cel/lowering/lowering.hpp"

namespace xeval::cel {
namespace {

/// `x in [...]` compares with so many constants in turn. More are looked up in a map.
constexpr std::size_t most_compared = 6;

}  // namespace

Lowering::Operand Lowering::conditional(Syntax syntax) {
  std::vector<language::Branch> branches;
  Operand whole;
  for (std::size_t index = 0; index < syntax.size(); index += 2) {
    const bool is_last = index + 1 == syntax.size();
    const Node test = is_last ? Node() : condition(syntax[index]);
    const Syntax choice = syntax[is_last ? index : index + 1];
    const Operand value = lower(choice);
    if (!is_last) branches.push_back({syntax[index].position(), test, value.node});

    if (index == 0) whole = value;
    if (!are_comparable(whole.type, value.type))
      complain(choice.position(),
               "the choices have different types: " + whole.type.name() + " and " + value.type.name());
    whole = {value.node, common(whole.type, value.type),
             whole.is_sure && value.is_sure && whole.type.is(value.type.sort())};
  }
  whole.node = tree_.choose(branches, whole.node);
  return whole;
}

Node Lowering::condition(Syntax syntax) {
  const Operand test = lower(syntax);
  checked(syntax.position(), protocol::truth, {&test, 1});
  return test.node;
}

/// `&&` or `||`. An operand with the deciding truth is the answer, whatever errors the others raise.
Lowering::Operand Lowering::logic(Syntax syntax, bool deciding) {
  tree_.open_block();
  const Variable error = tree_.declare("<error>");
  std::vector<language::Branch> branches;
  for (const Syntax operand : syntax)
    branches.push_back({operand.position(), absorbing(operand, error, deciding), tree_.boolean(deciding)});
  const Node answer = tree_.choose(branches, unit_.raise_postponed(error, tree_.boolean(!deciding)));
  return {tree_.truth(syntax.position(), tree_.close_block({answer})), Sort::boolean, true};
}

/// Whether an operand has the deciding truth. One that fails has not, and its error is kept for later.
Node Lowering::absorbing(Syntax syntax, Variable error, bool deciding) {
  const Node decides =
      tree_.choose(syntax.position(), condition(syntax), tree_.boolean(deciding), tree_.boolean(!deciding));
  return unit_.postpone(error, decides, tree_.boolean(false));
}

/// Two of a sign cancel, but must still refuse an operand of the wrong type.
Lowering::Operand Lowering::prefixed(Syntax syntax) {
  const Position at = syntax[syntax.size() - 2].position();
  const bool is_odd = syntax.size() % 2 == 0;
  if (syntax.is(Kind::negation)) {
    const Node test = condition(syntax.back());
    return {is_odd ? tree_.negation(at, test) : tree_.truth(at, test), Sort::boolean, true};
  }
  const Operand operand = lower(syntax.back());
  const Node negative = tree_.negate(at, operand.node);
  return {is_odd ? negative : tree_.negate(at, negative), checked(at, protocol::negate, {&operand, 1}),
          operand.is_sure};
}

Lowering::Operand Lowering::operations(Syntax syntax) {
  const auto combine = [&](const Infix& infix, Position at, const Operand& left, const Operand& right) {
    if (infix.spelling == "in") return membership(at, left, right);
    return infix.precedence == Infix::relation ? comparison(infix, at, left, right)
                                               : arithmetic(infix, at, left, right);
  };
  syntax::Grouper<Infix, Operand, decltype(combine)> grouper(combine);
  const Beside beside = neighbours_in(syntax);
  for (const Syntax part : syntax) {
    if (part.is(Kind::symbol)) {
      grouper.add(*syntax::PrecedenceTable<Infix>(infixes).find(syntax::Fixity::infix, part.text()),
                  part.position());
    } else {
      grouper.operand(lower_beside(part, beside));
    }
  }
  return grouper.finish();
}

// A primitive would take an int with a double, so such a pair is sent to the overloads, which refuse it.
Lowering::Operand Lowering::arithmetic(const Infix& infix, Position at, const Operand& left,
                                       const Operand& right) {
  Operand result{{}, checked(at, infix.function, std::array{left, right}), left.is_sure && right.is_sure};
  const auto can_be = [](const Operand& operand, Sort sort) {
    return !operand.is_sure || operand.type.may_be(sort);
  };
  const bool int_and_double = can_be(left, Sort::integer) && can_be(right, Sort::real);
  const bool double_and_int = can_be(left, Sort::real) && can_be(right, Sort::integer);
  if (infix.primitive == Primitive::remainder || (!int_and_double && !double_and_int)) {
    result.node = tree_.op(at, infix.primitive, infix.function, left.node, right.node);
    return result;
  }

  result.node = tree_.with(left.node, [&](Node one) {
    return tree_.with(right.node, [&](Node other) {
      const auto mix = [&](Node whole, Node real) {
        return tree_.both(at, unit_.is_integer(whole), unit_.is_real(real));
      };
      const Node mixes = !double_and_int ? mix(one, other)
                         : !int_and_double
                             ? mix(other, one)
                             : tree_.choose(at, unit_.is_integer(one), unit_.is_real(other), mix(other, one));
      return tree_.choose(at, tree_.negation(at, mixes),
                          tree_.op(at, infix.primitive, infix.function, one, other),
                          send(at, infix.function, {one, other}));
    });
  });
  return result;
}

Lowering::Operand Lowering::comparison(const Infix& infix, Position at, const Operand& left,
                                       const Operand& right) {
  if (infix.primitive != Primitive::equal && infix.primitive != Primitive::not_equal) {
    checked(at, infix.function, std::array{left, right});
  } else if (!are_comparable(left.type, right.type)) {
    complain(at, no_overload(infix.function, std::array{left.type.name(), right.type.name()}));
  } else if (is_lone(left.node) || is_lone(right.node)) {
    const Node same = tree_.identical(left.node, right.node);
    return {infix.primitive == Primitive::equal ? same : tree_.negation(at, same), Sort::boolean, true};
  }
  return {tree_.op(at, infix.primitive, infix.function, left.node, right.node), Sort::boolean, true};
}

/// Whether it is null, true or false, which nothing else equals.
bool Lowering::is_lone(Node node) {
  const std::optional<ValueRef> value = unit_.value_of(node);
  return value && (sort_of(*value) == Sort::null || sort_of(*value) == Sort::boolean);
}

Lowering::Operand Lowering::membership(Position at, const Operand& item, const Operand& container) {
  checked(at, "_in_", std::array{container, item});
  if (!are_comparable(item.type,
                      container.type.is(Sort::map) ? Type(container.type.key()) : container.type.item()))
    complain(at, no_overload("_in_", std::array{container.type.name(), item.type.name()}));

  const Node found = tree_.with(item.node, [&](Node wanted) {
    return container.constants ? among_constants(at, wanted, *container.constants)
                               : send(at, "_in_", {container.node, wanted});
  });
  return {found, Sort::boolean, true};
}

Node Lowering::among_constants(Position at, Node wanted, const std::vector<Node>& constants) {
  if (constants.size() <= most_compared) {
    std::vector<language::Branch> branches;
    branches.reserve(constants.size());
    for (const Node constant : constants)
      branches.push_back({at, tree_.op(at, Primitive::equal, "_==_", wanted, constant), tree_.boolean(true)});
    return tree_.truth(at, tree_.choose(branches, tree_.boolean(false)));
  }

  // No run can change the container, since it is never an operand of anything else.
  const auto is_string = [&](Node constant) { return sort_of(*unit_.value_of(constant)) == Sort::string; };
  const bool are_strings = std::ranges::all_of(constants, is_string);
  const auto make = [&](Call& call) {
    const ValueRef made = are_strings ? call.dictionary() : call.list(constants.size());
    for (const Node constant : constants) {
      const ValueRef value = *unit_.value_of(constant);
      are_strings ? call.store(made, value, value) : call.append(made, value);
    }
    return made;
  };
  return send(at, "_in_", {unit_.constant(make).node, wanted});
}

}  // namespace xeval::cel
