// The slots of a path. A value is loaded from the frame when it is first read, and stored there only for a
// call.

#include <algorithm>

#include "engine/jit/builder/builder.hpp"

namespace xeval::core::jit {

Builder::Address Builder::frame_slot(std::int32_t index) const {
  return {graph_.base, index * std::int64_t{sizeof(Value)}, Memory::machine};
}

Known Builder::read(std::int32_t index) {
  Known& value = state_.slots[index].value;
  if (value.tag == 0 && !value.only_tag()) value.tag = load(frame_slot(index), Offsets::tag, Type::word);
  if (value.bits == 0 && value.has_bits())
    value.bits = load(frame_slot(index), Offsets::bits, value.is(Tag::real) ? Type::real : Type::word);
  return value;
}

// The running closure.
Known Builder::function() {
  Known& closure = state_.functions.back().value;
  if (closure.bits == 0)
    closure.bits =
        load(graph_.frame, call().depth * sizeof(Frame) + offsetof(Frame, function), Memory::machine);
  return closure;
}

namespace {

bool is_same(const Known& one, const Known& other) {
  return one.tag == other.tag && one.bits == other.bits && one.tags == other.tags;
}

}  // namespace

void Builder::write(std::int32_t index, const Known& value) {
  Slot& place = state_.slots[index];
  place = {value, place.is_saved && is_same(place.value, value), place.frame_tag()};
  state_.snapshot = 0;
}

// What a test has shown of a value holds for each copy of it.
void Builder::learn(Known& value, const Known& better) {
  for (Slot& place : state_.slots) {
    if (is_same(place.value, value)) place.value = better;
  }
  value = better;
}

void Builder::narrow(Known& value, TagSet tags, Ref proof) {
  if (state_.is_dead || (value.tags & tags) == value.tags) return;
  Known better = value;
  better.tags &= tags;
  if (better.is(Tag::object)) better.proof = proof != 0 ? proof : anchor();
  learn(value, better);
}

bool Builder::is_live(std::int32_t index) const {
  const std::int32_t own = index - call().first;
  if (own < 0) return here_.region->kept[index];
  const HotFunction* walked = here_.region->function;
  return call().code != nullptr && own < code().frame_size &&
         (walked == nullptr || walked->flow.is_live(here_.op, own));
}

// A dead nil is stored all the same, since code clears a variable to let the collector free its object.
bool Builder::is_wanted(std::int32_t index) const {
  return state_.slots[index].value.is(Tag::nil) || is_live(index);
}

void Builder::save(std::int32_t index) {
  Slot& place = state_.slots[index];
  if (place.is_saved) return;
  const Address to = frame_slot(index);
  store(to.base, to.offset + Offsets::bits, to.memory, bits_of(place.value));
  if (!place.old_tag || place.old_tag != place.value.only_tag())
    store(to.base, to.offset + Offsets::tag, to.memory, tag_of(place.value));
  place.is_saved = true;
  state_.snapshot = 0;
}

// Gives each inlined call the Frame that the interpreter would have pushed.
void Builder::save_calls() {
  for (const InlinedCall* inner = &call(); !state_.functions[inner->depth].is_saved; inner = inner->outer) {
    const auto set = [&](std::int32_t depth, std::size_t field, Ref word) {
      store(graph_.frame, static_cast<std::int64_t>(depth * sizeof(Frame) + field), Memory::machine, word);
    };
    const auto slot_address = [&](std::int32_t index) {
      return pure(Op::add, graph_.base, number(frame_slot(index).offset));
    };
    Slot& closure = state_.functions[inner->depth];
    set(inner->depth - 1, offsetof(Frame, ip), address(inner->site));
    set(inner->depth, offsetof(Frame, function), closure.value.bits);
    set(inner->depth, offsetof(Frame, base), slot_address(inner->first));
    set(inner->depth, offsetof(Frame, result), slot_address(inner->outer->first + slot_at(inner->site->a)));
    closure.is_saved = true;
  }
  state_.snapshot = 0;
}

// After a script has run, only the frames hold values. Their types are as before, unless a native may have
// changed a variable.
void Builder::lose_registers() {
  bool trusts_frames = true;
  for (const InlinedCall* each = &call(); each != nullptr; each = each->outer)
    trusts_frames &= !each->code->was_tampered_with;
  unit_.relies_on_caches = true;

  const auto lose = [&](Known& value) {
    value.tag = 0;
    if (!graph_.is_constant(value.bits)) value.bits = 0;
  };
  for (Slot& place : state_.slots) {
    lose(place.value);
    if (!place.is_saved || !trusts_frames) place = {};
  }
  for (Slot& place : state_.functions) lose(place.value);
  state_.calls = ++call_count_;
  state_.snapshot = 0;
}

// States and snapshots are what takes a large frame's memory.
void Builder::count_copies(std::size_t slots) {
  constexpr std::size_t most = 300'000;
  if ((copied_slots_ += slots) > most) throw TooLarge();
}

std::uint32_t Builder::snapshot(Reason reason) {
  if (state_.is_dead) return 0;
  if (state_.snapshot != 0 && graph_.snapshots[state_.snapshot].reason == reason) return state_.snapshot;
  std::vector<Snapshot::Entry>& entries = snapshot_entries_;
  entries.clear();
  for (std::int32_t index = 0; index < std::ssize(state_.slots); ++index) {
    const Slot& place = state_.slots[index];
    if (place.is_saved || !is_wanted(index)) continue;
    entries.push_back({Place::tag, 8, index, tag_of(place.value)});
    entries.push_back({Place::bits, 8, index, bits_of(place.value)});
  }
  for (std::int32_t depth = 0; depth < std::ssize(state_.functions); ++depth) {
    const Slot& closure = state_.functions[depth];
    if (!closure.is_saved) entries.push_back({Place::function, 8, depth, closure.value.bits});
  }
  count_copies(entries.size());
  graph_.snapshots.push_back({&call(), here_.op, reason, entries});
  return state_.snapshot = static_cast<std::uint32_t>(graph_.snapshots.size() - 1);
}

// Goes on from the place where the edges meet.
void Builder::merge(Edges& edges) {
  std::erase_if(edges, [](const State& edge) { return edge.is_dead; });
  if (edges.size() <= 1) {
    state_.is_dead = true;
    if (!edges.empty()) state_ = std::move(edges.front());
    return;
  }

  const BlockId block = graph_.add_block();
  State merged{.block = block, .is_dead = false, .functions = edges.front().functions};
  Ref shared_anchor = 0;
  merged.slots.resize(edges.front().slots.size());
  for (std::int32_t index = 0; index < std::ssize(merged.slots); ++index) {
    const auto is_cleared = [&](const State& edge) {
      return !edge.slots[index].is_saved && edge.slots[index].value.is(Tag::nil);
    };
    if (is_live(index)) {
      merged.slots[index] = merge_slot(edges, index, block, shared_anchor);
    } else if (std::ranges::any_of(edges, is_cleared)) {
      merged.slots[index] = {constant(Value::nil()), false};
    }
  }

  // The edges differ in a closure only if one of them has saved it for a call.
  for (std::size_t depth = 0; depth < merged.functions.size(); ++depth) {
    Slot& closure = merged.functions[depth];
    const auto has_same = [&](const State& edge) {
      return edge.functions[depth].value.bits == closure.value.bits;
    };
    closure.is_saved =
        std::ranges::all_of(edges, [&](const State& edge) { return edge.functions[depth].is_saved; });
    if (std::ranges::all_of(edges, has_same)) continue;
    std::vector<Ref> inputs;
    for (State& edge : edges) {
      state_ = {.block = edge.block, .is_dead = closure.is_saved};
      const Ref bits = edge.functions[depth].value.bits;
      inputs.push_back(
          bits != 0 ? bits
                    : load(graph_.frame,
                           static_cast<std::int64_t>(depth * sizeof(Frame) + offsetof(Frame, function)),
                           Memory::machine));
    }
    closure.value.bits = closure.is_saved ? 0 : graph_.add_phi(block, Type::word, std::move(inputs));
  }

  for (const State& edge : edges) {
    merged.calls = std::max(merged.calls, edge.calls);
    state_ = {.block = edge.block, .is_dead = false};
    end_block({.op = Op::jump}, {block});
  }
  state_ = std::move(merged);
}

Slot Builder::merge_slot(Edges& edges, std::int32_t index, BlockId block, Ref& shared_anchor) {
  Slot merged = edges.front().slots[index];
  merged.old_tag = merged.frame_tag();
  Known& value = merged.value;
  bool has_one_proof = true;
  for (const State& edge : edges) {
    const Slot& place = edge.slots[index];
    merged.is_saved &= place.is_saved;
    if (place.frame_tag() != merged.old_tag) merged.old_tag.reset();
    value.tags |= place.value.tags;
    if (place.value.tag != value.tag) value.tag = 0;
    if (place.value.bits != value.bits) value.bits = 0;
    if (place.value.layout != value.layout) value.layout.reset();
    if (place.value.klass != value.klass) value.klass = nullptr;
    if (place.value.code != value.code) value.code = nullptr;
    has_one_proof &= place.value.proof == value.proof;
  }
  if (!has_one_proof) value.proof = 0;
  if (!has_one_proof && value.is(Tag::object)) {
    state_ = {.block = block, .is_dead = false};
    value.proof = shared_anchor = shared_anchor != 0 ? shared_anchor : anchor();
  }

  // What the frame has on every edge is loaded again when it is needed.
  const bool needs_tag = value.tag == 0 && !value.only_tag();
  const bool needs_bits = value.bits == 0 && value.has_bits();
  if (merged.is_saved || (!needs_tag && !needs_bits)) return merged;
  const Type type = value.is(Tag::real) ? Type::real : Type::word;
  std::vector<Ref> tags;
  std::vector<Ref> bits;
  for (State& edge : edges) {
    std::swap(state_, edge);
    const Known input = read(index);
    tags.push_back(tag_of(input));
    if (needs_bits) bits.push_back(type == Type::real ? real_of(input) : word_of(input));
    std::swap(state_, edge);
  }
  if (needs_tag) value.tag = graph_.add_phi(block, Type::word, std::move(tags));
  if (needs_bits) value.bits = graph_.add_phi(block, type, std::move(bits));
  return merged;
}

}  // namespace xeval::core::jit
