// Collects the instructions of one function, and lays them out.
//
// Code that rarely runs, such as a handler or the fallback of an unset variable, is written where it is
// met but placed after all the rest, so that the common path has nothing to jump over.

#pragma once

#include "engine/object/counted_array.hpp"
#include "engine/vm/code.hpp"

namespace xeval::core {

struct Register {
  std::int32_t index = 0;

  /// As an instruction holds it.
  std::int32_t offset() const { return index * std::int32_t{sizeof(Value)}; }
  Register operator+(std::size_t count) const { return {index + static_cast<std::int32_t>(count)}; }
  friend bool operator==(Register, Register) = default;
};

/// A place to jump to.
struct Target {
  std::uint32_t index = 0;
};

class Assembler {
 public:
  Assembler(Runtime& runtime, Code& code);

  Target new_target();

  /// A jump to it is a turn of a loop, and counts as a step.
  Target new_loop_head();
  void bind(Target target);

  /// Adds an instruction, unless nothing can reach it. The note gets the position, catcher and scope.
  void emit(Opcode opcode, Instruction operands, Note note = {});
  void emit_jump(Opcode opcode, Target target, Instruction operands = {}, Note note = {});
  void jump(Target target) { emit_jump(Opcode::jump, target); }

  /// Runs `write`, whose code is placed out of the way. It must start at a target and not run off its end.
  template <class Write>
  void aside(const Write& write) {
    const bool was_reachable = std::exchange(is_reachable_, false);
    if (++section_ == sections_.size()) sections_.emplace_back(runtime_.heap);
    write();
    --section_;
    is_reachable_ = was_reachable;
  }

  /// Each of these gives the large operand for its argument.
  std::uint64_t constant(Value value);
  std::uint64_t send_site(Selector* selector, Class* start = nullptr);
  std::uint64_t member_site(String* name);

  /// Adds a catcher that is tried before the present ones, and makes it the innermost.
  void push_catcher(const Channel* channel, Target start, Register fault);

  /// Moves the instructions into the Code, ready to run.
  void finish();

  Position at;
  std::uint32_t catcher = 0;
  std::uint32_t scope = 0;

 private:
  struct Section {
    explicit Section(Heap& heap) : instructions(heap), notes(heap) {}

    CountedArray<Instruction> instructions;
    CountedArray<Note> notes;
    std::size_t start = 0;
  };

  struct Place {
    std::uint32_t section = 0;
    std::uint32_t index = 0;
  };

  struct TargetData {
    Place place;
    bool is_loop_head = false;
  };

  struct Jump {
    Place from;
    Target to;
  };

  Place here() const;
  std::size_t index_of(Place place) const { return sections_[place.section].start + place.index; }
  template <class T>
  void join(CountedArray<T> Section::*part, CountedVector<T>& whole, std::size_t size);
  void join_sections();
  void resolve_jumps();
  void shorten_paths();
  void resolve_sites();

  Runtime& runtime_;
  Code& code_;
  std::vector<Section> sections_;
  std::size_t section_ = 0;
  CountedArray<TargetData> targets_;
  CountedArray<Jump> jumps_;
  bool is_reachable_ = true;
};

}  // namespace xeval::core
