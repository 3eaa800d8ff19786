// The core tree's builder, with the small pieces that all of the lowering makes.

#pragma once

#include "engine/text/meanwhile.hpp"
#include "engine/tree/tree.hpp"
#include "grammars/gura/language.hpp"
#include "grammars/gura/runtime/errors.hpp"
#include "grammars/gura/runtime/values.hpp"
#include "grammars/gura/syntax/expr.hpp"

namespace xeval::core::gura {

class Builder {
 public:
  /// Positions refer to the source of `root`.
  Builder(Gura& gura, const Expr& root) : gura_(gura), tree_(gura, root.origin->source), root_(root) {}

  Gura& gura() const { return gura_; }
  Tree& tree() { return tree_; }
  const Source& source() const { return *root_.origin->source; }
  bool is_library() const { return source().is_library(); }

  /// A delegated block joins syntax from two sources. That of the other has the root's position.
  Position at(const Expr& expr) const { return expr.origin == root_.origin ? expr.position : root_.position; }

  [[noreturn]] void reject(const Expr& place, std::string message) const;

  /// The value of one of the library's names.
  Node library(Position at, Symbol& name);

  /// Calls one of the library's hidden functions.
  Node helper(Position at, std::string_view name, Nodes arguments);

  Node fail(Position at, ErrorType type, std::string_view message);
  Node is_unset(Node value) { return tree_.has_tag(value, tag_set(Tag::unset)); }
  Node has_type(Node value, Type type) { return tree_.has_class(value, gura_.class_for(type)); }
  Node is_mark(Node value, Value mark) { return tree_.identical(value, tree_.constant(mark)); }

  /// The node must be one that may be used twice.
  Node is_iterable(Position at, Node held);

  /// An operator on a loop's own counters, which a program's rules for numbers do not touch.
  Node count(Position at, Op op, Node left, Node right);
  Node increment(Position at, Variable counter);

  /// Evaluates a value that is not wanted. If it is a lazy mapping, that runs now.
  Node drop(Position at, Node value);

 protected:
  Gura& gura_;
  Tree tree_;

 private:
  const Expr& root_;
};

}  // namespace xeval::core::gura
