#include "engine/jit/hot_function.hpp"

#include <algorithm>

namespace xeval::core::jit {
namespace {

constexpr std::int64_t turns_in_slice = 1000;

}  // namespace

HotFunction::HotFunction(Runtime& runtime, Code& code, const Allowance& allowance)
    : code(code),
      flow(code),
      profile(code),
      runtime_(runtime),
      share_(allowance),
      weak_constants_(runtime.heap, *this) {
  share_.add(sizeof(HotFunction) + flow.bytes() + code.instructions.size() * sizeof(Seen));
  if (!flow.is_usable()) return;
  entry_points_[code.entry];
  for (const Flow::Loop& loop : flow.loops())
    entry_points_[loop.header].tags.resize(static_cast<std::size_t>(code.frame_size));
  for (auto& [op, point] : entry_points_) point.countdown = watch_length(op);
  share_.add(entry_points_.size() * (sizeof(EntryPoint) + code.frame_size * sizeof(TagSet)));
}

EntryPoint* HotFunction::entry_point(const Instruction* op) {
  if (!flow.is_usable() || (op != code.entry && !flow.is_header(op))) return nullptr;
  return &entry_points_.at(op);
}

// A function waits longer than a loop, since its caller may be about to inline it.
std::int64_t HotFunction::watch_length(const Instruction* op) const {
  return runtime_.jit == JitMode::at_once ? 1 : flow.is_header(op) ? 200 : 1000;
}

void HotFunction::watch(std::int64_t turns) {
  constexpr std::int64_t most = 40'000;
  const std::int64_t size = std::ssize(code.instructions);
  const bool was_watched = is_watched();
  attention_ = std::max(attention_, std::min(turns * size, most) + size);
  if (!was_watched) link();
}

void HotFunction::record(Machine& machine, const Frame& frame, const Instruction* op, std::uint64_t now) {
  const bool is_news = !profile[op].was_reached;
  const std::size_t room = profile[op].receivers.capacity();
  profile.record(machine, frame, op, now);
  share_.add((profile[op].receivers.capacity() - room) * sizeof(Receiver));
  has_lookups_ |= !profile[op].receivers.empty();
  EntryPoint* point = entry_point(op);
  for (std::size_t slot = 0; point != nullptr && slot < point->tags.size(); ++slot)
    point->tags[slot] |= tag_set(frame.base[slot].tag());

  if (is_watched()) {
    ++profile[op].count;
    if (--attention_ == 0) link();
  } else if (is_news && point == nullptr) {
    code.divert(op, handler_of(code.opcode_of(op)));
  }
}

void HotFunction::link() {
  code.link();
  if (!flow.is_usable()) return;
  const void* const observer = handler_of(Opcode::observe);
  for (const Instruction& op : code.instructions) {
    if (is_watched() || !profile[&op].was_reached) code.divert(&op, observer);
  }
  for (const auto& [op, point] : entry_points_) {
    if (point.unit != nullptr) {
      code.divert(op, handler_of(Opcode::machine_code));
      const_cast<Instruction*>(op)->machine_code = point.unit->memory.address();
    } else if (!point.is_hopeless && !point.is_asleep) {
      code.divert(op, observer);
    }
  }
}

void HotFunction::install(std::unique_ptr<CompiledUnit> unit) {
  retired_.reserve(retired_.size() + entry_points_.size());  // So that retiring cannot fail.
  const Instruction* start = unit->start;
  if (start == code.entry) {
    built_size_ = unit->instruction_count;
    is_self_contained_ = unit->is_self_contained;
  }
  EntryPoint& point = entry_points_.at(start);
  point.unit = std::move(unit);
  point.is_asleep = false;
  link();
}

// The wait doubles each time, so that compiling never takes more than a small share of a run. Tests, which
// want machine code as soon as can be, get several tries first.
void HotFunction::retire(const Instruction* start) {
  EntryPoint& point = entry_points_.at(start);
  point.unit->retire();
  retired_.push_back(std::move(point.unit));
  const int doublings = runtime_.jit == JitMode::at_once ? point.compilations - 8 : point.compilations - 1;
  postpone(start, doublings);
  point.arrivals = 0;
  link();
}

// There is an end to the doubling, so that code which has stopped changing is soon compiled again.
void HotFunction::postpone(const Instruction* op, int doublings) {
  constexpr int most_doublings = 11;
  EntryPoint& point = entry_points_.at(op);
  point.countdown = watch_length(op) << std::clamp(doublings, 0, most_doublings);
  point.is_asleep = op != code.entry && point.countdown > 4 * turns_in_slice;
}

void HotFunction::stir() {
  for (auto& [op, point] : entry_points_) {
    if (!point.is_asleep || (point.countdown -= turns_in_slice) > 2 * turns_in_slice) continue;
    point.is_asleep = false;
    link();
  }
}

void HotFunction::start_again() {
  for (auto& [op, point] : entry_points_) {
    if (point.unit != nullptr) retire(op);
  }
  link();
}

void HotFunction::release_retired() {
  std::erase_if(retired_, [](const std::unique_ptr<CompiledUnit>& unit) { return unit->proxies.empty(); });
  for (const std::unique_ptr<CompiledUnit>& unit : retired_) {
    if (unit->memory) unit->release();
  }
}

void HotFunction::sites_were_emptied() {
  for (auto& [op, point] : entry_points_) {
    if (point.unit != nullptr && point.unit->relies_on_caches) retire(op);
  }
  if (!std::exchange(has_lookups_, false)) return;
  profile.forget_lookups();
  link();
}

void HotFunction::trace(Tracer& tracer) const {
  profile.trace(tracer);
  for (const auto& [op, point] : entry_points_) {
    if (point.unit != nullptr) tracer.mark_all(point.unit->constants);
  }
}

void HotFunction::WeakConstants::forget_dead(const Tracer& tracer) {
  if (!tracer.is_marked(&owner_.code)) return;
  owner_.profile.forget_dead(tracer);
  const auto is_dead = [&](const Object* object) { return !tracer.is_marked(object); };
  for (auto& [op, point] : owner_.entry_points_) {
    if (point.unit != nullptr && std::ranges::any_of(point.unit->weak_constants, is_dead)) owner_.retire(op);
  }
}

}  // namespace xeval::core::jit
