// A unit: the machine code for one way into a function, with the tables that lead out of it again.
//
// A unit starts at a function's first instruction, or at the header of a loop and then covers only that loop.
// It works on the interpreter's frames, and keeps nothing on the processor's stack. So it can hand over to
// the interpreter at any guard or call, and be thrown away while its calls are in progress.

#pragma once

#include <deque>
#include <exception>
#include <optional>

#include "engine/jit/allowance.hpp"
#include "engine/jit/executable_memory.hpp"
#include "engine/jit/ir.hpp"
#include "engine/vm/call_stack.hpp"
#include "engine/vm/leaf.hpp"

namespace xeval::core::jit {

/// A call for which machine code pushes no Frame until it must. The outermost is the unit's own function.
struct InlinedCall {
  const InlinedCall* outer = nullptr;
  const Instruction* site = nullptr;  ///< In the outer function.
  Code* code = nullptr;
  std::int32_t first = 0;  ///< Its first slot, counted from the outermost function's.
  std::int32_t depth = 0;
};

/// What a Frame points to while machine code waits for a call or for the interpreter. Whoever goes on behind
/// the copied instruction, or at its target, finds machine code there.
struct Proxy {
  enum Index : std::uint8_t { copy, next, target };

  std::array<Instruction, 3> instructions{};
  const Instruction* original = nullptr;
  std::int32_t depth = 0;         ///< Of the waiting call.
  std::int32_t first = 0;         ///< Its first slot.
  std::int32_t callee_first = 0;  ///< That of the function which it calls.
};

/// A place where machine code calls a leaf native by itself.
struct LeafSite {
  Result (*run)(Caller&);
  Closure* function;  ///< Null if it is in the first slot.
  CoreLanguage* language;
  bool is_retired = false;
};

/// A snapshot, with the place where machine code has each of its values.
struct Exit {
  enum class Source : std::uint8_t { constant, wide_constant, in_register, spilled, object };

  // These are most of a unit's memory.
  struct Word {
    Place place : 3;
    Source source : 3;
    bool is_narrow : 1;   ///< Whether it is a field of four bytes.
    std::uint8_t object;  ///< Whose field it is.
    std::uint16_t index;

    /// The constant, its place among the wide ones, the register or the spill slot; or an object's number,
    /// with an offset above it.
    std::uint32_t number;
  };

  static constexpr std::size_t most_objects = 256;

  const InlinedCall* call;
  const Instruction* op;
  Reason reason;
  std::uint32_t first_word;
  std::uint32_t word_count;
};

struct CompiledUnit {
  /// Makes whatever waits for this code go on in the interpreter.
  void retire();

  /// Frees all of a retired unit but the proxies, to which a Frame may still point.
  void release();

  std::size_t bytes() const;

  Code* code = nullptr;
  const Instruction* start = nullptr;
  ExecutableMemory memory;
  std::vector<Exit> exits;
  std::vector<Exit::Word> words;
  std::vector<std::uint64_t> wide_constants;
  std::deque<InlinedCall> calls;
  std::deque<Proxy> proxies;
  std::deque<LeafSite> leaves;

  std::vector<const Object*> constants;       ///< What the code keeps alive.
  std::vector<const Object*> weak_constants;  ///< What it is retired without.
  bool relies_on_caches = false;              ///< Whether it is wrong once a class has changed.
  bool is_self_contained = false;             ///< As Optimiser::is_self_contained says.
  bool is_retired = false;

  // The room on the stacks that the code makes sure of when it starts.
  std::int32_t call_room = 0;
  std::int32_t slot_room = 0;

  // How many instructions it has built, and for how many of them it expects to need the interpreter.
  std::int32_t instruction_count = 0;
  std::int32_t handover_count = 0;

  std::uint64_t profile_age = 0;  ///< The JIT's clock when it was built.
  std::int64_t patience = 0;      ///< How many more guesses may fail before it is retired.

  /// A unit that has inlined less than it might leaves after so many slices of steps, to be compiled again.
  std::int64_t trial_slices = INT64_MAX;

  std::optional<Allowance::Share> share;
};

/// What machine code and C++ pass to each other. A register always points to it.
struct Context {
  static constexpr std::size_t most_spills = 2048;

  explicit Context(Machine& machine);  // NOLINT(*-member-init): untouched spill slots take no memory.

  std::uint64_t result_bits = 0;  ///< Of the last leaf native.
  const void* leave = nullptr;    ///< The code that goes back to C++, for the interpreter to go on at `ip`.
  const void* exit = nullptr;     ///< The code that saves every register first.
  const Instruction* ip = nullptr;
  CompiledUnit* unit = nullptr;  ///< Whose exit was taken, if `ip` is null.
  std::uint32_t exit_number = 0;
  std::array<std::uint64_t, most_spills> spills;
  std::array<std::uint64_t, 64> registers;

  Machine& machine;
  Runtime& runtime;
  std::vector<Node> nodes;  ///< Each Graph borrows it.

  // How the last leaf native ended, if it left the VM something to do.
  Result outcome = Value::nil();
  std::exception_ptr thrown;
};

}  // namespace xeval::core::jit
