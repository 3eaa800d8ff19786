// Lowers binary operators.

#include "grammars/elena/lowering/lowering.hpp"

namespace xeval::core::elena {

Node Lowering::binary(Syntax syntax) {
  const auto combine = [this](const BinaryOperator& row, Position at, const Operand& left,
                              const Operand& right) {
    return Operand{.node = operate(row, at, left, right)};
  };
  Grouper<BinaryOperator, Operand, decltype(combine)> grouper(combine);
  for (const Syntax part : syntax) {
    if (part.is(Kind::operator_sign)) {
      grouper.add(*binary_operators.find(Fixity::infix, part.text()), part.position());
    } else {
      grouper.operand({part});
    }
  }
  return grouper.finish().node;
}

Node Lowering::operate(const BinaryOperator& row, Position at, const Operand& left, const Operand& right) {
  const bool assigns = row.verb == "write" || arithmetic_of(row.verb);
  if (assigns && left.syntax && !zero_of(*left.syntax).is_nil()) {
    return assign_by_operator(at, row.verb, *left.syntax, value_of(right));
  }
  const Addressee to = left.syntax ? addressee(*left.syntax) : Addressee{left.node};
  if (row.spelling == "!=") return unequal(at, to, value_of(right));
  return send_one(at, to, generic_selector(runtime_, row.verb, 1), right);
}

Node Lowering::assign_by_operator(Position at, std::string_view verb, Syntax word, Node value) {
  const auto arithmetic = arithmetic_of(verb);
  if (!arithmetic) return assign(word, value);
  return assign(word, send_plainly(at, name(word), generic_selector(runtime_, *arithmetic, 1), {value}));
}

Node Lowering::unequal(Position at, const Addressee& to, Node other) {
  Selector* equal = runtime_.selector(protocol::equal, 1);
  Selector* negation = runtime_.selector("not", 0);
  if (!is_ordinary(at, to, *equal) || !is_ordinary(at, {}, *negation)) {
    return send(at, {send(at, to, equal, {other})}, negation, {});
  }
  if (tree_.constant_value(to.target).is_nil()) return tree_.negation(at, tree_.identical(to.target, other));
  if (tree_.constant_value(other).is_nil()) {
    return send_plainly(at, send_plainly(at, to.target, equal, {other}), negation, {});
  }
  return tree_.op(at, Primitive::not_equal, protocol::not_equal, to.target, other);
}

}  // namespace xeval::core::elena
