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

/// Passes the message on to a field, or without one to whatever hidden::target answers.
Closure* compile_forwarder(Elena& elena, Selector* selector, std::optional<std::uint32_t> field) {
  Tree tree(elena, Source::library(""));
  tree.open_function({}, "=>");
  std::vector<Node> arguments(static_cast<std::size_t>(selector->arity));
  for (Node& argument : arguments) argument = tree.get(tree.parameter("argument"));

  const auto send = [&](Node target, Selector* sent, Nodes given) {
    return tree.send({}, {.receiver = tree.get(tree.receiver()),
                          .target = target,
                          .selector = tree.constant(sent),
                          .arguments = given});
  };
  const Node own = tree.get(tree.target());
  const Node target =
      field ? tree.get_field(own, *field) : send(own, elena.runtime().selector(hidden::target, 0), {});
  return compile(tree, tree.close_function({send(target, selector, arguments)}));
}

}  // namespace

// A hook that is a script always comes with a method for hidden::target. It keeps its forwarders in its note.
Closure* Elena::specialise_hook(Closure& hook, Value target, Selector* selector) {
  const auto native = Code::of(hook).native.run;
  const bool is_to_field = native == redirects_to_first_field.native.run;
  if (is_to_field || !redirects(*this, target)) {
    if (Selector* generic = generic_form(*this, target, selector))
      return runtime().find_method(*this, *runtime().class_of(target), generic);
  }
  if (native != nullptr && !is_to_field) return nullptr;

  if (hook.note == nullptr) hook.note = runtime().table();
  auto& forwarders = *static_cast<Table*>(hook.note);
  if (const Table::Entry* made = forwarders.find(selector)) return &made->value.as<Closure>();
  Closure* forwarder =
      compile_forwarder(*this, selector, is_to_field ? std::optional(redirected_field(hook)) : std::nullopt);
  forwarders.set(runtime().heap, selector, forwarder);
  return forwarder;
}

}  // namespace xeval::core::elena
