// What the back ends do alike with asmjit. Only x64/ and arm64/ include this.

#pragma once

#include <map>

#include "engine/jit/asmjit_names.hpp"
#include "engine/jit/assembler.hpp"

namespace xeval::core::jit {

/// A formula's code is checked only in builds with assertions, since it is compiled within microseconds.
inline constexpr AssemblerOptions vector_options{
#ifndef NDEBUG
    .validates = true
#endif
};

/// A buffer of code, with the assembler of one processor attached to it.
template <class Encoder>
class CodeBuffer : asmjit::ErrorHandler {
 public:
  explicit CodeBuffer(const AssemblerOptions& options) {
    check(code.init(asmjit::Environment::host()));
    code.setErrorHandler(this);
    if (options.keeps_listing) {
      logger.setIndentation(asmjit::FormatIndentationGroup::kCode, 4);
      code.setLogger(&logger);
    }
    check(code.attach(&out));
    if (options.validates) out.addDiagnosticOptions(asmjit::DiagnosticOptions::kValidateAssembler);
  }

  asmjit::CodeHolder code;
  asmjit::StringLogger logger;
  Encoder out;

 private:
  static void check(asmjit::Error error) {
    if (error != asmjit::kErrorOk) throw std::bad_alloc();
  }

  // NOLINTNEXTLINE(readability-identifier-naming)
  void handleError(asmjit::Error error, const char* message, asmjit::BaseEmitter* /*origin*/) override {
    if (error == asmjit::kErrorOutOfMemory) throw std::bad_alloc();
    constexpr std::size_t shortest_reach = 1 << 20;  // Of a conditional jump on AArch64.
    if (error == asmjit::kErrorInvalidDisplacement && out.offset() >= shortest_reach) throw TooLarge();
    throw std::logic_error(message);
  }
};

/// The part of an Assembler that no processor has a say in.
template <class Encoder>
class AsmjitAssembler : public Assembler, protected CodeBuffer<Encoder> {
 public:
  using CodeBuffer<Encoder>::CodeBuffer;

  Label new_label() override { return Label{this->out.newLabel().id()}; }
  void bind(Label label) override { this->out.bind(own(label)); }
  void comment(const std::string& text) override { this->out.comment(text.c_str()); }
  std::size_t offset_of(Label label) const override { return this->code.labelOffset(own(label)); }

  std::string listing() const override { return {this->logger.data(), this->logger.dataSize()}; }

 protected:
  static asmjit::Label own(Label label) { return asmjit::Label(static_cast<std::uint32_t>(label)); }

  /// Where an instruction can read a constant from memory.
  asmjit::Label in_pool(std::int64_t bits) {
    const auto [entry, is_new] = pool_.try_emplace(bits);
    if (is_new) entry->second = this->out.newLabel();
    return entry->second;
  }

  ExecutableMemory finish() override {
    this->out.align(asmjit::AlignMode::kData, sizeof(std::int64_t));
    for (const auto& [bits, label] : pool_) {
      this->out.bind(label);
      this->out.embedInt64(bits);
    }
    return ExecutableMemory(this->code);
  }

 private:
  std::map<std::int64_t, asmjit::Label> pool_;
};

}  // namespace xeval::core::jit
