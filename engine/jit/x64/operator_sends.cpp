// Operators whose primitive does not apply, and which are therefore sends like any other.
//
// Each case first proves that the primitive does not apply, so that machine code counts the interpreter's
// steps.

#include "engine/jit/x64/translator.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core::jit {

// Null if only the interpreter can send it.
const Closure* Translator::operator_method(const Code& sender, const Instruction& instruction,
                                           const Class* klass) const {
  const Note& noted = sender.note_of(&instruction);
  if (klass->is_box || noted.is_swapped || (klass->indexes_by_position && !has_forms(noted.opcode)))
    return nullptr;

  // The runtime's table may have lost the method to another, and what it takes to find again does no harm
  // here.
  if (klass->home() == nullptr || klass->home() == sender.language)
    runtime_.find_method(*sender.language, const_cast<Class&>(*klass), noted.selector);
  return runtime_.method_cache().plain_method(sender.language, klass, noted.selector);
}

// Adds a case for each class that the left operand was seen to have. Returns whether all have one.
bool Translator::add_operator_sends(Cases& cases) {
  bool covers_profile = !seen().has_more_subjects;
  for (const Object* subject : seen().subjects) {
    if (subject == nullptr) break;
    const auto* klass = static_cast<const Class*>(subject);
    const Closure* method = operator_method(code(), op(), klass);
    covers_profile &= method != nullptr;
    if (method == nullptr) continue;
    cases.emplace_back([=, this](Label miss) {
      expect_key(slot(op().b), address_of(klass), miss);

      // A list or a string has primitives whatever its class.
      if (!is_sent_operator(note().opcode, Kind::list)) refuse(slot(op().b), Layout::list, miss);
      if (!is_sent_operator(note().opcode, Kind::string)) refuse(slot(op().b), Layout::string, miss);
      send_operator(*method);
    });
  }
  return covers_profile;
}

// Adds a case for two kinds that the primitive does not take together. Returns whether they are provided for.
bool Translator::add_operator_send(Cases& cases, const Operands& operands) {
  const Class* klass = nullptr;
  switch (operands.first.kind) {
    case Kind::integer: klass = runtime_.classes.integer; break;
    case Kind::real: klass = runtime_.classes.real; break;
    case Kind::character: klass = runtime_.classes.character; break;
    case Kind::nil: klass = runtime_.classes.nil; break;
    case Kind::boolean: klass = runtime_.classes.boolean; break;
    case Kind::string: klass = runtime_.classes.string; break;
    default: break;
  }
  if (is_sent_operator(note().opcode, operands.first.kind)) return true;
  const Closure* method = klass != nullptr ? operator_method(code(), op(), klass) : nullptr;
  if (method == nullptr) return false;
  cases.emplace_back([=, this](Label miss) {
    expect(operands, miss);
    if (operands.first.kind == Kind::string) expect_key(operands.first.slot, address_of(klass), miss);
    send_operator(*method);
  });
  return true;
}

// The callee's frame lies above the whole of this one. A branch puts the decider's between them.
void Translator::send_operator(const Closure& method) {
  relies_on_caches = true;
  const Opcode opcode = note().opcode;
  const Code& callee = Code::of(method);
  Place site = here_;
  Slot first = here_.call->first + code().frame_size;
  if (is_compare_and_branch(opcode)) {
    const Code& decider = Code::of(machine_.decider());
    site = {&*calls_.insert({here_.call, here_.op, &decider, &machine_.decider(), first}).first,
            decider.entry};
    first += decider.frame_size;
  }
  reserve_call(first, callee, site.call->depth() - here_.call->depth() + 1);

  pass_target(first, slot(op().b), callee);
  if (has_forms(opcode) && form_of(opcode) != Form::in_register) {
    slots_.write(first + 2,
                 Value::from_parts(form_of(opcode) == Form::real ? Tag::real : Tag::integer, op().k));
  } else if (note().selector->arity > 0) {
    slots_.copy(first + 2, slot(op().c));
  }
  if (note().selector->arity > 1) slots_.copy(first + 3, slot(op().d));
  enter(callee, &method, first, site);
}

bool Translator::is_decider(const Call& call) const { return call.method == &machine_.decider(); }

// Takes the branch that has waited for the answer in the decider's slot. The send must not be made again, so
// whatever machine code cannot finish is left to the decider's own instruction.
void Translator::decide(const Call& decider) {
  const Label undecided = exit_at({&decider, decider.code->entry + 1}, Reason::routine);
  here_ = {decider.outer, decider.site};
  next_ = following();
  if (code().closes_loop(op())) {
    out_.test(registers::steps, registers::steps);
    out_.jle(undecided);
  }
  expect(decider.first, Kind::boolean, undecided);
  if (const std::optional<Tag> answer = slots_.tag(decider.first))
    return branch((answer == Tag::yes) == note().jumps_if);
  out_.cmp(tag_of(Slots::place(decider.first)), note().jumps_if ? Tag::yes : Tag::no);
  branch(CondCode::kEqual);
}

}  // namespace xeval::core::jit
