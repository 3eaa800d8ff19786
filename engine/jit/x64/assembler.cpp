// The machine layer for x86-64, with SSE4.1. It keeps rax, rdx, xmm14 and xmm15 for itself.

#include <asmjit/x86.h>

#include "engine/jit/asmjit_base.hpp"
#include "engine/jit/compile.hpp"

namespace xeval::core::jit {
namespace {

namespace x86 = asmjit::x86;
using x86::CondCode;
using x86::rax;
using x86::rdx;
using x86::Inst::Id;

constexpr Register scratch = 0;
constexpr Register second_scratch = 2;
constexpr Register real_scratch = first_real + 15;
constexpr Register second_real_scratch = first_real + 14;

constexpr Registers x64_registers{
    .allocatable = set_of({1, 5, 6, 7, 8, 9, 10, 11, 15}) | ((RegisterSet{1} << 14) - 1) << first_real,
    .preserved = set_of({3, 5, 12, 13, 14, 15}),
    .context = 14,
    .frame = 12,
    .base = 3,
    .steps = 13,
    .has_indexed_operands = true,
};

constexpr std::array saved_registers{x86::rbx, x86::rbp, x86::r12, x86::r13, x86::r14, x86::r15};

x86::Gp word(Register number) { return x86::gpq(number); }
auto real(Register number) { return x86::xmm(number - first_real); }
bool is_narrow(std::int64_t bits) { return std::in_range<std::int32_t>(bits); }

Id instruction_for(Op op) {
  switch (op) {
    case Op::add: return Id::kIdAdd;
    case Op::subtract: return Id::kIdSub;
    case Op::multiply: return Id::kIdImul;
    case Op::bit_and: return Id::kIdAnd;
    case Op::bit_or: return Id::kIdOr;
    case Op::bit_xor: return Id::kIdXor;
    case Op::shift_left: return Id::kIdShl;
    case Op::shift_right: return Id::kIdSar;
    case Op::shift_right_unsigned: return Id::kIdShr;
    case Op::real_add: return Id::kIdAddsd;
    case Op::real_subtract: return Id::kIdSubsd;
    case Op::real_multiply: return Id::kIdMulsd;
    default: return Id::kIdDivsd;
  }
}

class X64Assembler final : public AsmjitAssembler<x86::Assembler> {
 public:
  using AsmjitAssembler::AsmjitAssembler;

 private:
  /// A sum that overflowed in place, and is taken back on the way to its exit.
  struct Undo {
    asmjit::Label start;
    Op inverse;
    Register number;
    Operand b;
    Label exit;
  };

  const Registers& registers() const override { return x64_registers; }
  void align_loop() override { out.align(asmjit::AlignMode::kCode, 32); }

  // Operands

  /// It may take rdx.
  x86::Mem memory(const Operand& place) {
    const auto offset = static_cast<std::int32_t>(place.k);
    if (place.index != no_register)
      return x86::ptr(word(place.number), word(place.index), 3, offset, place.width);
    if (place.number != no_register) return x86::ptr(word(place.number), offset, place.width);
    out.mov(rdx, place.k);
    return x86::ptr(rdx, 0, place.width);
  }

  x86::Mem pooled(std::int64_t bits) { return x86::qword_ptr(in_pool(bits)); }

  /// As the second operand of an instruction on words. It may take `spare`.
  asmjit::Operand source(const Operand& operand, bool takes_immediate = true,
                         Register spare = second_scratch) {
    if (operand.is_memory()) return memory(operand);
    if (operand.is_register()) return word(operand.number);
    if (takes_immediate && is_narrow(operand.k)) return asmjit::Imm(operand.k);
    move(Operand::of(spare), operand);
    return word(spare);
  }

  asmjit::Operand real_source(const Operand& operand) {
    if (operand.is_register()) return real(operand.number);
    return operand.is_memory() ? memory(operand) : pooled(operand.k);
  }

  Register in_register(const Operand& operand, Register spare) {
    if (operand.is_register()) return operand.number;
    move(Operand::of(spare), operand);
    return spare;
  }

  // No move changes the flags.
  void move(Operand to, Operand from) override {
    if (to == from) return;
    if (to.is_memory()) return store(to, from);
    if (to.is_real_register()) {
      if (from.is_constant() && from.k == 0) {
        out.xorps(real(to.number), real(to.number));
      } else if (from.is_register() && !from.is_real_register()) {
        out.movq(real(to.number), word(from.number));
      } else {
        out.emit(from.is_register() ? Id::kIdMovaps : Id::kIdMovsd, real(to.number), real_source(from));
      }
    } else if (from.is_real_register()) {
      out.movq(word(to.number), real(from.number));
    } else if (from.is_constant()) {
      out.mov(std::in_range<std::uint32_t>(from.k) ? x86::Gp(word(to.number).r32()) : word(to.number),
              from.k);
    } else if (from.width == 8) {
      out.emit(Id::kIdMov, word(to.number), source(from));
    } else {
      out.emit(from.width == 4 ? Id::kIdMov : Id::kIdMovzx, word(to.number).r32(), memory(from));
    }
  }

  void store(const Operand& to, const Operand& from) {
    if (from.is_real_register()) {
      out.movsd(memory(to), real(from.number));
    } else if (from.is_constant() && is_narrow(from.k)) {
      out.mov(memory(to), from.k);
    } else {
      const x86::Gp value = word(in_register(from, scratch));
      out.mov(memory(to), to.width == 8 ? value : x86::Gp(value.r32()));
    }
  }

  // Arithmetic

  // The processor's instructions overwrite their first operand, but for those of AVX.
  void combine(Op op, Register result, Operand a, Operand b) {
    if (a.is_real_register() && a.number != result && __builtin_cpu_supports("avx")) {
      constexpr std::array ids{Id::kIdVaddsd, Id::kIdVsubsd, Id::kIdVmulsd, Id::kIdVdivsd};
      const auto row = static_cast<std::size_t>(op) - static_cast<std::size_t>(Op::real_add);
      out.emit(ids.at(row), real(result), real(a.number), real_source(b));
      return;
    }
    if (b == Operand::of(result) && commutes(op)) std::swap(a, b);
    const bool is_real = result >= first_real;
    const Register target = b != Operand::of(result) || a == b ? result : is_real ? real_scratch : scratch;
    if (op == Op::multiply && b.is_constant() && is_narrow(b.k)) {
      out.emit(Id::kIdImul, word(target), source(a, false), asmjit::Imm(b.k));
    } else {
      move(Operand::of(target), a);
      if (is_real) {
        out.emit(instruction_for(op), real(target), real_source(b));
      } else {
        out.emit(instruction_for(op), word(target), source(b, op != Op::multiply));
      }
    }
    move(Operand::of(result), Operand::of(target));
  }

  void shift(Op op, Register result, const Operand& a, const Operand& b) {
    if (b.is_constant()) return combine(op, result, a, Operand::constant(b.k & 63));
    if (__builtin_cpu_supports("bmi2")) {
      const Id id = op == Op::shift_left ? Id::kIdShlx : op == Op::shift_right ? Id::kIdSarx : Id::kIdShrx;
      const x86::Gp count = word(in_register(b, scratch));
      out.emit(id, word(result), source(a, false), count);
      return;
    }
    move(Operand::of(scratch), a);
    out.mov(rdx, x86::rcx);
    move(Operand::of(x86::Gp::kIdCx), b);
    out.emit(instruction_for(op), rax, x86::cl);
    out.mov(x86::rcx, rdx);
    out.mov(word(result), rax);
  }

  // These work on rdx and rax.
  void widen(Op op, Register result, const Operand& a, const Operand& b) {
    const bool is_product = op == Op::multiply_high;
    move(Operand::of(scratch), a);
    if (!is_product) out.cqo();
    out.emit(is_product ? Id::kIdMul : Id::kIdIdiv, rdx, rax, b.is_constant() ? pooled(b.k) : source(b));
    out.mov(word(result), op == Op::quotient ? rax : rdx);
  }

  void compute(Op op, Register result, Operand a, Operand b) override {
    switch (op) {
      case Op::add:
        if (!a.is_register() || a.number == result || b.is_memory() || !is_narrow(b.k)) break;
        out.lea(word(result), b.is_constant() ? x86::ptr(word(a.number), static_cast<std::int32_t>(b.k))
                                              : x86::ptr(word(a.number), word(b.number)));
        return;
      case Op::bit_and:
        if (b != Operand::constant(UINT32_MAX)) break;
        out.mov(word(result).r32(), word(in_register(a, scratch)).r32());
        return;
      case Op::multiply_high:
      case Op::quotient:
      case Op::remainder: return widen(op, result, a, b);
      case Op::shift_left:
      case Op::shift_right:
      case Op::shift_right_unsigned: return shift(op, result, a, b);
      case Op::element: {
        const x86::Gp index = word(in_register(b, scratch));
        out.lea(rax, x86::ptr(index, index));
        out.lea(word(result), x86::ptr(word(in_register(a, second_scratch)), rax, 3));
        return;
      }
      case Op::real_negate:
      case Op::real_absolute:
        move(Operand::of(real_scratch), Operand::constant(op == Op::real_negate ? INT64_MIN : INT64_MAX));
        move(Operand::of(result), a);
        out.emit(op == Op::real_negate ? Id::kIdXorps : Id::kIdAndps, real(result), real(real_scratch));
        return;
      case Op::real_truncate:
      case Op::square_root: {
        constexpr int toward_zero = 11;
        move(Operand::of(result), a);
        op == Op::square_root ? out.sqrtsd(real(result), real(result))
                              : out.roundsd(real(result), real(result), toward_zero);
        return;
      }
      case Op::to_real:
        out.xorps(real(result), real(result));  // Or it would wait for whatever last wrote the register.
        out.emit(Id::kIdCvtsi2sd, real(result), source(a, false));
        return;
      case Op::to_integer: out.emit(Id::kIdCvttsd2si, word(result), real_source(a)); return;
      case Op::as_real:
      case Op::as_word: return move(Operand::of(result), a);
      default: break;
    }
    combine(op, result, a, b);
  }

  void compute_checked(Op op, Register result, Operand a, Operand b, Label overflow) override {
    if (op == Op::add && b == Operand::of(result)) std::swap(a, b);
    if (op != Op::multiply && a == Operand::of(result) && a != b) {
      combine(op, result, a, b);
      undos_.push_back({out.newLabel(), op == Op::add ? Op::subtract : Op::add, result, b, overflow});
      out.jo(undos_.back().start);
      return;
    }
    combine(op, scratch, a, b);
    out.jo(own(overflow));
    out.mov(word(result), rax);
  }

  // Tests

  /// Sets the flags, and returns which of them say that the condition holds. Not for an equality of doubles.
  CondCode test(Condition condition, const Operand& a, const Operand& b) {
    if (static_cast<int>(condition) % 2 != 0) return x86::negateCond(test(opposite(condition), a, b));
    switch (condition) {
      case Condition::in_set:
        move(Operand::of(scratch), b);
        out.bt(rax, word(in_register(a, second_scratch)));
        return CondCode::kC;
      case Condition::real_less:
      case Condition::real_less_equal:
        // The other way round, since a nan sets the flags for "below".
        out.emit(Id::kIdUcomisd, real(in_register(b, real_scratch)), real_source(a));
        return condition == Condition::real_less ? CondCode::kA : CondCode::kAE;
      case Condition::add_fits: combine(Op::add, scratch, a, b); return CondCode::kNO;
      case Condition::subtract_fits: combine(Op::subtract, scratch, a, b); return CondCode::kNO;
      case Condition::multiply_fits: combine(Op::multiply, scratch, a, b); return CondCode::kNO;
      default: break;
    }
    if (a.is_memory() && !b.is_memory()) {
      const asmjit::Operand right = source(b, true, scratch);
      out.emit(Id::kIdCmp, memory(a), right);
    } else if (const x86::Gp left = word(in_register(a, scratch)); b == Operand::constant(0)) {
      out.test(left, left);
    } else {
      out.emit(Id::kIdCmp, left, source(b));
    }
    constexpr std::array codes{CondCode::kE, CondCode::kL, CondCode::kG, CondCode::kB, CondCode::kA};
    return codes.at(static_cast<std::size_t>(condition) / 2);
  }

  static bool equates_reals(Condition condition) {
    return condition == Condition::real_equal || condition == Condition::real_not_equal;
  }

  void jump_if(Condition condition, Operand a, Operand b, Label target) override {
    if (!equates_reals(condition)) {
      out.j(test(condition, a, b), own(target));
      return;
    }
    const asmjit::Label unordered = condition == Condition::real_equal ? out.newLabel() : own(target);
    out.emit(Id::kIdUcomisd, real(in_register(a, real_scratch)), real_source(b));
    out.jp(unordered);
    out.j(condition == Condition::real_equal ? CondCode::kE : CondCode::kNE, own(target));
    if (condition == Condition::real_equal) out.bind(unordered);
  }

  void compare(Register result, Condition condition, Operand a, Operand b) override {
    if (equates_reals(condition)) {
      move(Operand::of(second_real_scratch), a);
      out.emit(Id::kIdCmpsd, real(second_real_scratch), real_source(b),
               asmjit::Imm(condition == Condition::real_equal ? 0 : 4));
      out.movd(word(result).r32(), real(second_real_scratch));
      out.and_(word(result).r32(), 1);
      return;
    }
    out.set(test(condition, a, b), x86::al);
    out.movzx(word(result).r32(), x86::al);
  }

  void select(Register result, Operand a, Operand b, Operand c) override {
    const CondCode is_set = test(Condition::not_equal, a, Operand::constant(0));
    move(Operand::of(scratch), c);
    out.emit(x86::Inst::cmovccFromCond(is_set), rax, source(b, false));
    out.mov(word(result), rax);
  }

  // Control

  void jump(Label target) override { out.jmp(own(target)); }
  void jump(Operand address) override { out.emit(Id::kIdJmp, source(address, false)); }

  void count_step(Label exhausted) override {
    out.sub(word(x64_registers.steps), 1);
    out.jl(own(exhausted));
  }

  void call_helper(Register result, const void* helper, Operand a, Operand b) override {
    if (b.kind != Operand::Kind::none) move(Operand::of(second_scratch), b);
    move(Operand::of(x86::Gp::kIdSi), a);
    out.mov(x86::rdi, word(x64_registers.context));
    move(Operand::of(scratch), Operand::address(helper));
    out.call(rax);
    out.mov(word(result), rax);
  }

  // The top word of the stack is a spare one, which each call writes anew.
  void call_script(Register address) override {
    out.pop(rax);
    out.call(word(address));
  }

  void return_to(Register address) override {
    out.push(word(address));
    out.ret();
  }

  void open_function() override {
    for (const x86::Gp& each : saved_registers) out.push(each);
    out.push(rax);
    out.mov(word(x64_registers.context), x86::rdi);
  }

  void close_function() override {
    out.pop(rax);
    for (auto each = saved_registers.rbegin(); each != saved_registers.rend(); ++each) out.pop(*each);
    out.ret();
  }

  ExecutableMemory finish() override {
    for (const Undo& undo : undos_) {
      out.bind(undo.start);
      combine(undo.inverse, undo.number, Operand::of(undo.number), undo.b);
      jump(undo.exit);
    }
    return AsmjitAssembler::finish();
  }

  std::vector<Undo> undos_;
};

}  // namespace

bool has_back_end() { return __builtin_cpu_supports("sse4.1"); }

std::unique_ptr<Assembler> make_assembler(const AssemblerOptions& options) {
  return std::make_unique<X64Assembler>(options);
}

}  // namespace xeval::core::jit
