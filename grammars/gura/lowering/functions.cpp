// Lowering functions, methods and blocks.
//
// A function starts by doing what its declaration asks for: mapping, defaults and casts. Each is a test or
// two on the way in, so a typed or mapping function is still called directly.

#include <unordered_set>

#include "grammars/gura/lowering/lowering.hpp"
#include "grammars/gura/lowering/mentions.hpp"

namespace xeval::core::gura {
namespace {

/// The names that start with a dollar sign, in order of first use.
List* implicit_parameters(Runtime& runtime, const Expr& body) {
  List* names = runtime.list();
  std::unordered_set<const Symbol*> seen;
  each_identifier(body, false, [&](const Expr& name) {
    if (name.symbol().text().starts_with('$') && seen.insert(&name.symbol()).second) {
      names->push(runtime.heap, &name);
    }
  });
  return names;
}

}  // namespace

Node Lowering::definition(const Expr& assign) {
  const Position here = at(assign);
  const Expr& name = *assign.left->left;
  if (assign.op != Op::none) assign.reject("a function is defined with a plain '='");
  if (name.is(ExprKind::member)) {
    const Node owner = value(*name.left);
    const ScopedValue outside(class_, nullptr);
    return helper(here, "__define_method", {owner, defined_function(assign, Role::method)});
  }
  if (scopes_.owner().kind == Scope::Kind::klass) {
    return helper(here, "__define_method",
                  {tree_.get(class_->klass), defined_function(assign, Role::method)});
  }

  const Node closure = defined_function(assign, Role::function);
  return scopes_.write(here, name.symbol(), closure, Write::own);
}

Node Lowering::defined_function(const Expr& assign, Role role) {
  Declaration& declaration = *declare_head(gura_, *assign.left);
  declaration.body = &without_help(*assign.right);
  declaration.is_constructor = role == Role::method && declaration.name->view() == "__init__";
  return function(declaration, role, at(*assign.left));
}

Node Lowering::anonymous_function(const Expr& call) {
  const Expr& body = block_of(call);
  if (!call.children().empty() && body.parameters != nullptr) {
    body.reject("the function has its parameters already");
  }
  const List* written = call.children().empty() ? body.parameters : call.items;
  Declaration& declaration = *declare(
      gura_, Exprs(written != nullptr ? written : implicit_parameters(gura_.runtime(), body)), &call);
  declaration.body = &body;
  declaration.name = named_source_ == &call ? given_name_ : nullptr;
  return function(declaration, Role::function, at(call));
}

Node Lowering::block_function(const Expr& block) {
  Declaration& declaration = *declare(gura_, block.block_parameters(), nullptr);
  declaration.body = &block;
  declaration.cuts_extra_arguments = true;
  return function(declaration, Role::block, at(block));
}

Node Lowering::function(Declaration& declaration, Role role, Position at) {
  const bool is_block = role == Role::block;
  const std::string_view unnamed = is_block ? "<block>" : "";
  const Label label =
      tree_.open_function(at, declaration.name != nullptr ? declaration.name->view() : unnamed);
  FunctionContext context{.kind = is_block ? FunctionContext::Kind::block : FunctionContext::Kind::function,
                          .result = label};
  const ScopedValue entered(function_, &context);
  const ScopedValue site(site_, is_block ? site_ : tree_.target());
  const Scopes::Conditional may_not_run(scopes_);
  const Scopes::Region region(scopes_);
  Scope& scope = scopes_.open(is_block ? Scope::Kind::block : Scope::Kind::function, label);
  const bool has_body = declaration.body != nullptr;
  scope.is_open = !is_block && (declaration.has_dynamic_scope || (has_body && reflects(*declaration.body)));

  const std::vector<Variable> slots = parameters(declaration);
  const bool is_plain = std::exchange(is_plain_, false);
  std::vector<Node> steps = {map_if_iterable(declaration, slots, at)};
  if (declaration.has_dynamic_scope) {
    scope.caller = tree_.declare("<caller>");
    steps.push_back(tree_.set(scope.caller, helper(at, "__enter_caller", {})));
  }
  const Node prepared = prepare_parameters(declaration, slots);
  const bool has_own_this = role == Role::method || (!is_block && !is_in_method_);
  const Node self = has_own_this ? bind_this(declaration, at) : tree_.nil();
  const ScopedValue method(is_in_method_, is_in_method_ || (role == Role::method && !is_library()));
  if (!is_block && has_body) scopes_.declare_assigned(*declaration.body);
  if (!is_block && has_body && !scope.is_open) note_last_uses(*declaration.body);

  Node body = function_body(declaration, at);
  if (scope.caller) body = tree_.ensure(body, helper(at, "__leave_caller", {tree_.get(scope.caller)}));
  steps.insert(steps.end(), {scopes_.prologue(), prepared, self, body});
  return close_function(steps, &declaration, is_plain);
}

std::vector<Variable> Lowering::parameters(const Declaration& declaration) {
  std::vector<Variable> slots;
  for (const Formal& formal : declaration.formals) {
    const Parameter::Kind kind = is_plain_ ? Parameter::Kind::optional : parameter_kind(formal);
    slots.push_back(tree_.parameter(formal.name->text(), {}, kind, formal.is_quoted));
  }
  if (declaration.block != nullptr) {
    slots.push_back(tree_.parameter(declaration.block->text(), {}, Parameter::Kind::optional));
  }
  return slots;
}

/// The adapter has seen to this if it put the site in the target's slot.
Node Lowering::map_if_iterable(const Declaration& declaration, Run<Variable> slots, Position at) {
  std::vector<Node> any;
  std::vector<Node> given;
  for (std::size_t index = 0; index < declaration.formals.size(); ++index) {
    const Formal& formal = declaration.formals[index];
    if (!declaration.maps || declaration.block != nullptr || formal.count > Formal::Count::optional) {
      return tree_.nil();
    }
    if (formal.is_mapped()) {
      any.push_back(is_iterable(at, tree_.get(slots[index])));
    }
    given.push_back(tree_.get(slots[index]));
  }
  if (any.empty()) return tree_.nil();
  const Node is_plain = tree_.negation(at, has_type(tree_.get(tree_.target()), Type::argument));
  const Node mapped =
      helper(at, "__map", {tree_.running_function(), tree_.get(tree_.receiver()), tree_.list(at, given)});
  return tree_.choose(at, tree_.both(at, any_of(at, any), is_plain), tree_.exit(function_->result, mapped));
}

/// Defaults belong to the scope around the function, so the names are bound only after them.
Node Lowering::prepare_parameters(const Declaration& declaration, Run<Variable> slots) {
  std::vector<Node> steps;
  for (std::size_t index = 0; index < declaration.formals.size(); ++index) {
    const Formal& formal = declaration.formals[index];
    const Variable slot = slots[index];
    if (formal.default_value != nullptr) {
      const Scopes::Conditional may_not_run(scopes_);
      const Node fallback =
          formal.is_quoted ? tree_.constant(formal.default_value) : value(*formal.default_value);
      steps.push_back(tree_.choose(at(*formal.syntax), is_unset(tree_.get(slot)), tree_.set(slot, fallback)));
    }
    if (formal.is_checked()) {
      const Position here = at(*formal.syntax);
      const Node converted =
          tree_.set(slot, helper(here, "__cast",
                                 {tree_.constant(&declaration),
                                  tree_.integer(static_cast<std::int64_t>(index)), tree_.get(slot)}));
      steps.push_back(tree_.choose(here, tree_.negation(here, fits(formal, tree_.get(slot))), converted));
    }
  }
  for (std::size_t index = 0; index < declaration.formals.size(); ++index) {
    const Formal& formal = declaration.formals[index];
    const bool may_be_unset = formal.count == Formal::Count::optional && formal.default_value == nullptr;
    const Binding::Kind kind = may_be_unset ? Binding::Kind::optional : Binding::Kind::declared;
    scopes_.bind(*formal.name, slots[index], kind, !may_be_unset).is_privileged = formal.is_privileged;
  }
  if (declaration.block != nullptr) {
    scopes_.bind(*declaration.block, slots.back(), Binding::Kind::declared, true);
  }
  return tree_.sequence(steps);
}

/// A quick test for the usual values that need no cast. It is false for any other.
Node Lowering::fits(const Formal& formal, Node value) {
  const Position here = at(*formal.syntax);
  if (formal.is_rest() || formal.length || (formal.is_list && formal.type_name != nullptr))
    return tree_.boolean(false);
  Node usual = tree_.boolean(false);
  if (formal.is_list) {
    usual = has_type(value, Type::list);
  } else if (formal.type == Type::number) {
    usual = is_number(value);
  } else if (formal.type == Type::boolean) {
    usual = tree_.has_tag(value, tag_set(Tag::yes, Tag::no));
  } else if (formal.type) {
    usual = has_type(value, *formal.type);
  } else if (const CallForm* form =
                 find_form(gura_, CallForm::Purpose::type_test, formal.type_name->text(), 0)) {
    usual = tree_.both(here, is_object(value), tree_.send(here, form->selector->text(), value));
  }
  if (!formal.takes_nil && formal.count == Formal::Count::one) return usual;
  return tree_.either(
      here, tree_.has_tag(value, formal.takes_nil ? tag_set(Tag::unset, Tag::nil) : tag_set(Tag::unset)),
      usual);
}

Node Lowering::bind_this(const Declaration& declaration, Position at) {
  const Expr* body = declaration.body;
  const bool may_be_reflected =
      body != nullptr && body->has(trait::reflects | trait::evaluates | trait::quotes) && !is_library();
  if (!declaration.is_constructor && !may_be_reflected && !body->has(trait::uses_this)) return tree_.nil();

  Symbol& name = gura_.symbol("this");
  const Node receiver = tree_.get(tree_.receiver());
  Node self = receiver;
  if (declaration.is_constructor) {
    self = instantiate(declaration, at);
  } else if (declaration.is_static && class_ != nullptr) {
    self = helper(at, "__static_receiver", {receiver, tree_.get(class_->klass)});
  } else if (!may_be_reflected) {
    scopes_.bind(name, tree_.receiver(), Binding::Kind::declared, true);
    return tree_.nil();
  }
  return tree_.set(scopes_.declare(name, true), self);
}

Node Lowering::function_body(const Declaration& declaration, Position at) {
  const bool is_void = declaration.result.collect == Collect::nothing;
  const bool is_block = function_->kind == FunctionContext::Kind::block;
  const auto guarded = [&](Node body) {
    return is_block ? body : catch_return(body, {&return_channel, &break_channel, &continue_channel});
  };
  if (!is_void && !declaration.is_constructor) return guarded(statement(*declaration.body, Use::value));

  function_->result = tree_.open_block();
  const Node base = declaration.is_constructor ? construct_base(declaration, at) : tree_.nil();
  const Node body =
      declaration.body != nullptr ? statement(*declaration.body, Use::effect) : store_fields(declaration, at);
  const Node whole = tree_.close_block({base, guarded(body)});
  return tree_.sequence(
      {whole, declaration.is_constructor ? scopes_.read(at, gura_.symbol("this")) : tree_.nil()});
}

/// A `return` that is raised in a block gives its value here, and the other signals give nil.
Node Lowering::catch_return(Node body, Run<const Channel*> channels) {
  if (!gura_.has_stray_signals || is_library()) return body;
  tree_.open_block();
  const Variable returned = tree_.declare("<returned>");
  std::vector<Handler> handlers;
  for (const Channel* channel : channels) {
    const bool has_value = channel == &return_channel;
    handlers.push_back(
        {channel, has_value ? returned : Variable{}, {}, has_value ? tree_.get(returned) : tree_.nil()});
  }
  return tree_.close_block({tree_.attempt(body, handlers)});
}

/// In evaluated code each function holds the environment, where a callee with dynamic scope will seek it.
Node Lowering::close_function(Nodes statements, Declaration* declaration, bool is_plain) {
  declaration->home = home_;
  declaration->is_in_method = is_in_method_;
  const auto is_quoted = [](const Formal& formal) { return formal.is_quoted; };
  const bool has_quoted = std::ranges::any_of(declaration->formals, is_quoted);
  const Node held = evaluated_in_ ? tree_.get(evaluated_in_) : tree_.nil();
  return tree_.close_function({held, tree_.sequence(statements)},
                              {.adapter = gura_.adapter,
                               .always_adapts = !is_plain && (declaration->block != nullptr || has_quoted),
                               .note = declaration});
}

Declaration* Lowering::blank_declaration() { return declare(gura_, Exprs(nullptr), nullptr); }

}  // namespace xeval::core::gura
