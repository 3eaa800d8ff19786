// What the interpreter saw while it ran a function, from which the JIT guesses what it will see next.
//
// A guess is only ever a reason to emit a guard. A profile that is wrong or incomplete costs time, never an
// answer.

#pragma once

#include "engine/vm/call_stack.hpp"

namespace xeval::core {
class Machine;
}

namespace xeval::core::jit {

/// The sorts of operand that some primitive or intrinsic treats in a way of their own.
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
  object,    ///< Any other that is no box.
  odd,       ///< All the rest, which machine code leaves to the interpreter.
};

inline constexpr std::size_t kind_count = static_cast<std::size_t>(Kind::odd) + 1;

Kind kind_of(const Value& value);

class Kinds {
 public:
  constexpr Kinds() = default;
  constexpr Kinds(std::initializer_list<Kind> kinds) {
    for (const Kind kind : kinds) add(kind);
  }

  constexpr void add(Kind kind) { bits_ |= 1U << static_cast<unsigned>(kind); }
  constexpr void add(Kinds others) { bits_ |= others.bits_; }
  constexpr bool has(Kind kind) const { return (bits_ >> static_cast<unsigned>(kind) & 1U) != 0; }
  constexpr bool empty() const { return bits_ == 0; }
  std::vector<Kind> members() const;

 private:
  std::uint16_t bits_ = 0;
};

inline constexpr Kinds whole_numbers{Kind::integer, Kind::boxed_integer};
inline constexpr Kinds numbers{Kind::integer, Kind::real, Kind::boxed_integer, Kind::boxed_real};

/// Whether the opcode of an operator is a send for a left operand of this kind, whatever else it is given.
bool is_always_sent(Opcode opcode, Kind left);

/// Whether the primitive of an arithmetic or comparing opcode takes such operands, at least for some values.
bool takes(const Code& code, Opcode opcode, Kind left, Kind right);

/// One sort of object that an instruction has dealt with.
struct Receiver {
  enum class Role : std::uint8_t {
    sent,          ///< `key` is SendSite::key_of it, and `method` what answered.
    called,        ///< `key` is the Code of a closure.
    has_member,    ///< `key` is the class of a Table that had the member at `position`.
    lacks_member,  ///< The same for one to which the member was added.
    instantiated,  ///< `key` is the class itself.
  };

  /// The class or code, or null if the key is a tag.
  const Object* subject() const {
    return key > static_cast<std::uintptr_t>(Tag::signal) ? std::bit_cast<const Object*>(key) : nullptr;
  }

  std::uintptr_t key;
  Closure* method = nullptr;  ///< Null if the call is not plain.
  std::uint32_t position = 0;
  std::uint32_t count = 0;
  Role role = Role::sent;
  Layout layout = Layout::payload;
};

/// What is known about one instruction.
struct Seen {
  static constexpr std::size_t most_receivers = 24;

  Kinds lefts() const;
  Kinds rights() const;
  bool is_megamorphic() const { return receivers.size() == most_receivers; }

  /// The kinds of its second operand for each kind of its first. A send's are its receiver and first
  /// argument.
  std::array<Kinds, kind_count> pairs{};
  std::vector<Receiver> receivers;
  Object* constant = nullptr;    ///< The closure or class that it has always read. It is not kept alive.
  std::uint64_t changed_at = 0;  ///< The JIT's clock when it last saw anything new.
  std::uint32_t count = 0;       ///< How often it ran while its function was watched.
  TagSet tags = 0;               ///< Of what it read from the heap, tested or divided exactly.
  bool was_reached = false;
  bool varies = false;  ///< Whether it has read anything but that constant.
  bool saw_negative = false;
  bool saw_wide_text = false;
  bool saw_foreign_box = false;
  bool is_erratic = false;     ///< A guard failed for no reason that a profile shows, as on an overflow.
  bool forwards = false;       ///< Its native has left the VM a script to run.
  bool answers_oddly = false;  ///< Its comparison was answered by something other than a boolean.
};

class Profile {
 public:
  explicit Profile(const Code& code);

  Seen& operator[](const Instruction* op) { return seen_[static_cast<std::size_t>(op - code_.entry)]; }
  const Seen& operator[](const Instruction* op) const { return const_cast<Profile&>(*this)[op]; }

  /// Notes the operands of the instruction that the frame is about to run. `now` is the JIT's clock.
  void record(Machine& machine, const Frame& frame, const Instruction* op, std::uint64_t now);

  /// How many of the instructions were reached.
  std::int32_t reached_count() const { return reached_count_; }

  /// Forgets the methods and members, since a class has changed.
  void forget_lookups();

  void forget_dead(const Tracer& tracer);
  void trace(Tracer& tracer) const;

 private:
  const Code& code_;
  std::vector<Seen> seen_;
  std::int32_t reached_count_ = 0;
  bool has_constants_ = false;
};

}  // namespace xeval::core::jit
