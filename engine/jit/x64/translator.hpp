// Bytecode to x86-64, one path at a time.
//
// The translator follows a path from an entry, emitting code and keeping a Context of what that code has
// proved. Where paths meet, it jumps to a version of the instruction that was made for such a context, or
// asks for a new one. Each instruction is a list of cases taken from the profile. If none fits at run time,
// an exit brings the frame up to date and the interpreter runs that instruction, so only the common cases are
// written twice, and every error, limit and collection happens in the interpreter.
//
// A small callee is inlined. Its slots are where its frame would be, and only an exit pushes its call record.

#pragma once

#include <deque>
#include <functional>
#include <map>
#include <set>

#include "engine/jit/jit.hpp"
#include "engine/jit/liveness.hpp"
#include "engine/jit/x64/slots.hpp"

namespace xeval::core::jit {

inline constexpr Kinds numbers{Kind::integer, Kind::boxed_integer, Kind::real, Kind::boxed_real};

class Translator {
 public:
  Translator(Machine& machine, const Code& code, x86::Assembler& out);

  /// Emits the function, and returns the label of each entry.
  const std::map<const Instruction*, Label>& run();

  std::vector<const Object*> constants;
  bool relies_on_caches = false;

 private:
  /// A call of a function that is known beforehand, or the translated function's own.
  struct Call {
    const Call* outer = nullptr;
    const Instruction* site = nullptr;
    const Code* code = nullptr;
    const Closure* method = nullptr;  ///< Null if the closure is in the call's first slot.
    Slot first = 0;

    int depth() const { return outer == nullptr ? 0 : outer->depth() + 1; }
    friend auto operator<=>(const Call&, const Call&) = default;
  };

  struct Place {
    const Call* call;
    const Instruction* op;

    friend auto operator<=>(const Place&, const Place&) = default;
  };

  /// The machine code of a place for one context.
  struct Version {
    Place place;
    Context context;
    Label label;
    bool is_emitted = false;
  };

  /// A deoptimisation is counted, and has its instruction observed.
  enum class Reason : std::uint8_t { routine, deoptimisation };

  struct Exit {
    Place place;
    Context context;
    Reason reason;
    Label label;
  };

  /// One way to do an instruction. It jumps to `miss` if it does not apply, before it has written anything.
  using Case = std::function<void(Label miss)>;
  using Cases = std::vector<Case>;

  /// An operand of a primitive: a slot, or the instruction's own constant.
  struct Operand {
    Slot slot;
    Kind kind;
    std::optional<std::uint64_t> constant;
  };
  using Operands = std::pair<Operand, Operand>;

  // The instruction being translated.
  const Instruction& op() const { return *here_.op; }
  const Code& code() const { return *here_.call->code; }
  const Note& note() const { return code().note_of(here_.op); }
  const Seen& seen() const { return seen_at(here_); }
  static const Seen& seen_at(Place place) { return HotFunction::of(*place.call->code)->profile[place.op]; }
  Slot slot(std::int32_t offset) const { return here_.call->first + slot_at(offset); }
  Place following() const { return {here_.call, here_.op + 1}; }
  Place target() const { return {here_.call, op().target()}; }

  // translator.cpp
  void follow(Version& version);
  void translate_instruction();
  void choose(const Cases& cases, bool covers_profile = true);
  bool is_reached(Place place) const;
  const Flow& flow_of(const Call& call);
  x86::Mem global(const void* address, const x86::Gp& scratch);
  void compare_word(const asmjit::Operand& left, std::uint64_t word);
  std::uint64_t keep(const Object* object);

  // paths.cpp
  void add_entry(const Instruction* entry);
  Version& version_for(Place place);
  Context context_for(Place place);
  Place owner_of(Slot slot, Place place, bool is_after_call) const;
  bool is_live(Place place, Slot slot);
  const Liveness& liveness_of(const Code& function);
  void free_dead_registers();
  void save_for(Place place);
  void jump_to(Place place);
  void jump_if(CondCode condition);
  void branch(CondCode condition);
  void branch(bool is_taken);
  void count_step();

  // exits.cpp
  Label exit(Reason reason) { return exit_at(here_, reason); }
  Label exit_at(Place place, Reason reason);
  Reason reason_for_miss(bool covers_profile);
  void hand_over();
  void leave(Place place, Reason reason);
  void push_records(const Call& call);
  void go_on_at_ip();
  void emit_exits();

  // guards.cpp
  void expect(Slot slot, Tag tag, Label miss);
  void expect(Slot slot, Layout layout, Label miss);
  void expect(Slot slot, Kind kind, Label miss);
  void refuse(Slot slot, Layout layout, Label miss);
  void expect_key(Slot slot, std::uintptr_t key, Label miss);
  Kinds kinds_at(Slot slot, Kinds profiled) const;
  void test();
  CondCode has_tag(Slot slot, TagSet tags, TagSet possible);
  void jump_identical();
  void jump_class();
  void jump_quoted();

  // arithmetic.cpp
  std::vector<Operands> operand_pairs();
  void expect(const Operands& operands, Label miss);
  x86::Gp read_word(const Operand& operand, const x86::Gp& scratch);
  x86::Xmm read_real(const Operand& operand, const x86::Xmm& scratch, Label miss);
  void arithmetic(Primitive primitive);
  void on_integers(Primitive primitive, const Operands& operands, Label miss);
  void on_reals(Primitive primitive, const Operands& operands, Label miss);
  void shift(Primitive primitive, const Operand& distance, Label miss);
  void divide(Primitive primitive, const Operand& divisor, Label miss);
  void divide_by_constant(Primitive primitive, std::uint64_t divisor, Label miss);
  void negate();

  // comparisons.cpp
  void comparison(Primitive primitive);
  void write_truth(CondCode holds);
  CondCode compare(Primitive primitive, const Operands& operands, Label miss);
  CondCode compare_reals(Primitive primitive, const Operands& operands, Label miss);
  void compare_strings(const Operands& operands, Label miss);
  void compare_with_text(Slot string, std::string_view text);
  const String* constant_string(Slot slot) const;
  void order_strings(const Operands& operands, Label miss);
  void order_character(Slot character, Slot string);

  // variables.cpp
  void variable(Opcode opcode);
  void fetch(const x86::Mem& source);
  void fetch_if_set(const x86::Mem& source);
  std::optional<Tag> expected_tag() const;
  x86::Gp running_closure(const x86::Gp& scratch);
  x86::Mem capture();
  x86::Mem value_of_cell(const x86::Mem& holder);

  // containers.cpp
  void size();
  void index(Opcode opcode);
  void read_position(const Operand& index, const x86::Mem& length, Label miss);
  x86::Mem find_item(Kind container, const Operand& index, Label miss);
  void member(Opcode opcode);
  x86::Mem find_member(const MemberSite::Entry& entry, Label miss);
  x86::Mem add_member(const MemberSite::Entry& entry, Label miss);

  // characters.cpp
  void get_character(Opcode opcode, const Operand& index, Label miss);

  // allocation.cpp
  void make(Opcode opcode);
  void allocate(std::size_t size, Layout layout, std::size_t count, const Class* klass);
  void store_row(std::size_t offset, std::size_t count, std::size_t stride = sizeof(Value));
  void make_instance(const Class& klass, Label miss);
  Cases instance_cases();
  void make_table();

  // calls.cpp
  void send(Opcode opcode);
  void send_general();
  void add_closure_cases(Cases& cases);
  void call_any_closure(Label miss);
  void send_by_table(Slot target, Label miss);
  void call_unknown(Slot target, Label miss);
  void reserve_call(Slot first, const Code& callee, int new_calls = 1);
  void enter(const Code& callee, const Closure* method, Slot first, Place site);
  void enter(const Code& callee, const Closure* method, Slot first) { enter(callee, method, first, here_); }
  void pass_target(Slot first, Slot target, const Code& callee);
  void save_for_call(const Call& call);
  void return_value();
  void go_on_after(const Call& call);

  // inlining.cpp
  bool can_inline(const Code& callee, int depth);
  bool is_short_and_plain(const Code& callee, int depth);
  bool stays_inline(const Code& callee, const Instruction& instruction, int depth);

  // operator_sends.cpp
  const Closure* operator_method(const Code& sender, const Instruction& instruction,
                                 const Class* klass) const;
  bool add_operator_sends(Cases& cases);
  bool add_operator_send(Cases& cases, const Operands& operands);
  void send_operator(const Closure& method);
  bool is_decider(const Call& call) const;
  void decide(const Call& decider);

  // intrinsics.cpp
  bool add_intrinsic_cases(Cases& cases, const Code& callee, const Case& identify);
  void compute(const Code& callee, const Operand& number, Label miss);
  void access(const Code& callee, const Operand& holder, Slot second, Label miss);

  // native_calls.cpp
  static bool can_call_directly(const Code& callee) { return callee.native.is_leaf && !callee.had_effect; }
  void call_native(const Call& call);
  void call_helper(std::uint64_t address);
  void call_aligned(std::uint64_t address);

  Machine& machine_;
  Runtime& runtime_;
  x86::Assembler& out_;
  Slots slots_;

  std::set<Call> calls_;
  const Call* root_;
  std::map<const Code*, Flow> flows_;
  std::map<const Code*, Liveness> livenesses_;
  std::map<std::pair<const Code*, int>, bool> inlinable_;
  std::map<Place, std::deque<Version>> versions_;
  std::set<Place> meetings_;  // Where the paths out of an inlined call meet.
  std::vector<Version*> waiting_;
  std::map<const Instruction*, Label> entries_;
  std::vector<Exit> exits_;
  Label to_interpreter_;
  Label after_native_;  // For when the interpreter must go on, at the instruction in rax.

  Place here_{};
  std::optional<Place> next_;  // Where the path goes on, unless it has ended.

  // What is left to spend, in instructions, cases and copies of contexts. Translating cannot be interrupted
  // and its memory is not counted, so both must be small. The interpreter keeps the rest of the function.
  std::ptrdiff_t budget_ = 10'000;
};

}  // namespace xeval::core::jit
