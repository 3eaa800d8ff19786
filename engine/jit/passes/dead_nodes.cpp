// Dead code elimination: only what has an effect stays, with all that it uses.

#include "engine/jit/passes.hpp"

namespace xeval::core::jit {
namespace {

bool has_effect(const Node& node) {
  if (node.op == Op::helper) return node.memory != Memory::constant;
  return node.op == Op::store || node.op == Op::guard || node.op >= Op::count_step;
}

}  // namespace

void remove_dead_nodes(Graph& graph) {
  std::vector<bool> is_needed(graph.size());
  std::vector<Ref> waiting;
  const auto need = [&](Ref ref) {
    if (is_needed[ref]) return;
    is_needed[ref] = true;
    waiting.push_back(ref);
  };
  for (const BlockId id : graph.order) {
    for (const Ref ref : graph.blocks[id].nodes) {
      if (has_effect(graph[ref])) need(ref);
    }
  }
  while (!waiting.empty()) {
    const Ref ref = waiting.back();
    waiting.pop_back();
    graph.each_use(graph[ref], need);
    if (graph[ref].op != Op::phi) continue;
    for (const Ref input : graph.inputs(ref)) need(input);
  }

  std::vector<bool> is_taken(graph.snapshots.size());
  const auto is_dead = [&](Ref ref) { return !is_needed[ref]; };
  for (const BlockId id : graph.order) {
    std::erase_if(graph.blocks[id].phis, is_dead);
    std::erase_if(graph.blocks[id].nodes, is_dead);
    for (const Ref ref : graph.blocks[id].nodes) is_taken[graph[ref].snapshot] = true;
  }

  // The register allocator can use their memory.
  for (std::size_t i = 0; i < is_taken.size(); ++i) {
    if (!is_taken[i]) graph.snapshots[i] = {};
  }
}

}  // namespace xeval::core::jit
