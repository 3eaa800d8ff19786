// Lowers binary operators, and the messages with one argument that are worth doing without a send.

#include "grammars/elena/lowering/lowering.hpp"

namespace xeval::elena {
namespace {

struct BoxKind {
  std::string_view name;
  TagSet operands;  // Those that leave it with a number of its own type.
};

constexpr std::array box_kinds = {BoxKind{"Integer", tag_set(Tag::integer)},
                                  BoxKind{"Real", tag_set(Tag::integer, Tag::real)}};

/// The arithmetic that an updating operator does.
std::optional<std::string_view> arithmetic_of(std::string_view verb) {
  if (verb == "append") return "add";
  if (verb == "reduce") return "subtract";
  if (verb == "multiplyBy") return "multiply";
  if (verb == "divideInto") return "divide";
  return std::nullopt;
}

/// Whether a block has no statements but expressions, and no block inside. Such a one can be lowered both
/// inline and as a closure, since that cannot multiply with depth.
bool is_simple_block(Syntax syntax) {
  return syntax.is(Kind::block) && syntax.text().find_first_of("[{#", 1) == std::string_view::npos;
}

}  // namespace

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
  if (!is_ordinary(at, to, *equal)) return tree_.send(at, "not", send(at, to, equal, {other}));
  if (tree_.constant_value(to.target).is_nil()) return tree_.negation(at, tree_.identical(to.target, other));
  if (tree_.constant_value(other).is_nil()) {
    return send_plainly(at, send_plainly(at, to.target, equal, {other}), runtime_.selector("not", 0), {});
  }
  return tree_.op(at, Primitive::not_equal, protocol::not_equal, to.target, other);
}

Node Lowering::send_one(Position at, const Addressee& to, Selector* selector, const Operand& argument) {
  const bool is_logic = selector->text() == "and" || selector->text() == "or";
  const bool is_mask = argument.syntax && argument.syntax->is(Kind::integer);
  if (is_logic && !is_mask && is_ordinary(at, to, *selector)) return logic(at, to.target, selector, argument);
  const bool may_update_box = arithmetic_of(selector->text()) && is_ordinary(at, to, *selector);
  if (may_update_box) return update(at, to.target, selector, value_of(argument));
  return send(at, to, selector, {value_of(argument)});
}

/// `+=` and its kin. Programs count with Integer and Real, so for those the arithmetic is done in place.
Node Lowering::update(Position at, Node left, Selector* selector, Node right) {
  Selector* arithmetic = generic_selector(runtime_, *arithmetic_of(selector->text()), 1);
  return tree_.with(left, [&](Node box) {
    return tree_.with(right, [&](Node operand) {
      const auto by = [&](Node number) {
        const Node result = send_plainly(at, tree_.get_field(box, 0), arithmetic, {number});
        return tree_.sequence({tree_.set_field(box, 0, result), box});
      };
      const Value constant = tree_.constant_value(right);
      std::vector<Branch> branches;
      for (const BoxKind& kind : box_kinds) {
        Class* klass = &elena_.library_class(kind.name);
        const auto when = [&](Node test) { return tree_.both(at, tree_.has_class(box, klass), test); };
        if (constant.has_tag(kind.operands)) {
          branches.push_back({at, tree_.has_class(box, klass), by(operand)});
        } else if (constant.is_unset()) {
          branches.push_back({at, when(tree_.has_tag(operand, kind.operands)), by(operand)});
          branches.push_back({at, when(tree_.has_class(operand, klass)), by(tree_.get_field(operand, 0))});
        }
      }
      const Node sent = tree_.send(at, selector->text(), box, {operand});
      return branches.empty() ? sent : tree_.choose(branches, sent);
    });
  });
}

/// `and:` and `or:` are messages like any other, but for booleans they need no send and no closure.
Node Lowering::logic(Position at, Node left, Selector* selector, const Operand& right) {
  const auto join = [&](Node first, Node second) {
    return selector->text() == "and" ? tree_.both(at, first, second) : tree_.either(at, first, second);
  };
  return tree_.with(left, [&](Node first) {
    if (right.syntax && is_simple_block(*right.syntax) && can_inline(*right.syntax, "eval(0)")) {
      const Node inlined = join(first, inlined_closure(*right.syntax));
      return tree_.choose(at, is_boolean(first), inlined,
                          tree_.send(at, selector->text(), first, {value_of(right)}));
    }
    return tree_.with(value_of(right), [&](Node second) {
      return tree_.choose(at, tree_.both(at, is_boolean(first), is_boolean(second)), join(first, second),
                          send_plainly(at, first, selector, {second}));
    });
  });
}

}  // namespace xeval::elena
