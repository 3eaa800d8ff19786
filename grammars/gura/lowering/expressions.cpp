// Lowering literals, names, operators, listers and indexers.

#include <fmt/core.h>

#include "grammars/gura/lowering/lowering.hpp"

namespace xeval::core::gura {
namespace {

bool is_logical(const Expr& expr) {
  return expr.is(ExprKind::binaryop, Op::and_then) || expr.is(ExprKind::binaryop, Op::or_else);
}

bool may_be_iterator(const Expr& expr) {
  return !expr.is(ExprKind::value) && !expr.is(ExprKind::lister) && !expr.is(ExprKind::quote) &&
         !expr.is(ExprKind::binaryop, Op::pair);
}

/// Whether it calls one of the library's hidden functions.
bool is_helper_call(const Expr& expr) {
  return expr.is(ExprKind::caller) && expr.left->is_name() && expr.left->symbol().text().starts_with("__");
}

}  // namespace

Word Lowering::word_of(const Expr& expr) const {
  const Word word = expr.word();
  if (word == Word::none || word == Word::this_word) return word;
  return scopes_.is_bound(expr.is(ExprKind::caller) ? expr.left->symbol() : expr.symbol()) ? Word::none
                                                                                           : word;
}

bool Lowering::reflects(const Expr& expr) const {
  return !is_library() &&
         (expr.has(trait::reflects) || (expr.has(trait::evaluates) && !expr.origin->defines_eval));
}

bool Lowering::may_repeat() const {
  return function_ == nullptr || function_->kind != FunctionContext::Kind::program ||
         function_->open_loops > 0;
}

Node Lowering::lower(const Expr& expr, Use use) {
  if (use == Use::value) return value(expr);
  check_stack();
  if (is_logical(expr)) return logical(value(*expr.left), expr, use);
  if (first_operand(expr) == nullptr) return leaf(expr, use);

  const bool may_map = expr.is(ExprKind::caller) || expr.is(ExprKind::binaryop, Op::multiply);
  return may_map && !(is_library() && is_helper_call(expr)) ? drop(at(expr), value(expr)) : value(expr);
}

Node Lowering::value(const Expr& expr) {
  check_stack();
  std::vector<const Expr*> links;
  const Expr* first = &expr;
  while (const Expr* operand = first_operand(*first)) {
    note_reader(*first);
    links.push_back(std::exchange(first, operand));
  }

  Node node = leaf(*first, Use::value);
  for (auto next = links.rbegin(); next != links.rend(); ++next)
    node = then_let_go(link(node, **next), **next);
  return node;
}

/// The part that runs first, if the rest of the expression can be built on its node.
const Expr* Lowering::first_operand(const Expr& expr) const {
  if (expr.is(ExprKind::assign)) return nullptr;
  if (!expr.is(ExprKind::caller)) return expr.left;
  if (is_form(expr)) return nullptr;
  return expr.left->is(ExprKind::member) ? expr.left->left : expr.left;
}

Node Lowering::leaf(const Expr& expr, Use use) {
  switch (expr.kind) {
    case ExprKind::identifier: return identifier(expr);
    case ExprKind::suffixed:
      return helper(at(expr), "__apply_suffix",
                    {tree_.constant(&expr), tree_.constant(gura_.runtime().cell())});
    case ExprKind::quote: return quote(*expr.right);
    case ExprKind::assign: return assignment(expr, use);
    case ExprKind::lister: return list(expr);
    case ExprKind::iterer:
      return helper(at(expr), "__chain",
                    {tree_.list(at(expr), values(expr.children())), tree_.boolean(false)});
    case ExprKind::block: return block(expr, use);
    case ExprKind::caller: return call_form(expr, use);
    case ExprKind::embedstring:
    case ExprKind::text:
    case ExprKind::script: return template_text(expr);
    default: return tree_.constant(expr.value);
  }
}

Node Lowering::link(Node first, const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::member: return member(first, expr);
    case ExprKind::indexer: return index(first, expr);
    case ExprKind::caller: return call_link(first, expr);
    case ExprKind::unaryop: return unary(first, expr);
    default: break;
  }
  if (expr.op == Op::help) return first;
  if (const Node quick = expr.op == Op::in ? search_shortcut(first, expr) : Node{}) return quick;
  if (const Node applied = expr.op == Op::multiply ? application(first, expr) : Node{}) return applied;
  const bool is_equality = expr.op == Op::equal || expr.op == Op::not_equal;
  if (const Node quick = is_equality ? symbol_shortcut(first, expr) : Node{}) return quick;
  return is_logical(expr) ? logical(first, expr, Use::value)
                          : binary(at(expr), expr.op, first, value(*expr.right));
}

std::vector<Node> Lowering::values(Exprs exprs) {
  std::vector<Node> nodes;
  for (const Expr& expr : exprs) nodes.push_back(value(expr));
  return nodes;
}

/// Here a bare `break`, `continue` or `return` is a call.
Node Lowering::statement(const Expr& expr, Use use) {
  const Word word = expr.is_name() ? word_of(expr) : Word::none;
  return is_signal(word) ? signal(expr, word) : lower(expr, use);
}

Node Lowering::block(const Expr& block, Use use) {
  std::vector<Node> nodes;
  std::size_t left = block.children().size();
  for (const Expr& expr : block.children()) {
    const bool is_last = --left == 0;
    nodes.push_back(statement(expr, is_last ? use : Use::effect));
    if (!is_last && expr.is(ExprKind::assign)) std::ranges::copy(let_go(expr), std::back_inserter(nodes));
  }
  return tree_.sequence(nodes);
}

/// A block that may not run, and may have locals.
Node Lowering::scoped_block(const Expr& body, Use use) {
  const Scopes::Conditional may_not_run(scopes_);
  scopes_.open(Scope::Kind::block);
  return scopes_.close({block(body, use)});
}

Node Lowering::identifier(const Expr& name) {
  switch (word_of(name)) {
    case Word::nil: return tree_.nil();
    case Word::true_word: return tree_.boolean(true);
    case Word::false_word: return tree_.boolean(false);
    case Word::argument: {
      const Node plain = tree_.constant(gura_.plain_site);
      return site_
                 ? tree_.choose(at(name), has_type(tree_.get(site_), Type::argument), tree_.get(site_), plain)
                 : plain;
    }
    default: break;
  }
  if (const std::optional<Value> mark = mark_named(name)) return tree_.constant(*mark);
  return then_let_go(scopes_.read(at(name), name.symbol()), name);
}

Node Lowering::quote(const Expr& quoted) {
  const bool is_symbol = quoted.is_name() && quoted.attributes == nullptr;
  const Node syntax = tree_.constant(is_symbol ? quoted.value : &quoted);
  return is_library() ? syntax : tree_.sequence({scopes_.capture_quoted(quoted), syntax});
}

// Iterators among the elements are spliced in. For a short list the test for them is made in place.
Node Lowering::list(const Expr& lister) {
  constexpr std::size_t most_tested = 6;
  const Position here = at(lister);
  const Exprs elements = lister.children();
  for (const Expr& element : elements) note_read_at_once(element);
  std::vector<Node> items = values(elements);
  std::vector<std::size_t> doubtful;
  for (std::size_t index = 0; index < elements.size(); ++index) {
    if (may_be_iterator(elements[index]) && tree_.constant_value(items[index]).is_unset()) {
      doubtful.push_back(index);
    }
  }
  if (doubtful.empty()) return tree_.list(here, items);
  if (elements.size() > most_tested) return helper(here, "__splice", {tree_.list(here, items)});

  const auto hold_from = [&](const auto& hold_next, std::size_t index) -> Node {
    if (index < items.size()) {
      return tree_.with(items[index], [&](Node held) {
        items[index] = held;
        return hold_next(hold_next, index + 1);
      });
    }
    std::vector<Node> any;
    any.reserve(doubtful.size());
    for (const std::size_t place : doubtful) {
      any.push_back(has_type(items[place], Type::iterator));
    }
    return tree_.choose(here, any_of(here, any), helper(here, "__splice", {tree_.list(here, items)}),
                        tree_.list(here, items));
  };
  return hold_from(hold_from, 0);
}

Node Lowering::index(Node container, const Expr& indexer) {
  const Position here = at(indexer);
  if (indexer.children().size() == 1) {
    return with_index(container, indexer.children()[0],
                      [&](Node held, Node position) { return tree_.get_index(here, {}, held, position); });
  }
  return tree_.with(container, [&](Node held) {
    return helper(here, "__get_items", {held, tree_.list(here, values(indexer.children()))});
  });
}

Node Lowering::unary(Node operand, const Expr& expr) {
  const Position here = at(expr);
  const OperatorRow& row = row_of(expr.op);
  if (expr.op == Op::truth) return tree_.truth(here, operand);
  if (expr.op == Op::minus) return tree_.negate(here, row.message, operand);
  if (expr.op == Op::negation && is_library()) return tree_.negation(here, operand);
  return tree_.with(operand, [&](Node held) {
    if (row.message.empty()) {
      return fail(here, ErrorType::syntax,
                  fmt::format("a '{}' after a value belongs in a call or a declaration", row.spelling));
    }
    const Node sent = tree_.send(here, row.message, held);
    if (expr.op != Op::negation) return sent;
    return tree_.choose(here, is_object(held), sent, tree_.negation(here, held));
  });
}

Node Lowering::binary(Position at, Op op, Node left, Node right) {
  const OperatorRow& row = row_of(op);
  if (op >= Op::first_refused) {
    return tree_.with(left, [&](Node /*held*/) {
      return fail(at, ErrorType::not_implemented, fmt::format("'{}' is not supported", row.spelling));
    });
  }
  if (op == Op::power || op == Op::compare) return operator_shortcut(at, op, left, right);
  if (!row.primitive) return tree_.send(at, row.message, left, {right});
  if (const Value known = tree_.constant_value(right);
      (op == Op::equal || op == Op::not_equal) && known.is_nil()) {
    // An object is compared with nil at each step through a linked structure, and only a mapping needs a
    // send.
    return tree_.with(left, [&](Node held) {
      const Node is_nil = tree_.identical(held, right);
      return tree_.choose(at, is_iterable(at, held), tree_.send(at, row.message, held, {right}),
                          op == Op::equal ? is_nil : tree_.negation(at, is_nil));
    });
  }
  const bool is_builtin = is_library() && !obeys_rules_ && !row.builtin_message.empty();
  return tree_.op(at, *row.primitive, is_builtin ? row.builtin_message : row.message, left, right);
}

// An iterable on the left maps, and then the right side always runs. The library's own code never wants that.
Node Lowering::logical(Node left, const Expr& expr, Use use) {
  const Position here = at(expr);
  const bool is_and = expr.op == Op::and_then;
  const Scopes::Conditional may_not_run(scopes_);
  const Node right = statement(*expr.right, use);
  if (is_library() || (is_and && use == Use::effect)) {
    return is_and ? tree_.and_then(here, left, right) : tree_.or_else(here, left, right);
  }
  return tree_.with(left, [&](Node first) {
    const Node goes_on =
        is_and ? first : tree_.either(here, tree_.negation(here, first), is_iterable(here, first));
    if (use == Use::effect) return tree_.choose(here, goes_on, right);
    const Node both = tree_.with(right, [&](Node second) {
      const Node maps = is_and ? is_iterable(here, first) : is_object(first);
      return tree_.choose(here, maps, tree_.send(here, row_of(expr.op).message, first, {second}), second);
    });
    return tree_.choose(here, goes_on, both, first);
  });
}

// What an operator makes of an iterable is another, which is true whatever it holds.
Node Lowering::test(const Expr& expr, std::size_t depth) {
  constexpr std::size_t deepest = 32;
  const Position here = at(expr);
  if (expr.is(ExprKind::unaryop, Op::negation) && !is_library()) {
    // The program may assign `!` a rule before this runs, even in a file that has not been read yet.
    List*& rules = gura_.overloads[static_cast<std::size_t>(Op::negation)];
    if (rules == nullptr) rules = gura_.runtime().list();
    const Node has_rule = count(here, Op::greater, tree_.size(here, tree_.constant(rules)), tree_.integer(0));
    return tree_.with(value(*expr.left), [&](Node held) {
      const Node by_rule = tree_.both(here, has_rule, tree_.send(here, row_of(expr.op).message, held));
      const Node for_object =
          tree_.both(here, is_object(held), tree_.either(here, is_iterable(here, held), by_rule));
      return tree_.either(here, tree_.negation(here, held), for_object);
    });
  }
  if (!is_logical(expr) || depth == deepest) return value(expr);

  const bool is_plain = expr.op == Op::or_else || is_library();
  const Node left = is_plain ? test(*expr.left, depth + 1) : value(*expr.left);
  const Scopes::Conditional may_not_run(scopes_);
  const Node right =
      is_signal(word_of(*expr.right)) ? statement(*expr.right, Use::value) : test(*expr.right, depth + 1);
  if (is_plain) {
    return expr.op == Op::or_else ? tree_.either(here, left, right) : tree_.both(here, left, right);
  }
  return tree_.with(left, [&](Node held) {
    return tree_.both(here, held, tree_.either(here, right, is_iterable(here, held)));
  });
}

Node Lowering::template_text(const Expr& expr) {
  const Position here = at(expr);
  if (expr.is(ExprKind::text)) {
    return helper(here, "__push", {tree_.get(pieces_), tree_.constant(expr.value)});
  }
  if (expr.is(ExprKind::script)) {
    return helper(here, "__insert",
                  {tree_.get(pieces_), block(*expr.right, Use::value), tree_.constant(&expr)});
  }
  tree_.open_block();
  const ScopedValue inside(pieces_, tree_.declare("<pieces>"));
  const Node start = tree_.let(pieces_, tree_.list(here, {}));
  const Node body = owned_scope(expr, Use::effect);
  return tree_.close_block({start, body, helper(here, "__join_pieces", {tree_.get(pieces_)})});
}

}  // namespace xeval::core::gura
