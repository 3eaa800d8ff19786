#include "engine/jit/unit.hpp"

#include "engine/vm/machine.hpp"

namespace xeval::core::jit {

void CompiledUnit::retire() {
  is_retired = true;
  for (LeafSite& leaf : leaves) leaf.is_retired = true;
  for (Proxy& proxy : proxies) {
    const auto resume_at = [](const Instruction* op) {
      return Instruction{.handler = handler_of(Opcode::resume), .k = std::bit_cast<std::uint64_t>(op)};
    };
    proxy.instructions[Proxy::next] = resume_at(proxy.original + 1);
    proxy.instructions[Proxy::target] = resume_at(proxy.original->target());
  }
}

void CompiledUnit::release() {
  memory = {};
  exits = std::vector<Exit>();
  words = std::vector<Exit::Word>();
  wide_constants = std::vector<std::uint64_t>();
  calls.clear();
  leaves.clear();
  if (share) share->resize(bytes());
}

std::size_t CompiledUnit::bytes() const {
  return sizeof(CompiledUnit) + memory.size() + exits.capacity() * sizeof(Exit) +
         words.capacity() * sizeof(Exit::Word) + wide_constants.capacity() * sizeof(std::uint64_t) +
         calls.size() * sizeof(InlinedCall) + proxies.size() * sizeof(Proxy);
}

Context::Context(Machine& machine) : machine(machine), runtime(machine.runtime) {}  // NOLINT(*-member-init)

}  // namespace xeval::core::jit
