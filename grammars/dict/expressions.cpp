// Lowers literals, assignments, calls, members and indexes.

#include "engine/library/escapes.hpp"
#include "engine/library/number/read.hpp"
#include "engine/syntax/syntax_tree.hpp"
#include "grammars/dict/lowering.hpp"
#include "grammars/dict/messages.hpp"

namespace xeval::core::dict {
namespace {

constexpr EscapeStyle in_single_quotes{.lead = '\0', .doubled = "'"};
constexpr EscapeStyle in_double_quotes{.letters = "\\\\\"\"n\nt\tl\r", .refuses_unknown = true};

int base_of(char prefix) {
  switch (prefix) {
    case '$': return 16;
    case '&': return 8;
    case '%': return 2;
    default: return 10;
  }
}

}  // namespace

Lowering::Operand Lowering::operand(Syntax syntax) {
  check_stack();
  runtime_.work(1);
  switch (syntax.kind()) {
    case Kind::assignment: return {assignment(syntax)};
    case Kind::operations: return operations(syntax);
    case Kind::unary: return unary(syntax[0], operand(syntax[1]));
    case Kind::postfix: return {postfix(syntax, syntax.size())};
    case Kind::brackets:
      if (syntax.empty()) reject(syntax, "expected an expression between the brackets");
      if (syntax.size() > 1) reject(syntax[1], "expected one expression between the brackets, found several");
      return operand(syntax[0]);
    case Kind::list: return {tree_.list(syntax.position(), expressions(syntax))};
    case Kind::dictionary: return {dictionary(syntax)};
    case Kind::name: return {read(syntax)};
    case Kind::integer: return {tree_.constant(integer(syntax))};
    case Kind::string: return {tree_.constant(string(syntax))};
    case Kind::yes:
    case Kind::no: return {tree_.boolean(syntax.is(Kind::yes)), true};
    default: assert(syntax.is(Kind::nil)); return {tree_.nil()};
  }
}

Lowering::NodeList Lowering::expressions(Syntax parent) {
  NodeList nodes(runtime_.heap);
  nodes.reserve(parent.size());
  for (const Syntax child : parent) nodes.push_back(expression(child));
  return nodes;
}

Node Lowering::assignment(Syntax chain) {
  if (chain.size() == 1) return expression(chain[0]);
  // Assignments group to the right, so each that follows the first is a level of nesting.
  check_nesting(runtime_.budget, chain.size() - 2, *source_, chain.position());

  const Syntax target = chain[0];
  const Syntax value = chain.after(1);
  if (target.is(Kind::name)) return assign(target, assignment(value));
  if (!target.is(Kind::postfix) || !(target.back().is(Kind::member) || target.back().is(Kind::index))) {
    reject(target, "only a name, a member or an index can be assigned");
  }

  const Syntax last = target.back();
  const Node subject = postfix(target, target.size() - 1);
  if (last.is(Kind::member)) {
    return tree_.set_member(last.position(), subject, name_of(last[0])->view(), assignment(value));
  }
  const Node container = indexes(subject, last, last.size() - 1);
  const Node index = expression(last.back());
  return tree_.set_index(last.position(), indexing, container, index, assignment(value));
}

/// Lowers the first `count` children.
Node Lowering::postfix(Syntax syntax, std::size_t count) {
  const bool calls_name = syntax[0].is(Kind::name) && syntax[1].is(Kind::call);
  Node subject = calls_name ? read_callee(syntax[0]) : expression(syntax[0]);
  for (std::size_t index = 1; index < count; ++index) subject = apply(subject, syntax[index]);
  return subject;
}

Node Lowering::apply(Node subject, Syntax suffix) {
  const Position at = suffix.position();
  runtime_.work(1);
  switch (suffix.kind()) {
    case Kind::call: return tree_.call(at, subject, expressions(suffix));
    case Kind::member: return tree_.get_member(at, subject, name_of(suffix[0])->view());
    case Kind::index: return indexes(subject, suffix, suffix.size());
    default: return method_call(subject, suffix);
  }
}

Node Lowering::method_call(Node receiver, Syntax call) {
  const Position at = call.position();
  const std::string name = message::selector_name(call[0].text());
  if (name != message::length || call.size() > 1)
    return tree_.send(at, name, receiver, expressions(call.after(1)));

  // No program can redefine a List's length, and loops ask for it at every turn.
  return tree_.with(receiver, [&](Node value) {
    return tree_.choose(at, is_list(value), tree_.size(at, value), tree_.send(at, name, value));
  });
}

/// Reads at the first `count` indexes, one inside the other.
Node Lowering::indexes(Node container, Syntax index, std::size_t count) {
  for (std::size_t nth = 0; nth < count; ++nth) {
    container = tree_.get_index(index.position(), indexing, container, expression(index[nth]));
  }
  return container;
}

Node Lowering::dictionary(Syntax syntax) {
  const Position at = syntax.position();
  CountedVector<Value> keys(runtime_.heap);
  NodeList values(runtime_.heap);
  Table* distinct = runtime_.table();
  for (Syntax rest = syntax; !rest.empty(); rest = rest.after(2)) {
    keys.emplace_back(rest[0].is(Kind::name) ? name_of(rest[0]) : string(rest[0]));
    values.push_back(expression(rest[1]));
    distinct->set(runtime_.heap, keys.back(), Value::nil());
  }
  if (distinct->size() == keys.size()) return tree_.table(at, language_.dict_class(), keys, values);

  // Storing one by one evaluates every value, and leaves a repeated key its first place and its last value.
  return tree_.with(tree_.table(at, language_.dict_class(), {}, {}), [&](Node dict) {
    for (std::size_t index = 0; index < keys.size(); ++index) {
      values[index] = tree_.set_member(at, dict, keys[index].as<String>().view(), values[index]);
    }
    values.push_back(dict);
    return tree_.sequence(values);
  });
}

Value Lowering::integer(Syntax literal) {
  const int base = base_of(literal.text().front());
  const std::string_view digits = literal.text().substr(base == 10 ? 0 : 1);
  return number::read(runtime_, digits, {.model = number::Model::integer, .base = base})
      .value_or(Value::nil());
}

String* Lowering::string(Syntax literal) {
  const std::string_view text = literal.text();
  const EscapeStyle& style = text.starts_with('"') ? in_double_quotes : in_single_quotes;
  return runtime_.intern(
      unescape(*source_, {literal.position().offset + 1}, text.substr(1, text.size() - 2), style));
}

}  // namespace xeval::core::dict
