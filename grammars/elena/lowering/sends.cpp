// Lowers chains of messages: their targets and receivers, their arguments, and dispatch.

#include <array>

#include "engine/names/free_names.hpp"
#include "grammars/elena/library/index.hpp"
#include "grammars/elena/lowering/lowering.hpp"

namespace xeval::core::elena {
namespace {

struct PrimitiveMessage {
  std::string_view selector;
  Primitive primitive;
};

constexpr auto primitive_messages = std::to_array<PrimitiveMessage>({
    {protocol::add, Primitive::add},
    {protocol::subtract, Primitive::subtract},
    {protocol::multiply, Primitive::multiply},
    {protocol::divide, Primitive::divide_truncating},
    {protocol::equal, Primitive::equal},
    {protocol::less, Primitive::less},
    {protocol::less_equal, Primitive::less_equal},
    {protocol::greater, Primitive::greater},
    {protocol::greater_equal, Primitive::greater_equal},
    {"and", Primitive::bit_and},
    {"or", Primitive::bit_or},
    {"xor", Primitive::bit_xor},
    {"shift", Primitive::shift_right},
});

constexpr Indexing indexing{.origin = 0, .gives_characters = true, .store_gives_list = true};

/// Whether the message is a word and one argument, with nothing special about it.
bool has_one_plain_argument(Syntax message) {
  return message.size() == 2 && !message[1].is(Kind::subject) && !message[1].is(Kind::open_list) &&
         !message[1].is(Kind::dispatched);
}

}  // namespace

Node Lowering::chain(Syntax syntax, Label leave) {
  const Inside inside(*this);
  std::size_t next = 1;
  Addressee to{};
  const Value receiver = syntax[1].is(Kind::message) ? global_of(syntax[0]) : Value::unset();
  note_loop_body(receiver, syntax[1]);
  if (is_library_name(receiver, "control")) {
    to.target = control_form(syntax[1], syntax.size() == 2 ? leave : Label{});
    if (to.target) ++next;
  }
  if (!to.target) return step(chain_before(syntax, syntax.size() - 1), syntax.back());
  for (const Syntax further : syntax.after(next)) to = {step(to, further)};
  return to.target;
}

/// No loop of the library reads what its `&do:` answers.
void Lowering::note_loop_body(Value receiver, Syntax message) {
  for (const char* name : {"control", "controlEx", "listControl", "textFileControl", "enumControl"}) {
    if (!is_library_name(receiver, name)) continue;
    const Syntax last = message.back();
    if (last.is(Kind::subject) && last[0].text() == "do") context_.loop_body = last.back().position();
  }
}

/// The addressee of a chain's child number `step`: what all before it come to.
Lowering::Addressee Lowering::chain_before(Syntax chain, std::size_t step) {
  Addressee to = addressee(chain[0], !chain[1].is(Kind::role));
  const bool calls = chain[1].is(Kind::call) || (chain[1].is(Kind::message) && chain[1][0].text() == "eval");
  if (calls && chain[0].is(Kind::word)) names::FreeNames::note_call(tree_, chain[0].text());
  for (std::size_t earlier = 1; earlier < step; ++earlier) to = {this->step(to, chain[earlier])};
  return to;
}

Lowering::Addressee Lowering::addressee(Syntax syntax, bool is_only_sent_to) {
  if (!syntax.is(Kind::word)) return {expression(syntax)};
  const Node target = name(syntax, is_only_sent_to);
  if (syntax.text() != "$super" || scope_.find(syntax.text()) != nullptr) return {target};
  return {target, tree_.get(context_.receiver), context_.parent};
}

Node Lowering::step(const Addressee& to, Syntax step) {
  runtime_.work(1);
  if (step.is(Kind::message)) return send_message(to, step);
  if (step.is(Kind::role)) return send_to_role(to.target, step);
  const std::string_view name = step.is(Kind::call) ? protocol::call : protocol::get_index;
  return send(step.position(), to, runtime_.selector(name, static_cast<int>(step.size())), expressions(step));
}

Node Lowering::send_to_role(Node receiver, Syntax role) {
  const Syntax message = role[1];
  if (has_one_plain_argument(message) && message[0].text() == "mod") {
    // This is the only way to write a remainder, so it deserves the primitive.
    const Value global = global_of(role[0]);
    if (is_library_name(global, "intOp") || is_library_name(global, "mathOp")) {
      return tree_.op(message.position(), Primitive::remainder, hidden::remainder, receiver,
                      expression(message[1]));
    }
  }
  if (has_one_plain_argument(message) && is_library_name(global_of(role[0]), "enumerable")) {
    if (const Node loop = enumerable_form(receiver, message)) return loop;
  }
  return send_message({addressee(role[0], true).target, receiver}, message);
}

Node Lowering::send_message(const Addressee& to, Syntax message) {
  if (message.back().is(Kind::dispatched)) return dispatch(to, message);
  Selector* selector = names_.name_of(message).selector(runtime_);
  const Position at = message.position();
  const std::vector<Syntax> arguments = arguments_in(message);
  if (const Node branch = branch_message(at, to, selector, arguments)) return branch;
  if (has_one_plain_argument(message)) return send_one(at, to, selector, {message[1]});

  NodeList nodes;
  for (const Syntax syntax : arguments) nodes.push_back(argument(syntax));
  return send(at, to, selector, nodes);
}

/// `verb::x`, where the argument finishes the name of the message.
Node Lowering::dispatch(const Addressee& to, Syntax message) {
  const Position at = message.position();
  const MessageName unfinished = names_.name_of(message);
  const auto send_to = [&](Node target, Node receiver) {
    const Addressee held{target, receiver, to.start};
    return tree_.with(expression(message[1][0]), [&](Node argument) {
      // No program can change how the plain values dispatch, so their messages are known and get caches.
      const auto as = [&](std::string_view subject, Node test) {
        MessageName name = unfinished;
        name.add_subject(subject);
        return Branch{at, test, send(at, held, tree_.constant(name.selector(runtime_)), {argument})};
      };
      std::vector<Branch> plain;
      if (take_shortcut()) {
        plain = {as("int", tree_.has_tag(argument, tag_set(Tag::integer))),
                 as("real", tree_.has_tag(argument, tag_set(Tag::real))),
                 as("literal", tree_.has_class(argument, runtime_.classes.string))};
      }
      const Node selector =
          tree_.send(at, hidden::subject, argument, {tree_.constant(unfinished.selector(runtime_))});
      return tree_.choose(plain, send(at, held, selector, {tree_.send(at, hidden::value, argument)}));
    });
  };
  if (!to.receiver) return tree_.with(to.target, [&](Node target) { return send_to(target, {}); });
  return tree_.with(to.receiver, [&](Node receiver) {
    return tree_.with(to.target, [&](Node target) { return send_to(target, receiver); });
  });
}

std::vector<Syntax> arguments_in(Syntax message) {
  std::vector<Syntax> arguments;
  for (const Syntax part : message.after(1)) {
    if (!part.is(Kind::subject) || part.back().is(Kind::converted)) {
      arguments.push_back(part);
    } else if (part.size() > 1) {
      arguments.push_back(part[1]);
    }
  }
  return arguments;
}

Node Lowering::argument(Syntax syntax) {
  if (syntax.is(Kind::open_list)) return open_arguments(syntax);
  if (!syntax.is(Kind::subject)) return expression(syntax);
  const MessageName conversion{"get", names_.spelling(syntax[0].text())};
  return send(syntax.position(), {expression(syntax[1][0])}, conversion.selector(runtime_), {});
}

Node Lowering::open_arguments(Syntax items) {
  const Local* local = items.size() == 1 && items[0].is(Kind::word) ? scope_.find(items[0].text()) : nullptr;
  if (local == nullptr || !local->is_open_list) return array(items.position(), expressions(items));
  return tree_.send(items.position(), "clone", tree_.get(local->variable));
}

/// Whether the message goes straight to its receiver.
bool Lowering::is_ordinary(Position at, const Addressee& to, const Selector& selector) const {
  return !to.receiver && names_.extension(selector, at).is_unset();
}

Node Lowering::send(Position at, const Addressee& to, Selector* selector, Nodes arguments) {
  if (is_ordinary(at, to, *selector)) return send_plainly(at, to.target, selector, arguments);
  const Addressee role =
      to.receiver ? to : Addressee{tree_.constant(names_.extension(*selector, at)), to.target};
  return send(at, role, tree_.constant(selector), arguments);
}

Node Lowering::send(Position at, const Addressee& to, Node selector, Nodes arguments) {
  const Node start = to.start != nullptr ? tree_.constant(to.start) : Node{};
  return tree_.send(at, {.receiver = to.receiver,
                         .target = to.target,
                         .selector = selector,
                         .start = start,
                         .arguments = arguments});
}

/// An ordinary send, with a primitive where there is one for the message.
Node Lowering::send_plainly(Position at, Node target, Selector* selector, Nodes arguments) {
  const std::string_view name = selector->text();
  if (name == protocol::get_index) return tree_.get_index(at, indexing, target, arguments[0]);
  if (name == protocol::set_index) return tree_.set_index(at, indexing, target, arguments[0], arguments[1]);
  if (name == protocol::negate) return tree_.negate(at, name, target);
  if (name == protocol::size) return tree_.size(at, target);
  if (name == hidden::is || (name == protocol::equal && tree_.constant_value(target).is_nil()))
    return tree_.identical(target, arguments[0]);
  const bool asks_for_nil = name == protocol::equal && tree_.constant_value(arguments[0]).is_nil();
  if (asks_for_nil && take_shortcut()) return equal_to_nil(at, target);
  if (name == "not" && arguments.empty() && take_shortcut()) return opposite(at, target);
  if (name == "shift" && arguments.size() == 1 && take_shortcut()) return shift(at, target, arguments[0]);
  for (const PrimitiveMessage& known : primitive_messages) {
    if (known.selector == name && arguments.size() == 1)
      return tree_.op(at, known.primitive, name, target, arguments[0]);
  }
  return tree_.send(at, name, target, arguments);
}

}  // namespace xeval::core::elena
