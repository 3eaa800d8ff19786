#include "engine/jit/compile.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/jit/emitter.hpp"
#include "engine/jit/passes.hpp"
#include "engine/jit/vector_assembler.hpp"

namespace xeval::core::jit {
namespace {

void optimise(Graph& graph, const Registers& registers) {
  order_blocks(graph);
  number_values(graph);
  if (replace_objects(graph)) number_values(graph);
  if (hoist_invariants(graph)) number_values(graph);
  carry_values(graph);
  remove_checks(graph);
  remove_dead_nodes(graph);
  if (registers.has_indexed_operands) index_accesses(graph);
  fuse_nodes(graph);
}

bool is_self_contained(const Graph& graph) {
  const auto reaches_out = [&](Ref ref) {
    const Node& node = graph[ref];
    if (node.op == Op::store) return node.memory != Memory::machine;
    if (node.op == Op::helper) return node.memory != Memory::constant;
    return node.op == Op::allocate || node.op == Op::count_step || runs_script(node.op);
  };
  return std::ranges::none_of(graph.order, [&](BlockId block) {
    return graph.is_header(block) || std::ranges::any_of(graph.blocks[block].nodes, reaches_out);
  });
}

std::string name_of(const CompiledUnit& unit) {
  const Code& code = *unit.code;
  const std::string name = fmt::format("function '{}'", code.name->view());
  return unit.start == code.entry ? name : fmt::format("{}, loop at @{}", name, unit.start - code.entry);
}

std::unique_ptr<CompiledUnit> compile_within(Context& context, Code& code, const Instruction* start,
                                             Appetite appetite) {
  Runtime& runtime = context.runtime;
  auto unit = std::make_unique<CompiledUnit>();
  unit->code = &code;
  unit->start = start;
  const std::unique_ptr<Graph> graph = build_graph(context, *unit, appetite);

  // Going to the interpreter and back takes as long as machine code saves on a few instructions. Without a
  // loop, the way into machine code must be paid for by a single pass too.
  const bool loops =
      std::ranges::any_of(code.instructions, [&](const Instruction& op) { return code.closes_loop(op); });
  const std::int32_t handover_cost = loops ? 4 : 8;
  if (unit->handover_count * handover_cost > unit->instruction_count && runtime.jit != JitMode::at_once)
    return nullptr;

  const std::unique_ptr<Assembler> out = make_assembler(
      {.validates = runtime.jit == JitMode::at_once, .keeps_listing = runtime.dumps.machine_code});
  optimise(*graph, out->registers());
  unit->is_self_contained = is_self_contained(*graph);
  emit_unit(*out, context, *graph, allocate_registers(*graph, out->registers(), *unit), *unit);
  if (!unit->memory) return nullptr;

  if (platform::names_code())
    platform::name_code(unit->memory.address(), unit->memory.size(), "xeval: " + name_of(*unit));
  if (runtime.dumps.ir && !code.is_library())
    runtime.host.write(Stream::output, fmt::format("{}:\n{}", name_of(*unit), describe(*graph)));
  if (runtime.dumps.machine_code && !code.is_library())
    runtime.host.write(Stream::output, fmt::format("{}:\n{}", name_of(*unit), out->listing()));
  return unit;
}

}  // namespace

// Compiling cannot be interrupted, so it must be short: every table on the way has a bound.
std::unique_ptr<CompiledUnit> compile_unit(Context& context, HotFunction& function,
                                           const Instruction* start) {
  const bool is_first =
      function.entry_point(start)->compilations == 1 && context.runtime.jit != JitMode::at_once;
  for (const Appetite appetite : {Appetite{2500, 700, is_first}, Appetite{500, 0}, Appetite{100, 0}}) {
    try {
      return compile_within(context, function.code, start, appetite);
    } catch (const TooLarge&) {
      context.runtime.budget.poll();
    } catch (const std::logic_error& error) {
      // This is a bug of ours. Tests must notice it; a user only loses some speed.
      if (context.runtime.jit != JitMode::at_once) break;
      fmt::print(stderr, "cannot compile '{}': {}\n", function.code.name->view(), error.what());
      std::abort();
    }
  }
  return nullptr;
}

#ifndef XEVAL_WITH_ASMJIT
bool has_back_end() { return false; }
std::unique_ptr<Assembler> make_assembler(const AssemblerOptions& /*options*/) { return nullptr; }
std::unique_ptr<VectorAssembler> make_vector_assembler(const VectorFrame& /*frame*/) { return nullptr; }
#endif

}  // namespace xeval::core::jit
