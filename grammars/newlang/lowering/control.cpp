// Lowering conditions, loops, matching, interrupts and their catchers.

#include "grammars/newlang/lowering/lowerer.hpp"

namespace xeval::core::newlang {

Node Lowerer::body(Phrase phrase, Wanted wanted) {
  scopes_.open();
  return scopes_.close({statement(phrase, wanted)});
}

Node Lowerer::branches(Phrase phrase, Wanted wanted) {
  std::vector<Branch> tested;
  for (const Phrase branch : phrase) {
    if (branch.is(Kind::otherwise)) return tree_.choose(tested, body(branch[0], wanted));
    tested.push_back({at(branch), condition(branch[0]), body(branch[1], wanted)});
  }
  return tree_.choose(tested);
}

Node Lowerer::loop(Phrase phrase, Wanted wanted) {
  const bool tests_first = phrase.is(Kind::while_loop);
  const bool has_else = phrase.size() > 2;
  Steps steps(tree_);
  const Variable last = wanted == Wanted::yes ? tree_.declare("<last value>") : Variable();
  const Variable has_run = has_else ? tree_.declare("<has run>") : Variable();

  const Node test = condition(phrase[tests_first ? 0 : 1]);
  Node turn = loop_turn(phrase[tests_first ? 1 : 0], steps.block(), wanted);
  if (last) turn = tree_.set(last, turn);
  if (has_else) turn = tree_.sequence({tree_.set(has_run, tree_.boolean(true)), turn});
  steps.add(tree_.loop(at(phrase), tests_first ? Loop{.test_before = test, .body = turn}
                                               : Loop{.body = turn, .test_after = test}));

  const Node value = last ? tree_.get(last) : tree_.nil();
  if (!has_else) return steps.finish(value);
  return steps.finish(tree_.choose(at(phrase), tree_.get(has_run), value, body(phrase[2][0], wanted)));
}

// A catcher that is a loop's body goes on after `:Continue`, and leaves the loop with anything else.
Node Lowerer::loop_turn(Phrase phrase, Label whole, Wanted wanted) {
  if (!phrase.is(Kind::catcher)) return body(phrase, wanted);
  return catching(phrase, wanted, [&](Kept value) {
    const auto is = [&](std::string_view name) {
      return tree_.identical(use(value), tree_.constant(language_.builtin_type(name)));
    };
    return tree_.choose({{at(phrase), is("Continue"), tree_.nil()},
                         {at(phrase), is("Break"), tree_.exit(whole, tree_.nil())}},
                        tree_.exit(whole, use(value)));
  });
}

Node Lowerer::match(Phrase phrase, Wanted wanted) {
  const std::string_view arrow = token(phrase[1]).text;
  const std::string_view comparison = arrow.substr(0, arrow.size() - 1);
  Steps steps(tree_);
  const Kept subject = steps.keep(expression(phrase[0]));

  std::vector<Branch> arms;
  for (const Phrase arm : phrase.after(2)) {
    Node test = arm.size() == 2 && arm[0].is(Kind::none) ? tree_.boolean(true) : Node();
    for (std::size_t index = test ? 1 : 0; index + 1 < arm.size(); ++index) {
      const Node matches = compare(at(arm[index]), comparison, use(subject), expression(arm[index]));
      test = test ? tree_.or_else(at(arm[index]), test, matches) : matches;
    }
    arms.push_back({at(arm), test, body(arm.back(), wanted)});
  }
  return steps.finish(tree_.choose(arms));
}

Node Lowerer::interrupt(Phrase phrase) {
  const Node value = phrase.empty() ? tree_.nil() : expression(phrase[0]);
  return tree_.raise(at(phrase), value,
                     token(phrase).is(TokenKind::raise_plus) ? positive_interrupt : channels::error);
}

Node Lowerer::catcher(Phrase phrase, Wanted wanted) {
  return catching(phrase, wanted, [&](Kept value) { return use(value); });
}

Node Lowerer::catcher_else(Phrase phrase, Wanted wanted) {
  Steps steps(tree_);
  steps.add(
      catching(phrase[0], Wanted::no, [&](Kept value) { return tree_.exit(steps.block(), use(value)); }));
  return steps.finish(body(phrase[1][0], wanted));
}

// A handler that does not ask for the fault makes a raise in its own function a jump. Only an error that
// a filter lets pass needs it, to keep its place.
Node Lowerer::catching(Phrase phrase, Wanted wanted, Callback<Node(Kept)> on_caught) {
  tree_.open_block();
  const Kept value{.variable = tree_.declare("<interrupt>")};
  const Node attempted = block(phrase[0], wanted);
  const Value filter = phrase.size() > 1 ? types(phrase[1]) : Value::nil();

  const auto handler = [&](const Channel& channel) {
    Handler result{.channel = &channel, .value = value.variable, .body = on_caught(value)};
    if (filter.is_nil()) return result;
    if (&channel == &channels::error) result.fault = tree_.declare("<fault>");
    const Node let_pass = result.fault ? tree_.raise_again(tree_.get(result.fault))
                                       : tree_.raise(at(phrase), use(value), channel);
    const Node is_wanted = invoke<passes_any>(at(phrase), {use(value), tree_.constant(filter)});
    result.body = tree_.choose(at(phrase), is_wanted, result.body, let_pass);
    return result;
  };

  std::vector<Handler> handlers;
  if (!token(phrase).is(TokenKind::open_minus)) handlers.push_back(handler(positive_interrupt));
  if (!token(phrase).is(TokenKind::open_plus)) handlers.push_back(handler(channels::error));
  return tree_.close_block({tree_.attempt(attempted, handlers)});
}

}  // namespace xeval::core::newlang
