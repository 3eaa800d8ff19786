// Letting go of a stream that a variable holds for a single use.
//
// A variable would keep all that its stream gives until the function returns. So the one read of such a
// variable clears it, and a pipeline whose stages have names runs in as little memory as one expression.

#include <unordered_map>

#include "grammars/gura/lowering/lowering.hpp"

namespace xeval::core::gura {
namespace {

/// Visits every name, at any depth and in any role.
void each_name(Runtime& runtime, const Expr& code, Callback<void(const Symbol&)> visit) {
  std::vector<const Expr*> waiting = {&code};
  while (!waiting.empty()) {
    const Expr* part = waiting.back();
    waiting.pop_back();
    if (part == nullptr) continue;
    runtime.work(1);
    if (part->is_name()) visit(part->symbol());
    waiting.insert(waiting.end(), {part->left, part->right, part->trailer});
    for (const Expr& item : part->children()) waiting.push_back(&item);
    for (const Expr& item : part->block_parameters()) waiting.push_back(&item);
  }
}

/// Visits the names that a statement reads at most once, and at once. Each comes with the operation or the
/// clause of which it is an operand, if it is one.
void each_direct_read(const Expr& statement, Callback<void(const Expr& name, const Expr* user)> visit) {
  std::vector<std::pair<const Expr*, const Expr*>> waiting = {{&statement, nullptr}};
  while (!waiting.empty()) {
    const auto [part, user] = waiting.back();
    waiting.pop_back();
    if (part->is_name()) {
      visit(*part, user);
    } else if (part->is(ExprKind::assign, Op::none) && !part->is_definition()) {
      waiting.emplace_back(part->right, nullptr);
    } else if (part->is(ExprKind::binaryop) || part->is(ExprKind::unaryop)) {
      waiting.emplace_back(part->left, part);
      if (part->right != nullptr) waiting.emplace_back(part->right, part);
    } else if (part->is(ExprKind::member)) {
      waiting.emplace_back(part->left, nullptr);
    } else if (part->is(ExprKind::caller) && part->trailer == nullptr) {
      const Word word = part->word();
      if (word != Word::none && word != Word::for_word && word != Word::return_word) continue;
      if (part->left->is(ExprKind::member)) waiting.emplace_back(part->left, nullptr);
      for (const Expr& argument : part->children()) {
        const bool is_clause = word == Word::for_word && argument.is(ExprKind::binaryop, Op::in);
        waiting.emplace_back(is_clause ? argument.right : &argument, is_clause ? &argument : nullptr);
      }
    }
  }
}

bool makes_stream(const Expr& expr) {
  constexpr auto makers = std::to_array<std::string_view>({"readlines", "map", "filter", "each"});
  if (!expr.is(ExprKind::caller)) return false;
  if (expr.has_attribute("iter") || expr.has_attribute("xiter")) return true;
  const Expr& name = expr.left->is(ExprKind::member) ? *expr.left->right : *expr.left;
  return name.is_name() && is_among(makers, name.symbol().text());
}

}  // namespace

void Lowering::note_last_uses(const Expr& body) {
  if (is_library() || gura_.may_reflect || gura_.has_quoting || !body.is(ExprKind::block)) return;
  std::unordered_set<const Symbol*> streams;
  std::vector<std::pair<const Expr*, const Expr*>> reads;
  for (const Expr& statement : body.children()) {
    const std::size_t earlier = reads.size();
    if (!streams.empty()) {
      each_direct_read(statement, [&](const Expr& name, const Expr* user) {
        const bool is_stored = statement.is(ExprKind::assign) && user == statement.right;
        if (streams.contains(&name.symbol())) reads.emplace_back(&name, is_stored ? &statement : user);
      });
    }
    const bool assigns = statement.is(ExprKind::assign, Op::none) && statement.left->is_name();
    if (assigns && (reads.size() > earlier || makes_stream(*statement.right)))
      streams.insert(&statement.left->symbol());
  }
  if (reads.empty()) return;

  std::unordered_map<const Symbol*, std::size_t> mentions;
  each_name(gura_.runtime(), body, [&](const Symbol& name) { ++mentions[&name]; });

  // An operand is read where it lies, and cleared afterwards, since a copy of it would stay behind in a
  // register.
  for (const auto& [name, user] : reads) {
    if (mentions[&name->symbol()] == 2) last_uses_.emplace(user != nullptr ? user : name, &name->symbol());
  }
}

/// Clears the variables whose last use this was. Empty if there are none.
std::vector<Node> Lowering::let_go(const Expr& expr) {
  std::vector<Node> steps;
  for (auto [use, end] = last_uses_.equal_range(&expr); use != end; ++use) {
    const Binding* binding = scopes_.owner().variable(*use->second);
    if (binding != nullptr && binding->kind == Binding::Kind::assigned && binding->is_sure)
      steps.push_back(tree_.set(binding->variable, tree_.nil()));
  }
  return steps;
}

Node Lowering::then_let_go(Node value, const Expr& expr) {
  const std::vector<Node> steps = let_go(expr);
  if (steps.empty()) return value;
  tree_.open_block();
  const Variable held = tree_.declare("<held>");
  return tree_.close_block({tree_.let(held, value), tree_.sequence(steps), tree_.get(held)});
}

}  // namespace xeval::core::gura
