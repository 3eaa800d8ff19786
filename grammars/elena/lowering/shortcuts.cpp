// Messages that any object may answer, but that are nearly always sent to booleans or to number boxes.
//
// Each becomes a test of the receiver, the library's answer in place if it passes, and else the send.

#include <algorithm>

#include "grammars/elena/lowering/lowering.hpp"

namespace xeval::core::elena {
namespace {

struct BoxKind {
  std::string_view name;
  TagSet operands;  // Those that leave it with a number of its own type.
};

constexpr std::array box_kinds = {BoxKind{"Integer", tag_set(Tag::integer)},
                                  BoxKind{"Real", tag_set(Tag::integer, Tag::real)}};

constexpr unsigned deepest_shortcut_block = 8;

}  // namespace

/// A shortcut is many times the size of a send. Only generated source has more than so many, and there
/// the rest stay sends, which keeps it within memory.
bool Lowering::take_shortcut() {
  constexpr std::size_t most = 20'000;
  return ++shortcuts_ <= most;
}

/// A block for a boolean is lowered twice: in place, and as a closure for any other receiver. The blocks
/// within that closure are not, and only so many may nest, so the code grows by a fixed factor at most.
bool Lowering::can_lower_twice(Syntax block) const {
  return context_.shortcut_blocks < deepest_shortcut_block && can_inline(block, "eval(0)") &&
         block.is(Kind::block);
}

Node Lowering::shortcut_block(Syntax block) {
  const Inside inside(*this);
  ++context_.shortcut_blocks;
  if (!context_.is_loop_a_closure) context_.loop = {};  // As in any closure, `#break` throws past a `#loop`.
  return inlined_closure(block, Use::unknown);
}

Node Lowering::fallback_block(Syntax block) {
  const Inside inside(*this);
  context_.shortcut_blocks = deepest_shortcut_block;
  return closure(block);
}

Node Lowering::send_one(Position at, const Addressee& to, Selector* selector, const Operand& argument) {
  const bool is_mask = argument.syntax && argument.syntax->is(Kind::integer);
  const bool is_logic = !is_mask && (selector->text() == "and" || selector->text() == "or");
  const bool is_update = arithmetic_of(selector->text()).has_value();
  if (!(is_logic || is_update) || !is_ordinary(at, to, *selector) || !take_shortcut()) {
    return send(at, to, selector, {value_of(argument)});
  }
  return is_logic ? logic(at, to.target, selector, argument)
                  : update(at, to.target, selector, value_of(argument));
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
    if (right.syntax && can_lower_twice(*right.syntax)) {
      const Node inlined = join(first, shortcut_block(*right.syntax));
      return tree_.choose(at, is_boolean(first), inlined,
                          tree_.send(at, selector->text(), first, {fallback_block(*right.syntax)}));
    }
    return tree_.with(value_of(right), [&](Node second) {
      return tree_.choose(at, tree_.both(at, is_boolean(first), is_boolean(second)), join(first, second),
                          send_plainly(at, first, selector, {second}));
    });
  });
}

/// `then:`, `else:` or `then:&else:` with blocks; else no node.
Node Lowering::branch_message(Position at, const Addressee& to, Selector* selector,
                              std::span<const Syntax> blocks) {
  const std::string_view name = selector->text();
  const bool is_branch =
      blocks.size() == 1 ? name == "then" || name == "else" : blocks.size() == 2 && name == "then&else";
  const auto is_inlined = [&](Syntax block) { return can_lower_twice(block); };
  if (!is_branch || !std::all_of(blocks.begin(), blocks.end(), is_inlined)) return {};
  if (!is_ordinary(at, to, *selector) || !take_shortcut()) return {};

  return tree_.with(to.target, [&](Node condition) {
    NodeList closures;
    for (const Syntax block : blocks) closures.push_back(fallback_block(block));
    const Node when_true = name == "else" ? tree_.nil() : shortcut_block(blocks.front());
    const Node when_false = name == "then" ? tree_.nil() : shortcut_block(blocks.back());
    return tree_.choose(at, is_boolean(condition), tree_.choose(at, condition, when_true, when_false),
                        tree_.send(at, name, condition, closures));
  });
}

Node Lowering::opposite(Position at, Node value) {
  return tree_.with(value, [&](Node held) {
    return tree_.choose(at, is_boolean(held), tree_.negation(at, held), tree_.send(at, "not", held));
  });
}

/// `shift:` goes left for a negative count, which is another primitive.
Node Lowering::shift(Position at, Node value, Node count) {
  const auto right = [&](Node shifted, Node by) {
    return tree_.op(at, Primitive::shift_right, "shift", shifted, by);
  };
  if (const Value known = tree_.constant_value(count); known.is_int() && known.as_int() >= 0)
    return right(value, count);
  return tree_.with(value, [&](Node shifted) {
    return tree_.with(count, [&](Node by) {
      const Node is_negative =
          tree_.both(at, tree_.has_tag(by, tag_set(Tag::integer)),
                     tree_.op(at, Primitive::less, protocol::less, by, tree_.integer(0)));
      const Node left = tree_.op(at, Primitive::shift_left, hidden::shift_left, shifted,
                                 tree_.negate(at, protocol::negate, by));
      return tree_.choose(at, is_negative, left, right(shifted, by));
    });
  });
}

/// No other plain value equals nil. Any other object would miss the primitive, and a send has a cache.
Node Lowering::equal_to_nil(Position at, Node value) {
  return tree_.with(value, [&](Node held) {
    const Node is_plain = tree_.either(at, tree_.has_tag(held, ~tag_set(Tag::object)),
                                       tree_.has_class(held, runtime_.classes.string));
    const std::array plain{Branch{at, tree_.identical(held, tree_.nil()), tree_.boolean(true)},
                           Branch{at, is_plain, tree_.boolean(false)}};
    return tree_.choose(plain, tree_.send(at, protocol::equal, held, {tree_.nil()}));
  });
}

}  // namespace xeval::core::elena
