// Lowering `repeat`, `while`, `for` and `cross`.
//
// A loop is some set-up and a turn, which first advances and then runs the body. An ordinary loop repeats
// the turn in place. With `:iter` the turn becomes a closure that a stream calls once for each element, so
// a generator needs no coroutine: its state is the loop's variables.

#pragma once

#include "grammars/gura/lowering/lowering.hpp"

namespace xeval::core::gura {

/// One `target in values` of a `for` or a `cross`.
class LoopSource {
 public:
  /// Numbers are counted and lists are indexed in place, unless a real cursor is wanted.
  LoopSource(Lowering& lowering, const Expr& clause, bool wants_cursor);

  Node set_up() const { return set_up_; }

  /// Declares the target's names in the innermost scope.
  void declare_targets() { declare(*clause_.left); }

  /// Whether there is another element. If so, `take` must follow, which assigns it to the target.
  Node has_next();
  Node take();

  /// Goes back to the first element. Only for a source with a real cursor.
  Node restart();

  /// Nil if there is none.
  Node cursor() const { return tree_.get(cursor_); }

 private:
  enum class Kind : std::uint8_t { counted, indexed, cursor };

  Variable hidden() const { return tree_.declare("<loop>"); }
  Node get(Variable variable) const { return tree_.get(variable); }
  Node start_counting(const Expr* first, const Expr& last, bool includes_last);
  Node step_cursor();
  void declare(const Expr& target);

  Lowering& lowering_;
  Tree& tree_;
  const Expr& clause_;
  Position at_;
  Kind kind_ = Kind::cursor;
  Node set_up_;
  Variable values_;  // The list, or the cursor to start from.
  Variable cursor_;
  Variable item_;      // The element that `has_next` found. When counting, the next number.
  Variable position_;  // In the list.
  Variable end_;       // The list's size, or the number at which counting stops.
  Variable step_;
};

class LoopLowering {
 public:
  LoopLowering(Lowering& lowering, const Expr& call, Use use);

  Node lower();

  /// `break` or `continue`. The value may be missing.
  Node leave(bool breaks, Node value);

 private:
  void set_up_sources();
  void declare_counters();
  Node has_turn();
  Node advance();
  Node advance_cross();
  Node turn();
  Node keep(Node value);
  Node in_place();
  Node generator();
  Node yield(Node value, Variable inner);

  Lowering& lowering_;
  Tree& tree_;
  const Expr& call_;
  const Expr& body_;
  Position at_;
  Word word_;
  ResultAttributes result_;
  bool keeps_last_;

  std::vector<Node> set_up_;
  std::vector<LoopSource> sources_;
  std::vector<Variable> counters_;  // The block's parameters.
  std::vector<Variable> indices_;   // For `cross`, the position in each source.
  Variable turns_;
  Variable limit_;    // For `repeat`. For `cross`, the source that moves next.
  Variable outcome_;  // The last value, or the list of them. For a generator, whether it has been left.
  Label whole_;
  Label turn_;
};

}  // namespace xeval::core::gura
