// The machine layer: all that is particular to a processor. x64/ and arm64/ each implement it.
//
// An operand of any instruction may be a register, a constant or a place in memory. A back end keeps two
// registers of each type for itself, in which it puts what its processor cannot take as it is. An instruction
// writes its result only after it has read its operands, and after any jump that it takes.

#pragma once

#include <memory>
#include <span>

#include "engine/jit/executable_memory.hpp"
#include "engine/jit/ir.hpp"

namespace xeval::core::jit {

/// A register by the processor's own number. Those for doubles count from `first_real`.
using Register = std::uint8_t;
using RegisterSet = std::uint64_t;

inline constexpr Register first_real = 32;
inline constexpr Register no_register = 64;

constexpr RegisterSet set_of(std::initializer_list<Register> registers) {
  RegisterSet set = 0;
  for (const Register each : registers) set |= RegisterSet{1} << each;
  return set;
}

struct Registers {
  RegisterSet allocatable;
  RegisterSet preserved;  ///< By a C++ function. It has the next four.
  Register context;
  Register frame;
  Register base;
  Register steps;
  bool has_indexed_operands = false;  ///< Whether a place in memory may have an `index`.
};

struct Operand {
  enum class Kind : std::uint8_t { none, in_register, constant, in_memory };

  static Operand of(Register number) { return {Kind::in_register, number}; }
  static Operand constant(std::int64_t bits) { return {.kind = Kind::constant, .k = bits}; }
  static Operand address(const void* pointer) { return constant(std::bit_cast<std::int64_t>(pointer)); }

  /// With `no_register`, the offset is the whole address. A narrow load fills the rest with zeros.
  static Operand at(Register base, std::int64_t offset, std::uint8_t width = 8) {
    return {.kind = Kind::in_memory, .number = base, .width = width, .k = offset};
  }

  bool is_register() const { return kind == Kind::in_register; }
  bool is_real_register() const { return is_register() && number >= first_real; }
  bool is_constant() const { return kind == Kind::constant; }
  bool is_memory() const { return kind == Kind::in_memory; }
  friend bool operator==(const Operand&, const Operand&) = default;

  Kind kind = Kind::none;
  Register number = no_register;
  std::uint8_t width = 8;
  Register index = no_register;  ///< It holds a count of words, which is added to the address.
  std::int64_t k = 0;
};

enum class Label : std::uint32_t {};

class Assembler {
 public:
  virtual ~Assembler() = default;

  virtual const Registers& registers() const = 0;

  virtual Label new_label() = 0;
  virtual void bind(Label label) = 0;
  virtual void align_loop() = 0;
  virtual void comment(const std::string& text) = 0;

  /// Copies bits between any two places, of any type.
  virtual void move(Operand to, Operand from) = 0;

  /// Any pure operation of one or two operands but `compare`.
  virtual void compute(Op op, Register result, Operand a, Operand b) = 0;

  /// Adds, subtracts or multiplies, or jumps with every register as it was.
  virtual void compute_checked(Op op, Register result, Operand a, Operand b, Label overflow) = 0;

  virtual void select(Register result, Operand a, Operand b, Operand c) = 0;
  virtual void compare(Register result, Condition condition, Operand a, Operand b) = 0;
  virtual void jump_if(Condition condition, Operand a, Operand b, Label target) = 0;
  virtual void jump(Label target) = 0;
  virtual void jump(Operand address) = 0;

  /// Counts a step, and jumps if there was none left.
  virtual void count_step(Label exhausted) = 0;

  /// Calls a Helper.
  virtual void call_helper(Register result, const void* helper, Operand a, Operand b) = 0;

  /// These two are jumps, which the processor predicts as it does a call and its return. They leave nothing
  /// on its stack, since the way back is in the Frame.
  virtual void call_script(Register address) = 0;
  virtual void return_to(Register address) = 0;

  /// The start and the end of a C++ function whose parameter is the context.
  virtual void open_function() = 0;
  virtual void close_function() = 0;

  /// The result is empty if the system gives no executable memory.
  virtual ExecutableMemory finish() = 0;

  // These are for after `finish`.
  virtual std::size_t offset_of(Label label) const = 0;
  virtual std::string listing() const = 0;
};

struct AssemblerOptions {
  bool validates = false;
  bool keeps_listing = false;
};

/// The assembler for this processor. It throws TooLarge if a jump does not reach its label, and
/// std::logic_error for any other instruction that cannot be encoded.
std::unique_ptr<Assembler> make_assembler(const AssemblerOptions& options);

}  // namespace xeval::core::jit
