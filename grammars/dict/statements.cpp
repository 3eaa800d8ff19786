// Lowers statements.

#include "grammars/dict/lowering.hpp"
#include "grammars/dict/messages.hpp"

namespace xeval::core::dict {

Node Lowering::block(Syntax statements, Place place) {
  check_stack();
  NodeList nodes(runtime_.heap);
  for (const Syntax each : statements) {
    runtime_.work(1);
    nodes.push_back(statement(each, nodes.size() + 1 == statements.size() ? place : Place::inner));
  }
  return tree_.sequence(nodes);
}

Node Lowering::statement(Syntax syntax, Place place) {
  const Position at = syntax.position();
  switch (syntax.kind()) {
    case Kind::if_statement: return if_statement(syntax, place);
    case Kind::while_loop:
      return tree_.loop(at, {.test_before = expression(syntax[0]), .body = block(syntax[1])});
    case Kind::repeat_loop: return repeat_loop(syntax);
    case Kind::foreach_loop: return foreach_loop(syntax);
    case Kind::function: return function_declaration(syntax);
    case Kind::class_declaration: return class_declaration(syntax);
    case Kind::write:
    case Kind::write_line: return output(syntax);
    case Kind::assertion:
      return tree_.choose(at, expression(syntax[0]), tree_.nil(), tree_.fail(at, errors::assertion_failed));
    default:
      // The language has no `return`, so this is how every function ends; returning at once saves two moves.
      if (place == Place::last && assigns_result(syntax))
        return tree_.exit(body_, assignment(syntax.after(1)));
      return expression(syntax);
  }
}

bool Lowering::assigns_result(Syntax syntax) {
  return syntax.is(Kind::assignment) && syntax[0].is(Kind::name) && name_of(syntax[0]) == result_.name;
}

Node Lowering::if_statement(Syntax syntax, Place place) {
  CountedVector<Branch> branches(runtime_.heap);
  for (; syntax.size() >= 2; syntax = syntax.after(2)) {
    branches.push_back({syntax[0].position(), expression(syntax[0]), block(syntax[1], place)});
  }
  return tree_.choose(branches, syntax.empty() ? Node{} : block(syntax[0], place));
}

Node Lowering::repeat_loop(Syntax syntax) {
  const Node body = block(syntax[0]);
  const Node goes_on = tree_.negation(syntax[1].position(), expression(syntax[1]));
  return tree_.loop(syntax.position(), {.body = body, .test_after = goes_on});
}

Node Lowering::foreach_loop(Syntax syntax) {
  const Position at = syntax.position();
  const bool has_keys = syntax.size() == 4;
  const Node walk = tree_.with(expression(syntax[syntax.size() - 2]), [&](Node collection) {
    if (has_keys) return tree_.send(at, message::each_pair, collection);
    return tree_.choose(at, is_list(collection), collection, tree_.send(at, message::each_item, collection));
  });

  tree_.open_block();
  const Variable cursor = tree_.declare("<cursor>");
  const Variable position = tree_.declare("<position>");
  const Variable step = tree_.declare("<step>");
  const Node start = tree_.sequence({tree_.let(cursor, walk), tree_.let(position, tree_.integer(0))});
  const Node has_step =
      has_keys ? take_step(at, message::next_pair, cursor, step) : take_item(at, cursor, position, step);
  const Node body = tree_.sequence({assign_step(syntax, tree_.get(step)), block(syntax.back())});
  return tree_.close_block({start, tree_.loop(at, {.test_before = has_step, .body = body})});
}

/// Like `take_step`, but a List stands for its own cursor, and is walked without a send.
Node Lowering::take_item(Position at, Variable cursor, Variable position, Variable step) {
  const Node has_more =
      tree_.op(at, Primitive::less, protocol::less, tree_.get(position), tree_.size(at, tree_.get(cursor)));
  const Node advance =
      tree_.set(position, tree_.op(at, Primitive::add, protocol::add, tree_.get(position), tree_.integer(1)));
  const Node read = tree_.set(step, tree_.get_index(at, indexing, tree_.get(cursor), advance));
  return tree_.choose(at, is_list(tree_.get(cursor)),
                      tree_.both(at, has_more, tree_.sequence({read, tree_.boolean(true)})),
                      take_step(at, protocol::next, cursor, step));
}

/// A test that puts the cursor's next step in a variable, and fails if there is none.
Node Lowering::take_step(Position at, std::string_view name, Variable cursor, Variable step) {
  // Any object that no script can hold will do to mark the end.
  const Node end = tree_.constant(runtime_.cell());
  return tree_.negation(
      at, tree_.identical(tree_.set(step, tree_.send(at, name, tree_.get(cursor), {end})), end));
}

Node Lowering::assign_step(Syntax loop, Node step) {
  if (loop.size() == 3) return assign(loop[0], step);
  return tree_.with(step, [&](Node pair) {
    const auto part = [&](int index) {
      return tree_.get_index(loop.position(), indexing, pair, tree_.integer(index));
    };
    return tree_.sequence({assign(loop[0], part(1)), assign(loop[1], part(2))});
  });
}

Node Lowering::output(Syntax syntax) {
  const Position at = syntax.position();
  const bool has_brackets = !syntax.empty() && syntax[0].is(Kind::brackets);
  const Node values = tree_.list(at, expressions(has_brackets ? syntax[0] : syntax));
  return tree_.send(at, syntax.is(Kind::write) ? message::write : message::write_line, values);
}

}  // namespace xeval::core::dict
