// A compiled function.
//
// The instructions hold only what their fast paths read, with the address of the handler in place of an
// opcode and registers as byte offsets. All that slow paths, errors and tools need is in a note beside
// each. A note names its instruction's handler and scope, so code can be laid out in any order.

#pragma once

#include <string>

#include "engine/object/method_cache.hpp"
#include "engine/object/runtime.hpp"
#include "engine/vm/opcodes.hpp"

namespace xeval::core {

struct Instruction {
  const void* handler = nullptr;
  std::int32_t a = 0;
  std::int32_t b = 0;
  std::int32_t c = 0;
  std::int32_t d = 0;
  std::uint64_t k = 0;
  const void* machine_code = nullptr;  ///< Where that takes over, if it can here.

  /// The large operand as an integer, a double or a pointer.
  template <class T>
  T large() const {
    return std::bit_cast<T>(k);
  }

  /// A division by the constant k keeps its reciprocal in c and d.
  std::uint64_t multiplier() const { return std::bit_cast<std::uint64_t>(std::array{c, d}); }
  void set_multiplier(std::uint64_t bits) {
    const auto halves = std::bit_cast<std::array<std::int32_t, 2>>(bits);
    c = halves[0];
    d = halves[1];
  }

  const Instruction* target() const {
    return reinterpret_cast<const Instruction*>(reinterpret_cast<const std::byte*>(this) + d);
  }
};

/// The register at a byte offset of a frame.
inline Value& register_at(Value* base, std::int32_t offset) {
  return *reinterpret_cast<Value*>(reinterpret_cast<std::byte*>(base) + offset);
}

struct Note {
  Selector* selector = nullptr;  ///< What a primitive sends when it does not apply.
  Position at{};
  std::uint32_t catcher = 0;  ///< The innermost Catcher, counting from 1.
  std::uint32_t scope = 0;    ///< The innermost Local, counting from 1.
  Opcode opcode = Opcode::halt;
  bool is_swapped = false;   ///< Whether the operands were swapped, to put a constant on the right.
  bool jumps_if = false;     ///< The truth for which a branch is taken.
  bool starts_turn = false;  ///< Whether it is the function's first, or the head of a loop. Only for the JIT.
};

/// Where a raise on one channel goes.
struct Catcher {
  const Channel* channel;  ///< Null for a cleanup, which takes any.
  std::uint32_t next;      ///< The one to try if this does not fit, counting from 1.
  std::uint32_t start;     ///< The index of its first instruction.
  std::int32_t fault_register;
};

/// A variable in scope, for code that looks into a running call.
struct Local {
  enum class Home : std::uint8_t { frame, closure, target };

  String* name;
  std::uint32_t next;  ///< The one declared before it, counting from 1.
  std::uint32_t index;
  Home home;
  bool is_cell;
};

struct Code : Routine {
  /// Use `make`.
  explicit Code(Heap& heap);

  static Code* make(Runtime& runtime, CoreLanguage* language, String* name);
  static Code& of(const Closure& closure) { return static_cast<Code&>(*closure.routine); }

  /// Gives every instruction its ordinary handler, once the instructions and notes are complete.
  void link();

  /// Gives one instruction another handler.
  void divert(const Instruction* instruction, const void* handler);

  /// Makes the body a few instructions without operands, as natives and the VM's own frames have.
  void assemble_stub(std::initializer_list<Opcode> opcodes, std::size_t slots);

  /// Machine code has the interpreter run a copy of an instruction, behind which machine code follows. Such a
  /// proxy lies outside the function, and has its original in `machine_code`.
  const Note& note_of(const Instruction* instruction) const {
    const auto offset =
        reinterpret_cast<std::uintptr_t>(instruction) - reinterpret_cast<std::uintptr_t>(entry);
    if (offset >= instructions.size() * sizeof(Instruction)) [[unlikely]] {
      instruction = static_cast<const Instruction*>(instruction->machine_code);
    }
    return notes[static_cast<std::size_t>(instruction - entry)];
  }

  /// The opcode that the instruction runs as.
  Opcode opcode_of(const Instruction* instruction) const {
    const Opcode opcode = note_of(instruction).opcode;
    const bool is_operator = has_forms(opcode) || opcode == Opcode::negate;
    return is_operator && !language->has_plain_operators ? Opcode::send_operator : opcode;
  }

  /// Whether the instruction's jump leads to the head of a loop, and so counts a step.
  bool closes_loop(const Instruction& op) const { return op.a == 1 && can_jump(note_of(&op).opcode); }

  void trace(Tracer& tracer) const;

  Native native;
  bool had_effect = false;         ///< Whether it has ever read input or written output.
  bool was_tampered_with = false;  ///< Whether Vm::set_variable has ever changed one of its calls.
  std::int32_t countdown = 0;      ///< Until the JIT's next stage.
  CountedVector<Instruction> instructions;
  CountedVector<Note> notes;
  CountedVector<Object*> constants;
  CountedVector<Catcher> catchers;
  CountedVector<Local> locals;
  CountedVector<Local> captures;
  Sites sites;
};

/// A closure whose captures are copies of `captures`.
inline Closure* make_closure(Heap& heap, Class* klass, Code* code, Values captures = {}) {
  auto* closure = heap.make_with_room<Closure>(captures.size_bytes(), klass, code);
  closure->count = static_cast<std::uint32_t>(captures.size());
  for (std::size_t i = 0; i < captures.size(); ++i) closure->captures()[i].assign(captures[i]);
  return closure;
}

/// The address of the interpreter's code for an opcode that `next` follows.
const void* handler_of(Opcode opcode, Opcode next);

/// The same for a handler that does one instruction only.
const void* handler_of(Opcode opcode);

/// The text that `--dump=bytecode` shows.
std::string disassemble(Runtime& runtime, const Code& code);
std::string disassemble(Runtime& runtime, const Code& code, const Instruction& op);

}  // namespace xeval::core
