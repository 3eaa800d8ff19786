// All that the JIT keeps about a function that has been hot, and the handlers that follow from it.
//
// An instruction is observed while its function is watched, until it has been reached once, and if it is an
// entry point without machine code. Watching ends by itself after so many instructions, since observing is
// slow. For that reason too a loop sleeps while it has long to wait: it is not observed, and each slice of
// steps that ends in its function counts as so many turns.

#pragma once

#include <map>

#include "engine/jit/flow.hpp"
#include "engine/jit/profile.hpp"
#include "engine/jit/unit.hpp"

namespace xeval::core::jit {

/// The function's first instruction, or the header of one of its loops.
struct EntryPoint {
  std::int64_t countdown = 0;  ///< The arrivals until it is compiled.
  std::int64_t arrivals = 0;   ///< Since it last was.
  int compilations = 0;
  int failed_hoists = 0;  ///< In how many units a guard failed that was moved out of its loop.
  bool is_hopeless = false;
  bool is_asleep = false;
  std::vector<TagSet> tags{};  ///< What each slot held at a loop's header.
  std::unique_ptr<CompiledUnit> unit{};
};

class HotFunction final : public Dependent {
 public:
  HotFunction(Runtime& runtime, Code& code, const Allowance& allowance);

  /// Null if the function has never been hot.
  static HotFunction* of(const Code& code) { return static_cast<HotFunction*>(code.sites.dependent.get()); }

  /// Null if the instruction is none.
  EntryPoint* entry_point(const Instruction* op);

  /// How many arrivals an entry point is watched for before it is compiled.
  std::int64_t watch_length(const Instruction* op) const;

  /// Whether the profile has seen it send, call, or make an instance.
  bool has_lookups() const { return has_lookups_; }

  /// How many instructions its last unit for a whole call took in, those of inlined calls too.
  std::int32_t built_size() const { return built_size_; }

  bool is_watched() const { return attention_ > 0; }
  void watch(std::int64_t turns);

  /// Of the latest unit that starts at the first instruction.
  bool is_self_contained() const { return is_self_contained_; }

  /// Adds to the profile. `now` is the JIT's clock.
  void record(Machine& machine, const Frame& frame, const Instruction* op, std::uint64_t now);

  void install(std::unique_ptr<CompiledUnit> unit);
  void retire(const Instruction* start);

  /// Has an entry point wait for its next compilation, the longer the more doublings. It needs a `link`.
  void postpone(const Instruction* op, int doublings);

  /// Takes note that a slice of steps has ended here.
  void stir();

  /// Retires every unit, since the bytecode has another meaning.
  void start_again();

  /// Frees the code of retired units. No machine code may be running.
  void release_retired();

  /// Gives each instruction the handler that the function's state calls for.
  void link();

  Code& code;
  Flow flow;
  Profile profile;

 private:
  /// Hears of each collection, without keeping anything alive.
  class WeakConstants final : Roots {
   public:
    WeakConstants(Heap& heap, HotFunction& owner) : Roots(heap), owner_(owner) {}

   private:
    void trace(Tracer& /*tracer*/) const override {}
    void forget_dead(const Tracer& tracer) override;

    HotFunction& owner_;
  };

  void sites_were_emptied() override;
  void trace(Tracer& tracer) const override;

  Runtime& runtime_;
  Allowance::Share share_;
  WeakConstants weak_constants_;
  std::map<const Instruction*, EntryPoint> entry_points_;
  std::vector<std::unique_ptr<CompiledUnit>> retired_;
  std::int64_t attention_ = 0;  // How many more instructions are observed.
  std::int32_t built_size_ = 0;
  bool has_lookups_ = false;
  bool is_self_contained_ = false;
};

}  // namespace xeval::core::jit
