#include "engine/jit/exits.hpp"

#include <cstring>

#include "engine/jit/offsets.hpp"
#include "engine/vm/machine.hpp"

namespace xeval::core::jit {
namespace {

void write_word(void* object, std::int32_t offset, std::uint64_t word, std::size_t width = sizeof(void*)) {
  static_assert(std::endian::native == std::endian::little, "a narrow field is the start of its word");
  std::memcpy(static_cast<std::byte*>(object) + offset, &word, width);
}

}  // namespace

const Instruction* rebuild_frames(Context& context, const CompiledUnit& unit, const Exit& exit) {
  Machine& machine = context.machine;
  Frame* const root = machine.stack.frame;
  const std::span words = std::span(unit.words).subspan(exit.first_word, exit.word_count);

  // Nothing is written until every object is made, so that running out of memory leaves none half filled.
  std::array<Object*, Exit::most_objects> objects;  // NOLINT(*-member-init)
  try {
    for (const Exit::Word& word : words) {
      if (word.place != Place::object) continue;
      objects[word.object] = context.runtime.heap.make_with_room<Instance>(word.index - sizeof(Instance),
                                                                           context.runtime.classes.object);
    }
  } catch (...) {
    const Instruction* op = exit.op;
    for (const InlinedCall* call = exit.call; call->outer != nullptr; call = call->outer) op = call->site;
    root->ip = op;
    context.thrown = nullptr;
    return machine.raise_exception();
  }

  for (const Exit::Word& word : words) {
    std::uint64_t value = word.number;
    if (word.source == Exit::Source::wide_constant) value = unit.wide_constants[word.number];
    if (word.source == Exit::Source::in_register) value = context.registers[word.number];
    if (word.source == Exit::Source::spilled) value = context.spills[word.number];
    if (word.source == Exit::Source::object)
      value = std::bit_cast<std::uint64_t>(objects[word.number % Exit::most_objects]) +
              word.number / Exit::most_objects;

    switch (word.place) {
      case Place::tag: write_word(root->base + word.index, Offsets::tag, value); break;
      case Place::bits: write_word(root->base + word.index, Offsets::bits, value); break;
      case Place::function: root[word.index].function = std::bit_cast<Closure*>(value); break;
      case Place::object: break;
      case Place::field:
        // The heap has set the flags, which lie behind the layout.
        write_word(objects[word.object], word.index, value,
                   word.index == Offsets::layout ? sizeof(Layout)
                   : word.is_narrow              ? 4
                                                 : 8);
    }
  }

  for (const InlinedCall* call = exit.call; call->outer != nullptr; call = call->outer) {
    Frame* frame = root + call->depth;
    frame[-1].ip = call->site;
    frame->base = root->base + call->first;
    frame->result = &register_at(root->base + call->outer->first, call->site->a);
  }
  machine.stack.frame = root + exit.call->depth;
  machine.stack.frame->ip = exit.op;
  return nullptr;
}

}  // namespace xeval::core::jit
