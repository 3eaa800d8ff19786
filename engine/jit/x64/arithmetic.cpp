// Arithmetic. Each case applies only where its counterpart in vm/primitives.hpp does, and gives the same
// bits.

#include "engine/jit/x64/translator.hpp"
#include "engine/vm/primitives.hpp"

namespace xeval::core::jit {
namespace {

using x86::rax;
using x86::rcx;
using x86::rdx;
using x86::xmm0;
using x86::xmm1;
using x86::xmm2;

constexpr Kinds integers{Kind::integer, Kind::boxed_integer};
bool takes_reals(Primitive primitive) { return primitive <= Primitive::divide_exact; }
bool wants_remainder(Primitive primitive) {
  return primitive == Primitive::remainder || primitive == Primitive::modulo;
}

}  // namespace

std::vector<Translator::Operands> Translator::operand_pairs() {
  const auto candidates = [&](Slot slot, Kinds profiled) {
    const Fact* known = slots_.fact(slot);
    std::vector<Operand> operands;
    for (const Kind kind : kinds_at(slot, profiled).members()) {
      const bool is_constant = known != nullptr && known->tag != Tag::object;
      operands.push_back({slot, kind, is_constant ? known->constant : std::nullopt});
    }
    return operands;
  };
  const Form form = form_of(note().opcode);
  const std::vector<Operand> rights =
      form == Form::in_register
          ? candidates(slot(op().c), seen().right)
          : std::vector<Operand>{{0, form == Form::real ? Kind::real : Kind::integer, op().k}};
  std::vector<Operands> pairs;
  for (const Operand& left : candidates(slot(op().b), seen().left)) {
    for (const Operand& right : rights) pairs.emplace_back(left, right);
  }
  return pairs;
}

void Translator::expect(const Operands& operands, Label miss) {
  for (const Operand& operand : {operands.first, operands.second}) {
    if (!operand.constant) expect(operand.slot, operand.kind, miss);
  }
}

x86::Gp Translator::read_word(const Operand& operand, const x86::Gp& scratch) {
  if (operand.constant) {
    out_.mov(scratch, *operand.constant);
  } else if (operand.kind == Kind::boxed_integer) {
    out_.mov(scratch, word_at(slots_.read(operand.slot, scratch), sizeof(Instance)));
  } else {
    return slots_.read(operand.slot, scratch);
  }
  return scratch;
}

x86::Xmm Translator::read_real(const Operand& operand, const x86::Xmm& scratch, Label miss) {
  if (operand.constant) {
    const auto whole = static_cast<std::int64_t>(*operand.constant);
    const bool is_whole = operand.kind == Kind::integer;
    if (is_whole && !primitives::fits_double(whole)) out_.jmp(miss);
    out_.mov(rax, is_whole ? std::bit_cast<std::uint64_t>(static_cast<double>(whole)) : *operand.constant);
    out_.movq(scratch, rax);
  } else if (operand.kind == Kind::real) {
    return slots_.read(operand.slot, scratch);
  } else if (operand.kind == Kind::boxed_real) {
    out_.movsd(scratch, word_at(slots_.read(operand.slot, rax), sizeof(Instance)));
  } else {
    // A double holds the integer exactly if all its bits from the 53rd on are the sign.
    const x86::Gp whole = read_word(operand, rax);
    out_.mov(rdx, whole);
    out_.sar(rdx, 53);
    out_.inc(rdx);
    out_.cmp(rdx, 1);
    out_.ja(miss);
    out_.xorps(scratch, scratch);
    out_.cvtsi2sd(scratch, whole);
  }
  return scratch;
}

void Translator::arithmetic(Primitive primitive) {
  Cases cases;
  bool covers_profile = true;
  for (const Operands& operands : operand_pairs()) {
    const Kinds kinds{operands.first.kind, operands.second.kind};
    const bool is_whole = kinds.is_within(integers) && primitive != Primitive::divide_real;
    const bool is_real = kinds.is_within(numbers) && takes_reals(primitive) &&
                         (!is_whole || primitive == Primitive::divide_exact);
    if (!is_whole && !is_real) covers_profile &= add_operator_send(cases, operands);

    const auto divisor = static_cast<std::int64_t>(operands.second.constant.value_or(0));
    const bool has_reciprocal = is_whole && reciprocal::serves(primitive) && divisor > 1;
    if (has_reciprocal) {
      cases.emplace_back([=, this](Label miss) {
        expect(operands, miss);
        out_.mov(rcx, read_word(operands.first, rcx));
        divide_by_constant(primitive, *operands.second.constant, miss);
      });
    }
    // That takes no negative dividend, which is provided for once it has been met.
    if (is_whole && (!has_reciprocal || seen().strikes > 0))
      cases.emplace_back([=, this](Label miss) { on_integers(primitive, operands, miss); });
    if (is_real) cases.emplace_back([=, this](Label miss) { on_reals(primitive, operands, miss); });
  }
  covers_profile &= add_operator_sends(cases);
  choose(cases, covers_profile);
}

void Translator::on_integers(Primitive primitive, const Operands& operands, Label miss) {
  const Operand& right = operands.second;
  const auto combine = [&](asmjit::InstId instruction, bool can_overflow) {
    if (right.constant && is_narrow(*right.constant)) {
      out_.emit(instruction, rax, asmjit::Imm(*right.constant));
    } else {
      out_.emit(instruction, rax, read_word(right, rcx));
    }
    if (can_overflow) out_.jo(miss);
  };

  expect(operands, miss);
  if (const x86::Gp left = read_word(operands.first, rax); left != rax) out_.mov(rax, left);
  switch (primitive) {
    case Primitive::add: combine(x86::Inst::kIdAdd, true); break;
    case Primitive::subtract: combine(x86::Inst::kIdSub, true); break;
    case Primitive::multiply: combine(x86::Inst::kIdImul, true); break;
    case Primitive::bit_and: combine(x86::Inst::kIdAnd, false); break;
    case Primitive::bit_or: combine(x86::Inst::kIdOr, false); break;
    case Primitive::bit_xor: combine(x86::Inst::kIdXor, false); break;
    case Primitive::shift_left:
    case Primitive::shift_right: shift(primitive, right, miss); break;
    default: divide(primitive, right, miss);
  }
  slots_.write(slot(op().a), Tag::integer, rax);
}

void Translator::shift(Primitive primitive, const Operand& distance, Label miss) {
  out_.mov(rcx, read_word(distance, rcx));
  out_.cmp(rcx, primitive == Primitive::shift_left ? 63 : 64);
  out_.jae(miss);
  if (primitive == Primitive::shift_right) {
    out_.sar(rax, x86::cl);
    return;
  }
  out_.mov(x86::edx, 1);
  out_.shl(rdx, x86::cl);
  out_.imul(rax, rdx);
  out_.jo(miss);
}

// Divides rax, and leaves the primitive's result there.
void Translator::divide(Primitive primitive, const Operand& divisor, Label miss) {
  const x86::Gp right = read_word(divisor, rcx);
  out_.test(right, right);
  out_.jz(miss);
  out_.cmp(rax, 1);  // Only the least integer overflows here, and only it can make the division trap.
  out_.jo(miss);
  out_.cqo(rdx, rax);
  out_.idiv(rdx, rax, right);

  if (primitive == Primitive::divide_exact) {
    out_.test(rdx, rdx);
    out_.jnz(miss);
  } else if (primitive == Primitive::modulo || primitive == Primitive::floor_quotient) {
    const Label rounded = out_.newLabel();
    out_.test(rdx, rdx);
    out_.jz(rounded);
    out_.mov(registers::spare, rdx);
    out_.xor_(registers::spare, right);
    out_.jns(rounded);
    out_.add(rdx, right);
    out_.dec(rax);
    out_.bind(rounded);
  }
  if (wants_remainder(primitive)) out_.mov(rax, rdx);
}

// Divides rcx by the method of vm/reciprocal.hpp, or by a shift.
void Translator::divide_by_constant(Primitive primitive, std::uint64_t divisor, Label miss) {
  out_.test(rcx, rcx);
  out_.js(miss);
  if (std::has_single_bit(divisor)) {
    if (wants_remainder(primitive)) {
      out_.mov(rax, divisor - 1);
      out_.and_(rcx, rax);
    } else {
      out_.shr(rcx, std::countr_zero(divisor));
    }
    slots_.write(slot(op().a), Tag::integer, rcx);
    return;
  }
  out_.mov(rax, reciprocal::multiplier(static_cast<std::int64_t>(divisor)));
  out_.mul(rdx, rax, rcx);
  out_.shr(rdx, reciprocal::shift(divisor));
  if (wants_remainder(primitive)) {
    out_.mov(rax, divisor);
    out_.imul(rdx, rax);
    out_.sub(rcx, rdx);
  }
  slots_.write(slot(op().a), Tag::integer, wants_remainder(primitive) ? rcx : rdx);
}

void Translator::on_reals(Primitive primitive, const Operands& operands, Label miss) {
  expect(operands, miss);
  if (const x86::Xmm left = read_real(operands.first, xmm0, miss); left != xmm0) out_.movaps(xmm0, left);
  const x86::Xmm right = read_real(operands.second, xmm1, miss);
  switch (primitive) {
    case Primitive::add: out_.addsd(xmm0, right); break;
    case Primitive::subtract: out_.subsd(xmm0, right); break;
    case Primitive::multiply: out_.mulsd(xmm0, right); break;
    default:
      out_.xorps(xmm2, xmm2);
      out_.ucomisd(right, xmm2);
      out_.je(miss);
      out_.divsd(xmm0, right);
  }
  slots_.write(slot(op().a), xmm0);
}

void Translator::negate() {
  const Slot operand = slot(op().b);
  const Kinds kinds = kinds_at(operand, seen().left);
  Cases cases;
  if (kinds.has(Kind::integer)) {
    cases.emplace_back([&](Label miss) {
      expect(operand, Tag::integer, miss);
      slots_.read_into(operand, rax);
      out_.neg(rax);
      out_.jo(miss);
      slots_.write(slot(op().a), Tag::integer, rax);
    });
  }
  if (kinds.has(Kind::real)) {
    cases.emplace_back([&](Label miss) {
      expect(operand, Tag::real, miss);
      out_.mov(rax, std::bit_cast<std::uint64_t>(-0.0));
      out_.movq(xmm0, rax);
      out_.xorps(xmm0, slots_.read(operand, xmm1));
      slots_.write(slot(op().a), xmm0);
    });
  }
  add_operator_sends(cases);
  choose(cases, kinds.is_within({Kind::integer, Kind::real}));
}

}  // namespace xeval::core::jit
