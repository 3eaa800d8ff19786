#include "engine/jit/profile.hpp"

#include "engine/vm/primitives.hpp"

namespace xeval::core::jit {
namespace {

Kind kind_of(const Object& object) {
  switch (object.layout) {
    case Layout::string: return Kind::string;
    case Layout::list: return Kind::list;
    case Layout::closure: return Kind::closure;
    case Layout::table: return object.klass->indexes_by_position ? Kind::sequence : Kind::other;
    default: break;
  }
  const Value box(&object);
  const Value& content = primitives::opened(box);
  return content.is_int() ? Kind::boxed_integer : content.is_double() ? Kind::boxed_real : Kind::other;
}

Kind kind_of(const Value& value) {
  switch (value.tag()) {
    case Tag::integer: return Kind::integer;
    case Tag::real: return Kind::real;
    case Tag::character: return Kind::character;
    case Tag::nil: return Kind::nil;
    case Tag::no:
    case Tag::yes: return Kind::boolean;
    case Tag::object: return kind_of(*value.as_object());
    default: return Kind::other;
  }
}

const Value* member_of(const Value& object, const Instruction& op) {
  const Table* table = object.to<Table>();
  const Table::Entry* entry = table != nullptr ? table->find(op.large<MemberSite*>()->name) : nullptr;
  return entry != nullptr ? &entry->value : nullptr;
}

// What an instruction is about to read from the heap, if it will.
const Value* source_of(const Frame& frame, const Instruction& op, Opcode opcode) {
  const auto at = [&](std::int32_t offset) -> const Value& { return register_at(frame.base, offset); };
  switch (opcode) {
    case Opcode::move_if_set: return &at(op.b);
    case Opcode::get_global:
    case Opcode::get_global_if_set: return &op.large<Cell*>()->value;
    case Opcode::get_cell:
    case Opcode::get_cell_if_set: return &at(op.b).as<Cell>().value;
    case Opcode::get_capture: return &frame.function->captures()[op.c];
    case Opcode::get_captured_cell: return &frame.function->captures()[op.c].as<Cell>().value;
    case Opcode::get_field: return &at(op.b).as<Instance>().field(op.c);
    case Opcode::get_index:
    case Opcode::get_character: return primitives::item_at(at(op.b), at(op.c), op.k);
    case Opcode::get_member: return member_of(at(op.b), op);
    default: return nullptr;
  }
}

void note_subject(Seen& seen, Object* subject) {
  for (Object*& known : seen.subjects) {
    if (known == nullptr) known = subject;
    if (known == subject) return;
  }
  seen.has_more_subjects = true;
}

// Notes the class too if no primitive of the opcode takes such an object.
void note_left(Seen& seen, Opcode opcode, const Value& left) {
  const Kind kind = kind_of(left);
  seen.left.add(kind);
  if (left.is_object() && is_sent_operator(opcode, kind)) note_subject(seen, left.as_object()->klass);
}

}  // namespace

bool is_sent_operator(Opcode opcode, Kind left) {
  if (left == Kind::other || left == Kind::closure) return true;
  if (!has_forms(opcode)) return false;
  return left == Kind::list || left == Kind::sequence ||
         (left == Kind::string && !is_comparison(primitive_of(opcode)));
}

std::vector<Kind> Kinds::members() const {
  std::vector<Kind> kinds;
  for (unsigned rest = bits_; rest != 0; rest &= rest - 1) kinds.push_back(Kind(std::countr_zero(rest)));
  return kinds;
}

void Profile::record(const Frame& frame, const Instruction* op) {
  const auto at = [&](std::int32_t offset) -> const Value& { return register_at(frame.base, offset); };
  const Opcode opcode = code_.note_of(op).opcode;
  Seen& seen = (*this)[op];
  seen.was_reached = true;
  if (const Value* source = source_of(frame, *op, opcode)) seen.fetched |= tag_set(source->tag());

  if (has_forms(opcode)) {
    note_left(seen, opcode, at(op->b));
    if (form_of(opcode) == Form::in_register) seen.right.add(kind_of(at(op->c)));
    return;
  }
  switch (opcode) {
    case Opcode::get_index:
    case Opcode::get_character:
    case Opcode::set_index:
    case Opcode::set_item: seen.right.add(kind_of(at(op->c))); [[fallthrough]];
    case Opcode::negate:
    case Opcode::size: note_left(seen, opcode, at(op->b)); break;
    case Opcode::set_member: seen.added_member |= member_of(at(op->b), *op) == nullptr; break;
    case Opcode::make_instance: note_subject(seen, at(op->d).as_object()); break;
    case Opcode::call:
      if (const auto* closure = at(op->c).to<Closure>()) note_subject(seen, closure->routine);
      [[fallthrough]];
    case Opcode::send:
    case Opcode::send_as: {
      const Value* slots = &at(op->b);
      seen.left.add(kind_of(opcode == Opcode::send_as ? slots[1] : at(op->c)));
      if (op->d > 0) seen.right.add(kind_of(slots[2]));
      break;
    }
    default: break;
  }
}

void Profile::count_strikes() {
  for (Seen& seen : seen_) {
    if (std::exchange(seen.deoptimised, false) && !seen.is_erratic()) ++seen.strikes;
  }
}

void Profile::forget_sites() {
  for (std::size_t i = 0; i < seen_.size(); ++i) {
    if (operands_of(code_.notes[i].opcode).find_first_of("sm") != std::string_view::npos)
      seen_[i].was_reached = false;
  }
}

void Profile::trace(Tracer& tracer) const {
  for (const Seen& seen : seen_) tracer.mark_all(seen.subjects);
}

}  // namespace xeval::core::jit
