// Laying the blocks out, and the sequences that are the same on every processor: calls, allocation and exits.

#include "engine/jit/emitter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/jit/compile.hpp"
#include "engine/jit/helpers.hpp"
#include "engine/jit/offsets.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core::jit {
namespace {

template <class Visit>
void each_register(RegisterSet set, const Visit& visit) {
  for (; set != 0; set &= set - 1) visit(static_cast<Register>(std::countr_zero(set)));
}

/// What the gate and the units both need.
class Places {
 public:
  Places(Assembler& out, const Context& context) : out(out), registers(out.registers()), context(context) {}

  /// Most of the runtime is near enough to the context to be reached from there.
  Operand at(const void* address, std::uint8_t width = 8) const {
    const auto place = std::bit_cast<std::int64_t>(address);
    const std::int64_t distance = place - std::bit_cast<std::int64_t>(&context);
    return std::in_range<std::int32_t>(distance) ? Operand::at(registers.context, distance, width)
                                                 : Operand::at(no_register, place, width);
  }

  void save(RegisterSet set) const {
    each_register(set, [&](Register each) { out.move(at(&context.registers[each]), Operand::of(each)); });
  }

  Assembler& out;
  const Registers& registers;
  const Context& context;

  // No node has a register at a call or a return, so these two are free then.
  const Register ip = static_cast<Register>(std::countr_zero(registers.allocatable));
  const Register code = static_cast<Register>(std::countr_zero(registers.allocatable & ~set_of({ip})));
};

class Emitter : Places {
 public:
  Emitter(Assembler& out, const Context& context, const Graph& graph, const Allocation& allocation,
          CompiledUnit& unit)
      : Places(out, context), graph_(graph), allocation_(allocation), unit_(unit) {
    for (std::size_t i = 0; i < graph.blocks.size(); ++i) labels_.push_back(out.new_label());
    for (std::size_t i = 0; i < unit.exits.size(); ++i) exits_.push_back(out.new_label());
  }

  void run() {
    const std::vector<BlockId> blocks = layout();
    for (std::size_t i = 0; i < blocks.size(); ++i) {
      next_ = i + 1 < blocks.size() ? blocks[i + 1] : no_block;
      if (std::ranges::count(loop_tops_, blocks[i]) > 0) out.align_loop();
      if (context.runtime.dumps.machine_code)
        out.comment(fmt::format("; b{}", graph_.blocks[blocks[i]].position));
      out.bind(labels_[blocks[i]]);
      for (const Step& step : allocation_.steps[blocks[i]]) emit(step);
    }
    emit_slow_paths();
    unit_.memory = out.finish();
    if (!unit_.memory) return;
    for (const auto& [instruction, label] : resumptions_) {
      instruction->handler = handler_of(Opcode::machine_code);
      instruction->machine_code = unit_.memory.entry<std::byte>(out.offset_of(label));
    }
  }

 private:
  struct SlowPath {
    const Step* step;
    Label start;
    Label end;
  };

  bool is_empty(BlockId block) const {
    return block != 0 && allocation_.steps[block].size() == 1 && graph_.last_of(block).op == Op::jump &&
           !graph_.is_header(block);
  }

  BlockId destination(BlockId block) const {
    while (is_empty(block)) block = graph_.blocks[block].successors[0];
    return block;
  }

  // Cold blocks come last. A header that tests whether to go on comes after its loop, which saves each turn a
  // jump.
  std::vector<BlockId> layout() {
    std::vector<BlockId> blocks = graph_.order;
    for (const BlockId id : graph_.order) {
      if (!graph_.is_header(id)) continue;
      const Block& header = graph_.blocks[id];
      const auto first = std::ranges::find(blocks, id);
      const auto last = first + (header.loop_end - header.position);
      const auto leaves = [&](BlockId next) { return !graph_.is_in_loop(next, id); };
      if (std::ranges::any_of(header.successors, leaves)) std::rotate(first, first + 1, last);
      if (std::none_of(first, last, [&](BlockId member) { return graph_.blocks[member].loop != id; }))
        loop_tops_.push_back(destination(*first));
    }
    std::erase_if(blocks, [&](BlockId block) { return is_empty(block); });
    std::ranges::stable_partition(blocks, [&](BlockId block) { return !graph_.blocks[block].is_cold; });
    return blocks;
  }

  void go_to(BlockId block) {
    if (destination(block) != next_) out.jump(labels_[destination(block)]);
  }

  /// The memory that a node reaches through its first operand.
  Operand memory(const Node& node, const Step& step) const {
    if (step.a.is_constant()) return at(std::bit_cast<const void*>(step.a.k + node.k), node.width);
    Operand place = Operand::at(step.a.number, node.k, node.width);
    place.index = step.c.number;
    return place;
  }

  Operand tested(const Node& node, const Step& step) const {
    return node.width != 0 ? memory(node, step) : step.a;
  }

  void add_to(Register address, std::int64_t bytes) {
    if (bytes != 0) out.compute(Op::add, address, Operand::of(address), Operand::constant(bytes));
  }

  void emit(const Step& step) {
    if (step.node == 0) return out.move(step.result, step.a);
    const Node& node = graph_[step.node];
    const Register result = step.result.number;
    const std::vector<BlockId>& successors = graph_.blocks[node.block].successors;
    switch (node.op) {
      case Op::phi: break;
      case Op::compare: out.compare(result, node.condition, step.a, step.b); break;
      case Op::select: out.select(result, step.a, step.b, step.c); break;
      case Op::load: out.move(step.result, memory(node, step)); break;
      case Op::store: out.move(memory(node, step), step.b); break;
      case Op::allocate: allocate(step); break;
      case Op::helper: call(step, std::bit_cast<const void*>(node.k), result, step.a, step.b); break;
      case Op::guard:
        out.jump_if(opposite(node.condition), tested(node, step), step.b, exits_[step.exit]);
        break;
      case Op::count_step:
        out.count_step(slow_path(step).start);
        out.bind(slow_paths_.back().end);
        break;
      case Op::jump: go_to(successors[0]); break;
      case Op::branch: {
        const bool falls_to_first = destination(successors[0]) == next_ ||
                                    (destination(successors[1]) != next_ && leaves_loop(node.block, 0));
        out.jump_if(falls_to_first ? opposite(node.condition) : node.condition, tested(node, step), step.b,
                    labels_[destination(successors[falls_to_first ? 1 : 0])]);
        go_to(successors[falls_to_first ? 0 : 1]);
        break;
      }
      case Op::exit: out.jump(exits_[step.exit]); break;
      case Op::call:
      case Op::interpret: wait_for(node, step); break;
      case Op::finish: finish(); break;
      default:
        if (node.snapshot != 0) {
          out.compute_checked(node.op, result, step.a, step.b, exits_[step.exit]);
        } else {
          out.compute(node.op, result, step.a, step.b);
        }
    }
    if (const std::int32_t spill = allocation_.spills[step.node])
      out.move(Operand::at(registers.context, spill), step.result);
  }

  bool leaves_loop(BlockId id, std::size_t successor) const {
    const Block& block = graph_.blocks[id];
    return block.loop != no_block && !graph_.is_in_loop(block.successors[successor], block.loop);
  }

  const SlowPath& slow_path(const Step& step) {
    return slow_paths_.emplace_back(SlowPath{&step, out.new_label(), out.new_label()});
  }

  void allocate(const Step& step) {
    const Operand free_list = at(Offsets::free_list(context.runtime.heap, graph_[step.node].k));
    out.move(step.result, free_list);
    out.jump_if(Condition::equal, step.result, Operand::constant(0), slow_path(step).start);
    out.move(free_list, Operand::at(step.result.number, 0));
    out.bind(slow_paths_.back().end);
  }

  void call(const Step& step, const void* helper, Register result, Operand a, Operand b) {
    const RegisterSet endangered = step.live & ~registers.preserved;
    save(endangered);
    out.call_helper(result, helper, a, b);
    each_register(endangered,
                  [&](Register each) { out.move(Operand::of(each), at(&context.registers[each])); });
  }

  // Whoever comes back has made `frame` and `base` those of the waiting call, which may be an inlined one.
  void wait_for(const Node& node, const Step& step) {
    Proxy& proxy = *std::bit_cast<Proxy*>(node.k);
    const bool is_call = node.op == Op::call;
    out.move(Operand::of(ip), is_call ? step.a : Operand::address(proxy.instructions.data()));
    add_to(registers.frame, (proxy.depth + (is_call ? 1 : 0)) * std::int64_t{sizeof(Frame)});
    if (is_call) {
      add_to(registers.base, proxy.callee_first * std::int64_t{sizeof(Value)});
      find_code();
      out.call_script(code);
    } else {
      out.jump(to_interpreter_);
    }

    const std::vector<BlockId>& successors = graph_.blocks[node.block].successors;
    for (std::size_t i = 0; i < successors.size(); ++i) {
      out.bind(resumptions_.emplace_back(&proxy.instructions.at(Proxy::next + i), out.new_label()).second);
      add_to(registers.frame, -proxy.depth * std::int64_t{sizeof(Frame)});
      add_to(registers.base, -proxy.first * std::int64_t{sizeof(Value)});
      i + 1 < successors.size() ? out.jump(labels_[destination(successors[i])]) : go_to(successors[i]);
    }
  }

  void find_code() {
    out.move(Operand::of(code), Operand::at(ip, offsetof(Instruction, machine_code)));
    out.jump_if(Condition::equal, Operand::of(code), Operand::constant(0), to_interpreter_);
  }

  void finish() {
    add_to(registers.frame, -std::int64_t{sizeof(Frame)});
    out.move(Operand::of(ip), Operand::at(registers.frame, offsetof(Frame, ip)));
    out.move(Operand::of(registers.base), Operand::at(registers.frame, offsetof(Frame, base)));
    add_to(ip, sizeof(Instruction));
    find_code();
    out.return_to(code);
  }

  void emit_slow_paths() {
    if (context.runtime.dumps.machine_code) out.comment("; slow paths and exits");
    for (const auto& [step, start, end] : slow_paths_) {
      const Node& node = graph_[step->node];
      const bool allocates = node.op == Op::allocate;
      const Register result = allocates ? step->result.number : registers.steps;
      out.bind(start);
      call(*step, reinterpret_cast<const void*>(allocates ? &helpers::refill : &helpers::take_steps), result,
           allocates ? Operand::constant(node.k) : Operand::address(&unit_), {});
      out.jump_if(allocates ? Condition::not_equal : Condition::greater_equal, Operand::of(result),
                  Operand::constant(0), end);
      out.jump(exits_[step->exit]);
    }

    const Label any_exit = out.new_label();
    for (std::size_t i = 0; i < exits_.size(); ++i) {
      out.bind(exits_[i]);
      out.move(at(&context.exit_number, sizeof context.exit_number),
               Operand::constant(static_cast<std::int64_t>(i)));
      out.jump(any_exit);
    }
    out.bind(any_exit);
    out.move(at(&context.unit), Operand::address(&unit_));
    out.jump(at(&context.exit));

    out.bind(to_interpreter_);
    out.move(at(&context.ip), Operand::of(ip));
    out.jump(at(&context.leave));
  }

  const Graph& graph_;
  const Allocation& allocation_;
  CompiledUnit& unit_;
  std::vector<Label> labels_;  // By block.
  std::vector<Label> exits_;
  Label to_interpreter_ = out.new_label();
  BlockId next_ = no_block;
  std::vector<BlockId> loop_tops_;  // Where the innermost loops start.
  std::vector<SlowPath> slow_paths_;
  std::vector<std::pair<Instruction*, Label>> resumptions_;
};

}  // namespace

void emit_unit(Assembler& out, const Context& context, const Graph& graph, const Allocation& allocation,
               CompiledUnit& unit) {
  Emitter(out, context, graph, allocation, unit).run();
}

ExecutableMemory make_gate(Context& context) {
  const std::unique_ptr<Assembler> out = make_assembler({});
  const Places places(*out, context);
  const Registers& registers = out->registers();
  const Operand frame = places.at(&context.machine.stack.frame);
  const Operand steps = places.at(&context.machine.steps);

  out->open_function();
  out->move(Operand::of(registers.frame), frame);
  out->move(Operand::of(registers.steps), steps);
  out->move(Operand::of(registers.base), Operand::at(registers.frame, offsetof(Frame, base)));
  out->move(Operand::of(places.ip), places.at(&context.ip));
  out->jump(Operand::at(places.ip, offsetof(Instruction, machine_code)));

  const Label exit = out->new_label();
  out->bind(exit);
  places.save(registers.allocatable);
  out->move(places.at(&context.ip), Operand::constant(0));

  const Label leave = out->new_label();
  out->bind(leave);
  out->move(frame, Operand::of(registers.frame));
  out->move(steps, Operand::of(registers.steps));
  out->close_function();

  ExecutableMemory gate = out->finish();
  if (!gate) return {};
  context.exit = gate.entry<std::byte>(out->offset_of(exit));
  context.leave = gate.entry<std::byte>(out->offset_of(leave));
  return gate;
}

}  // namespace xeval::core::jit
