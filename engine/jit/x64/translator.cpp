// The walk along each path, and the choice of how to translate each instruction.

#include "engine/jit/x64/translator.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "engine/vm/machine.hpp"

namespace xeval::core::jit {
namespace {

// Any error but a lack of memory is a bug of ours. Tests must notice it; a user only loses some speed.
class ErrorHandler final : public asmjit::ErrorHandler {
 public:
  explicit ErrorHandler(bool is_test) : is_test_(is_test) {}

 private:
  void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* /*origin*/) override {
    if (!is_test_ || error == asmjit::kErrorOutOfMemory) throw std::runtime_error(message);
    fmt::print(stderr, "bad machine code: {}\n", message);
    std::abort();
  }

  bool is_test_;
};

}  // namespace

Translation translate(Machine& machine, const Code& code) {
  const bool is_test = machine.runtime.jit == JitMode::at_once;
  ErrorHandler errors(is_test);
  asmjit::StringLogger listing;
  asmjit::CodeHolder holder;
  holder.init(asmjit::Environment::host());
  holder.setErrorHandler(&errors);
  if (machine.runtime.dumps.machine_code) {
    listing.setIndentation(asmjit::FormatIndentationGroup::kCode, 4);
    listing.log(fmt::format("function '{}':\n", code.name->view()).c_str());
    holder.setLogger(&listing);
  }
  x86::Assembler out(&holder);
  if (is_test) out.addDiagnosticOptions(asmjit::DiagnosticOptions::kValidateAssembler);

  Translator translator(machine, code, out);
  const auto& entries = translator.run();
  Translation made{ExecutableMemory(holder),
                   {},
                   std::move(translator.constants),
                   translator.relies_on_caches,
                   std::string(listing.data(), listing.dataSize())};
  if (!made.memory) return {};
  for (const auto& [op, label] : entries)
    made.entries.push_back(
        {op, static_cast<const std::byte*>(made.memory.address()) + holder.labelOffset(label)});
  return made;
}

Translator::Translator(Machine& machine, const Code& code, x86::Assembler& out)
    : machine_(machine),
      runtime_(machine.runtime),
      out_(out),
      slots_(out),
      root_(&*calls_.insert({.code = &code}).first),
      to_interpreter_(out.newLabel()),
      after_native_(out.newLabel()) {}

const std::map<const Instruction*, Label>& Translator::run() {
  const Code& function = *root_->code;
  for (const Catcher& catcher : function.catchers) add_entry(function.entry + catcher.start);
  for (const Instruction& instruction : function.instructions) {
    if (function.note_of(&instruction).starts_turn) add_entry(&instruction);
  }

  // The newest comes first, so that a loop gets the versions it needs before their number runs out.
  while (!waiting_.empty()) {
    Version& version = *waiting_.back();
    waiting_.pop_back();
    if (!version.is_emitted) follow(version);
  }
  emit_exits();
  return entries_;
}

// Translates a version, and those that it runs into, until the path ends or joins code that exists.
void Translator::follow(Version& first) {
  for (Version* version = &first; version != nullptr;) {
    version->is_emitted = true;
    out_.bind(version->label);
    slots_.context = version->context;
    next_ = version->place;
    do {
      here_ = *next_;
      next_ = following();
      translate_instruction();
    } while (next_ && !flow_of(*next_->call).is_join(next_->op) && !meetings_.contains(*next_));
    if (!next_) return;

    save_for(*next_);
    version = &version_for(*next_);
    slots_.prepare_for(version->context);
    if (version->is_emitted) out_.jmp(std::exchange(version, nullptr)->label);
  }
}

void Translator::translate_instruction() {
  if (out_.logger() != nullptr) {
    const std::string_view inlined = here_.call == root_ ? "" : code().name->view();
    out_.comment(fmt::format("; {}{}", inlined, disassemble(runtime_, code(), op())).c_str());
  }
  if (!is_reached(here_)) return leave(here_, Reason::deoptimisation);
  if (--budget_ < 0) return leave(here_, Reason::routine);
  free_dead_registers();

  const Opcode opcode = code().opcode_of(here_.op);
  if (has_forms(opcode)) {
    const Primitive primitive = primitive_of(opcode);
    return is_comparison(primitive) ? comparison(primitive) : arithmetic(primitive);
  }
  switch (opcode) {
    case Opcode::make_cell:
    case Opcode::make_closure:
    case Opcode::make_instance:
    case Opcode::make_list:
    case Opcode::make_table: return make(opcode);
    case Opcode::jump: return branch(true);
    case Opcode::test: return test();
    case Opcode::jump_identical: return jump_identical();
    case Opcode::jump_class: return jump_class();
    case Opcode::jump_quoted: return jump_quoted();
    case Opcode::negate: return negate();
    case Opcode::size: return size();
    case Opcode::get_index:
    case Opcode::get_character:
    case Opcode::set_index:
    case Opcode::set_item: return index(opcode);
    case Opcode::get_member:
    case Opcode::set_member: return member(opcode);
    case Opcode::send:
    case Opcode::send_as:
    case Opcode::call: return send(opcode);
    case Opcode::send_general: return send_general();
    case Opcode::return_value: return return_value();
    case Opcode::call_cleanup:
      slots_.write(slot(op().b), Value::integer(here_.op - code().entry));
      add_entry(here_.op + 1);
      next_ = target();
      return;
    default: return variable(opcode);
  }
}

// Tries the cases in turn. A lone one goes straight on; several each lead to a version of what follows.
void Translator::choose(const Cases& cases, bool covers_profile) {
  if (cases.empty()) return leave(here_, reason_for_miss(false));
  const Label none = exit(reason_for_miss(covers_profile));
  if (cases.size() == 1) return cases.front()(none);

  const Context before = slots_.context;
  budget_ -= std::ssize(cases);
  meetings_.insert(following());
  for (const Case& attempt : cases) {
    const Label miss = &attempt == &cases.back() ? none : out_.newLabel();
    slots_.context = before;
    next_ = following();
    attempt(miss);
    if (next_) jump_to(*next_);
    if (miss != none) out_.bind(miss);
  }
  next_.reset();
}

// When everything is compiled at its first call, nothing has run yet, so it is all translated on a guess.
bool Translator::is_reached(Place place) const {
  return seen_at(place).was_reached || (runtime_.jit == JitMode::at_once && place.call->code == root_->code);
}

const Flow& Translator::flow_of(const Call& call) {
  const auto is_translated = [&](const Instruction* instruction) { return is_reached({&call, instruction}); };
  return flows_.try_emplace(call.code, *call.code, is_translated).first->second;
}

// A word at a fixed address. The runtime is usually near enough to the machine to be reached from there.
x86::Mem Translator::global(const void* address, const x86::Gp& scratch) {
  const std::uint64_t distance = address_of(address) - address_of(&machine_);
  if (is_narrow(distance)) return word_at(registers::machine, static_cast<std::int64_t>(distance));
  out_.mov(scratch, address_of(address));
  return word_at(scratch, 0);
}

void Translator::compare_word(const asmjit::Operand& left, std::uint64_t word) {
  if (is_narrow(word)) {
    out_.emit(x86::Inst::kIdCmp, left, asmjit::Imm(word));
  } else {
    out_.mov(registers::spare, word);
    out_.emit(x86::Inst::kIdCmp, left, registers::spare);
  }
}

std::uint64_t Translator::keep(const Object* object) {
  constants.push_back(object);
  return address_of(object);
}

}  // namespace xeval::core::jit
