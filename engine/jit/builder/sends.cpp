// Finding the function that a send or a call reaches.

#include <algorithm>

#include "engine/jit/builder/builder.hpp"
#include "engine/text/scoped_value.hpp"

namespace xeval::core::jit {
namespace {

using Role = Receiver::Role;

// A site that has met more classes than this relies on the runtime's table.
constexpr std::size_t most_cases = 16;

// The kind of all the objects that the receiver stands for, as far as their class and layout say.
Kind kind_of_receiver(const Receiver& receiver) {
  const auto* klass = static_cast<const Class*>(receiver.subject());
  if (klass == nullptr) return kind_of(Value::from_parts(Tag(receiver.key), 0));
  if (receiver.layout == Layout::string) return Kind::string;
  if (receiver.layout == Layout::list) return Kind::list;
  if (receiver.layout == Layout::table && klass->indexes_by_position) return Kind::sequence;
  return klass->is_box ? Kind::boxed_integer : Kind::object;
}

// A receiver's first send is not in its count.
double count_of(const std::vector<const Receiver*>& receivers) {
  double count = 0;
  for (const Receiver* receiver : receivers) count += receiver->count + 1.0;
  return count;
}

}  // namespace

// Those that the target may be on this path, the commonest first.
std::vector<const Receiver*> Builder::receivers_for(const Known& target, Role role) const {
  const bool trusts_class = is_for_life(target.klass) || (target.klass != nullptr && !seen().is_erratic);
  std::vector<const Receiver*> found;
  for (const Receiver& receiver : seen().receivers) {
    if (receiver.role != role || (role == Role::sent && receiver.method == nullptr)) continue;
    const Object* subject = receiver.subject();
    const bool fits = subject == nullptr ? target.may_be(Tag(receiver.key))
                      : role == Role::called
                          ? target.may_be(Tag::object) && (target.code == nullptr || subject == target.code)
                          : target.may_be(Tag::object) && (!trusts_class || subject == target.klass);
    if (fits) found.push_back(&receiver);
  }
  std::ranges::stable_sort(found, std::greater(), &Receiver::count);
  return found;
}

Builder::Callee Builder::method(Closure* closure) {
  keep(closure);
  unit_.relies_on_caches = true;
  return {&Code::of(*closure), constant(closure)};
}

Builder::Arguments Builder::arguments() {
  const Opcode opcode = note().opcode;
  if (is_send(opcode)) {
    const bool has_target_in_frame = opcode == Opcode::send_as || opcode == Opcode::send_general;
    Arguments values(static_cast<std::size_t>(op().d) + 2);
    for (std::int32_t i = 0; i < std::ssize(values); ++i)
      values[i] = read(i < 2 && !has_target_in_frame ? slot(op().c) : slot(op().b) + i);
    return values;
  }

  const Known target = read(slot(op().b));
  if (has_forms(opcode)) {
    const Known right = right_operand();
    return note().is_swapped ? Arguments{right, right, target} : Arguments{target, target, right};
  }
  Arguments values{target, target};
  if (opcode == Opcode::get_member || opcode == Opcode::set_member)
    values.push_back(constant(op().large<MemberSite*>()->name));
  for (const char operand : operands_of(opcode)) {
    if (operand == 'C' || operand == 'D') values.push_back(read(slot(operand == 'C' ? op().c : op().d)));
  }
  return values;
}

// Classes that share a method share its case, so an inherited method is inlined once.
void Builder::dispatch(std::int32_t target, const std::vector<const Receiver*>& receivers,
                       bool checks_layout) {
  std::vector<std::vector<const Receiver*>> groups;
  for (const Receiver* receiver : receivers) {
    auto group =
        std::ranges::find(groups, receiver->method, [](const auto& members) { return members[0]->method; });
    (group != groups.end() ? *group : groups.emplace_back()).push_back(receiver);
  }

  const auto identify_one = [&](const Receiver* receiver) {
    Known value = read(target);
    if (receiver->subject() == nullptr) return expect_tags(value, tag_set(Tag(receiver->key)));
    expect_class(value, static_cast<const Class*>(receiver->subject()));
    if (checks_layout) expect_layout(value, receiver->layout);
  };
  const auto identify = [&](const std::vector<const Receiver*>& group) {
    Edges found;
    each_case(group, identify_one,
              [&](const Receiver* /*receiver*/) { found.push_back(std::exchange(state_, {})); });
    merge(found);
  };
  each_case(groups, identify, [&](const std::vector<const Receiver*>& group) {
    const ScopedValue share(here_.share, count_of(group) / count_of(receivers));
    invoke(method(group[0]->method));
  });
}

// Unless it `is_proved` that the primitive does not apply, only classes that it never applies to are sent to.
void Builder::send_operator(bool is_proved) {
  const Opcode opcode = note().opcode;
  std::vector<const Receiver*> receivers = receivers_for(arguments()[0], Role::sent);
  if (note().is_swapped) return receivers.empty() ? miss() : invoke(method(receivers[0]->method));

  const bool is_member = opcode == Opcode::get_member || opcode == Opcode::set_member;
  std::erase_if(receivers, [&](const Receiver* receiver) {
    return !is_proved && !is_member && !is_always_sent(opcode, kind_of_receiver(*receiver));
  });
  receivers.resize(std::min(receivers.size(), most_cases));
  dispatch(slot(op().b), receivers,
           !is_proved && (!has_forms(opcode) || is_comparison(primitive_of(opcode))));
}

void Builder::send(Opcode opcode) {
  const std::int32_t target = slot(opcode == Opcode::send_as ? op().b : op().c);
  const SendSite& site = *op().large<SendSite*>();
  const Known value = read(target);
  if (site.start != nullptr && !seen().receivers.empty()) {
    Closure* inherited = seen().receivers[0].method;
    return inherited != nullptr ? invoke(method(inherited)) : miss();
  }

  const auto has_role = [&](Role role) {
    return std::ranges::count(seen().receivers, role, &Receiver::role) > 0;
  };
  if (opcode == Opcode::call && (has_role(Role::called) || value.code != nullptr)) {
    if (!has_role(Role::sent)) return call_closure();
    Known closure = value;
    Edges others = failures_of([&] { expect_layout(closure, Layout::closure); });
    if (!state_.is_dead) call_closure();
    merge(others);
    if (state_.is_dead) return;
  }

  const std::vector<const Receiver*> receivers = receivers_for(value, Role::sent);
  if (receivers.size() > most_cases || (seen().is_megamorphic() && receivers.size() != 1))
    return send_by_table(read(target), address(site.selector));
  dispatch(target, receivers, opcode == Opcode::call);
}

void Builder::call_closure() {
  constexpr std::size_t most_functions = 3;
  const auto target = [&] { return read(slot(op().c)); };
  Known closure = target();
  expect_layout(closure, Layout::closure);

  std::vector<const Code*> cases;  // Null stands for any other.
  for (const Receiver* receiver : receivers_for(closure, Role::called))
    cases.push_back(static_cast<const Code*>(receiver->subject()));
  if (cases.size() > most_functions) cases = {nullptr};
  if (closure.code != nullptr) cases = {closure.code};

  const auto identify = [&](const Code* callee) {
    Known value = target();
    if (callee == nullptr || value.code != nullptr) return;
    Known better = value;
    better.code = callee;
    const Ref routine = load(word_of(value), Offsets::closure_routine, Memory::constant, value.proof);
    better.proof = require({Condition::equal, routine, keep(callee)}, value.proof);
    learn(value, better);
  };
  each_case(cases, identify, [&](const Code* callee) {
    if (callee == nullptr) return call_unknown(target());
    if (callee->plain_count != op().d) return interpret();
    keep(callee);
    Known value = target();
    value.bits = word_of(value);
    invoke({const_cast<Code*>(callee), value});
  });
}

// A computed selector has no site to remember its methods, so the runtime's table serves it.
void Builder::send_general() {
  if (op().large<Shape*>() != nullptr) return interpret();
  Known selector = read(slot(op().b) - 2);
  Known start = read(slot(op().b) - 1);
  expect_tags(start, tag_set(Tag::nil));
  expect_layout(selector, Layout::payload);
  const Ref type = load(word_of(selector), Offsets::payload_type, Memory::constant, selector.proof);
  const Ref proof = require({Condition::equal, type, address(&payload_type<Selector>)}, selector.proof);
  require({Condition::equal, load(word_of(selector), Offsets::selector_arity, Memory::constant, proof, 4),
           number(op().d)});
  if (!state_.is_dead) send_by_table(read(slot(op().b)), word_of(selector));
}

// MethodCache::plain_method. The table may have lost a method, which is no news, so a miss takes no exit. A
// closure may be its own method, which no table says.
void Builder::send_by_table(Known target, Ref selector) {
  using Entry = MethodCache::Entry;
  Edges misses = failures_of([&] {
    expect_tags(target, tag_set(Tag::object));
    const Ref layout = load(word_of(target), Offsets::layout, Memory::constant, target.proof, 1);
    require({Condition::not_equal, layout, number(static_cast<int>(Layout::closure))});
    const Ref klass = load(word_of(target), Offsets::klass, Memory::klass, target.proof);
    const Ref mixed = pure(Op::add, klass, pure(Op::multiply, selector, number(31)));
    const Ref hash = pure(Op::multiply, mixed, number(static_cast<std::int64_t>(Offsets::cache_mixer)));
    const Ref index = pure(Op::shift_right_unsigned, hash, number(64 - Offsets::cache_index_bits));
    const Ref entry = pure(Op::add, pure(Op::multiply, index, number(sizeof(Entry))),
                           address(Offsets::cache_entries(runtime_.method_cache())));

    const auto field = [&](std::int64_t offset) { return load(entry, offset, Memory::machine); };
    require({Condition::equal, field(offsetof(Entry, klass)), klass});
    require({Condition::equal, field(offsetof(Entry, selector)), selector});
    require({Condition::equal, field(offsetof(Entry, site)), address(code().language)});
    Known found = Known::of(Tag::object, field(offsetof(Entry, method)));
    found.proof = require({Condition::not_equal, found.bits, number(0)});
    call_unknown(found);
  });
  merge(misses);
  if (state_.is_dead) return;
  graph_.blocks[state_.block].is_cold = true;
  interpret();
}

void Builder::call_unknown(Known function) {
  function.bits = word_of(function);
  const Ref routine = load(function.bits, Offsets::closure_routine, Memory::constant, function.proof);
  require({Condition::equal, load(routine, Offsets::plain_count, Memory::constant, 0, 4), number(op().d)});
  if (!state_.is_dead) invoke({nullptr, function});
}

}  // namespace xeval::core::jit
