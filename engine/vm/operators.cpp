// What operators, indexes, members and branches do when their primitives do not apply.

#include <algorithm>

#include "engine/vm/machine.hpp"
#include "engine/vm/primitives.hpp"

namespace xeval::core {

Machine::Next Machine::send_operator(const Instruction& op) {
  const Note& noted = note(op);
  if (!has_forms(noted.opcode)) return send_unary(op);

  const Form form = form_of(noted.opcode);
  const Value constant = Value::from_parts(form == Form::real ? Tag::real : Tag::integer, op.k);
  const Value* left = &reg(op.b);
  const Value* right = form == Form::in_register ? &reg(op.c) : &constant;
  if (noted.is_swapped) std::swap(left, right);

  CoreLanguage& site = language();
  if (!is_compare_and_branch(noted.opcode))
    return send_plainly(site, noted.selector, *left, {right, 1}, &reg(op.a));
  push(*decider_, nullptr);
  return send_plainly(site, noted.selector, *left, {right, 1}, stack.frame->base);
}

// Sends the selector in the instruction's note to B, for an answer in A.
Machine::Next Machine::send_noted(const Instruction& op, Values arguments) {
  return send_plainly(language(), note(op).selector, reg(op.b), arguments, &reg(op.a));
}

Machine::Next Machine::send_unary(const Instruction& op) { return send_noted(op, {}); }

Machine::Next Machine::get_index(const Instruction& op) {
  // A character gets here only to become a string, which may allocate.
  if (const auto character = primitives::character_at(reg(op.b), reg(op.c), op.k)) {
    reg(op.a) = runtime.string_of(*character);
    return &op + 1;
  }
  return send_noted(op, {&reg(op.c), 1});
}

Machine::Next Machine::set_index(const Instruction& op) {
  return send_noted(op, std::array{reg(op.c), reg(op.d)});
}

// Sets `table` if the site may reach into the object, and teaches the site where the member is or will be.
Table::Entry* Machine::find_member(const Instruction& op, Table*& table) {
  MemberSite& site = *op.large<MemberSite*>();
  auto* object = reg(op.b).to<Table>();
  if (object == nullptr) return nullptr;

  auto* known = std::find_if(
      site.entries.begin(), site.entries.end() - 1,
      [&](const MemberSite::Entry& entry) { return entry.klass == nullptr || entry.klass == object->klass; });
  if (known->klass != object->klass &&
      !language().is_plain_member(*object->klass, note(op).selector, *site.name)) {
    return nullptr;
  }
  table = object;
  Table::Entry* entry = table->find(site.name);
  *known = {table->klass,
            entry != nullptr ? static_cast<std::size_t>(entry - table->storage().data()) : table->count};
  return entry;
}

Machine::Next Machine::get_member(const Instruction& op) {
  Table* table = nullptr;
  if (const Table::Entry* entry = find_member(op, table)) {
    reg(op.a) = entry->value;
    return &op + 1;
  }
  return send_noted(op, std::array<Value, 1>{op.large<MemberSite*>()->name});
}

Machine::Next Machine::set_member(const Instruction& op) {
  String* name = op.large<MemberSite*>()->name;
  const Value value = reg(op.d);
  Table* table = nullptr;
  if (Table::Entry* entry = find_member(op, table)) {
    store(*table, entry->value, value);
  } else if (table != nullptr) {
    table->append(runtime.heap, name, value);
  } else {
    return send_noted(op, std::array<Value, 2>{name, value});
  }
  reg(op.a) = value;
  return &op + 1;
}

Machine::Next Machine::branch(const Instruction& op, bool truth) {
  if (truth != note(op).jumps_if) return &op + 1;
  if (op.a != 0) count_step_of_script();
  return op.target();
}

Machine::Next Machine::test(const Instruction& op) {
  const Value condition = reg(op.b);
  if (const Truth truth = language().decide(condition); truth != Truth::ask)
    return branch(op, truth == Truth::yes);
  push(*decider_, nullptr);
  *stack.frame->base = condition;
  return stack.frame->ip + 1;
}

// The first of the decider's two instructions may ask for the answer's truth. The second takes what it gets.
Machine::Next Machine::decide(const Instruction& op) {
  Value* answer = stack.frame->base;
  CoreLanguage& asker = *stack.frame[-1].function->routine->language;
  const Truth truth = asker.decide(*answer);
  if (truth == Truth::ask && &op == decider_->routine->entry + 1) {
    return dispatch({.selector = truth_selector_, .target = *answer, .language = &asker}, answer);
  }
  --stack.frame;
  return branch(*stack.frame->ip, truth == Truth::yes);
}

}  // namespace xeval::core
