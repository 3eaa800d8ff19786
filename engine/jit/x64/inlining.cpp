// Which calls are inlined. It need not be exact: an inlined function can always leave for the interpreter.

#include <algorithm>

#include "engine/jit/x64/translator.hpp"

namespace xeval::core::jit {
namespace {

constexpr int deepest_inlining = 4;
constexpr int longest_inlined = 48;
constexpr std::size_t most_inlined_methods = 2;  // At one site of an inlined function.

// Whether machine code did the instruction by itself in all that was seen, apart from the operators that it
// sent.
bool needs_no_help(const Instruction& op, Opcode opcode, const Seen& seen) {
  switch (opcode) {
    case Opcode::make_list:
    case Opcode::make_table: return op.c > 0;
    case Opcode::get_member:
    case Opcode::set_member: return op.large<MemberSite*>()->entries[0].klass != nullptr;
    case Opcode::get_index:
    case Opcode::get_character:
    case Opcode::set_index:
    case Opcode::set_item: return seen.left.is_within({Kind::other}) || !seen.right.has(Kind::string);
    case Opcode::return_value: return true;
    default: return has_forms(opcode) || opcode < Opcode::send;
  }
}

}  // namespace

bool Translator::can_inline(const Code& callee, int depth) {
  const std::pair question{&callee, depth};
  if (!inlinable_.contains(question)) inlinable_.emplace(question, is_short_and_plain(callee, depth));
  return inlinable_.at(question);
}

// A callee is inlined if what it was seen to do is short, has no loop, and calls only what is inlined too or
// is a native that answers at once.
bool Translator::is_short_and_plain(const Code& callee, int depth) {
  const HotFunction* hot = HotFunction::of(callee);
  if (hot == nullptr || depth > deepest_inlining || !hot->profile[callee.entry].was_reached) return false;
  if (callee.instructions.size() > 8 * longest_inlined) return false;
  int length = 0;
  for (const Instruction& instruction : callee.instructions) {
    const Seen& history = hot->profile[&instruction];
    const Opcode opcode = callee.opcode_of(&instruction);
    const bool replaces_closure = operands_of(opcode).starts_with('A') && instruction.a == 0;
    if (callee.closes_loop(instruction) || replaces_closure || opcode == Opcode::call_cleanup) return false;
    if (!history.was_reached) continue;
    if (++length > longest_inlined || history.is_erratic() || !stays_inline(callee, instruction, depth))
      return false;
  }
  return true;
}

bool Translator::stays_inline(const Code& callee, const Instruction& instruction, int depth) {
  const Seen& history = HotFunction::of(callee)->profile[&instruction];
  const Opcode opcode = callee.opcode_of(&instruction);
  const auto comes_back = [&](const Object* routine) {
    if (routine == nullptr) return false;
    const auto& next = *static_cast<const Code*>(routine);
    return can_call_directly(next) ? !next.has_forwarded
                                   : can_inline(next, depth + (is_compare_and_branch(opcode) ? 2 : 1));
  };

  if (opcode == Opcode::call && history.left.has(Kind::closure))
    return history.left.is_within({Kind::closure}) && comes_back(history.only_subject());
  if (opcode == Opcode::send || opcode == Opcode::send_as || opcode == Opcode::call) {
    const auto& entries = instruction.large<SendSite*>()->entries;
    return entries[0].method != nullptr && entries[most_inlined_methods].method == nullptr &&
           std::all_of(entries.begin(), entries.end(), [&](const SendSite::Entry& entry) {
             return entry.method == nullptr || comes_back(entry.method->routine);
           });
  }

  const auto answers = [&](const Object* klass) {
    if (klass == nullptr || opcode == Opcode::make_instance) return true;
    const Closure* method = operator_method(callee, instruction, static_cast<const Class*>(klass));
    return method != nullptr && comes_back(method->routine);
  };
  return needs_no_help(instruction, opcode, history) && !history.has_more_subjects &&
         std::all_of(history.subjects.begin(), history.subjects.end(), answers);
}

}  // namespace xeval::core::jit
