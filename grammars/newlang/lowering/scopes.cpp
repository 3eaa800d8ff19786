#include "grammars/newlang/lowering/scopes.hpp"

#include "engine/names/suggestion.hpp"
#include "engine/text/diagnostic.hpp"

namespace xeval::core::newlang {

Label Scopes::open() {
  enter(tree_.open_block());
  return open_.back().block;
}

Node Scopes::close(Nodes statements) {
  leave();
  return tree_.close_block(statements);
}

void Scopes::leave() {
  names_.close(open_.back().outer);
  open_.pop_back();
}

Local Scopes::add(Local local) {
  if (!local.variable) local.variable = tree_.declare(local.name, {}, open_.back().block);
  names_.add(local.name, local);
  return local;
}

std::optional<Local> Scopes::find(std::string_view name) const {
  const Local* local = names_.find(name);
  return local != nullptr ? std::optional(*local) : std::nullopt;
}

std::string Scopes::suggest(std::string_view name) const {
  Suggestion suggestion(name);
  names_.suggest(suggestion);
  return suggestion.text();
}

Kept Steps::keep(Node value) {
  if (!tree_.constant_value(value).is_unset()) return {.constant = value};
  const Variable variable = tree_.declare("<kept>", {}, block_);
  add(tree_.let(variable, value));
  return {.variable = variable};
}

Node Steps::finish(Node value) {
  add(value);
  return tree_.close_block(steps_);
}

}  // namespace xeval::core::newlang
