// Moving values between slots, globals, cells, captures and fields.

#include "engine/jit/x64/translator.hpp"

namespace xeval::core::jit {

using x86::rax;

void Translator::variable(Opcode opcode) {
  const auto in_cell = [&] { return word_at(slots_.read(slot(op().b), rax), Offsets::cell_value); };
  const auto in_global = [&] { return global(&op().large<Cell*>()->value, rax); };
  const auto in_field = [&] {
    return word_at(slots_.read(slot(op().b), rax), sizeof(Instance) + op().c * sizeof(Value));
  };
  switch (opcode) {
    case Opcode::move: return slots_.copy(slot(op().a), slot(op().b));
    case Opcode::load: return slots_.write(slot(op().a), Value::from_parts(static_cast<Tag>(op().c), op().k));
    case Opcode::move_if_set:
      if (!slots_.tag(slot(op().b))) return fetch_if_set(Slots::place(slot(op().b)));
      if (slots_.tag(slot(op().b)) == Tag::unset) return branch(true);
      return slots_.copy(slot(op().a), slot(op().b));
    case Opcode::get_global: return fetch(in_global());
    case Opcode::get_global_if_set: return fetch_if_set(in_global());
    case Opcode::set_global: return slots_.store(in_global(), slot(op().b));
    case Opcode::get_cell: return fetch(in_cell());
    case Opcode::get_cell_if_set: return fetch_if_set(in_cell());
    case Opcode::set_cell: return slots_.store(in_cell(), slot(op().c));
    case Opcode::get_capture: return fetch(capture());
    case Opcode::get_captured_cell: return fetch(value_of_cell(capture()));
    case Opcode::set_captured_cell: return slots_.store(value_of_cell(capture()), slot(op().b));
    case Opcode::get_function:
      slots_.write(slot(op().a), Tag::object, running_closure(rax)).layout = Layout::closure;
      return;
    case Opcode::get_field: return fetch(in_field());
    case Opcode::set_field: return slots_.store(in_field(), slot(op().d));
    default: return hand_over();
  }
}

// The tag of all that the instruction was seen to fetch, if there is one and a register can hold its values.
std::optional<Tag> Translator::expected_tag() const {
  for (const Tag tag : {Tag::integer, Tag::real, Tag::character, Tag::object}) {
    if (seen().fetched == tag_set(tag) && !seen().is_erratic()) return tag;
  }
  return std::nullopt;
}

// Gives A the value in memory. Checking its tag there spares it a trip through the frame.
void Translator::fetch(const x86::Mem& source) {
  const std::optional<Tag> tag = expected_tag();
  if (!tag) return slots_.write(slot(op().a), source);
  out_.cmp(tag_of(source), *tag);
  out_.jne(exit(Reason::deoptimisation));
  slots_.write(slot(op().a), *tag, source);
}

void Translator::fetch_if_set(const x86::Mem& source) {
  if (!expected_tag()) {
    out_.cmp(tag_of(source), Tag::unset);
    jump_if(CondCode::kEqual);
  }
  fetch(source);
}

x86::Gp Translator::running_closure(const x86::Gp& scratch) {
  if (here_.call == root_) {
    out_.mov(scratch, word_at(registers::frame, offsetof(Frame, function)));
  } else if (here_.call->method != nullptr) {
    out_.mov(scratch, address_of(here_.call->method));
  } else {
    return slots_.read(here_.call->first, scratch);
  }
  return scratch;
}

x86::Mem Translator::capture() {
  return word_at(running_closure(rax), sizeof(Closure) + op().c * sizeof(Value));
}

x86::Mem Translator::value_of_cell(const x86::Mem& holder) {
  out_.mov(rax, holder);
  return word_at(rax, Offsets::cell_value);
}

}  // namespace xeval::core::jit
