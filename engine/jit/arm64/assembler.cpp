// The machine layer for AArch64. It keeps x15 to x17, d30 and d31 for itself, and leaves x18 to the system.

#include <cmath>

#include "engine/jit/arm64/encoding.hpp"
#include "engine/jit/compile.hpp"

namespace xeval::core::jit {
namespace {

using a64::CondCode;

constexpr Register scratch = 16;
constexpr Register second_scratch = 17;
constexpr Register real_scratch = first_real + 30;
constexpr Register second_real_scratch = first_real + 31;

constexpr RegisterSet from_to(int first, int last) {
  return ((RegisterSet{1} << (last - first + 1)) - 1) << first;
}

constexpr Registers arm64_registers{
    .allocatable = from_to(0, 14) | from_to(23, 28) | from_to(first_real, first_real + 29),
    .preserved = from_to(19, 28) | from_to(first_real + 8, first_real + 15),
    .context = 19,
    .frame = 20,
    .base = 21,
    .steps = 22,
};

a64::GpX word(Register number) { return a64::x(number); }
a64::VecD real(Register number) { return a64::d(number - first_real); }

asmjit::InstId instruction_for(Op op) {
  switch (op) {
    case Op::add: return a64::Inst::kIdAdd;
    case Op::subtract: return a64::Inst::kIdSub;
    case Op::multiply: return a64::Inst::kIdMul;
    case Op::multiply_high: return a64::Inst::kIdUmulh;
    case Op::quotient: return a64::Inst::kIdSdiv;
    case Op::bit_and: return a64::Inst::kIdAnd;
    case Op::bit_or: return a64::Inst::kIdOrr;
    case Op::bit_xor: return a64::Inst::kIdEor;
    case Op::shift_left: return a64::Inst::kIdLsl;
    case Op::shift_right: return a64::Inst::kIdAsr;
    case Op::shift_right_unsigned: return a64::Inst::kIdLsr;
    case Op::real_add: return a64::Inst::kIdFadd_v;
    case Op::real_subtract: return a64::Inst::kIdFsub_v;
    case Op::real_multiply: return a64::Inst::kIdFmul_v;
    case Op::real_divide: return a64::Inst::kIdFdiv_v;
    case Op::real_negate: return a64::Inst::kIdFneg_v;
    case Op::real_absolute: return a64::Inst::kIdFabs_v;
    case Op::real_truncate: return a64::Inst::kIdFrintz_v;
    case Op::square_root: return a64::Inst::kIdFsqrt_v;
    default: throw std::logic_error("an operation has no instruction");
  }
}

/// An instruction that adds, subtracts or compares holds twelve bits, which it may shift by twelve.
bool fits_in_sum(std::uint64_t bits) { return bits < 1 << 12 || (bits % (1 << 12) == 0 && bits < 1 << 24); }

/// One that works on bits holds a run of ones, if that is not the whole word.
bool fits_in_logic(std::uint64_t bits) {
  return bits != 0 && ~bits != 0 && (((bits | (bits - 1)) + 1) & bits) == 0;
}

/// A move holds a double with four bits of fraction and three of exponent.
bool fits_in_move(double number) {
  return std::countr_zero(std::bit_cast<std::uint64_t>(number)) >= 48 && std::abs(number) >= 0.125 &&
         std::abs(number) < 32;
}

class Arm64Assembler final : public AsmjitAssembler<a64::Assembler> {
 public:
  using AsmjitAssembler::AsmjitAssembler;

 private:
  const Registers& registers() const override { return arm64_registers; }
  void align_loop() override { out.align(asmjit::AlignMode::kCode, 16); }

  // Operands

  a64::Mem memory(const Operand& place) {
    if (place.number != no_register) return reach(out, word(place.number), place.k, place.width);
    out.mov(address_scratch, place.k);
    return a64::ptr(address_scratch);
  }

  Register in_register(const Operand& operand, Register spare) {
    if (operand.is_register()) return operand.number;
    move(Operand::of(spare), operand);
    return spare;
  }

  a64::GpX first(const Operand& a) { return word(in_register(a, scratch)); }
  a64::GpX second(const Operand& b) { return word(in_register(b, second_scratch)); }
  a64::VecD first_as_real(const Operand& a) { return real(in_register(a, real_scratch)); }
  a64::VecD second_as_real(const Operand& b) { return real(in_register(b, second_real_scratch)); }

  // No move changes the flags.
  void move(Operand to, Operand from) override {
    if (to == from) return;
    if (to.is_memory()) return store(to, from);
    if (to.is_real_register()) {
      if (from.is_memory()) {
        out.ldr(real(to.number), memory(from));
      } else if (from.is_real_register()) {
        out.fmov(real(to.number), real(from.number));
      } else if (from.is_register()) {
        out.fmov(real(to.number), word(from.number));
      } else {
        load_real(real(to.number), from.k);
      }
    } else if (from.is_real_register()) {
      out.fmov(word(to.number), real(from.number));
    } else if (from.is_register()) {
      out.mov(word(to.number), word(from.number));
    } else if (from.is_constant()) {
      out.mov(word(to.number), from.k);
    } else if (from.width == 8) {
      out.ldr(word(to.number), memory(from));
    } else {
      out.emit(from.width == 4 ? a64::Inst::kIdLdr : a64::Inst::kIdLdrb, a64::w(to.number), memory(from));
    }
  }

  void load_real(const a64::VecD& to, std::int64_t bits) {
    if (bits == 0) {
      out.fmov(to, a64::xzr);
    } else if (const auto number = std::bit_cast<double>(bits); fits_in_move(number)) {
      out.fmov(to, number);
    } else {
      out.ldr(to, a64::ptr(in_pool(bits)));
    }
  }

  void store(const Operand& to, const Operand& from) {
    if (from.is_real_register()) {
      out.str(real(from.number), memory(to));
      return;
    }
    const a64::GpX value = from == Operand::constant(0) ? a64::xzr : first(from);
    out.str(to.width == 8 ? a64::Gp(value) : a64::Gp(value.w()), memory(to));
  }

  // Arithmetic

  void add_or_subtract(bool adds, bool sets_flags, const a64::GpX& result, const Operand& a, Operand b) {
    if (b.is_constant() && b.k < 0 && fits_in_sum(-static_cast<std::uint64_t>(b.k))) {
      adds = !adds;
      b.k = -b.k;
    }
    const asmjit::InstId id = adds ? (sets_flags ? a64::Inst::kIdAdds : a64::Inst::kIdAdd)
                                   : (sets_flags ? a64::Inst::kIdSubs : a64::Inst::kIdSub);
    const a64::GpX left = first(a);
    out.emit(id, result, left,
             b.is_constant() && fits_in_sum(b.k) ? asmjit::Operand(asmjit::Imm(b.k)) : second(b));
  }

  void compute(Op op, Register result, Operand a, Operand b) override {
    const bool shifts = op >= Op::shift_left && op <= Op::shift_right_unsigned;
    if (op == Op::add || op == Op::subtract) {
      add_or_subtract(op == Op::add, false, word(result), a, b);
    } else if (op == Op::as_real || op == Op::as_word) {
      move(Operand::of(result), a);
    } else if (op == Op::to_real) {
      out.scvtf(real(result), first(a));
    } else if (op == Op::to_integer) {
      out.fcvtzs(word(result), first_as_real(a));
    } else if (op >= Op::real_negate) {
      out.emit(instruction_for(op), real(result), first_as_real(a));
    } else if (op >= Op::real_add) {
      const a64::VecD left = first_as_real(a);
      out.emit(instruction_for(op), real(result), left, second_as_real(b));
    } else if (shifts && b.is_constant()) {
      out.emit(instruction_for(op), word(result), first(a), asmjit::Imm(b.k & 63));
    } else if (op >= Op::bit_and && op <= Op::bit_xor && b.is_constant() && fits_in_logic(b.k)) {
      out.emit(instruction_for(op), word(result), first(a), asmjit::Imm(b.k));
    } else {
      const a64::GpX left = first(a);
      combine(op, word(result), left, second(b));
    }
  }

  void combine(Op op, const a64::GpX& result, const a64::GpX& left, const a64::GpX& right) {
    if (op == Op::element) {
      out.add(result, left, right, a64::lsl(4));
    } else if (op == Op::remainder) {
      out.sdiv(address_scratch, left, right);
      out.msub(result, address_scratch, right, left);
    } else {
      out.emit(instruction_for(op), result, left, right);
    }
  }

  /// Leaves the result in x16, and returns which flags say that it fits.
  CondCode try_operation(Op op, const Operand& a, const Operand& b) {
    if (op != Op::multiply) {
      add_or_subtract(op == Op::add, true, word(scratch), a, b);
      return CondCode::kVC;
    }
    const a64::GpX left = first(a);
    const a64::GpX right = second(b);
    out.smulh(address_scratch, left, right);
    out.mul(word(scratch), left, right);
    out.cmp(address_scratch, word(scratch), a64::asr(63));
    return CondCode::kEQ;
  }

  void compute_checked(Op op, Register result, Operand a, Operand b, Label overflow) override {
    out.b(a64::negateCond(try_operation(op, a, b)), own(overflow));
    out.mov(word(result), word(scratch));
  }

  // Tests

  /// Sets the flags, and returns which of them say that the condition holds.
  CondCode test(Condition condition, const Operand& a, const Operand& b) {
    if (static_cast<int>(condition) % 2 != 0) return a64::negateCond(test(opposite(condition), a, b));
    if (condition >= Condition::add_fits) {
      return try_operation(condition == Condition::add_fits        ? Op::add
                           : condition == Condition::subtract_fits ? Op::subtract
                                                                   : Op::multiply,
                           a, b);
    }
    if (orders_reals(condition)) {
      // A nan sets the flags for "less" and "less or equal", but not these.
      const a64::VecD left = first_as_real(a);
      out.fcmp(left, second_as_real(b));
      return condition == Condition::real_equal  ? CondCode::kEQ
             : condition == Condition::real_less ? CondCode::kMI
                                                 : CondCode::kLS;
    }
    if (condition == Condition::in_set) {
      const a64::GpX tag = first(a);
      out.lsr(word(scratch), second(b), tag);
      out.tst(word(scratch), 1);
      return CondCode::kNE;
    }
    add_or_subtract(false, true, a64::xzr, a, b);
    constexpr std::array codes{CondCode::kEQ, CondCode::kLT, CondCode::kGT, CondCode::kLO, CondCode::kHI};
    return codes.at(static_cast<std::size_t>(condition) / 2);
  }

  void jump_if(Condition condition, Operand a, Operand b, Label target) override {
    if (condition <= Condition::not_equal && b == Operand::constant(0)) {
      out.emit(condition == Condition::equal ? a64::Inst::kIdCbz : a64::Inst::kIdCbnz, first(a), own(target));
    } else {
      out.b(test(condition, a, b), own(target));
    }
  }

  void compare(Register result, Condition condition, Operand a, Operand b) override {
    out.cset(word(result), test(condition, a, b));
  }

  void select(Register result, Operand a, Operand b, Operand c) override {
    const CondCode is_set = test(Condition::not_equal, a, Operand::constant(0));
    const a64::GpX chosen = first(b);
    out.csel(word(result), chosen, second(c), is_set);
  }

  // Control

  void jump(Label target) override { out.b(own(target)); }
  void jump(Operand address) override { out.br(first(address)); }

  void count_step(Label exhausted) override {
    out.subs(word(arm64_registers.steps), word(arm64_registers.steps), 1);
    out.b(CondCode::kLT, own(exhausted));
  }

  void call_helper(Register result, const void* helper, Operand a, Operand b) override {
    move(Operand::of(scratch), a);
    if (b.kind != Operand::Kind::none) move(Operand::of(2), b);
    out.mov(a64::x1, word(scratch));
    out.mov(a64::x0, word(arm64_registers.context));
    out.blr(first(Operand::address(helper)));
    move(Operand::of(result), Operand::of(0));
  }

  void call_script(Register address) override { out.blr(word(address)); }
  void return_to(Register address) override { out.ret(word(address)); }

  // x19 to x30, and then d8 to d15.
  static constexpr int saved_bytes = 20 * 8;

  void each_saved_pair(asmjit::InstId for_words, asmjit::InstId for_reals) {
    for (int i = 0; i < 12; i += 2)
      out.emit(for_words, a64::x(19 + i), a64::x(20 + i), a64::ptr(a64::sp, 8 * i));
    for (int i = 0; i < 8; i += 2)
      out.emit(for_reals, a64::d(8 + i), a64::d(9 + i), a64::ptr(a64::sp, 8 * (12 + i)));
  }

  void open_function() override {
    out.sub(a64::sp, a64::sp, saved_bytes);
    each_saved_pair(a64::Inst::kIdStp, a64::Inst::kIdStp_v);
    out.mov(word(arm64_registers.context), a64::x0);
  }

  void close_function() override {
    each_saved_pair(a64::Inst::kIdLdp, a64::Inst::kIdLdp_v);
    out.add(a64::sp, a64::sp, saved_bytes);
    out.ret(a64::x30);
  }
};

}  // namespace

bool has_back_end() { return true; }

std::unique_ptr<Assembler> make_assembler(const AssemblerOptions& options) {
  return std::make_unique<Arm64Assembler>(options);
}

}  // namespace xeval::core::jit
