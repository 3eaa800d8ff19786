#include "grammars/newlang/lowering/scopes.hpp"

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
  for (; entries_.size() > open_.back().first_entry; entries_.pop_back()) {
    innermost_[entries_.back().local.name] = entries_.back().hidden;
  }
  open_.pop_back();
}

Local Scopes::add(Local local) {
  if (!local.variable) local.variable = tree_.declare(local.name, {}, open_.back().block);
  entries_.push_back({local, position_of(local.name)});
  innermost_[local.name] = entries_.size() - 1;
  return local;
}

std::size_t Scopes::position_of(std::string_view name) const {
  const auto found = innermost_.find(name);
  return found == innermost_.end() ? nowhere : found->second;
}

std::optional<Local> Scopes::find(std::string_view name) const {
  const std::size_t position = position_of(name);
  if (position == nowhere || position < first_visible_) return std::nullopt;
  return entries_[position].local;
}

bool Scopes::is_in_innermost(std::string_view name) const {
  const std::size_t position = position_of(name);
  return position != nowhere && position >= open_.back().first_entry;
}

std::string Scopes::suggest(std::string_view name) const {
  Suggestion suggestion(name);
  for (const Entry& entry : std::span(entries_).subspan(first_visible_))
    suggestion.consider(entry.local.name);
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
