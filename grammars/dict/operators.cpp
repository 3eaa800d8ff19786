// Lowers operators. Each is a send, with the primitive that stands in for it on plain operands.

#include <algorithm>
#include <array>

#include "engine/text/ascii.hpp"
#include "grammars/dict/lowering.hpp"
#include "grammars/dict/messages.hpp"

namespace xeval::core::dict {
namespace {

struct Infix {
  std::string_view symbol;
  Primitive primitive;
  std::string_view selector_name;
};

constexpr auto infixes = std::to_array<Infix>({
    {"+", Primitive::add, protocol::add},
    {"-", Primitive::subtract, protocol::subtract},
    {"*", Primitive::multiply, protocol::multiply},
    {"DIV", Primitive::quotient, protocol::quotient},
    {"MOD", Primitive::remainder, protocol::remainder},
    {"XOR", Primitive::bit_xor, message::bit_xor},
    {"SHL", Primitive::shift_left, message::shift_left},
    {"<<", Primitive::shift_left, message::shift_left},
    {"SHR", Primitive::shift_right, message::shift_right},
    {">>", Primitive::shift_right, message::shift_right},
    {"=", Primitive::equal, protocol::equal},
    {"<>", Primitive::not_equal, protocol::not_equal},
    {"<", Primitive::less, protocol::less},
    {"<=", Primitive::less_equal, protocol::less_equal},
    {">", Primitive::greater, protocol::greater},
    {">=", Primitive::greater_equal, protocol::greater_equal},
});

constexpr TagSet nil_tag = tag_set(Tag::nil);
constexpr TagSet true_tag = tag_set(Tag::yes);
constexpr TagSet boolean_tags = tag_set(Tag::yes, Tag::no);
constexpr TagSet failing_tags = tag_set(Tag::nil, Tag::no);

}  // namespace

Lowering::Operand Lowering::operations(Syntax syntax) {
  Operand left = operand(syntax[0]);
  for (Syntax rest = syntax.after(1); !rest.empty(); rest = rest.after(2))
    left = operation(left, rest[0], rest[1]);
  return left;
}

Lowering::Operand Lowering::operation(Operand left, Syntax symbol, Syntax right) {
  const Position at = symbol.position();
  const std::string spelling = ascii::upper(symbol.text());
  if (spelling == "IS") return {type_test(at, left.node, right), true};
  if (spelling == "AND") return conjunction(at, left, operand(right));
  if (spelling == "OR") return disjunction(at, left, operand(right));

  // Nothing but nil equals nil, whatever language made it, so this common test needs no send.
  if (right.is(Kind::nil) && (spelling == "=" || spelling == "<>")) {
    return {tree_.has_tag(left.node, spelling == "=" ? nil_tag : language_.true_tags | boolean_tags), true};
  }

  const Infix& infix =
      *std::find_if(infixes.begin(), infixes.end(), [&](const Infix& row) { return row.symbol == spelling; });
  return {tree_.op(at, infix.primitive, infix.selector_name, left.node, expression(right)),
          is_comparison(infix.primitive)};
}

Lowering::Operand Lowering::unary(Syntax symbol, Operand operand) {
  const Position at = symbol.position();
  if (symbol.text() == "+") return {tree_.send(at, message::absolute, operand.node)};
  if (symbol.text() == "-") return {tree_.negate(at, protocol::negate, operand.node)};
  if (operand.is_boolean) return {tree_.negation(at, operand.node), true};

  return {tree_.with(operand.node, [&](Node value) {
    return tree_.choose(at, tree_.has_tag(value, boolean_tags), tree_.has_tag(value, tag_set(Tag::no)),
                        tree_.send(at, message::bit_not, value));
  })};
}

Lowering::Operand Lowering::conjunction(Position at, Operand left, Operand right) {
  if (left.is_boolean && right.is_boolean) return {tree_.both(at, left.node, right.node), true};
  if (left.is_boolean) return {tree_.and_then(at, left.node, right.node)};

  return {tree_.with(left.node, [&](Node first) {
    const Node combined = tree_.with(right.node, [&](Node second) {
      return tree_.choose(at, tree_.has_tag(first, true_tag), second,
                          tree_.op(at, Primitive::bit_and, message::bit_and, first, second));
    });
    return tree_.choose(at, tree_.has_tag(first, failing_tags), first, combined);
  })};
}

Lowering::Operand Lowering::disjunction(Position at, Operand left, Operand right) {
  if (left.is_boolean && right.is_boolean) return {tree_.either(at, left.node, right.node), true};
  if (left.is_boolean) return {tree_.or_else(at, left.node, right.node)};

  return {tree_.with(left.node, [&](Node first) {
    const Node combined = tree_.with(right.node, [&](Node second) {
      return tree_.choose(at, tree_.has_tag(first, failing_tags), second,
                          tree_.op(at, Primitive::bit_or, message::bit_or, first, second));
    });
    return tree_.choose(at, tree_.has_tag(first, true_tag), first, combined);
  })};
}

Node Lowering::type_test(Position at, Node value, Syntax name) {
  String* type = name_of(name);
  if (type->view() == "NONE") return tree_.has_tag(value, nil_tag);
  if (type->view() == "BOOLEAN") return tree_.has_tag(value, boolean_tags);
  return tree_.send(at, message::is_type, value, {tree_.constant(type)});
}

}  // namespace xeval::core::dict
