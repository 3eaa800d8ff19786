#include "engine/tree/tree_data.hpp"

#include <algorithm>

#include "engine/text/diagnostic.hpp"

namespace xeval::core {
namespace {

// One level of source may lower to several levels of tree.
constexpr std::size_t height_per_level = 24;

}  // namespace

TreeData::TreeData(Language& language, SourcePtr source)
    : Roots(language.runtime().heap),
      language(language),
      source(std::move(source)),
      nodes(1, language.runtime().heap),
      edges(language.runtime().heap),
      variables(1, language.runtime().heap),
      blocks(1, language.runtime().heap),
      functions(1, language.runtime().heap),
      handlers(language.runtime().heap),
      channels(language.runtime().heap),
      error_kinds(language.runtime().heap) {}

Node TreeData::add(NodeData node, Nodes children) {
  Budget& budget = language.runtime().budget;
  budget.work(1 + children.size());

  std::size_t height = 1;
  for (const Node& child : children) {
    const NodeData& data = (*this)[child];
    const bool is_link =
        node.kind == NodeKind::with && data.kind == NodeKind::with && &child == children.data();
    height = std::max<std::size_t>(height, data.height + (is_link ? 0 : 1));
    node.assigns |= data.assigns && node.kind != NodeKind::function;
    if (node.at == no_position) node.at = data.at;
  }
  if (height > std::min<std::size_t>(height_per_level * budget.limits().nesting, UINT16_MAX)) {
    reject(*source, node.at, "the nesting limit was exceeded", Severity::limit);
  }

  node.height = static_cast<std::uint16_t>(height);
  node.first_child = static_cast<std::uint32_t>(edges.size());
  node.child_count = static_cast<std::uint32_t>(children.size());
  edges.insert(edges.end(), children.begin(), children.end());
  nodes.push_back(node);
  return {static_cast<std::uint32_t>(nodes.size() - 1)};
}

Node TreeData::add_flat(language::Builder& tree, const NodeData& node, Node first, Nodes rest) {
  return lead_with(tree, first, [&](Node lead) { return add(node, joined({lead}, rest)); });
}

void TreeData::trace(Tracer& tracer) const {
  for (const NodeData& node : nodes) tracer.mark(node.value);
  for (const VariableData& variable : variables) tracer.mark(variable.name);
  for (const FunctionData& function : functions) tracer.mark(function.name, function.signature);
}

std::vector<Node> joined(Nodes first, Nodes rest) {
  std::vector<Node> nodes;
  nodes.reserve(first.size() + rest.size());
  nodes.insert(nodes.end(), first.begin(), first.end());
  nodes.insert(nodes.end(), rest.begin(), rest.end());
  return nodes;
}

}  // namespace xeval::core
