// Instruction selection, as far as all processors share it: a load and the test that is its only use, a sum
// and the guard against its overflow, and a load of bits that are only ever a double.

#include "engine/jit/passes.hpp"

namespace xeval::core::jit {
namespace {

struct Uses {
  int all = 0;
  int as_word = 0;  // Those that a double would not do for.
};

std::vector<Uses> count_uses(const Graph& graph) {
  std::vector<Uses> uses(graph.size());
  for (const BlockId id : graph.order) {
    for (const Ref phi : graph.blocks[id].phis) {
      for (const Ref input : graph.inputs(phi)) ++uses[input].all, ++uses[input].as_word;
    }
    for (const Ref ref : graph.blocks[id].nodes) {
      const Node& node = graph[ref];
      graph.each_use(node, [&](Ref used) { ++uses[used].all; });
      if (node.op != Op::as_real) ++uses[node.a].as_word;
      if (node.op != Op::store) ++uses[node.b].as_word;
      ++uses[node.c].as_word;
    }
  }
  return uses;
}

bool checks(const Node& guard, const Node& node) {
  const Op checked = guard.condition == Condition::add_fits        ? Op::add
                     : guard.condition == Condition::subtract_fits ? Op::subtract
                     : guard.condition == Condition::multiply_fits ? Op::multiply
                                                                   : Op::constant;
  return guard.op == Op::guard && node.op == checked && node.a == guard.a && node.b == guard.b;
}

bool can_read_memory(const Graph& graph, const Node& test, const Node& load) {
  if ((test.op != Op::guard && test.op != Op::branch) || !orders_words(test.condition)) return false;
  const bool is_small = graph.is_constant(test.b) && graph[test.b].k >= 0 && graph[test.b].k <= INT8_MAX;
  return load.width == 8 ||
         (is_small && (test.condition <= Condition::not_equal || test.condition >= Condition::below));
}

}  // namespace

void fuse_nodes(Graph& graph) {
  const std::vector<Uses> uses = count_uses(graph);
  for (const BlockId id : graph.order) {
    Ref previous = 0;
    for (const Ref ref : graph.blocks[id].nodes) {
      Node& node = graph[ref];
      const Node before = graph[previous];
      if (node.op == Op::as_real && graph[node.a].op == Op::load && uses[node.a].as_word == 0) {
        graph[node.a].type = Type::real;
        graph.replace(ref, node.a);
      } else if (checks(before, node)) {
        node.snapshot = before.snapshot;
        graph.replace(previous, 0);
      } else if (before.op == Op::load && node.a == previous && uses[previous].all == 1 &&
                 can_read_memory(graph, node, before)) {
        std::tie(node.a, node.c, node.k, node.width) = std::tie(before.a, before.c, before.k, before.width);
        graph.replace(previous, 0);
      }
      previous = ref;
    }
  }
  graph.sweep();
}

}  // namespace xeval::core::jit
