// What the interpreter saw while it ran a function, from which the translator guesses what it will see next.
//
// A guess is only ever a reason to emit a guard. A profile that is wrong or incomplete costs time, never an
// answer.

#pragma once

#include "engine/vm/call_stack.hpp"

namespace xeval::core::jit {

/// The sorts of operand that some primitive treats in a way of their own.
enum class Kind : std::uint8_t {
  integer,
  real,
  boxed_integer,
  boxed_real,
  character,
  nil,
  boolean,
  string,
  list,
  sequence,  ///< A Table that goes by position.
  closure,
  other,
};

/// Whether the operator is a send for any left operand of this kind, whatever else it is given.
bool is_sent_operator(Opcode opcode, Kind left);

class Kinds {
 public:
  constexpr Kinds() = default;
  constexpr Kinds(std::initializer_list<Kind> kinds) {
    for (const Kind kind : kinds) add(kind);
  }

  constexpr void add(Kind kind) { bits_ |= 1U << static_cast<unsigned>(kind); }
  constexpr bool has(Kind kind) const { return (bits_ >> static_cast<unsigned>(kind) & 1U) != 0; }
  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool is_within(Kinds others) const { return (bits_ & ~others.bits_) == 0; }
  std::vector<Kind> members() const;

 private:
  std::uint16_t bits_ = 0;
};

/// What is known about one instruction.
struct Seen {
  /// Whether guessing has failed here so often that its failure is no news.
  bool is_erratic() const { return strikes >= 2; }

  /// The code that was called, if always the same.
  Object* only_subject() const { return subjects[1] == nullptr ? subjects[0] : nullptr; }

  /// The classes that were instantiated or sent an operator, or the code that was called. Nulls follow them.
  std::array<Object*, entries_per_site> subjects{};
  Kinds left;          ///< For a send, of its receiver,
  Kinds right;         ///< and of its first argument.
  TagSet fetched = 0;  ///< The tags of what it read from the heap.
  bool has_more_subjects = false;
  bool added_member = false;
  bool was_reached = false;
  bool deoptimised = false;  ///< A guard of the present machine code failed here.
  std::uint8_t strikes = 0;  ///< In how many earlier translations one did.
};

class Profile {
 public:
  Profile(Heap& heap, const Code& code) : code_(code), seen_(code.instructions.size(), heap) {}

  Seen& operator[](const Instruction* op) { return seen_[static_cast<std::size_t>(op - code_.entry)]; }
  const Seen& operator[](const Instruction* op) const { return const_cast<Profile&>(*this)[op]; }

  /// Notes the operands of the instruction that the frame is about to run.
  void record(const Frame& frame, const Instruction* op);

  /// Turns the deoptimisations into strikes, before a new translation.
  void count_strikes();

  /// Takes the instructions whose caches were emptied to be unknown again.
  void forget_sites();

  void trace(Tracer& tracer) const;

 private:
  const Code& code_;
  CountedVector<Seen> seen_;
};

}  // namespace xeval::core::jit
