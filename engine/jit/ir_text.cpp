// The text of a graph, for `--dump=ir`.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>

#include "engine/jit/unit.hpp"

namespace xeval::core::jit {
namespace {

#define XEVAL_IR_OP(name) std::string_view(#name),
constexpr std::array op_names{XEVAL_IR_OPS(XEVAL_IR_OP)};
#undef XEVAL_IR_OP

#define XEVAL_IR_CONDITION(holds, fails) std::string_view(#holds), std::string_view(#fails),
constexpr std::array condition_names{XEVAL_IR_CONDITIONS(XEVAL_IR_CONDITION)};
#undef XEVAL_IR_CONDITION

constexpr std::array memory_names{"constant",   "text", "machine",     "class", "field",  "cell",
                                  "list_shape", "item", "table_shape", "entry", "hidden", "everything"};

std::string operand_text(const Graph& graph, Ref ref) {
  const Node& node = graph[ref];
  if (node.op == Op::base || node.op == Op::frame) return node.op == Op::base ? "base" : "frame";
  if (node.op != Op::constant) return fmt::format("v{}", ref);
  if (node.type == Type::real) return fmt::format("{:#}", std::bit_cast<double>(node.k));
  return node.k > UINT32_MAX ? fmt::format("{:#x}", node.k) : std::to_string(node.k);
}

std::string exit_text(const Snapshot& snapshot) {
  const Code& code = *snapshot.call->code;
  const auto objects = std::ranges::count(snapshot.entries, Place::object, &Snapshot::Entry::place);
  return fmt::format("  => '{}' @{}{}", code.name->view(), snapshot.op - code.entry,
                     objects > 0 ? fmt::format(", making {}", objects) : "");
}

std::string node_text(const Graph& graph, Ref ref) {
  const Node& node = graph[ref];
  std::string text = node.type != Type::none ? fmt::format("v{} = ", ref) : "";
  text += op_names.at(static_cast<std::size_t>(node.op));
  if (is_fact(node.op) || node.op == Op::branch || node.op == Op::compare)
    text += fmt::format(" {}", condition_names.at(static_cast<std::size_t>(node.condition)));
  if (node.op == Op::load || node.op == Op::store || node.op == Op::helper)
    text += fmt::format(" {}", memory_names.at(static_cast<std::size_t>(node.memory)));
  if (node.op == Op::allocate) text += fmt::format(" {}", node.k);

  if (node.op == Op::phi) {
    for (const Ref input : graph.inputs(ref)) text += " " + operand_text(graph, input);
  } else if (node.width != 0) {
    const std::string index = node.c != 0 ? fmt::format("+8*{}", operand_text(graph, node.c)) : "";
    text += fmt::format(" [{}{}{:+}]", operand_text(graph, node.a), index, node.k);
  } else if (node.a != 0) {
    text += " " + operand_text(graph, node.a);
  }
  for (const Ref operand : {node.b, node.width == 0 ? node.c : 0})
    text += operand != 0 ? " " + operand_text(graph, operand) : "";
  return node.snapshot != 0 ? text + exit_text(graph.snapshots[node.snapshot]) : text;
}

}  // namespace

std::string describe(const Graph& graph) {
  std::string text;
  for (const BlockId id : graph.order) {
    const Block& block = graph.blocks[id];
    text += fmt::format("  b{}:{}{}\n", block.position, graph.is_header(id) ? " loop" : "",
                        block.is_cold ? " cold" : "");
    for (const Ref phi : block.phis) text += fmt::format("    {}\n", node_text(graph, phi));
    for (const Ref ref : block.nodes) text += fmt::format("    {}\n", node_text(graph, ref));
    text.pop_back();
    for (const BlockId next : block.successors) text += fmt::format(" b{}", graph.blocks[next].position);
    text += '\n';
  }
  return text;
}

}  // namespace xeval::core::jit
