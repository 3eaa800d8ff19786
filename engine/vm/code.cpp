#include "engine/vm/code.hpp"

namespace xeval::core {

Code::Code(Heap& heap)
    : instructions(heap),
      notes(heap),
      constants(heap),
      catchers(heap),
      locals(heap),
      captures(heap),
      sites(heap, this) {}

Code* Code::make(Runtime& runtime, Language* language, String* name) {
  auto* code = runtime.heap.make<Code>(runtime.classes.object, runtime.heap);
  code->language = language;
  code->name = name;
  runtime.method_cache().add(code->sites);
  return code;
}

void Code::link() {
  const bool sends_operators = language != nullptr && !language->has_plain_operators;
  Opcode next = Opcode::halt;
  for (std::size_t i = instructions.size(); i-- > 0;) {
    Opcode opcode = notes[i].opcode;
    if (sends_operators && (has_forms(opcode) || opcode == Opcode::negate)) opcode = Opcode::send_operator;
    instructions[i].handler = handler_of(opcode, std::exchange(next, opcode));
  }
  entry = instructions.data();
}

void Code::assemble_stub(std::initializer_list<Opcode> opcodes, std::size_t slots) {
  instructions.resize(opcodes.size());
  notes.reserve(opcodes.size());
  for (const Opcode opcode : opcodes) notes.push_back({.opcode = opcode});
  frame_size = static_cast<std::int32_t>(slots);
  link();
}

void Code::trace(Tracer& tracer) const {
  tracer.mark(signature, name);
  tracer.mark_all(constants);
  for (const Note& note : notes) tracer.mark(note.selector);
  for (const Local& local : locals) tracer.mark(local.name);
  for (const Local& capture : captures) tracer.mark(capture.name);
  sites.trace(tracer);
}

}  // namespace xeval::core
