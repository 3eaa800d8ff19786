// Bytecode as text: an instruction to a line, with its operands in the order of the opcode list.

#include <fmt/core.h>

#include <array>

#include "engine/vm/code.hpp"

namespace xeval::core {
namespace {

#define XEVAL_OPCODE(name, operands) std::string_view(#name),
constexpr std::array names{XEVAL_ALL_OPCODES};
#undef XEVAL_OPCODE

std::string register_text(std::int32_t offset) {
  return fmt::format("r{}", offset / std::int32_t{sizeof(Value)});
}

std::string value_text(Runtime& runtime, Value value) {
  if (value.is_unset()) return "unset";
  if (const auto* code = value.to<Code>()) return fmt::format("'{}'", code->name->view());
  if (value.is<Cell>()) return "cell";
  if (value.is<Shape>()) return "shape";
  const std::string text = describe(runtime, value);
  return value.is<String>() ? fmt::format("\"{}\"", text) : text;
}

std::string operand_text(Runtime& runtime, const Code& code, const Instruction& op, char operand) {
  switch (operand) {
    case 'A': return register_text(op.a);
    case 'B': return register_text(op.b);
    case 'C': return register_text(op.c);
    case 'D': return register_text(op.d);
    case 'c': return std::to_string(op.c);
    case 'd': return std::to_string(op.d);
    case 'j': return fmt::format("@{}", op.target() - code.entry);
    case 'i': return std::to_string(op.large<std::int64_t>());
    case 'f': return fmt::format("{}", op.large<double>());
    case 'v': return value_text(runtime, Value::from_parts(static_cast<Tag>(op.c), op.k));
    case 'o': return op.k == 0 ? "-" : value_text(runtime, op.large<Object*>());
    case 's': return describe(runtime, op.large<SendSite*>()->selector);
    default: return std::string(op.large<MemberSite*>()->name->view());
  }
}

}  // namespace

std::string disassemble(Runtime& runtime, const Code& code, const Instruction& op) {
  const Opcode opcode = code.note_of(&op).opcode;
  std::string text = fmt::format("{:4}  {}", &op - code.entry, names[static_cast<std::size_t>(opcode)]);
  for (const char operand : operands_of(opcode)) text += ' ' + operand_text(runtime, code, op, operand);
  return text;
}

std::string disassemble(Runtime& runtime, const Code& code) {
  std::string text = fmt::format("function '{}': {} registers\n", code.name->view(), code.frame_size);
  for (const Instruction& op : code.instructions) text += disassemble(runtime, code, op) + '\n';
  for (const Catcher& catcher : code.catchers) {
    const std::string_view channel = catcher.channel != nullptr ? catcher.channel->name : "any";
    text += fmt::format("  on {}: @{} {}\n", channel, catcher.start, register_text(catcher.fault_register));
  }
  return text;
}

}  // namespace xeval::core
