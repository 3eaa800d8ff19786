// The dispatch loop.
//
// Each handler does its common case and jumps straight to the next handler, whose address is in the
// instruction. Anything else goes to a slow path of the Machine, so each meaning is defined once. The
// instruction pointer, the frame and the count of steps live in locals, and are handed to the Machine
// only around slow paths. No exception crosses this function, but for the one that cancels a thread.

#include <algorithm>

#include "engine/vm/fast_paths.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core {
namespace {

using namespace fast_paths;

// Jumps between handlers cannot be written as functions, so these few macros are the loop's vocabulary.
#define A register_at(base, ip->a)
#define B register_at(base, ip->b)
#define C register_at(base, ip->c)
#define D register_at(base, ip->d)
#define DISPATCH() goto * ip->handler  // NOLINT(bugprone-macro-parentheses)
#define NEXT() goto*(++ip)->handler    // NOLINT(bugprone-macro-parentheses)
#define SLOW(path)         \
  do {                     \
    slow = &Machine::path; \
    goto slow_path;        \
  } while (false)

// A jump back to the head of a loop costs one step, and any other none.
#define JUMP()                             \
  do {                                     \
    if ((steps -= ip->a) < 0) [[unlikely]] \
      SLOW(take_steps_and_jump);           \
    ip = ip->target();                     \
    DISPATCH();                            \
  } while (false)

#define LOAD_IF_SET(source)              \
  do {                                   \
    const Value& value = (source);       \
    if (value.is_unset()) [[unlikely]] { \
      ip = ip->target();                 \
      DISPATCH();                        \
    }                                    \
    A.assign(value);                     \
    NEXT();                              \
  } while (false)

// The callee's frame starts at B, where target, receiver and arguments already are.
#define ENTER(closure, start)                                                   \
  do {                                                                          \
    Closure* const function = (closure);                                        \
    Value* const slots = &B;                                                    \
    if (steps <= 0 || frame >= stack.frame_limit ||                             \
        slots + function->routine->frame_size > stack.value_limit) [[unlikely]] \
      SLOW(send);                                                               \
    --steps;                                                                    \
    frame->ip = ip;                                                             \
    ++frame;                                                                    \
    frame->function = function;                                                 \
    frame->result = &A;                                                         \
    frame->base = base = slots;                                                 \
    ip = (start);                                                               \
    DISPATCH();                                                                 \
  } while (false)

#define LEAVE()         \
  do {                  \
    --frame;            \
    base = frame->base; \
    ip = frame->ip;     \
    NEXT();             \
  } while (false)

#define EACH_FORM(handler, name, ...)                                                             \
  handler(name##_r, Form::in_register, __VA_ARGS__) handler(name##_i, Form::integer, __VA_ARGS__) \
      handler(name##_f, Form::real, __VA_ARGS__)

#define ARITHMETIC_HANDLER(label, form, primitive)                     \
  op_##label : {                                                       \
    if (XEVAL_USUALLY(arithmetic<primitive, form>(base, *ip))) NEXT(); \
    SLOW(send_operator);                                               \
  }

#define COMPARISON_HANDLER(label, form, primitive)                      \
  op_##label : {                                                        \
    const Verdict verdict = compare<primitive, form>(frame, base, *ip); \
    if (verdict == Verdict::unknown) [[unlikely]]                       \
      SLOW(send_operator);                                              \
    A.assign(Value::boolean(verdict == Verdict::yes));                  \
    NEXT();                                                             \
  }

#define BRANCH_HANDLER(label, form, primitive, jumps_if)                \
  op_##label : {                                                        \
    const Verdict verdict = compare<primitive, form>(frame, base, *ip); \
    if (verdict == Verdict::unknown) [[unlikely]]                       \
      SLOW(send_operator);                                              \
    if (verdict == (jumps_if)) JUMP();                                  \
    NEXT();                                                             \
  }

#define PAIR_HANDLER(first, second)                                      \
  op_##first##_then_##second : {                                         \
    if (!XEVAL_USUALLY(step<Opcode::first>(base, *ip))) goto op_##first; \
    ++ip;                                                                \
    goto op_##second;                                                    \
  }

#define ARITHMETIC_HANDLERS(name) EACH_FORM(ARITHMETIC_HANDLER, name, Primitive::name)
#define COMPARISON_HANDLERS(name)                                     \
  EACH_FORM(COMPARISON_HANDLER, name, Primitive::name)                \
  EACH_FORM(BRANCH_HANDLER, if_##name, Primitive::name, Verdict::yes) \
  EACH_FORM(BRANCH_HANDLER, unless_##name, Primitive::name, Verdict::no)

/// Without a machine, this only tells the addresses of its handlers. There must be one copy of them.
/// Merging the loads and stores of the integer and the double paths would move every double through an
/// integer register, so the passes that do that are off.
[[gnu::noinline, gnu::optimize("no-tree-sink", "no-code-hoisting", "no-tree-tail-merge",
                               "no-crossjumping")]] const void* const*
dispatch_loop(Machine* machine, const Instruction* ip, const void* first_handler) {
#define XEVAL_OPCODE(name, operands) &&op_##name,
#define XEVAL_PAIR(first, second) &&op_##first##_then_##second,
  static const void* const handlers[] = {XEVAL_ALL_OPCODES XEVAL_PAIRS(XEVAL_PAIR)};  // NOLINT(*-c-arrays)
#undef XEVAL_PAIR
#undef XEVAL_OPCODE
  if (machine == nullptr) return handlers;

  CallStack& stack = machine->stack;
  Frame* frame = stack.frame;
  Value* base = frame->base;
  std::int64_t steps = machine->steps;
  Machine::SlowPath slow = nullptr;
  goto* first_handler;

slow_path:
  stack.frame = frame;
  machine->steps = steps;
  ip = machine->take(slow, ip);
  steps = machine->steps;
  frame = stack.frame;
  base = frame->base;
  DISPATCH();

  XEVAL_PAIRS(PAIR_HANDLER)

  // Variables

op_move:
  step<Opcode::move>(base, *ip);
  NEXT();
op_load:
  step<Opcode::load>(base, *ip);
  NEXT();
op_move_if_set:
  LOAD_IF_SET(B);
op_get_global:
  A.assign(ip->large<Cell*>()->value);
  NEXT();
op_get_global_if_set:
  LOAD_IF_SET(ip->large<Cell*>()->value);
op_set_global:
  store(*ip->large<Cell*>(), ip->large<Cell*>()->value, B);
  NEXT();
op_get_cell:
  A.assign(B.as<Cell>().value);
  NEXT();
op_get_cell_if_set:
  LOAD_IF_SET(B.as<Cell>().value);
op_set_cell:
  store(B.as<Cell>(), B.as<Cell>().value, C);
  NEXT();
op_get_capture:
  A.assign(frame->function->captures()[ip->c]);
  NEXT();
op_get_captured_cell:
  A.assign(frame->function->captures()[ip->c].as<Cell>().value);
  NEXT();
op_set_captured_cell : {
  auto& cell = frame->function->captures()[ip->c].as<Cell>();
  store(cell, cell.value, B);
  NEXT();
}
op_get_function:
  A.assign(frame->function);
  NEXT();
op_get_field:
  step<Opcode::get_field>(base, *ip);
  NEXT();
op_set_field:
  store(B.as<Instance>(), B.as<Instance>().field(ip->c), D);
  NEXT();

  // New objects

op_make_cell : {
  auto* cell = try_make<Cell>(machine->runtime.heap, machine->runtime.classes.object, 0);
  if (cell == nullptr) SLOW(allocate);
  cell->value.assign(B);
  A.assign(cell);
  NEXT();
}
op_make_closure : {
  Code* code = ip->large<Code*>();
  auto* closure = try_make<Closure>(machine->runtime.heap, code->language->function_class(), ip->c, code);
  if (closure == nullptr) SLOW(allocate);
  copy_values(closure->captures().data(), &B, ip->c);
  A.assign(closure);
  NEXT();
}
op_make_instance : {
  auto& klass = D.as<Class>();
  const std::size_t count = klass.fields.size();
  auto* instance = try_make<Instance>(machine->runtime.heap, &klass, count);
  if (instance == nullptr) SLOW(allocate);
  const std::size_t given = std::min<std::size_t>(ip->c, count);
  copy_values(instance->fields().data(), &B, given);
  copy_values(instance->fields().data() + given, klass.fields.data() + given, count - given);
  A.assign(instance);
  NEXT();
}
op_make_list : {
  const auto count = static_cast<std::size_t>(ip->c);
  auto* list =
      count > 0 ? try_make<List, Value>(machine->runtime.heap, ip->large<Class*>(), count, count) : nullptr;
  if (list == nullptr) SLOW(allocate);
  copy_values(list->begin(), &B, count);
  A.assign(list);
  NEXT();
}
op_make_table : {
  const auto count = static_cast<std::size_t>(ip->c);
  const bool is_small = count > 0 && count <= Table::most_inline;
  auto* table =
      is_small ? try_make<Table, Table::Entry>(machine->runtime.heap, &D.as<Class>(), count, count) : nullptr;
  if (table == nullptr) SLOW(allocate);
  for (std::size_t i = 0; i < count; ++i) {
    table->storage()[i].key = (*ip->large<List*>())[i];
    table->storage()[i].value.assign((&B)[i]);
  }
  A.assign(table);
  NEXT();
}

  // Branches

op_jump:
  JUMP();
op_test:
  if (B.has_tag(ip->c)) JUMP();
  if (B.has_tag(static_cast<TagSet>(ip->k))) [[likely]]
    NEXT();
  SLOW(test);
op_jump_identical:
  if (B.identical(C) == (ip->k != 0)) JUMP();
  NEXT();
op_jump_class:
  if ((B.is_object() && B.as_object()->klass == ip->large<Class*>()) == (ip->c != 0)) JUMP();
  NEXT();
op_jump_quoted:
  if (is_quoted_by(B, ip->k) == (ip->c != 0)) JUMP();
  NEXT();
op_decide : {
  // A boolean answer takes the branch here; anything else is a matter for the language.
  const Value& answer = *base;
  if (!XEVAL_USUALLY(answer.is_boolean())) SLOW(decide);
  --frame;
  base = frame->base;
  ip = frame->ip;
  if (answer.is_true() == frame->code().note_of(ip).jumps_if) JUMP();
  NEXT();
}

  // Operators

  XEVAL_ARITHMETIC(ARITHMETIC_HANDLERS)
  XEVAL_COMPARISONS(COMPARISON_HANDLERS)
op_send_operator:
  SLOW(send_operator);
op_negate:
  if (primitives::negate(B, A)) [[likely]]
    NEXT();
  SLOW(send_unary);
op_size:
  if (primitives::size(B, A)) [[likely]]
    NEXT();
  SLOW(send_unary);

  // Items and members

op_get_index:
  if (const Value* item = primitives::item_at(B, C, ip->k)) [[likely]] {
    A.assign(*item);
    NEXT();
  }
  if (const auto character = primitives::character_at(B, C, ip->k)) {
    if (const String* string = machine->runtime.known_string_of(*character)) {
      A.assign(string);
      NEXT();
    }
  }
  SLOW(get_index);
op_get_character:
  if (const Value* item = primitives::item_at(B, C, ip->k)) [[likely]] {
    A.assign(*item);
    NEXT();
  }
  if (const auto character = primitives::character_at(B, C, ip->k)) {
    A.assign(Value::character(*character));
    NEXT();
  }
  SLOW(get_index);
op_set_index:
  if (Value* item = primitives::item_at(B, C, ip->k)) [[likely]] {
    store(*B.as_object(), *item, D);
    A.assign(*item);
    NEXT();
  }
  SLOW(set_index);
op_set_item:
  if (Value* item = primitives::item_at(B, C, ip->k)) [[likely]] {
    store(*B.as_object(), *item, D);
    A.assign(B);
    NEXT();
  }
  SLOW(set_index);
op_get_member : {
  const auto& site = *ip->large<MemberSite*>();
  const MemberSite::Entry* known = cached_member(site, B);
  const Value* member = known != nullptr ? member_at(B.as<Table>(), known->position, site.name) : nullptr;
  if (member == nullptr) [[unlikely]]
    SLOW(get_member);
  A.assign(*member);
  NEXT();
}
op_set_member : {
  const auto& site = *ip->large<MemberSite*>();
  const MemberSite::Entry* known = cached_member(site, B);
  if (known == nullptr) [[unlikely]]
    SLOW(set_member);
  auto& table = B.as<Table>();
  Value* member = member_at(table, known->position, site.name);
  if (member == nullptr) member = table.try_add_member(site.name);
  if (member == nullptr) [[unlikely]]
    SLOW(set_member);
  store(table, *member, D);
  A.assign(*member);
  NEXT();
}

  // Calls

op_call : {
  const Value& target = C;
  if (!XEVAL_USUALLY(target.is_object()) || !XEVAL_USUALLY(target.is<Closure>()) ||
      !XEVAL_USUALLY(target.as<Closure>().routine->plain_count == ip->d))
    goto op_send;
  auto* closure = &target.as<Closure>();
  (&B)[0].assign(closure);
  (&B)[1].assign(closure);
  ENTER(closure, function->routine->entry);
}
op_send : {
  Value target;
  target.assign(C);
  (&B)[0].assign(target);
  (&B)[1].assign(target);
  const SendSite::Entry* known = cached_method(*ip->large<SendSite*>(), target);
  if (known == nullptr) [[unlikely]]
    goto site_missed;
  ENTER(known->method, known->start);
}
op_send_as:
  if (const SendSite::Entry* known = cached_method(*ip->large<SendSite*>(), B))
    ENTER(known->method, known->start);
site_missed:
  if (Closure* method = method_beyond_site(machine->runtime, *frame, *ip->large<SendSite*>(), B))
    ENTER(method, function->routine->entry);
  SLOW(send);
op_send_general:
  SLOW(send_general);
op_return_value:
  frame->result->assign(B);
  LEAVE();
op_native:
  stack.frame = frame;
  machine->steps = steps;
  ip = machine->run_native(ip);
  steps = machine->steps;
  if (ip == nullptr) [[likely]]
    LEAVE();
  frame = stack.frame;
  base = frame->base;
  DISPATCH();
op_halt:
  stack.frame = frame;
  machine->steps = steps;
  return nullptr;

  // Machine code

op_observe:
  goto* handlers[static_cast<std::size_t>(machine->optimiser->observe(*frame, ip))];
op_machine_code : {
  stack.frame = frame;
  machine->steps = steps;
  const Optimiser::Resumption next = machine->optimiser->run(ip);
  ip = next.op;
  steps = machine->steps;
  frame = stack.frame;
  base = frame->base;
  goto* next.handler;
}
op_resume:
  ip = ip->large<const Instruction*>();
  DISPATCH();

  // Raising

op_raise:
op_fail:
op_raise_again:
  SLOW(raise);
op_caught:
  SLOW(caught);
op_call_cleanup:
  B.assign(Value::integer(ip - frame->function->routine->entry));
  ip = ip->target();
  DISPATCH();
op_end_cleanup:
  ip = frame->function->routine->entry + B.as_int();
  NEXT();
}

}  // namespace

const void* handler_of(Opcode opcode, Opcode next) {
#define XEVAL_PAIR(first, second) std::pair{Opcode::first, Opcode::second},
  static constexpr std::array pairs{XEVAL_PAIRS(XEVAL_PAIR)};
#undef XEVAL_PAIR
  const auto* pair = std::find(pairs.begin(), pairs.end(), std::pair{opcode, next});
  const auto index =
      pair == pairs.end() ? static_cast<std::ptrdiff_t>(opcode) : opcode_count + (pair - pairs.begin());
  return dispatch_loop(nullptr, nullptr, nullptr)[index];
}

const void* handler_of(Opcode opcode) {
  return dispatch_loop(nullptr, nullptr, nullptr)[static_cast<std::size_t>(opcode)];
}

void interpret(Machine& machine, Optimiser::Resumption start) {
  dispatch_loop(&machine, start.op, start.handler);
}

}  // namespace xeval::core
