// From the grammar's nodes to expressions.

#include "grammars/gura/syntax/reader.hpp"

#include <deque>

#include "grammars/gura/language.hpp"
#include "grammars/gura/model/values.hpp"
#include "grammars/gura/syntax/grammar.hpp"

namespace xeval::core::gura {
namespace {

template <class Rule>
Phrase parse_with(SyntaxTree& tree) {
  ParseState state(tree);
  syntax::parse<Rule>(state);
  return tree.root<Kind>();
}

MemberMode mode_spelled(std::string_view selector) {
  if (selector[0] == '.') return MemberMode::normal;
  if (selector[1] == ':') return MemberMode::to_list;
  return selector[1] == '*' ? MemberMode::to_iterator : MemberMode::along;
}

/// An operator where it stands: its precedence may depend on the one before it.
struct OperatorUse : Operator {
  Op op = Op::none;
  bool assigns = false;
};

OperatorUse use_of(Fixity fixity, std::string_view spelling) {
  if (const OperatorRow* row = operator_table.find(fixity, spelling)) {
    return {*row, op_of(*row), op_of(*row) == Op::none};
  }
  spelling.remove_suffix(1);
  return {row_of(Op::none), op_of(*operator_table.find(fixity, spelling)), true};
}

}  // namespace

Expr* read_program(Gura& gura, const SourcePtr& source) {
  source->require_utf8();
  SyntaxTree tree(gura.runtime().heap, source);
  return Reader(gura, *gura.make_hidden<Origin>(source)).read(parse_with<grammar::Program>(tree));
}

Expr* read_template(Gura& gura, const SourcePtr& source) {
  return Reader(gura, *gura.make_hidden<Origin>(source)).embedded(source);
}

Expr* Reader::embedded(const SourcePtr& text) {
  SyntaxTree tree(gura_.runtime().heap, text);
  return template_of(parse_with<grammar::Template>(tree), text->text());
}

Expr* Reader::make(ExprKind kind, Position position) const {
  gura_.runtime().work(1);
  return gura_.make<Expr>(Type::expr, kind, &origin_, only_place_.value_or(position));
}

void Reader::check_depth(std::size_t depth, const Expr& place) const {
  check_nesting(gura_.runtime().budget, depth, *origin_.source, place.position);
}

Expr* Reader::read(Phrase syntax) {
  check_stack();
  switch (syntax.kind()) {
    case Kind::run: return run(syntax);
    case Kind::quote: {
      Expr* quote = make(ExprKind::quote, syntax)->with({.right = read(syntax[0])});
      gura_.may_reflect |= quote->right->is(ExprKind::block) && !origin_.source->is_library();
      return quote;
    }
    case Kind::chain: return chain(syntax);
    case Kind::phrase: return phrase(syntax);
    case Kind::number: return number(syntax);
    case Kind::string:
    case Kind::strings: return string(syntax);
    case Kind::suffixed: return suffixed(syntax);
    case Kind::symbol: return identifier(syntax);
    case Kind::parentheses:
      return syntax.size() == 1 ? read(syntax[0])
                                : make(ExprKind::iterer, syntax)->with({.items = items(syntax)});
    case Kind::brackets: return make(ExprKind::lister, syntax)->with({.items = items(syntax)});
    default: return block(syntax);
  }
}

Expr* Reader::identifier(Phrase syntax) {
  Expr* identifier = make(ExprKind::identifier, syntax);
  identifier->value = &gura_.symbol(syntax.text());

  // What a module holds is not known until it is imported, which is after this code is compiled.
  if (identifier->word() == Word::import_word) gura_.has_quoting = gura_.has_stray_signals = true;
  const bool runs_text = identifier->word() >= Word::eval || syntax.text() == "parse";
  gura_.may_reflect |= runs_text && !origin_.source->is_library();
  gura_.may_replace_lengths |= identifier->word() == Word::eval && !origin_.source->is_library();
  return identifier->seal();
}

List* Reader::items(Phrase syntax) {
  List* items = gura_.runtime().list(syntax.size());
  for (const Phrase item : syntax) {
    if (!item.is(Kind::final_separator)) items->push(gura_.runtime().heap, read(item));
  }
  return items;
}

Expr* Reader::block(Phrase syntax) {
  Expr* block = make(ExprKind::block, syntax);
  const bool has_parameters = !syntax.empty() && syntax[0].is(Kind::parameters);
  if (has_parameters) block->parameters = items(syntax[0]);
  block->items = items(syntax.after(has_parameters ? 1 : 0));
  return block->seal();
}

Expr* Reader::run(Phrase syntax) {
  const auto apply = [this](const OperatorUse& use, Position position, Expr* left, Expr* right = nullptr) {
    const ExprKind binary = use.assigns ? ExprKind::assign : ExprKind::binaryop;
    Expr* applied = make(right != nullptr ? binary : ExprKind::unaryop, position);
    if (applied->with({.left = left, .right = right, .op = use.op})->is_definition()) note_definition(*left);
    return applied;
  };
  Grouper<OperatorUse, Expr*, decltype(apply)> grouper{apply};
  std::deque<OperatorUse> uses;
  Expr* operand = nullptr;
  int before = 0;  // The precedence of the operator that is waiting for an operand.

  for (const Phrase part : syntax) {
    if (part.is(Kind::attribute) || part.is(Kind::optional_attributes)) {
      add_attribute(*operand, part);
    } else if (part.is(Kind::prefix) || part.is(Kind::infix) || part.is(Kind::postfix)) {
      const Fixity other = part.is(Kind::infix) ? Fixity::infix : Fixity::postfix;
      OperatorUse& use =
          uses.emplace_back(use_of(part.is(Kind::prefix) ? Fixity::prefix : other, part.text()));

      // A prefix operator takes only what binds tighter than both it and the operator before it.
      if (use.fixity == Fixity::prefix) use.precedence = std::max(use.precedence, before);
      before = use.precedence;
      grouper.add(use, part.position());
      check_nesting(gura_.runtime().budget, grouper.depth(), *origin_.source,
                    only_place_.value_or(part.position()));
    } else {
      operand = read(part);
      grouper.operand(operand);
    }
  }
  return grouper.finish();
}

/// Calls anywhere in the file must be ready for what this definition declares.
void Reader::note_definition(const Expr& head) {
  const Expr& name = head.left->last_name();
  if (origin_.source->is_library() || !name.is_name()) return;
  if (name.word() == Word::eval) origin_.defines_eval = true;
  name.symbol().names_function |= &name == head.left;
  gura_.may_replace_lengths |= &name != head.left && name.symbol().text() == "len";
  if (head.has_attribute("private")) name.symbol().names_private_method = true;

  for (const Expr& parameter : head.children()) {
    const Expr& bare = parameter.left != nullptr ? *parameter.left : parameter;
    name.symbol().names_variadic_function |=
        parameter.is(ExprKind::unaryop) || parameter.is(ExprKind::binaryop);
    if (!bare.is(ExprKind::quote)) continue;
    gura_.has_quoting = true;
    name.symbol().quoting_cell(gura_.runtime()).value = &name.symbol();
  }
  if (head.right != nullptr) gura_.has_stray_signals = true;
}

Expr* Reader::phrase(Phrase syntax) {
  Expr* operand = read(syntax[0]);
  for (const Phrase suffix : syntax.after(1)) operand = extend(operand, suffix);
  return operand;
}

Expr* Reader::extend(Expr* operand, Phrase suffix) {
  switch (suffix.kind()) {
    case Kind::parentheses: return call_of(operand)->with({.left = operand, .items = items(suffix)});
    case Kind::brackets:
      return make(ExprKind::indexer, suffix)->with({.left = operand, .items = items(suffix)});
    case Kind::member: {
      Expr* name = make(ExprKind::identifier, suffix[0]);
      name->value = &gura_.symbol(suffix[0].text());
      const MemberMode mode = mode_spelled(suffix.text());
      return make(ExprKind::member, suffix[0])->with({.left = operand, .right = name, .mode = mode});
    }
    case Kind::block: return with_block(operand, block(suffix));
    default: add_attribute(*operand, suffix); return operand;
  }
}

Expr* Reader::call_of(Expr* callee) const {
  return make(ExprKind::caller, callee->position)->with({.left = callee});
}

Expr* Reader::with_block(Expr* operand, Expr* block) {
  Expr* call = operand->is(ExprKind::caller) && operand->right == nullptr ? operand : call_of(operand);
  call->right = block;

  const bool is_inline = is_control(call->word()) || call->word() == Word::class_word ||
                         call->word() == Word::struct_word || call->word() == Word::function;
  if (block->has(trait::signals) && !is_inline && !origin_.source->is_library()) {
    gura_.has_stray_signals = true;
  }
  return call->seal();
}

void Reader::add_attribute(Expr& operand, Phrase attribute) {
  Expr* owner = &operand;
  while (owner->is(ExprKind::indexer)) owner = owner->left;
  if (owner->is(ExprKind::member) || owner->is(ExprKind::quote)) owner = owner->right;
  if (!owner->is_name() && !owner->is(ExprKind::caller)) {
    make(ExprKind::value, attribute)->reject("an attribute can follow only a name or a call");
  }

  if (attribute.is(Kind::optional_attributes)) {
    owner->parameters = items(attribute[0]);
    for (const Expr& name : owner->block_parameters()) {
      if (!name.is_name()) name.reject("expected the name of an attribute");
    }
    return;
  }
  gura_.may_reflect |= attribute.text() == "dynamic_scope";
  if (owner->attributes == nullptr) owner->attributes = gura_.runtime().list(2);
  owner->attributes->push(gura_.runtime().heap, &gura_.symbol(attribute.text()));
}

Expr* Reader::chain(Phrase syntax) {
  std::vector<Expr*> phrases;
  for (const Phrase part : syntax) phrases.push_back(read(part));
  std::span<Expr*> calls(phrases);
  return link(calls, 0);
}

/// Takes a leader and its trailers from the front of `calls`. A call without a block gets what follows it
/// as one, up to the next trailer word.
Expr* Reader::link(std::span<Expr*>& calls, std::size_t depth) {
  check_depth(depth, *calls.front());
  const auto is_over = [&] { return calls.empty() || (depth > 0 && is_trailer(calls.front()->word())); };
  std::vector<Expr*> linked;
  do {
    Expr* call = calls.front();
    calls = calls.subspan(1);
    if (call->is_name() && is_trailer(call->word())) call = call_of(call);
    if (!call->is(ExprKind::caller)) {
      if (linked.empty() && is_over()) return call;
      const Expr& stray = linked.empty() ? *calls.front() : *call;
      stray.reject(is_trailer(stray.word()) ? "this trailer follows no call that it could belong to"
                                            : "expected an operator, or ',' or a line break, before this");
    }
    if (call->right == nullptr && !calls.empty() && !is_trailer(calls.front()->word())) {
      Expr* body = make(ExprKind::block, calls.front()->position);
      with_block(call, body->with({.items = list_of(gura_.runtime(), {link(calls, depth + 1)})}));
    }
    linked.push_back(call);
  } while (!is_over());

  for (std::size_t index = linked.size() - 1; index > 0; --index) {
    if (linked[index - 1]->trailer != nullptr) linked[index]->reject("the call before this has a trailer");
  }
  return link_trailers(linked);
}

}  // namespace xeval::core::gura
