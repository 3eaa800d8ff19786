// The builder: turns bytecode into a graph, by walking each path that the profile has seen.
//
// It keeps a State for the path that it is on: what each slot holds, and whether the frame has that yet.
// Where paths meet their states are merged, with phis for what differs. A call that is inlined is walked in
// place.
//
// An instruction is built from the cases that the profile saw. When none applies, machine code takes an exit.
// Once that has proved common, it has the interpreter run the one instruction, and takes over again behind
// it.

#pragma once

#include <map>
#include <set>

#include "engine/jit/compile.hpp"
#include "engine/jit/helpers.hpp"
#include "engine/jit/offsets.hpp"

namespace xeval::core::jit {

inline constexpr TagSet any_tag = tag_set(Tag::signal) - 1;
inline constexpr TagSet boolean_tags = tag_set(Tag::no, Tag::yes);

/// What the builder knows of a script's value.
struct Known {
  static Known of(Tag tag, Ref bits) { return {.bits = bits, .tags = tag_set(tag)}; }

  bool is(Tag one) const { return tags == tag_set(one); }
  bool may_be(Tag one) const { return (tags & tag_set(one)) != 0; }
  std::optional<Tag> only_tag() const {
    return std::has_single_bit(tags) ? std::optional(Tag(std::countr_zero(tags))) : std::nullopt;
  }

  /// Those of nil, of the booleans and of unset are always zero.
  bool has_bits() const { return (tags & ~(boolean_tags | tag_set(Tag::nil, Tag::unset))) != 0; }

  // Either may be none if `tags` says it all. In a slot, none may also mean that only the frame has it.
  Ref tag = 0;
  Ref bits = 0;

  TagSet tags = any_tag;  ///< Those that it may have.
  Ref proof = 0;          ///< What has shown that it is an object, and the rest.
  std::optional<Layout> layout{};
  const Class* klass = nullptr;  ///< It may have changed since, unless Builder::is_for_life.
  const Code* code = nullptr;    ///< Of a closure.
};

struct Slot {
  /// The tag that the frame has, if that is certain.
  std::optional<Tag> frame_tag() const { return is_saved ? value.only_tag() : old_tag; }

  Known value{};
  bool is_saved = true;  ///< Whether the frame has the value.
  std::optional<Tag> old_tag{};
};

/// The end of a path. It owns its block, which has no last node yet.
struct State {
  BlockId block = 0;
  bool is_dead = true;            ///< Whether the path has ended, or cannot be taken. Nothing is built then.
  std::uint32_t calls = 0;        ///< Changes whenever a script may have run.
  std::uint32_t snapshot = 0;     ///< One of this very state, if one was made.
  std::vector<Slot> slots{};      ///< Of every call in progress, counted from the outermost's first.
  std::vector<Slot> functions{};  ///< The closure of each call. It is saved once the call has a Frame.
  Known result{};                 ///< Of the inlined call that has just returned.
};

using Edges = std::vector<State>;

/// What one build tells the next: which loops call a script, and so cannot keep values in registers.
struct CallingLoops {
  std::set<std::uint64_t> known;
  bool are_all = false;
};

class Builder {
 public:
  Builder(Context& context, CompiledUnit& unit, Graph& graph, Appetite appetite, CallingLoops& calling_loops);

  /// Returns false if it has found another loop that calls a script. It must then start again.
  bool run();

 private:
  struct OpenLoop {
    struct Carried {
      std::int32_t slot;
      Known value;
    };

    BlockId header;
    std::optional<std::uint32_t> calls;  // As at the header, unless the loop is known to call.
    std::vector<Carried> carried;
  };

  /// The walk of one call, or of one cleanup in it.
  struct Region {
    const InlinedCall* call = nullptr;
    const Region* outer = nullptr;
    HotFunction* function = nullptr;  // Null if the call is not walked.
    std::vector<bool> kept{};         // Which of the slots below it are live.
    std::int32_t top = 0;             // The end of the highest frame.
    std::uint64_t path = 0;           // A hash of the sites that lead to it.
    double frequency = 1;             // How often it runs for each run of the unit.
    Edges* returns = nullptr;
    double share = 1;  // The product of Here::share over the sites that lead to it.

    const Flow::Loop* bounds = nullptr;  // What a unit for a loop does not leave.
    std::span<const Instruction> cleanup{};
    Edges* cleanup_ends = nullptr;

    std::map<std::uint32_t, std::pair<const Instruction*, Edges>> pending{};  // By rank.
    std::map<const Instruction*, OpenLoop> loops{};
  };

  struct Here {
    Region* region;
    const Instruction* op;
    Edges* otherwise = nullptr;  // Where a path goes that fails a `require`. Without that it exits.
    double share = 1;            // For how many of the instruction's runs the case in hand stands.
  };

  struct Callee {
    Code* code;  // Null if it is not known.
    Known function;
  };

  /// Where a Value lies.
  struct Address {
    Ref base;
    std::int64_t offset;
    Memory memory;
    std::uint16_t key = 0;
    Ref proof = 0;
  };

  using Arguments = std::vector<Known>;  // The target, the receiver and the rest.

  const Instruction& op() const { return *here_.op; }
  const InlinedCall& call() const { return *here_.region->call; }
  Code& code() const { return *call().code; }
  const Note& note() const { return code().note_of(here_.op); }
  const Seen& seen() const { return here_.region->function->profile[here_.op]; }
  std::int32_t slot(std::int32_t offset) const { return call().first + slot_at(offset); }

  // nodes.cpp
  Ref add(Node node);
  Ref number(std::int64_t bits) { return graph_.constant(bits); }
  Ref address(const void* pointer);
  Ref keep(const Object* object);
  Ref pure(Op op, Ref a, Ref b = 0, Ref c = 0);
  Ref truth_of(Test test);
  Ref load(Ref base, std::int64_t offset, Memory memory, Ref proof = 0, std::uint8_t width = 8);
  Ref load(const Address& place, std::int64_t part, Type type);
  void store(Ref base, std::int64_t offset, Memory memory, Ref value, std::uint8_t width = 8);
  void store(const Address& place, const Known& value);
  Ref change(Ref base, std::int64_t offset, Memory memory, std::int64_t amount, std::uint8_t width);
  Ref call_helper(helpers::Helper helper, Ref a, Ref b, Memory changes = Memory::constant);
  Ref anchor() { return add({.op = Op::anchor}); }
  Known constant(Value value);
  Ref tag_of(const Known& value);
  Ref bits_of(const Known& value) { return value.has_bits() ? value.bits : number(0); }
  Ref word_of(const Known& value) { return pure(Op::as_word, bits_of(value)); }
  Ref real_of(const Known& value) { return pure(Op::as_real, bits_of(value)); }
  Known boolean(Test test);

  /// A way to a word that is chosen within one instruction, while the slots stay as they are.
  struct Way {
    BlockId block;
    Ref value = 0;
  };
  BlockId fork(Test test, Ref proof = 0);
  Ref join(std::span<const Way> ways);
  void end_block(Node last, std::initializer_list<BlockId> successors = {});

  // slots.cpp
  Known read(std::int32_t index);
  Known function();
  void write(std::int32_t index, const Known& value);
  void learn(Known& value, const Known& better);
  void narrow(Known& value, TagSet tags, Ref proof = 0);
  bool is_live(std::int32_t index) const;
  bool is_wanted(std::int32_t index) const;
  Address frame_slot(std::int32_t index) const;
  void save(std::int32_t index);
  void save_calls();
  void lose_registers();
  void count_copies(std::size_t slots);
  std::uint32_t snapshot(Reason reason);
  void merge(Edges& edges);
  Slot merge_slot(Edges& edges, std::int32_t index, BlockId block, Ref& shared_anchor);

  // guards.cpp
  State split(Test test, Ref proof = 0);
  Ref guard(Test test, Reason reason, Ref proof = 0);
  Ref require(Test test, Ref proof = 0);
  void leave(Reason reason);
  void miss();
  Test has_tag(const Known& value, TagSet tags);
  void expect_tags(Known& value, TagSet tags);
  void expect_layout(Known& value, Layout layout);
  void expect_class(Known& value, const Class* klass);
  Known expect_kind(Known value, Kind kind);
  bool is_for_life(const Class* klass) const;
  std::vector<Kind> kinds_of(const Known& value, Kinds seen) const;
  Known opened(const Known& value, Kind kind);
  Known fetch(const Address& place);

  /// Runs `check`, and returns the paths on which it failed.
  template <class Check>
  Edges failures_of(const Check& check) {
    Edges failures;
    Edges* const otherwise = std::exchange(here_.otherwise, &failures);
    check();
    here_.otherwise = otherwise;
    return failures;
  }

  /// Builds `body`, which must end its path, for the first item that `identify` finds to apply.
  template <class Item, class Identify, class Body>
  void each_case(const std::vector<Item>& items, const Identify& identify, const Body& body) {
    for (const Item& item : items) {
      if (state_.is_dead) return;
      Edges others;
      if (&item == &items.back()) {
        identify(item);
      } else {
        others = failures_of([&] { identify(item); });
      }
      if (!state_.is_dead) body(item);
      merge(others);
    }
    miss();
  }

  // walk.cpp
  void walk();
  void translate();
  void translate(Opcode opcode);
  bool is_decided() const;
  void go_to(const Instruction* target);
  void answer(const Known& value);
  void take_jump();
  void branch(bool jumps);
  void branch(Test jumps);
  void count_step();
  void test();
  void jump_identical();
  void jump_class();
  void jump_quoted();
  void run_cleanup();
  void check_room();

  // loops.cpp
  std::uint64_t loop_key() const;
  void open_loop();
  void close_loop(const OpenLoop& loop);
  void guess_tag(std::int32_t index, Tag tag);

  // variables.cpp
  void variable(Opcode opcode);
  void answer_if_set(Known value);
  Known fetch_variable(const Address& place);
  Address cell_in(const Known& cell);
  Address field_in(const Known& object, std::int64_t index);
  Known capture(std::size_t index);

  // objects.cpp
  Known allocate(std::size_t size, Layout layout, std::size_t count, Ref klass);
  void initialise(const Known& object, const Address& place, const Known& value);
  void initialise(const Known& object, std::int64_t offset, Memory memory, Ref word, std::uint8_t width = 8);
  void make(Opcode opcode);
  void make_closure();
  void make_instance();
  Known make_list(const Class* klass, std::span<const Known> items, std::size_t capacity);
  void make_table();
  std::vector<Known> row();

  // arithmetic.cpp
  Known right_operand();
  void operation();
  Ref to_double(const Known& value);
  Ref checked(Op op, Ref a, Ref b);
  void arithmetic(Primitive primitive, const Known& left, const Known& right);
  void real_arithmetic(Primitive primitive, const Known& left, const Known& right);
  void divide(Primitive primitive, const Known& left, const Known& right);
  void negate();

  // comparisons.cpp
  void conclude(Test holds);
  void conclude(bool holds);
  void comparison(Primitive primitive, const Known& left, const Known& right);
  void compare_with_character(Condition condition, const Known& character, const Known& string);
  void equate_strings(bool wants_equal, Known left, Known right);
  Ref byte_size(const Known& string);
  const String* constant_string(const Known& string) const;

  // containers.cpp
  void size();
  void index(Opcode opcode);
  void access_item(Opcode opcode, const Address& place);
  void character_at(Opcode opcode, const Known& string, Ref position);
  void member(Opcode opcode);
  Ref find_entry(const Known& table, const Known& key);

  // sends.cpp
  void send(Opcode opcode);
  void send_general();
  void send_operator(bool is_proved);
  std::vector<const Receiver*> receivers_for(const Known& target, Receiver::Role role) const;
  void dispatch(std::int32_t target, const std::vector<const Receiver*>& receivers, bool checks_layout);
  void call_closure();
  void send_by_table(Known target, Ref selector);
  void call_unknown(Known function);
  Arguments arguments();
  Callee method(Closure* closure);

  // calls.cpp
  void invoke(const Callee& callee);
  void call_from(const Callee& callee, const Arguments& values, std::int32_t first, bool is_inlined);
  bool should_inline(const Code& callee, const Arguments& values, std::int32_t first) const;
  bool is_direct(const Code& callee) const;
  std::int32_t callee_first() const;
  void make_room(std::int32_t calls, std::int32_t end);
  Region enter(const Callee& callee, std::int32_t first, std::int32_t size);
  void leave_call(const Region& callee);
  Known call_leaf(const Callee& callee, Region& region, std::size_t count);
  void call_script(const Callee& callee, const Region& region, std::size_t count);
  Proxy& make_proxy();
  void interpret();
  void return_value();
  void go_on();
  void decide();

  // intrinsics.cpp
  void intrinsic(const Code& native, const Arguments& values);
  Known make_string(helpers::Helper helper, Ref a, Ref b);
  void numeric_intrinsic(const Code& native, const Known& operand);
  void object_intrinsic(const Code& native, Known subject, Kind kind, const Arguments& values);
  void table_intrinsic(const Code& native, Known table, const Arguments& values);
  void append(const Code& native, Known list, const Known& item);
  void remove_end(const Code& native, Known list, Known index);
  void append_text(const Code& native, Known buffer, const Known& given);
  void pay_for_call(const Code& native);

  // keyed_stores.cpp
  struct KeyWords {
    Ref bits;
    Ref rest;
    std::optional<Test> are_good{};  // Unless they always are.
  };
  void keyed_intrinsic(const Code& native, Known keyed, const Arguments& values);
  void keyed_access(const Code& native, const Known& keyed, const Known& key, const Known& value,
                    Edges& left);
  KeyWords key_words(const Known& key);
  Ref find_slot(Ref index, Ref proof, const Known& key, const KeyWords& words);
  void add_key(const Code& native, const Known& keyed, Ref index, Ref slot, const KeyWords& words);
  Ref queued_place(Ref queue, Ref serial);
  void remove_first_key(const Code& native, const Known& keyed);
  Ref slot_of(Ref index, Ref place);
  void hold(Ref slot, const Known& value);

  Context& context_;
  Machine& machine_;
  Runtime& runtime_;
  CompiledUnit& unit_;
  Graph& graph_;
  CallingLoops& calling_loops_;
  Appetite appetite_;  // What is left of it.
  bool is_complete_ = true;

  State state_;
  Here here_{};
  Ref last_assumption_ = 0;
  int threaded_ = 0;  // How many instructions the path has run past the place where it might have merged.
  std::uint32_t call_count_ = 0;
  std::size_t copied_slots_ = 0;
  std::vector<Snapshot::Entry> snapshot_entries_;  // Gathered here, so that a snapshot has no room to spare.
  std::unordered_map<Ref, std::vector<Known>> captures_;  // Of the closures that it has made.
};

}  // namespace xeval::core::jit
