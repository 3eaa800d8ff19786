// Common subexpressions across the turns of a loop.
//
// A loop that tests `x * x` at its end, and needs it again at its start, multiplies once: the product gets a
// phi of its own. Only doubles are carried, since their arithmetic is slow and their registers are many.

#include <map>

#include "engine/jit/passes.hpp"
#include "engine/jit/passes/loops.hpp"

namespace xeval::core::jit {
namespace {

void carry_around(Graph& graph, BlockId header) {
  const Block& loop = graph.blocks[header];
  const BlockId preheader = loop.predecessors[0];
  std::vector<Ref> members;
  std::map<std::tuple<Op, Ref, Ref>, Ref> at_end;
  for (std::uint32_t i = loop.position; i < loop.loop_end; ++i) {
    const BlockId id = graph.order[i];
    if (graph.blocks[id].loop != header || !runs_every_turn(graph, id, header)) continue;
    for (const Ref ref : graph.blocks[id].nodes) {
      const Node& node = graph[ref];
      if (node.op < Op::real_add || node.op > Op::square_root) continue;
      members.push_back(ref);
      at_end[{node.op, node.a, node.b}] = ref;
    }
  }

  const auto is_own_phi = [&](Ref ref) { return graph[ref].op == Op::phi && graph[ref].block == header; };
  const auto can_follow = [&](Ref ref) { return is_own_phi(ref) || is_invariant(graph, ref, header); };
  const auto coming_from = [&](std::size_t edge, Ref ref) {
    return is_own_phi(ref) ? graph.inputs(ref)[edge] : ref;
  };

  // The nodes are replaced only at the end, since a removed one is in no block and so would seem invariant.
  std::vector<std::pair<Ref, Ref>> carried;
  for (const Ref ref : members) {
    Node node = graph[ref];
    if (!can_follow(node.a) || !can_follow(node.b)) continue;
    const auto twin = at_end.find({node.op, coming_from(1, node.a), coming_from(1, node.b)});
    if (twin == at_end.end() || twin->second == ref) continue;

    node.a = coming_from(0, node.a);
    node.b = coming_from(0, node.b);
    Ref first = fold(graph, node);
    if (first == 0) {
      node.block = preheader;
      std::vector<Ref>& before = graph.blocks[preheader].nodes;
      before.insert(before.end() - 2, first = graph.make(node));
    }
    carried.emplace_back(ref, graph.add_phi(header, Type::real, {first, twin->second}));
  }
  for (const auto& [ref, phi] : carried) graph.replace(ref, phi);
  if (!carried.empty()) graph.sweep();
}

}  // namespace

void carry_values(Graph& graph) {
  for (const BlockId id : graph.order) {
    if (entry_of_loop(graph, id) != nullptr && graph.blocks[id].predecessors.size() == 2)
      carry_around(graph, id);
  }
}

}  // namespace xeval::core::jit
