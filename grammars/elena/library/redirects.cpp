// The methods that stand in for a miss hook, each for one message, so that sites can cache them: the
// library's method for a message that is qualified by a type, or a forwarder that does what a redirect
// handler would.

#include "engine/compiler/compiler.hpp"
#include "engine/tree/tree.hpp"
#include "engine/vm/code.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/library/reflection.hpp"

namespace xeval::core::elena {
namespace {

/// How a miss hook chooses the target that it passes a message on to.
enum class Route : std::uint8_t { field, expression, wrap, extension };

std::optional<Route> route_of(const Closure& hook, Value object) {
  const auto native = Code::of(hook).native.run;
  if (native == nullptr) return Route::expression;
  if (native == redirects_to_first_field.native.run) return Route::field;
  if (is_library_name(object, "Wrap")) return Route::wrap;
  return is_library_name(object, "Extension") ? std::optional(Route::extension) : std::nullopt;
}

Closure* compile_forwarder(Elena& elena, const Closure& hook, Route route, Selector* selector) {
  Tree tree(elena, Source::library(""));
  tree.open_function({}, "=>");
  std::vector<Node> arguments(static_cast<std::size_t>(selector->arity));
  for (Node& argument : arguments) argument = tree.get(tree.parameter("argument"));

  const Node own = tree.get(tree.target());
  const bool is_group = route == Route::wrap || route == Route::extension;
  const Node receiver = is_group ? tree.get_field(own, 1) : tree.get(tree.receiver());
  const auto send = [&](Node target, Selector* sent, Nodes given) {
    return tree.send(
        {}, {.receiver = receiver, .target = target, .selector = tree.constant(sent), .arguments = given});
  };
  Node target;
  switch (route) {
    case Route::field: target = tree.get_field(own, redirected_field(hook)); break;
    case Route::expression: target = send(own, elena.runtime().selector(hidden::target, 0), {}); break;
    case Route::wrap: target = tree.get_field(own, 0); break;
    case Route::extension: target = tree.send({}, hidden::member, own, {tree.constant(selector)}); break;
  }
  return compile(tree, tree.close_function({send(target, selector, arguments)}));
}

}  // namespace

// A hook that is a script always comes with a method for hidden::target. It keeps its forwarders in its note.
Closure* Elena::specialise_hook(Closure& hook, Value target, Selector* selector) {
  const std::optional<Route> route = route_of(hook, target);
  if (route == Route::field || !redirects(*this, target)) {
    if (Selector* generic = generic_form(*this, target, selector))
      return runtime().find_method(*this, *runtime().class_of(target), generic);
  }
  if (!route) return nullptr;

  if (hook.note == nullptr) hook.note = runtime().table();
  auto& forwarders = *static_cast<Table*>(hook.note);
  if (const Table::Entry* made = forwarders.find(selector)) return &made->value.as<Closure>();
  Closure* forwarder = compile_forwarder(*this, hook, *route, selector);
  forwarders.set(runtime().heap, selector, forwarder);
  return forwarder;
}

}  // namespace xeval::core::elena
