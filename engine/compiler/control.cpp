// Compiling blocks, choices and loops.

#include "engine/compiler/function_compiler.hpp"

namespace xeval::core {

// Compiles all of a block but its last statement, and returns that.
Node FunctionCompiler::open_block(const NodeData& node) {
  declare_variables(Label{node.number});
  const Children statements = tree_.children(node);
  for (const Node statement : statements.first(statements.size() - 1)) {
    compile(statement, Destination::nowhere());
    if (tree_[statement].kind == NodeKind::let) enter_scope(Variable{tree_[statement].number});
  }
  return statements.back();
}

void FunctionCompiler::block(const NodeData& node, Destination destination) {
  if (!tree_[Label{node.number}].is_left) {
    compile(open_block(node), destination);
    return;
  }
  const Target end = out_.new_target();
  blocks_.insert_or_assign(node.number, OpenBlock{destination, end, cleanups_.size()});
  compile(open_block(node), destination);
  if (!destination.is_result()) out_.bind(end);
}

void FunctionCompiler::exit(const NodeData& node) {
  const OpenBlock block = blocks_.at(node.number);
  const Node value = tree_.children(node)[0];
  if (block.cleanups == cleanups_.size()) {
    compile(value, block.destination);
  } else {
    // The value waits below the registers of every cleanup on the way.
    const Register saved = cleanups_[block.cleanups].saved;
    compile(value, Destination::into(saved));
    for (std::size_t i = cleanups_.size(); i-- > block.cleanups;) run_cleanup(cleanups_[i]);
    deliver(saved, block.destination);
  }
  if (!block.destination.is_result()) out_.jump(block.end);
}

// Compiles a chain of `with` nodes up to the body of the last, and returns that. The chain may be very
// long, so it is walked in a loop, and each link's value replaces that of the one before in one register.
Node FunctionCompiler::open_with(const NodeData& node) {
  std::vector<const NodeData*> links{&node};
  while (tree_[tree_.children(*links.back())[0]].kind == NodeKind::with) {
    links.push_back(&tree_[tree_.children(*links.back())[0]]);
  }

  const Register running = links.size() > 1 ? take_registers() : Register{};
  const Children first = tree_.children(*links.back());
  held_[links.back()->number] = operand(first[0], first.subspan(1));
  for (; links.size() > 1; links.pop_back()) {
    compile(tree_.children(*links.back())[1], Destination::into(running));
    held_.erase(links.back()->number);
    held_[links[links.size() - 2]->number] = running;
  }
  return tree_.children(node)[1];
}

// Where a node goes, if all that it does is leave a block whose value is not wanted.
std::optional<Target> FunctionCompiler::plain_exit(Node node) const {
  const NodeData& data = tree_[node];
  if (data.kind != NodeKind::exit || tree_[tree_.children(data)[0]].kind != NodeKind::constant)
    return std::nullopt;
  const OpenBlock& block = blocks_.at(data.number);
  return block.destination.is_nowhere() && block.cleanups == cleanups_.size() ? std::optional(block.end)
                                                                              : std::nullopt;
}

void FunctionCompiler::choose(const NodeData& node, Destination destination) {
  const Target end = out_.new_target();
  const auto does_nothing = [&](Node branch) {
    return destination.is_nowhere() && tree_[branch].kind == NodeKind::constant;
  };

  Children rest = tree_.children(node);
  for (; rest.size() > 1; rest = rest.subspan(2)) {
    const NodeData& condition = tree_[rest[0]];
    const Node tested = tree_.children(condition)[0];
    if (const std::optional<Target> target = does_nothing(rest[1]) ? end : plain_exit(rest[1])) {
      test(tested, {true, *target}, condition.at);
      continue;
    }
    const Target next = out_.new_target();
    test(tested, {false, next}, condition.at);
    compile(rest[1], destination);
    if (!destination.is_result() && (rest.size() > 3 || !does_nothing(rest[2]))) out_.jump(end);
    out_.bind(next);
  }
  compile(rest[0], destination);
  if (!destination.is_result()) out_.bind(end);
}

void FunctionCompiler::short_circuit(const NodeData& node, Destination destination) {
  const Children children = tree_.children(node);
  const Jump decided{node.number != 0, out_.new_target()};
  if (destination.is_nowhere()) {
    test(children[0], decided, node.at);
    compile(children[1], destination);
    out_.bind(decided.target);
    return;
  }
  const Register value = take_registers();
  compile(children[0], Destination::into(value));
  test_register(value, decided, node.at);
  compile(children[1], Destination::into(value));
  out_.bind(decided.target);
  deliver(value, destination);
}

// The test before a turn is placed after the body, so that a turn takes one jump and not two.
void FunctionCompiler::loop(const NodeData& node, Destination destination) {
  const Children parts = tree_.children(node);
  const Node before = parts[0];
  const Node after = parts[2];
  const Target head = out_.new_loop_head();
  const Target entry = out_.new_target();
  const Target end = out_.new_target();

  if (before) out_.jump(entry);
  out_.bind(head);
  if (parts[1]) compile(parts[1], Destination::nowhere());
  if (before && after) test(after, {false, end}, node.at);
  out_.bind(entry);
  locate(node);
  if (before || after) {
    test(before ? before : after, {true, head}, node.at);
  } else {
    out_.jump(head);
  }
  out_.bind(end);

  if (destination.is_nowhere()) return;
  const Register place = destination.is_result() ? take_registers() : destination.place;
  load(Value::nil(), place);
  deliver(place, destination);
}

}  // namespace xeval::core
