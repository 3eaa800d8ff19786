// The outermost function of each kind of code.

#include "grammars/gura/lowering/entry.hpp"

#include "engine/compiler/compiler.hpp"
#include "grammars/gura/lowering/lowering.hpp"

namespace xeval::core::gura {

CompiledFile compile_file(Gura& gura, Environment& home, const Expr& program, bool keeps_value) {
  // Evaluated code is a block, so its signals are raised.
  const bool quotes_signals = program.has(trait::quotes) && program.has(trait::signals);
  if (quotes_signals || program.has(trait::reflects | trait::evaluates)) gura.has_stray_signals = true;
  return Lowering(gura, program, &home).file(program, keeps_value);
}

Closure* compile_evaluation(Gura& gura, const Expr& expr) {
  return Lowering(gura, expr, nullptr).evaluation(expr);
}

Closure* compile_library(Gura& gura, const Expr& definition, bool is_plain) {
  return Lowering(gura, definition, nullptr).library_function(definition, is_plain);
}

Closure* compile_loaded_read(Gura& gura, const names::OuterNames& outer, const Symbol& name,
                             bool is_lenient) {
  Tree tree(gura, Source::library(""));
  tree.open_function({}, name.text());
  const Node none =
      is_lenient ? tree.constant(absent) : tree.fail({}, errors::unset_variable, {tree.constant(name.name)});
  return compile(tree, tree.close_function({outer.read(tree, {}, name.text(), none)}));
}

CompiledFile Lowering::file(const Expr& program, bool keeps_value) {
  FunctionContext context{.kind = FunctionContext::Kind::program,
                          .result = tree_.open_function({}, "<main>")};
  const ScopedValue entered(function_, &context);
  Scope& scope = scopes_.open(Scope::Kind::file, context.result);
  scopes_.declare_assigned(program);

  const Node body = catch_return(block(program, keeps_value ? Use::value : Use::effect), {&return_channel});
  const Node code = close_function({scopes_.prologue(), body}, blank_declaration());
  return {compile(tree_, code), scope.assigned_in_order};
}

Closure* Lowering::evaluation(const Expr& expr) {
  FunctionContext context{.kind = FunctionContext::Kind::block,
                          .result = tree_.open_function(at(expr), "<eval>")};
  const ScopedValue entered(function_, &context);
  evaluated_in_ = tree_.parameter(environment_variable);
  scopes_.open(Scope::Kind::evaluation, context.result).environment = evaluated_in_;
  scopes_.open(Scope::Kind::block);
  const Node body = scopes_.close({statement(expr, Use::value)});
  return compile(tree_, close_function({body}, blank_declaration()));
}

Closure* Lowering::library_function(const Expr& definition, bool is_plain) {
  is_plain_ = is_plain;
  return compile(tree_, defined_function(definition, Role::method));
}

}  // namespace xeval::core::gura
