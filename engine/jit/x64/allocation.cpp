// New objects, from the heap's free lists. When one is empty the interpreter makes the object and refills it.

#include <algorithm>

#include "engine/jit/x64/translator.hpp"

namespace xeval::core::jit {

using x86::rax;
using x86::rcx;

void Translator::make(Opcode opcode) {
  const auto count = static_cast<std::size_t>(op().c);
  const std::size_t room = count * sizeof(Value);
  switch (opcode) {
    case Opcode::make_cell:
      allocate(sizeof(Cell), Layout::cell, 0, runtime_.classes.object);
      slots_.store(word_at(rax, Offsets::cell_value), slot(op().b));
      slots_.write(slot(op().a), Tag::object, rax).layout = Layout::cell;
      return;
    case Opcode::make_closure:
      if (sizeof(Closure) + room > Heap::largest_cell) break;
      allocate(sizeof(Closure) + room, Layout::closure, count,
               op().large<Code*>()->language->function_class());
      slots_.store_word(word_at(rax, Offsets::closure_routine), op().k);
      slots_.store_word(word_at(rax, Offsets::closure_note), 0);
      store_row(sizeof(Closure), count);
      slots_.write(slot(op().a), Tag::object, rax).layout = Layout::closure;
      return;
    case Opcode::make_list:
      if (count == 0 || sizeof(List) + room > Heap::largest_cell) break;
      allocate(sizeof(List) + room, Layout::list, count, op().large<Class*>());
      out_.lea(rcx, word_at(rax, sizeof(List)));
      out_.mov(word_at(rax, Offsets::list_items), rcx);
      slots_.store_word(word_at(rax, Offsets::list_capacity), count);
      store_row(sizeof(List), count);
      slots_.write(slot(op().a), Tag::object, rax).layout = Layout::list;
      return;
    case Opcode::make_table:
      if (count == 0 || count > Table::most_inline) break;
      return make_table();
    default: return choose(instance_cases(), !seen().has_more_subjects);
  }
  hand_over();
}

// Leaves the object in rax, with its header filled in. Without `klass`, its class is D.
void Translator::allocate(std::size_t size, Layout layout, std::size_t count, const Class* klass) {
  const x86::Mem free_list = global(Offsets::free_list(runtime_.heap, size), x86::rdx);
  out_.mov(rax, free_list);
  out_.test(rax, rax);
  out_.jz(exit(Reason::routine));
  out_.mov(rcx, word_at(rax, 0));
  out_.mov(free_list, rcx);

  if (klass != nullptr) {
    slots_.store_word(word_at(rax, Offsets::klass), keep(klass));
  } else {
    out_.mov(word_at(rax, Offsets::klass), slots_.read(slot(op().d), rcx));
  }
  slots_.store_word(word_at(rax, Offsets::count), count | static_cast<std::uint64_t>(layout) << 32);
}

// Copies the values from B on into the new object.
void Translator::store_row(std::size_t offset, std::size_t count, std::size_t stride) {
  for (std::size_t i = 0; i < count; ++i)
    slots_.store(word_at(rax, offset + i * stride), slot(op().b) + static_cast<Slot>(i));
}

// An inherited constructor makes instances of many classes, but where it is inlined the class is a constant.
Translator::Cases Translator::instance_cases() {
  auto classes = seen().subjects;
  if (const Fact* known = slots_.fact(slot(op().d)); known != nullptr && known->constant)
    classes = {Value::from_parts(known->tag, *known->constant).to<Class>()};
  Cases cases;
  for (const Object* subject : classes) {
    const auto* klass = static_cast<const Class*>(subject);
    if (klass == nullptr || sizeof(Instance) + klass->fields.size() * sizeof(Value) > Heap::largest_cell)
      continue;
    cases.emplace_back([=, this](Label miss) { make_instance(*klass, miss); });
  }
  return cases;
}

// A class has all its fields before it has an instance.
void Translator::make_instance(const Class& klass, Label miss) {
  if (const Fact* known = slots_.fact(slot(op().d)); known == nullptr || !known->constant) {
    compare_word(slots_.read(slot(op().d), rax), keep(&klass));
    out_.jne(miss);
  }
  const std::size_t count = klass.fields.size();
  const std::size_t given = std::min<std::size_t>(op().c, count);
  allocate(sizeof(Instance) + count * sizeof(Value), Layout::instance, count, &klass);
  store_row(sizeof(Instance), given);
  for (std::size_t i = given; i < count; ++i)
    slots_.store(word_at(rax, sizeof(Instance) + i * sizeof(Value)), klass.fields[i]);
  slots_.write(slot(op().a), Tag::object, rax).klass = &klass;
}

void Translator::make_table() {
  const auto count = static_cast<std::size_t>(op().c);
  allocate(sizeof(Table) + count * sizeof(Table::Entry), Layout::table, count, nullptr);
  out_.lea(rcx, word_at(rax, sizeof(Table)));
  out_.mov(word_at(rax, Offsets::table_entries), rcx);
  slots_.store_word(word_at(rax, Offsets::table_index), 0);
  slots_.store_word(word_at(rax, Offsets::table_capacity), count);
  for (std::size_t i = 0; i < count; ++i)
    slots_.store(word_at(rax, sizeof(Table) + i * sizeof(Table::Entry)), (*op().large<List*>())[i]);
  store_row(sizeof(Table) + offsetof(Table::Entry, value), count, sizeof(Table::Entry));
  slots_.write(slot(op().a), Tag::object, rax).layout = Layout::table;
}

}  // namespace xeval::core::jit
