#include "engine/jit/profile.hpp"

#include <algorithm>

#include "engine/vm/machine.hpp"
#include "engine/vm/primitives.hpp"

namespace xeval::core::jit {
namespace {

using Role = Receiver::Role;

Kind kind_of_object(const Object& object) {
  switch (object.layout) {
    case Layout::string: return Kind::string;
    case Layout::list: return Kind::list;
    case Layout::table: return object.klass->indexes_by_position ? Kind::sequence : Kind::object;
    default: break;
  }
  if (!object.klass->is_box) return Kind::object;
  const Value& content = static_cast<const Instance&>(object).field(0);
  return content.is_int() ? Kind::boxed_integer : content.is_double() ? Kind::boxed_real : Kind::odd;
}

/// Adds what one run of an instruction shows to what was seen.
class Recorder {
 public:
  Recorder(Machine& machine, const Frame& frame, const Instruction& op, Seen& seen)
      : machine_(machine), frame_(frame), code_(frame.code()), op_(op), seen_(seen) {}

  /// Returns whether any of it is new.
  bool record() {
    const Opcode opcode = code_.opcode_of(&op_);
    if (has_forms(opcode)) {
      operation(opcode);
      return is_new_;
    }
    switch (opcode) {
      case Opcode::move_if_set:
      case Opcode::test: note_tag(at(op_.b).tag()); break;
      case Opcode::get_global:
      case Opcode::get_global_if_set: variable(op_.large<Cell*>()->value); break;
      case Opcode::get_cell:
      case Opcode::get_cell_if_set: variable(at(op_.b).as<Cell>().value); break;
      case Opcode::get_captured_cell: variable(frame_.function->captures()[op_.c].as<Cell>().value); break;
      case Opcode::get_capture: note_tag(frame_.function->captures()[op_.c].tag()); break;
      case Opcode::get_field: note_tag(at(op_.b).as<Instance>().field(op_.c).tag()); break;
      case Opcode::make_instance: note({.key = at(op_.d).bits(), .role = Role::instantiated}); break;
      case Opcode::negate:
      case Opcode::size:
        if (is_always_sent(opcode, note_pair(at(op_.b), {}))) sent_operator(at(op_.b));
        break;
      case Opcode::get_index:
      case Opcode::get_character:
      case Opcode::set_index:
      case Opcode::set_item: index(opcode); break;
      case Opcode::get_member:
      case Opcode::set_member: member(opcode); break;
      case Opcode::send:
      case Opcode::send_as:
      case Opcode::call: send(opcode); break;
      default: break;
    }
    return is_new_;
  }

 private:
  const Value& at(std::int32_t offset) const { return register_at(frame_.base, offset); }
  void note(bool& flag) { is_new_ |= !std::exchange(flag, true); }

  void note_tag(Tag tag) {
    is_new_ |= (seen_.tags & tag_set(tag)) == 0;
    seen_.tags |= tag_set(tag);
  }

  bool is_foreign_box(const Value& value) const {
    const Class* klass = value.is_object() ? value.as_object()->klass : nullptr;
    return klass != nullptr && klass->is_box && klass->home() != code_.language;
  }

  Kind note_pair(const Value& left, const Value& right) {
    const Kind kind = kind_of(left);
    const Kind other = kind_of(right);
    Kinds& rights = seen_.pairs[static_cast<std::size_t>(kind)];
    is_new_ |= !rights.has(other);
    rights.add(other);
    if (is_foreign_box(left) || is_foreign_box(right)) note(seen_.saw_foreign_box);
    return kind;
  }

  bool counts(const Receiver& receiver) {
    for (Receiver& known : seen_.receivers) {
      if (known.key != receiver.key || known.role != receiver.role || known.position != receiver.position)
        continue;
      ++known.count;
      return true;
    }
    return seen_.is_megamorphic();
  }

  void note(const Receiver& receiver) {
    if (counts(receiver)) return;
    seen_.receivers.push_back(receiver);
    is_new_ = true;
  }

  void sent(const Value& target, Selector* selector, const SendSite* site) {
    Receiver receiver{.key = SendSite::key_of(target)};
    if (counts(receiver)) return;
    if (target.is_object()) receiver.layout = target.as_object()->layout;
    receiver.method = machine_.plain_method(*code_.language, selector, target, site);
    note(receiver);
  }

  void sent_operator(const Value& target) { sent(target, code_.note_of(&op_).selector, nullptr); }

  void variable(const Value& value) {
    note_tag(value.tag());
    if (seen_.varies) return;
    const bool may_be_constant = value.is<Closure>() || value.is<Class>() || value.is<Cell>();
    if (may_be_constant && (seen_.constant == nullptr || seen_.constant == value.as_object())) {
      seen_.constant = value.as_object();
    } else {
      seen_.constant = nullptr;
      note(seen_.varies);
    }
  }

  void operation(Opcode opcode) {
    const Form form = form_of(opcode);
    const Value& left = at(op_.b);
    const Value right = form == Form::in_register
                            ? at(op_.c)
                            : Value::from_parts(form == Form::real ? Tag::real : Tag::integer, op_.k);
    const Kind kind = note_pair(left, right);
    if (!takes(code_, opcode, kind, kind_of(right)))
      return sent_operator(code_.note_of(&op_).is_swapped ? right : left);

    const Value& one = primitives::opened(left);
    const Value& other = primitives::opened(right);
    if (!one.is_int() || !other.is_int()) return;
    const Primitive primitive = primitive_of(opcode);
    const bool divides = reciprocal::serves(primitive) || primitive == Primitive::divide_exact;
    if (divides && (one.as_int() < 0 || other.as_int() < 0)) note(seen_.saw_negative);
    if (primitive == Primitive::divide_exact && primitives::can_divide(one.as_int(), other.as_int()))
      note_tag(one.as_int() % other.as_int() == 0 ? Tag::integer : Tag::real);
  }

  void index(Opcode opcode) {
    const Value& container = at(op_.b);
    if (is_always_sent(opcode, note_pair(container, at(op_.c)))) return sent_operator(container);
    if (const Value* item = primitives::item_at(container, at(op_.c), op_.k)) note_tag(item->tag());
    if (container.is<String>() && !container.as<String>().is_ascii()) note(seen_.saw_wide_text);
  }

  void member(Opcode opcode) {
    const Table* table = at(op_.b).to<Table>();
    const MemberSite& site = *op_.large<MemberSite*>();
    const auto is_cached = [&](const MemberSite::Entry& entry) { return entry.klass == table->klass; };
    if (table == nullptr ||
        (std::ranges::none_of(site.entries, is_cached) &&
         !code_.language->is_plain_member(*table->klass, code_.note_of(&op_).selector, *site.name))) {
      return sent_operator(at(op_.b));
    }
    Receiver receiver{.key = SendSite::key_of(table), .role = Role::lacks_member};
    if (const Table::Entry* entry = table->find(site.name)) {
      receiver.role = Role::has_member;
      receiver.position = static_cast<std::uint32_t>(entry - table->storage().data());
      if (opcode == Opcode::get_member) note_tag(entry->value.tag());
    }
    note(receiver);
  }

  void send(Opcode opcode) {
    const Value* slots = &at(op_.b);
    const Value& target = opcode == Opcode::send_as ? slots[0] : at(op_.c);
    const Value& receiver = opcode == Opcode::send_as ? slots[1] : target;
    const Closure* closure = opcode == Opcode::call ? target.to<Closure>() : nullptr;

    // A function has no use for its receiver, so its first two arguments are noted.
    if (closure != nullptr) {
      note_pair(op_.d > 0 ? slots[2] : Value(), op_.d > 1 ? slots[3] : Value());
      return note({.key = std::bit_cast<std::uintptr_t>(closure->routine), .role = Role::called});
    }
    note_pair(receiver, op_.d > 0 ? slots[2] : Value());
    const SendSite& site = *op_.large<SendSite*>();
    sent(target, site.selector, &site);
  }

  Machine& machine_;
  const Frame& frame_;
  const Code& code_;
  const Instruction& op_;
  Seen& seen_;
  bool is_new_ = false;
};

}  // namespace

Kind kind_of(const Value& value) {
  switch (value.tag()) {
    case Tag::integer: return Kind::integer;
    case Tag::real: return Kind::real;
    case Tag::character: return Kind::character;
    case Tag::nil: return Kind::nil;
    case Tag::no:
    case Tag::yes: return Kind::boolean;
    case Tag::object: return kind_of_object(*value.as_object());
    default: return Kind::odd;
  }
}

bool is_always_sent(Opcode opcode, Kind left) {
  const bool has_items = left == Kind::list || left == Kind::sequence;
  switch (opcode) {
    case Opcode::negate: return left != Kind::integer && left != Kind::real;
    case Opcode::size: return left != Kind::list && left != Kind::string;
    case Opcode::get_index:
    case Opcode::get_character: return !has_items && left != Kind::string;
    case Opcode::set_index:
    case Opcode::set_item: return !has_items;
    default: break;
  }
  if (!is_comparison(primitive_of(opcode))) return !numbers.has(left);
  return has_items || left == Kind::object || left == Kind::odd;
}

bool takes(const Code& code, Opcode opcode, Kind left, Kind right) {
  const Primitive primitive = primitive_of(opcode);
  if (numbers.has(left) && numbers.has(right)) {
    return is_comparison(primitive) || primitive < Primitive::quotient ||
           (whole_numbers.has(left) && whole_numbers.has(right));
  }
  if (!is_comparison(primitive)) return false;
  constexpr Kinds texts{Kind::character, Kind::string};
  if (code.language->orders_text_by_code && texts.has(left) && texts.has(right)) return true;
  if (left != right) return false;
  const bool is_equality = primitive == Primitive::equal || primitive == Primitive::not_equal;
  return left == Kind::character || (is_equality && Kinds{Kind::nil, Kind::boolean, Kind::string}.has(left));
}

std::vector<Kind> Kinds::members() const {
  std::vector<Kind> kinds;
  for (unsigned rest = bits_; rest != 0; rest &= rest - 1) kinds.push_back(Kind(std::countr_zero(rest)));
  return kinds;
}

Kinds Seen::lefts() const {
  Kinds kinds;
  for (std::size_t kind = 0; kind < kind_count; ++kind) {
    if (!pairs[kind].empty()) kinds.add(Kind(kind));
  }
  return kinds;
}

Kinds Seen::rights() const {
  Kinds kinds;
  for (const Kinds some : pairs) kinds.add(some);
  return kinds;
}

Profile::Profile(const Code& code) : code_(code), seen_(code.instructions.size()) {}

void Profile::record(Machine& machine, const Frame& frame, const Instruction* op, std::uint64_t now) {
  Seen& seen = (*this)[op];
  if (Recorder(machine, frame, *op, seen).record() || !seen.was_reached) seen.changed_at = now;
  if (!std::exchange(seen.was_reached, true)) ++reached_count_;
  has_constants_ |= seen.constant != nullptr;
}

void Profile::forget_lookups() {
  for (Seen& seen : seen_) {
    if (seen.receivers.empty()) continue;
    seen.receivers.clear();
    if (std::exchange(seen.was_reached, false)) --reached_count_;
  }
}

void Profile::forget_dead(const Tracer& tracer) {
  if (!has_constants_) return;
  for (Seen& seen : seen_) {
    if (seen.constant == nullptr || tracer.is_marked(seen.constant)) continue;
    seen.constant = nullptr;
    seen.varies = true;
  }
}

void Profile::trace(Tracer& tracer) const {
  for (const Seen& seen : seen_) {
    for (const Receiver& receiver : seen.receivers) tracer.mark(receiver.subject(), receiver.method);
  }
}

}  // namespace xeval::core::jit
