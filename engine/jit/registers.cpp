// The register allocator: one walk over the blocks, which evicts the value whose next use is furthest.
//
// A value that is ever evicted is stored once, where it is made, so evicting it costs nothing. A block starts
// with the registers of one predecessor, and the others move their values into place before they jump.

#include <algorithm>

#include "engine/jit/emitter.hpp"

namespace xeval::core::jit {
namespace {

constexpr RegisterSet word_registers = (RegisterSet{1} << first_real) - 1;
constexpr std::uint32_t never = UINT32_MAX;

/// Numbers the nodes that need a place, which are few of all that were ever made.
struct Census {
  void add(Ref ref) {
    numbers[ref] = static_cast<std::uint16_t>(nodes.size());
    nodes.push_back(ref);
  }

  std::vector<std::uint16_t> numbers;  // By node. Zero for any other, which is in no set.
  std::vector<Ref> nodes{0};
};

class NodeSet {
 public:
  NodeSet() = default;
  explicit NodeSet(const Census& census) : census_(&census), words_(census.nodes.size() / 64 + 1) {}

  bool has(Ref ref) const { return (words_[census_->numbers[ref] / 64] & bit_of(ref)) != 0; }
  void add(Ref ref) { words_[census_->numbers[ref] / 64] |= bit_of(ref); }
  void remove(Ref ref) { words_[census_->numbers[ref] / 64] &= ~bit_of(ref); }

  void add(const NodeSet& others) {
    for (std::size_t i = 0; i < others.words_.size(); ++i) words_[i] |= others.words_[i];
  }

  std::vector<Ref> members() const {
    std::vector<Ref> all;
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t rest = words_[i]; rest != 0; rest &= rest - 1)
        all.push_back(census_->nodes[i * 64 + std::countr_zero(rest)]);
    }
    return all;
  }

 private:
  std::uint64_t bit_of(Ref ref) const { return std::uint64_t{1} << (census_->numbers[ref] % 64); }

  const Census* census_ = nullptr;
  std::vector<std::uint64_t> words_;
};

/// Which node each register holds.
struct Holders {
  Register find(Ref ref) const {
    for (RegisterSet rest = taken; rest != 0; rest &= rest - 1) {
      if (nodes[std::countr_zero(rest)] == ref) return static_cast<Register>(std::countr_zero(rest));
    }
    return no_register;
  }

  void put(Register number, Ref ref) {
    nodes[number] = static_cast<std::uint16_t>(ref);
    taken |= set_of({number});
  }

  template <class Predicate>
  void free_if(const Predicate& is_freed) {
    for (RegisterSet rest = taken; rest != 0; rest &= rest - 1) {
      const auto number = static_cast<Register>(std::countr_zero(rest));
      if (is_freed(nodes[number], number)) taken &= ~set_of({number});
    }
  }

  static_assert(Graph::most_nodes <= UINT16_MAX);
  std::array<std::uint16_t, no_register> nodes{};  // Each block has two of these.
  RegisterSet taken = 0;
};

class Allocator {
 public:
  Allocator(const Graph& graph, const Registers& registers, CompiledUnit& unit)
      : graph_(graph),
        registers_(registers),
        unit_(unit),
        blocks_(graph.blocks.size()),
        values_(graph.size()),
        census_{std::vector<std::uint16_t>(graph.size())} {
    result_.steps.resize(graph.blocks.size());
    result_.spills.resize(graph.size());
  }

  Allocation run() {
    constexpr std::size_t most_liveness_bits = std::size_t{32} << 20;
    find_uses();
    if (graph_.order.size() * census_.nodes.size() > most_liveness_bits) throw TooLarge();
    find_liveness();
    for (const BlockId id : graph_.order) walk(id);
    for (const BlockId id : graph_.order) {
      if (graph_.last_of(id).op == Op::jump) move_along_edge(id);
    }
    unit_.exits.shrink_to_fit();
    unit_.words.shrink_to_fit();
    return std::move(result_);
  }

 private:
  struct BlockState {
    std::uint32_t start = 0;  // Nodes are numbered in the order of the blocks.
    std::uint32_t end = 0;
    NodeSet live_in;  // Without its phis.
    NodeSet live_out;
    Holders at_start;
    Holders at_end;
  };

  struct ValueState {
    std::uint32_t first_use = 0;  // In `uses_`.
    std::uint32_t use_count = 0;
    std::uint32_t last_in_block = 0;
    std::uint16_t wide_ordinal = 0;  // Among the unit's wide constants, from 1.
    std::uint16_t phi = 0;           // One that it is an input of, and whose register it would like.
    Register first_register = no_register;
  };

  bool needs_place(Ref ref) const { return !graph_.is_fixed(ref) && !is_virtual(graph_[ref].op); }
  bool is_hot_call(const Node& node) const {
    return node.op == Op::helper && !graph_.blocks[node.block].is_cold;
  }

  template <class Visit>
  void each_phi_input(BlockId from, const Visit& visit) const {
    for (const BlockId to : graph_.blocks[from].successors) {
      const Block& next = graph_.blocks[to];
      const auto index = std::ranges::find(next.predecessors, from) - next.predecessors.begin();
      for (const Ref phi : next.phis) visit(phi, graph_.inputs(phi)[index]);
    }
  }

  // An exit finds a value wherever it is, and a slow path may as well load it, so neither counts as a use.
  void find_uses() {
    std::uint32_t position = 0;
    for (const BlockId id : graph_.order) {
      const auto note = [&](Ref ref) {
        if (ref != 0 && needs_place(ref) && !graph_.blocks[id].is_cold) uses_.emplace_back(ref, position);
      };
      blocks_[id].start = ++position;
      for (const Ref phi : graph_.blocks[id].phis) census_.add(phi);
      for (const Ref ref : graph_.blocks[id].nodes) {
        ++position;
        if (graph_[ref].type != Type::none) census_.add(ref);
        for (const Ref operand : {graph_[ref].a, graph_[ref].b, graph_[ref].c}) note(operand);
        if (is_hot_call(graph_[ref])) calls_.push_back(position);
      }
      each_phi_input(id, [&](Ref phi, Ref input) {
        note(input);
        values_[input].phi = static_cast<std::uint16_t>(phi);
      });
      blocks_[id].end = position;
    }
    std::ranges::sort(uses_);
    for (std::uint32_t i = 0; i < uses_.size(); ++i) {
      ValueState& value = values_[uses_[i].first];
      if (value.use_count++ == 0) value.first_use = i;
    }
  }

  // What is live at a loop's header is live in all of the loop, so one pass backward and one forward do.
  void find_liveness() {
    for (auto id = graph_.order.rbegin(); id != graph_.order.rend(); ++id) {
      const Block& block = graph_.blocks[*id];
      NodeSet live(census_);
      const auto use = [&](Ref ref) {
        if (needs_place(ref)) live.add(ref);
      };
      for (const BlockId next : block.successors) live.add(blocks_[next].live_in);
      each_phi_input(*id, [&](Ref /*phi*/, Ref input) { use(input); });
      blocks_[*id].live_out = live;
      for (auto ref = block.nodes.rbegin(); ref != block.nodes.rend(); ++ref) {
        live.remove(*ref);
        graph_.each_use(graph_[*ref], use);
      }
      for (const Ref phi : block.phis) live.remove(phi);
      blocks_[*id].live_in = std::move(live);
    }
    for (const BlockId id : graph_.order) {
      const Block& block = graph_.blocks[id];
      if (block.loop == no_block) continue;
      const BlockId around = graph_.is_header(id) ? block.outer_loop : block.loop;
      if (around != no_block) blocks_[id].live_in.add(blocks_[around].live_in);
      blocks_[id].live_out.add(blocks_[block.loop].live_in);
    }
  }

  std::span<const std::pair<Ref, std::uint32_t>> uses_of(Ref ref) const {
    return std::span(uses_).subspan(values_[ref].first_use, values_[ref].use_count);
  }

  std::uint32_t use_from(Ref ref, std::uint32_t position) const {
    const auto uses = uses_of(ref);
    const auto next = std::ranges::lower_bound(uses, std::pair{ref, position});
    return next != uses.end() ? next->second : never;
  }

  std::uint32_t end_of_loop(BlockId header) const {
    return blocks_[graph_.order[graph_.blocks[header].loop_end - 1]].end;
  }

  // A use in the next turn of a loop is nearer than any after the loop.
  std::uint32_t distance_to_use(Ref ref) const {
    constexpr std::uint32_t beyond_loop = 1 << 16;
    const std::uint32_t next = use_from(ref, position_);
    std::uint32_t penalty = 0;
    for (BlockId loop = graph_.blocks[block_].loop; loop != no_block; loop = graph_.blocks[loop].outer_loop) {
      const std::uint32_t end = end_of_loop(loop);
      if (next <= end) break;
      const std::uint32_t again = use_from(ref, blocks_[loop].start);
      if (again <= end && !graph_.is_in_loop(graph_[ref].block, loop))
        return penalty + (end - position_) + (again - blocks_[loop].start);
      penalty += beyond_loop;
    }
    return next == never ? never : penalty + (next - position_);
  }

  bool is_live_after(Ref ref) const {
    return blocks_[block_].live_out.has(ref) || values_[ref].last_in_block > position_;
  }

  Operand spill_of(Ref ref) {
    std::int32_t& offset = result_.spills[ref];
    if (offset == 0) {
      if (spill_count_ == Context::most_spills) throw TooLarge();
      offset = static_cast<std::int32_t>(spills_offset + 8 * spill_count_++);
    }
    return Operand::at(registers_.context, offset);
  }

  Operand place_in(const Holders& holders, Ref ref) {
    const Node& node = graph_[ref];
    if (node.op == Op::constant) return Operand::constant(node.k);
    if (graph_.is_fixed(ref)) return Operand::of(node.op == Op::base ? registers_.base : registers_.frame);
    const Register number = holders.find(ref);
    return number != no_register ? Operand::of(number) : spill_of(ref);
  }

  RegisterSet registers_for(Ref ref) const {
    return registers_.allocatable & (graph_[ref].type == Type::real ? ~word_registers : word_registers);
  }

  /// A free register, or none.
  Register free_register(Ref ref, Register hint = no_register) const {
    RegisterSet free = registers_for(ref) & ~holders_.taken;
    if (free == 0) return no_register;
    const auto is_free = [&](Register number) { return number != no_register && (free >> number & 1) != 0; };
    const Register wanted = values_[values_[ref].phi].first_register;
    if (is_free(wanted)) return wanted;

    // It will be moved to its phi anyway, so it keeps out of the way of the other phis' inputs.
    if (wanted != no_register && (free & ~of_phis_) != 0) free &= ~of_phis_;

    const auto call = std::ranges::upper_bound(calls_, position_);
    const bool spans_call = call != calls_.end() && use_from(ref, *call + 1) != never;
    const RegisterSet suited = free & (spans_call ? registers_.preserved : ~registers_.preserved);
    if (is_free(hint) && (!spans_call || suited == 0)) return hint;
    return static_cast<Register>(std::countr_zero(suited != 0 ? suited : free));
  }

  Register take_register(Ref ref, RegisterSet pinned, Register hint = no_register) {
    Register number = free_register(ref, hint);
    if (number == no_register) {
      std::uint32_t furthest = 0;
      for (RegisterSet rest = registers_for(ref) & ~pinned; rest != 0; rest &= rest - 1) {
        const auto candidate = static_cast<Register>(std::countr_zero(rest));
        const std::uint32_t distance = distance_to_use(holders_.nodes[candidate]);
        if (distance < furthest) continue;
        furthest = distance;
        number = candidate;
      }
      last_snapshot_ = 0;
    }
    holders_.put(number, ref);
    if (values_[ref].first_register == no_register) values_[ref].first_register = number;
    return number;
  }

  // A spilled value gets a register if it must, or if one is free and it has more uses.
  Operand use(Ref ref, bool needs_register, RegisterSet& pinned) {
    if (ref == 0) return {};
    Operand place = place_in(holders_, ref);
    const bool is_worth_loading = place.is_memory() && use_from(ref, position_ + 1) != never &&
                                  is_live_after(ref) && free_register(ref) != no_register;
    if (place.is_memory() && (needs_register || is_worth_loading)) {
      const Operand spill = std::exchange(place, Operand::of(take_register(ref, pinned)));
      steps_.push_back({.result = place, .a = spill});
    }
    if (place.is_register()) pinned |= set_of({place.number});
    return place;
  }

  void start_block() {
    const Block& block = graph_.blocks[block_];
    const NodeSet& live = blocks_[block_].live_in;
    const auto is_dead = [&](Ref ref, Register /*number*/) { return !live.has(ref); };

    // Of several predecessors, the one that has kept the most in registers is followed.
    std::size_t best = 0;
    int best_score = -1;
    for (std::size_t i = 0; i < (graph_.is_header(block_) ? 1 : block.predecessors.size()); ++i) {
      Holders kept = blocks_[block.predecessors[i]].at_end;
      kept.free_if(is_dead);
      const int score = std::popcount(kept.taken) + (graph_.blocks[block.predecessors[i]].is_cold ? 0 : 64);
      if (score <= best_score) continue;
      best_score = score;
      best = i;
      holders_ = kept;
    }
    const auto hint_for = [&](Ref phi) {
      return blocks_[block.predecessors[best]].at_end.find(graph_.inputs(phi)[best]);
    };

    std::vector<Ref> wanting = block.phis;
    if (graph_.is_header(block_)) wanting = choose_for_loop();
    for (const bool takes_any : {false, true}) {
      for (const Ref ref : wanting) {
        const Register hint = graph_[ref].block == block_ ? hint_for(ref) : no_register;
        const Register number = holders_.find(ref) == no_register ? free_register(ref, hint) : no_register;
        if (number == no_register || (!takes_any && number != hint)) continue;
        holders_.put(number, ref);
        if (graph_[ref].block == block_) values_[ref].first_register = number;
      }
    }
    blocks_[block_].at_start = holders_;
    of_phis_ = 0;
    for (const Ref phi : graph_.blocks[block.loop != no_block ? block.loop : 0].phis) {
      if (values_[phi].first_register != no_register) of_phis_ |= set_of({values_[phi].first_register});
    }
    for (const Ref phi : block.phis) {
      const Operand place = place_in(holders_, phi);
      if (place.is_register()) steps_.push_back({.node = phi, .result = place});
    }
  }

  // The values that a loop keeps in registers: its phis, then what it uses soonest. A few are left for its
  // own.
  std::vector<Ref> choose_for_loop() {
    const std::uint32_t end = end_of_loop(block_);
    std::vector<Ref> used = blocks_[block_].live_in.members();
    std::ranges::sort(used, {}, [&](Ref ref) { return use_from(ref, position_); });
    used.insert(used.begin(), graph_.blocks[block_].phis.begin(), graph_.blocks[block_].phis.end());
    std::erase_if(used, [&](Ref ref) { return use_from(ref, position_) > end; });

    constexpr int left_free = 2;
    std::array<int, 2> room{std::popcount(registers_.allocatable & word_registers) - left_free,
                            std::popcount(registers_.allocatable & ~word_registers) - left_free};
    std::erase_if(used, [&](Ref ref) { return room.at(graph_[ref].type == Type::real ? 1 : 0)-- <= 0; });
    holders_.free_if([&](Ref ref, Register /*number*/) { return std::ranges::count(used, ref) == 0; });
    return used;
  }

  void walk(BlockId id) {
    const Block& block = graph_.blocks[id];
    block_ = id;
    position_ = blocks_[id].start;
    last_snapshot_ = 0;
    std::uint32_t position = position_;
    for (const Ref ref : block.nodes) {
      ++position;
      graph_.each_use(graph_[ref], [&](Ref used) { values_[used].last_in_block = position; });
    }
    steps_.clear();
    start_block();
    for (const Ref ref : block.nodes) {
      ++position_;
      place(ref);
    }
    blocks_[id].at_end = holders_;
    result_.steps[id] = steps_;
    if (runs_script(graph_.last_of(id).op) && !blocks_[id].live_out.members().empty())
      throw std::logic_error("a value lives across a call");
  }

  void place(Ref ref) {
    const Node& node = graph_[ref];
    Step step{.node = ref};
    RegisterSet pinned = 0;
    step.a = use(node.a, node.width != 0, pinned);
    step.b = use(node.b, false, pinned);
    step.c = use(node.c, node.width != 0, pinned);

    // An allocation writes its register before it knows whether it must exit.
    if (node.op == Op::allocate) step.result = Operand::of(take_register(ref, pinned));
    if (node.snapshot != 0) step.exit = add_exit(node.snapshot);
    if (node.op == Op::allocate || node.op == Op::count_step)
      step.live = holders_.taken & ~(node.op == Op::allocate ? set_of({step.result.number}) : 0);

    const RegisterSet before = holders_.taken;
    const bool loses_registers = is_hot_call(node);
    holders_.free_if([&](Ref held, Register number) {
      return !is_live_after(held) || (loses_registers && (registers_.preserved >> number & 1) == 0);
    });
    if (holders_.taken != before && loses_registers) last_snapshot_ = 0;

    if (node.type != Type::none && node.op != Op::allocate)
      step.result = Operand::of(take_register(ref, 0, step.a.is_register() ? step.a.number : no_register));
    if (node.op == Op::helper) step.live = holders_.taken & ~set_of({step.result.number});
    if (node.type != Type::none && !is_live_after(ref)) holders_.taken &= ~set_of({step.result.number});
    steps_.push_back(step);
  }

  using Source = std::pair<Exit::Source, std::uint64_t>;

  Source source_of(Ref ref) {
    const Operand place = place_in(holders_, ref);
    if (place.is_memory()) return {Exit::Source::spilled, (place.k - spills_offset) / 8};
    if (place.is_register()) return {Exit::Source::in_register, place.number};
    if (std::in_range<std::uint32_t>(place.k)) return {Exit::Source::constant, place.k};
    std::uint16_t& ordinal = values_[ref].wide_ordinal;
    if (ordinal == 0) {
      unit_.wide_constants.push_back(static_cast<std::uint64_t>(place.k));
      ordinal = static_cast<std::uint16_t>(unit_.wide_constants.size());
    }
    return {Exit::Source::wide_constant, ordinal - 1U};
  }

  std::uint32_t add_exit(std::uint32_t number) {
    if (std::exchange(last_snapshot_, number) == number)
      return static_cast<std::uint32_t>(unit_.exits.size() - 1);
    const Snapshot& snapshot = graph_.snapshots[number];
    std::vector<Ref> objects;
    for (const Snapshot::Entry& entry : snapshot.entries) {
      if (entry.place == Place::object) objects.push_back(entry.object);
    }
    if (objects.size() > Exit::most_objects) throw TooLarge();
    const auto number_of = [&](Ref object) {
      return static_cast<std::uint8_t>(std::ranges::find(objects, object) - objects.begin());
    };

    unit_.exits.push_back({snapshot.call, snapshot.op, snapshot.reason,
                           static_cast<std::uint32_t>(unit_.words.size()),
                           static_cast<std::uint32_t>(snapshot.entries.size())});
    for (const Snapshot::Entry& entry : snapshot.entries) {
      const Node& value = graph_[entry.value];
      const Ref object = value.op == Op::virtual_part ? value.a : entry.value;
      const std::int64_t offset = value.op == Op::virtual_part ? value.k : 0;
      const auto [source, where] =
          is_virtual(value.op) ? Source{Exit::Source::object, number_of(object) + offset * Exit::most_objects}
                               : source_of(entry.value);
      unit_.words.push_back(Exit::Word{entry.place, source, entry.width == 4, number_of(entry.object),
                                       static_cast<std::uint16_t>(entry.index),
                                       static_cast<std::uint32_t>(where)});
    }
    constexpr std::size_t most_words = 100'000;
    if (unit_.words.size() > most_words) throw TooLarge();
    return static_cast<std::uint32_t>(unit_.exits.size() - 1);
  }

  // The moves happen as if all at once, so none may overwrite what another has yet to read.
  void move_along_edge(BlockId from) {
    const BlockId to = graph_.blocks[from].successors[0];
    const Holders& have = blocks_[from].at_end;
    Holders wanted = blocks_[to].at_start;
    std::vector<Step> moves;
    const auto add = [&](Operand result, Operand source) {
      if (result != source) moves.push_back({.result = result, .a = source});
    };
    each_phi_input(from, [&](Ref phi, Ref input) { add(place_in(wanted, phi), place_in(have, input)); });
    wanted.free_if([&](Ref ref, Register number) {
      if (graph_[ref].block != to) add(Operand::of(number), place_in(have, ref));
      return false;
    });

    std::vector<Step>& steps = result_.steps[from];
    steps.reserve(steps.size() + moves.size());
    while (!moves.empty()) {
      auto ready = std::ranges::find_if(
          moves, [&](const Step& move) { return std::ranges::count(moves, move.result, &Step::a) == 0; });
      if (ready == moves.end()) {
        // A register that is idle breaks a cycle, or else the first spill slot does.
        ready = moves.begin();
        const RegisterSet idle = registers_.allocatable & ~have.taken & ~wanted.taken &
                                 (ready->result.is_real_register() ? ~word_registers : word_registers);
        const Operand spare = idle != 0 && ready->result.is_register()
                                  ? Operand::of(static_cast<Register>(std::countr_zero(idle)))
                                  : Operand::at(registers_.context, spills_offset);
        steps.insert(steps.end() - 1, {.result = spare, .a = ready->result});
        for (Step& move : moves) move.a = move.a == ready->result ? spare : move.a;
      }
      steps.insert(steps.end() - 1, *ready);
      moves.erase(ready);
    }
  }

#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Winvalid-offsetof"
  static constexpr std::int64_t spills_offset = offsetof(Context, spills);
#pragma GCC diagnostic pop

  const Graph& graph_;
  const Registers& registers_;
  CompiledUnit& unit_;
  Allocation result_;
  std::vector<BlockState> blocks_;
  std::vector<ValueState> values_;
  Census census_;
  std::vector<std::pair<Ref, std::uint32_t>> uses_;  // Sorted by node, then by position.
  std::vector<std::uint32_t> calls_;                 // The positions of helpers that take registers away.
  std::int64_t spill_count_ = 1;

  // The walk's state.
  BlockId block_ = 0;
  std::uint32_t position_ = 0;
  Holders holders_;
  std::vector<Step> steps_;          // Gathered here, so that a block's have no room to spare.
  RegisterSet of_phis_ = 0;          // Those of the innermost loop's header.
  std::uint32_t last_snapshot_ = 0;  // That of the last exit, if all its values are still where they were.
};

}  // namespace

Allocation allocate_registers(const Graph& graph, const Registers& registers, CompiledUnit& unit) {
  return Allocator(graph, registers, unit).run();
}

}  // namespace xeval::core::jit
