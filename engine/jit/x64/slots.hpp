// Reading and writing a frame's slots, with the processor's registers as a cache in front of it.
//
// A value of a known tag stays in a register, or is a constant, and reaches the frame only when it is saved.
// Any other value is always in the frame. Reading never changes the context, so a guard can leave at any
// point before an instruction writes its result. Nothing here touches the flags, rax, rcx or rdx.

#pragma once

#include "engine/jit/context.hpp"
#include "engine/jit/x64/registers.hpp"

namespace xeval::core::jit {

class Slots {
 public:
  explicit Slots(x86::Assembler& out) : out_(out) {}

  /// The slot's place in the frame.
  static x86::Mem place(Slot slot) { return word_at(registers::base, slot * std::int64_t{sizeof(Value)}); }

  const Fact* fact(Slot slot) const { return context.find(slot); }
  std::optional<Tag> tag(Slot slot) const;

  /// Notes a tag that a guard has proved. The result takes what else was proved.
  Fact& learn(Slot slot, Tag tag);

  /// A register with the slot's payload: its own if it has one, else `scratch`.
  x86::Gp read(Slot slot, const x86::Gp& scratch);
  x86::Xmm read(Slot slot, const x86::Xmm& scratch);
  void read_into(Slot slot, const x86::Gp& target);

  /// Copies the slot's whole value to memory.
  void store(const x86::Mem& target, Slot slot);
  void store(const x86::Mem& target, Value value);
  void store_word(const x86::Mem& target, std::uint64_t word);

  Fact& write(Slot slot, Tag tag, const x86::Gp& payload);
  void write(Slot slot, const x86::Xmm& number);
  void write(Slot slot, Value constant);
  void write(Slot slot, Tag tag, const x86::Mem& source);
  void write(Slot slot, const x86::Mem& source);
  void copy(Slot to, Slot from);

  /// For a slot that is about to be written in the frame, or is dead. What it had not saved is lost.
  void forget(Slot slot);

  /// Brings the slot's place in the frame up to date.
  void save(Fact& fact);

  /// For after a call that keeps no register. What was not saved is forgotten.
  void lose_registers();

  /// Stores the registers that hold slots on the C++ stack, or loads them again.
  void push_homes();
  void pop_homes();

  /// Gives registers to the saved slots of `wanted` that have none, as long as some are free.
  static void find_homes(Context& wanted);

  /// Whether the registers hold what `wanted` expects.
  bool is_ready_for(const Context& wanted) const;

  /// Loads them so, and makes that the context. All its slots must be saved.
  void prepare_for(const Context& wanted);

  Context context;

 private:
  void store_bits(const x86::Mem& target, const Fact& fact);
  Fact& replace(Slot slot, Tag tag);
  Fact& replace_in_register(Slot slot, Tag tag);
  int take_home(bool is_real);

  x86::Assembler& out_;
};

}  // namespace xeval::core::jit
