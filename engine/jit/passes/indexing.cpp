// Indexed addresses. A Value is two words, and a processor scales an index by at most one. So the index is
// doubled, once for all the items that a block reaches by it, or once before a loop in which it stays the
// same.

#include <map>

#include "engine/jit/passes.hpp"
#include "engine/jit/passes/loops.hpp"

namespace xeval::core::jit {
namespace {

// Which nodes are used for more than to load and store through them in their own block.
std::vector<bool> find_other_uses(const Graph& graph) {
  std::vector<bool> has_other_use(graph.size());
  const auto note = [&](Ref ref) { has_other_use[ref] = true; };
  for (const BlockId id : graph.order) {
    for (const Ref phi : graph.blocks[id].phis) std::ranges::for_each(graph.inputs(phi), note);
    for (const Ref ref : graph.blocks[id].nodes) {
      Node node = graph[ref];
      if (node.width != 0 && graph[node.a].block == id) node.a = 0;
      node.snapshot = 0;  // None holds the address of an item.
      graph.each_use(node, note);
    }
  }
  return has_other_use;
}

}  // namespace

void index_accesses(Graph& graph) {
  const std::vector<bool> has_other_use = find_other_uses(graph);
  const auto can_go = [&](Ref ref) {
    const Node& node = graph[ref];
    return node.op == Op::element && !has_other_use[ref] && !graph.is_fixed(node.a) &&
           !graph.is_fixed(node.b);
  };

  std::map<std::pair<BlockId, Ref>, Ref> doubled;
  std::vector<Ref> kept;
  for (const BlockId id : graph.order) {
    Block& block = graph.blocks[id];
    const auto home_of = [&](Ref index) {
      const bool stays = block.loop != no_block && !block.is_cold && is_invariant(graph, index, block.loop);
      return stays ? graph.blocks[block.loop].predecessors[0] : id;
    };
    kept.clear();
    for (const Ref ref : block.nodes) {
      Node& node = graph[ref];
      if (node.width != 0 && can_go(node.a)) {
        const Node& element = graph[node.a];
        node.c = doubled.at({home_of(element.b), element.b});
        node.a = element.a;
      }
      if (!can_go(ref)) {
        kept.push_back(ref);
      } else if (Ref& twice = doubled[{home_of(node.b), node.b}]; twice == 0) {
        twice = graph.make({.op = Op::add, .type = Type::word, .a = node.b, .b = node.b, .block = id});
        home_of(node.b) == id ? kept.push_back(twice) : graph.insert_last(home_of(node.b), twice);
      }
    }
    block.nodes = kept;
  }
}

}  // namespace xeval::core::jit
