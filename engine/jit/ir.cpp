#include "engine/jit/ir.hpp"

#include <algorithm>

namespace xeval::core::jit {

Condition mirrored(Condition condition) {
  switch (condition) {
    case Condition::less: return Condition::greater;
    case Condition::greater: return Condition::less;
    case Condition::less_equal: return Condition::greater_equal;
    case Condition::greater_equal: return Condition::less_equal;
    case Condition::below: return Condition::above;
    case Condition::above: return Condition::below;
    case Condition::below_equal: return Condition::above_equal;
    case Condition::above_equal: return Condition::below_equal;
    default: return condition;
  }
}

Graph::Graph(std::vector<Node>& storage) : snapshots(1), storage_(storage), nodes_(std::move(storage)) {
  nodes_.clear();
  nodes_.reserve(most_nodes);
  make({});
  base = make({.op = Op::base, .type = Type::word});
  frame = make({.op = Op::frame, .type = Type::word});
}

Ref Graph::make(const Node& node) {
  if (nodes_.size() == most_nodes) throw TooLarge();
  nodes_.push_back(node);
  return static_cast<Ref>(nodes_.size() - 1);
}

Ref Graph::constant(std::int64_t bits, Type type) {
  const bool is_small = type == Type::word && static_cast<std::uint64_t>(bits) < small_words_.size();
  Ref& known =
      is_small ? small_words_[static_cast<std::size_t>(bits)] : (type == Type::real ? reals_ : words_)[bits];
  if (known == 0) known = make({.op = Op::constant, .type = type, .k = bits});
  return known;
}

Ref Graph::add_phi(BlockId block, Type type, std::vector<Ref> inputs) {
  const Ref phi = make({.op = Op::phi, .type = type, .block = block, .k = std::ssize(phi_inputs_)});
  phi_inputs_.push_back(std::move(inputs));
  blocks[block].phis.push_back(phi);
  return phi;
}

BlockId Graph::add_block() {
  blocks.emplace_back();
  return static_cast<BlockId>(blocks.size() - 1);
}

void Graph::add_edge(BlockId from, BlockId to) {
  blocks[from].successors.push_back(to);
  blocks[to].predecessors.push_back(from);
}

void Graph::remove_edge(BlockId from, BlockId to) {
  std::erase(blocks[from].successors, to);
  std::vector<BlockId>& predecessors = blocks[to].predecessors;
  const auto index = std::ranges::find(predecessors, from) - predecessors.begin();
  predecessors.erase(predecessors.begin() + index);
  for (const Ref phi : blocks[to].phis) {
    if (nodes_[phi].op == Op::phi) inputs(phi).erase(inputs(phi).begin() + index);
  }
}

void Graph::insert_last(BlockId block, Ref ref) {
  nodes_[ref].block = block;
  blocks[block].nodes.insert(blocks[block].nodes.end() - 1, ref);
}

// A removed node keeps its replacement in `a`.
void Graph::replace(Ref ref, Ref other) { nodes_[ref] = {.a = other}; }

Ref Graph::resolve(Ref ref) const {
  while (ref != 0 && nodes_[ref].op == Op::nothing) ref = nodes_[ref].a;
  return ref;
}

void Graph::resolve_operands(Node& node) const {
  node.a = resolve(node.a);
  node.b = resolve(node.b);
  node.c = resolve(node.c);
  node.proof = resolve(node.proof);
}

void Graph::sweep() {
  const auto is_removed = [&](Ref ref) { return nodes_[ref].op == Op::nothing; };
  std::uint32_t last_snapshot = 0;
  for (const BlockId id : order) {
    Block& block = blocks[id];
    std::erase_if(block.phis, is_removed);
    std::erase_if(block.nodes, is_removed);
    for (const Ref phi : block.phis) {
      for (Ref& input : inputs(phi)) input = resolve(input);
    }
    for (const Ref ref : block.nodes) {
      Node& node = nodes_[ref];
      resolve_operands(node);
      if (node.snapshot == 0 || std::exchange(last_snapshot, node.snapshot) == node.snapshot) continue;
      for (Snapshot::Entry& entry : snapshots[node.snapshot].entries) entry.value = resolve(entry.value);
    }
  }
}

}  // namespace xeval::core::jit
