// Small pieces of core tree.

#include "grammars/gura/lowering/builder.hpp"

#include "grammars/gura/runtime/environment.hpp"

namespace xeval::core::gura {

void Builder::reject(const Expr& place, std::string message) const {
  xeval::core::reject(*place.origin->source, place.position, std::move(message));
}

// What is written in Gura is compiled at its first call, so that a program pays only for what it runs.
Node Builder::library(Position at, Symbol& name) {
  Cell& cell = library_cell(gura_, name);
  if (cell.value.is_unset() && name.text().starts_with("__")) {
    const Method* row = library_row(name.text());
    assert(row != nullptr);
    if (row->native.run != nullptr) library_value(gura_, name);
  }
  if (!cell.value.is_unset()) return tree_.constant(cell.value);
  return tree_.get_cell(tree_.constant(&cell), helper(at, "__fetch", {tree_.constant(&name)}));
}

Node Builder::helper(Position at, std::string_view name, Nodes arguments) {
  return tree_.call(at, library(at, gura_.symbol(name)), arguments);
}

Node Builder::fail(Position at, ErrorType type, std::string_view message) {
  return tree_.fail(at, kind_of(type), {tree_.constant(gura_.runtime().string(message))});
}

// The first test lets numbers by with one jump.
Node Builder::is_iterable(Position at, Node held) {
  return tree_.both(at, tree_.has_tag(held, tag_set(Tag::object)),
                    tree_.either(at, has_type(held, Type::list), has_type(held, Type::iterator)));
}

Node Builder::count(Position at, Op op, Node left, Node right) {
  return tree_.op(at, row_of(op).primitive.value_or(Primitive::add), row_of(op).builtin_message, left, right);
}

Node Builder::increment(Position at, Variable counter) {
  return tree_.set(counter, count(at, Op::add, tree_.get(counter), tree_.integer(1)));
}

Node Builder::drop(Position at, Node value) {
  return tree_.with(value, [&](Node held) {
    return tree_.choose(at, has_type(held, Type::iterator), helper(at, "__drop", {held}));
  });
}

}  // namespace xeval::core::gura
