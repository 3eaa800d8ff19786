// The `target in values` clauses of loops.

#include "engine/tree/for_each.hpp"
#include "grammars/gura/lowering/loops.hpp"

namespace xeval::core::gura {

LoopSource::LoopSource(Lowering& lowering, const Expr& clause, Need need)
    : lowering_(lowering),
      tree_(lowering.tree()),
      clause_(clause),
      at_(lowering.at(clause)),
      is_cursor_fixed_(need == Need::cursor),
      cursor_(hidden()),
      item_(hidden()) {
  if (!clause.is(ExprKind::binaryop, Op::in)) clause.reject("expected 'name in values'");
  const bool wants_cursor = need != Need::elements;
  const Expr& source = *clause.right;
  const std::size_t count = source.children().size();
  if (!wants_cursor && source.is(ExprKind::binaryop, Op::range)) {
    set_up_ = start_counting(source.left, *source.right, true);
    return;
  }
  if (!wants_cursor && source.is(ExprKind::caller) && lowering.word_of(source) == Word::range &&
      (count == 1 || count == 2) && has_plain_arguments(source)) {
    set_up_ = start_counting(count == 2 ? &source.children()[0] : nullptr, source.children().back(), false);
    return;
  }

  values_ = hidden();
  if (need == Need::elements) lowering.note_read_at_once(source);
  const Node evaluated =
      tree_.sequence({tree_.set(values_, lowering.value(source)), tree_.sequence(lowering.let_go(clause))});
  const Node opened = open_cursor();
  if (wants_cursor) {
    set_up_ = tree_.sequence({evaluated, opened, tree_.set(values_, tree_.nil())});
    return;
  }

  // The source is let go, or a stream would keep all that it ever produced.
  kind_ = Kind::indexed;
  position_ = hidden();
  end_ = hidden();
  const Node other = tree_.sequence({opened, tree_.set(values_, tree_.nil()), tree_.integer(0)});
  const Node size =
      tree_.choose(at_, lowering.has_type(get(values_), Type::list), tree_.size(at_, get(values_)), other);
  set_up_ = tree_.sequence({evaluated, tree_.set(end_, size), tree_.set(position_, tree_.integer(0))});
}

Node LoopSource::open_cursor() {
  const Expr& source = *clause_.right;
  Node copy = lowering_.helper(at_, "__iterate", {get(values_)});

  // Tested here, the source has a profile of this loop's own, and machine code need not make the cursor.
  if (is_cursor_fixed_) {
    copy = tree_.choose(at_, lowering_.has_type(get(values_), Type::list),
                        lowering_.helper(at_, "__iterate_list", {get(values_)}), copy);
  }
  if (source.is_name() && source.symbol().text() == own_cursor_name) {
    copy = tree_.choose(at_, lowering_.has_type(get(values_), Type::iterator), get(values_), copy);
  }
  const Node opened = is_cursor_fixed_ ? tree_.let(cursor_, copy) : tree_.set(cursor_, copy);
  if (!lowering_.is_read_once(source)) return opened;

  // The target of a plain call is its receiver.
  const Node cleared = lowering_.scopes_.write(at_, source.children()[0].symbol(), tree_.nil(), Write::found);
  const Node is_held = tree_.identical(get(tree_.target()), get(values_));
  return tree_.sequence(
      {opened, cleared, tree_.choose(at_, is_held, tree_.set(tree_.target(), tree_.nil()))});
}

// Anything but two integers goes through a cursor, with a step of zero to end each round at once.
Node LoopSource::start_counting(const Expr* first, const Expr& last, bool includes_last) {
  kind_ = Kind::counted;
  end_ = hidden();
  step_ = hidden();
  const Node from = tree_.set(item_, first != nullptr ? lowering_.value(*first) : tree_.integer(0));
  const Node to = tree_.set(end_, lowering_.value(last));

  const TagSet integer = tag_set(Tag::integer);
  const Node are_integers =
      tree_.both(at_, tree_.has_tag(get(item_), integer), tree_.has_tag(get(end_), integer));
  const Node rises = lowering_.count(at_, Op::less_equal, get(item_), get(end_));
  const Node direct = tree_.sequence(
      {tree_.set(step_, tree_.choose(at_, rises, tree_.integer(1), tree_.integer(-1))),
       includes_last ? tree_.set(end_, lowering_.count(at_, Op::add, get(end_), get(step_))) : tree_.nil()});

  const Node numbers =
      lowering_.helper(at_, includes_last ? "__closed_range" : "range", {get(item_), get(end_)});
  const Node general = tree_.sequence({tree_.set(cursor_, lowering_.helper(at_, "__iterate", {numbers})),
                                       tree_.set(item_, tree_.integer(0)), tree_.set(end_, tree_.integer(0)),
                                       tree_.set(step_, tree_.integer(0))});
  return tree_.sequence({from, to, tree_.choose(at_, are_integers, direct, general)});
}

void LoopSource::declare(const Expr& target) {
  check_stack();
  const Expr& bare = target.is(ExprKind::unaryop) ? *target.left : target;
  if (bare.is_name() && !bare.has_attribute("extern")) {
    lowering_.scopes_.declare(bare.symbol(), true);
  }
  if (!bare.is(ExprKind::lister)) return;
  for (const Expr& part : bare.children()) declare(part);
}

void LoopSource::declare_in_turn() {
  item_ = hidden();
  declare_targets();
}

Node LoopSource::step_cursor() {
  const Node stepped =
      tree_.set(item_, tree_.with(cursor(), [&](Node held) { return lowering_.step(at_, held); }));
  const Node aligned = kind_ == Kind::counted ? tree_.set(end_, get(item_)) : tree_.nil();
  return tree_.sequence({stepped, aligned, tree_.negation(at_, lowering_.is_mark(get(item_), done))});
}

Node LoopSource::has_next() {
  if (kind_ == Kind::cursor) return step_cursor();
  const Node otherwise = tree_.both(at_, cursor(), step_cursor());
  if (kind_ == Kind::counted) {
    return tree_.either(at_, lowering_.count(at_, Op::not_equal, get(item_), get(end_)), otherwise);
  }

  // The loop does not reach what is appended to the list meanwhile.
  const Node is_indexed = lowering_.count(at_, Op::less, get(position_), get(end_));
  const Node read = tree_.get_index(at_, {}, get(values_), get(position_));
  return next_item(tree_, at_,
                   {values_, position_, item_, is_indexed, read, otherwise, row_of(Op::less).builtin_message,
                    row_of(Op::add).builtin_message});
}

Node LoopSource::take() {
  const Expr& target = *clause_.left;
  Node item = get(item_);

  // The variable names an anonymous function, but only a loop over a written list can afford to look.
  if (target.is_name() && clause_.right->is(ExprKind::lister)) {
    const Node named = lowering_.helper(at_, "__name", {get(item_), tree_.constant(target.value)});
    item = tree_.choose(at_, lowering_.has_type(get(item_), Type::function), named, item);
  }
  const Node stored = lowering_.store(target, item, Use::effect);
  if (kind_ != Kind::counted) return stored;
  return tree_.sequence({stored, tree_.set(item_, lowering_.count(at_, Op::add, get(item_), get(step_)))});
}

// The first time, the cursor is still at the start.
Node LoopSource::restart() {
  const Node start = tree_.or_else(at_, get(values_), tree_.set(values_, cursor()));
  return tree_.set(cursor_, lowering_.helper(at_, "__iterate", {start}));
}

}  // namespace xeval::core::gura
