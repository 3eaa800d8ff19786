// The core tree as text: a node to a line, with its children indented below it.

#include <fmt/core.h>

#include <array>

#include "engine/tree/tree_data.hpp"

namespace xeval::core {
namespace {

#define XEVAL_NAME(name) #name,
constexpr std::array kind_names{XEVAL_NODE_KINDS(XEVAL_NAME)};
constexpr std::array primitive_names{XEVAL_ARITHMETIC(XEVAL_NAME) XEVAL_COMPARISONS(XEVAL_NAME)};
#undef XEVAL_NAME

std::string detail(const TreeData& tree, const NodeData& node) {
  Runtime& runtime = tree.language.runtime();
  switch (node.kind) {
    case NodeKind::constant:
      if (node.value.is<Cell>()) return "cell";
      return fmt::format(fmt::runtime(node.value.is<String>() ? "\"{}\"" : "{}"),
                         describe(runtime, node.value));
    case NodeKind::let:
    case NodeKind::get:
    case NodeKind::set:
    case NodeKind::cell_of: return std::string(tree[Variable{node.number}].name->view());
    case NodeKind::get_field:
    case NodeKind::set_field: return std::to_string(node.number);
    case NodeKind::block:
    case NodeKind::exit: return tree[Label{node.number}].is_left ? fmt::format("L{}", node.number) : "";
    case NodeKind::op: return primitive_names[node.number];
    case NodeKind::raise: return std::string(tree.channels[node.number]->name);
    case NodeKind::function: return std::string(tree[FunctionIndex{node.number}].name->view());
    default: return node.value.is_nil() ? "" : describe(runtime, node.value);
  }
}

}  // namespace

std::string dump(const TreeData& tree, Node root) {
  // Deeper lines are not indented further, or the text of a long chain would be quadratic.
  constexpr std::size_t deepest = 60;

  std::string text;
  std::vector<std::pair<Node, std::size_t>> pending{{root, 0}};
  while (!pending.empty()) {
    const auto [node, depth] = pending.back();
    pending.pop_back();
    const NodeData& data = tree[node];
    const std::string more = detail(tree, data);
    text.append(2 * std::min(depth, deepest), ' ');
    text += fmt::format("{}{}{}\n", kind_names[static_cast<std::size_t>(data.kind)], more.empty() ? "" : " ",
                        more);

    const auto children = tree.children(data);
    for (auto child = children.rbegin(); child != children.rend(); ++child) {
      if (*child) pending.emplace_back(*child, depth + 1);
    }
  }
  return text;
}

}  // namespace xeval::core
