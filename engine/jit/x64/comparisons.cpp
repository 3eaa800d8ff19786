// Comparisons, whether they give a boolean or take a branch. Their counterpart is in vm/primitives.hpp.

#include <cstring>

#include "engine/jit/x64/translator.hpp"
#include "engine/vm/primitives.hpp"

namespace xeval::core::jit {
namespace {

using registers::spare;
using x86::rax;
using x86::rcx;
using x86::rdx;

bool is_equality(Primitive primitive) {
  return primitive == Primitive::equal || primitive == Primitive::not_equal;
}

bool applies(const Language& language, Primitive primitive, Kind left, Kind right) {
  if (Kinds{left, right}.is_within(numbers)) return true;
  if (language.orders_text_by_code && Kinds{left, right}.is_within({Kind::character, Kind::string}))
    return true;
  if (left != right) return false;
  return left == Kind::character ||
         (is_equality(primitive) && Kinds{Kind::nil, Kind::boolean, Kind::string}.has(left));
}

CondCode signed_condition(Primitive primitive) {
  switch (primitive) {
    case Primitive::equal: return CondCode::kEqual;
    case Primitive::not_equal: return CondCode::kNotEqual;
    case Primitive::less: return CondCode::kSignedLT;
    case Primitive::less_equal: return CondCode::kSignedLE;
    case Primitive::greater: return CondCode::kSignedGT;
    default: return CondCode::kSignedGE;
  }
}

}  // namespace

void Translator::comparison(Primitive primitive) {
  const auto deliver = [&](CondCode holds) {
    if (is_compare_and_branch(note().opcode)) return branch(note().jumps_if ? holds : x86::negateCond(holds));
    write_truth(holds);
  };

  Cases cases;
  bool covers_profile = true;
  for (const Operands& operands : operand_pairs()) {
    if (applies(*code().language, primitive, operands.first.kind, operands.second.kind)) {
      cases.emplace_back([=, this](Label miss) { deliver(compare(primitive, operands, miss)); });
    } else {
      covers_profile &= add_operator_send(cases, operands);
    }
  }
  covers_profile &= add_operator_sends(cases);
  choose(cases, covers_profile);
}

// Gives A the boolean that the flags stand for.
void Translator::write_truth(CondCode holds) {
  static_assert(static_cast<int>(Tag::yes) == static_cast<int>(Tag::no) + 1);
  out_.set(holds, x86::al);
  out_.movzx(x86::eax, x86::al);
  out_.add(rax, Tag::no);
  slots_.forget(slot(op().a));
  out_.mov(Slots::place(slot(op().a)), 0);
  out_.mov(tag_of(Slots::place(slot(op().a))), rax);
}

// Sets the flags, and returns the condition under which the comparison holds.
CondCode Translator::compare(Primitive primitive, const Operands& operands, Label miss) {
  const auto& [left, right] = operands;
  expect(operands, miss);
  if (!Kinds{left.kind, right.kind}.is_within({Kind::integer, Kind::boxed_integer}) && numbers.has(left.kind))
    return compare_reals(primitive, operands, miss);

  if (left.kind == Kind::character && right.kind == Kind::string) {
    order_character(left.slot, right.slot);
  } else if (left.kind == Kind::string && right.kind == Kind::character) {
    order_character(right.slot, left.slot);
    return x86::reverseCond(signed_condition(primitive));
  } else if (left.kind == Kind::string) {
    is_equality(primitive) ? compare_strings(operands, miss) : order_strings(operands, miss);
  } else if (left.kind == Kind::nil || left.kind == Kind::boolean) {
    for (const auto& [slot, tag] : {std::pair{left.slot, rax}, std::pair{right.slot, rcx}}) {
      if (const std::optional<Tag> known = slots_.tag(slot)) {
        out_.mov(tag, *known);
      } else {
        out_.mov(tag, tag_of(Slots::place(slot)));
      }
    }
    out_.cmp(rax, rcx);
  } else if (const x86::Gp one = read_word(left, rax); right.constant) {
    compare_word(one, *right.constant);
  } else {
    out_.cmp(one, read_word(right, rcx));
  }
  return signed_condition(primitive);
}

// A NaN makes the flags say "below and equal", so only "above" and "not below" can be asked for.
CondCode Translator::compare_reals(Primitive primitive, const Operands& operands, Label miss) {
  x86::Xmm left = read_real(operands.first, x86::xmm0, miss);
  x86::Xmm right = read_real(operands.second, x86::xmm1, miss);
  if (is_equality(primitive)) {
    out_.movaps(x86::xmm2, left);
    out_.cmpsd(x86::xmm2, right, x86::CmpImm::kEQ);
    out_.movd(x86::eax, x86::xmm2);
    out_.test(x86::eax, x86::eax);
    return primitive == Primitive::equal ? CondCode::kNotZero : CondCode::kZero;
  }
  if (primitive == Primitive::less || primitive == Primitive::less_equal) std::swap(left, right);
  out_.ucomisd(left, right);
  return primitive == Primitive::less || primitive == Primitive::greater ? CondCode::kA : CondCode::kAE;
}

// Null unless the slot is known to hold that very string.
const String* Translator::constant_string(Slot slot) const {
  const Fact* known = slots_.fact(slot);
  return known != nullptr && known->constant ? Value::from_parts(known->tag, *known->constant).to<String>()
                                             : nullptr;
}

// These two set the flags to "equal" if the texts are. A text that is known is compared a word at a time, and
// its last word may overlap the one before.
void Translator::compare_with_text(Slot string, std::string_view text) {
  const Label decided = out_.newLabel();
  const x86::Gp object = slots_.read(string, rax);
  out_.cmp(x86::dword_ptr(object, Offsets::count), text.size());
  const std::size_t width = std::min(std::bit_floor(text.size()), sizeof(std::int32_t));
  for (std::size_t done = 0; done < text.size(); done += width) {
    const std::size_t offset = std::min(done, text.size() - width);
    std::int32_t word = 0;
    std::memcpy(&word, text.data() + offset, width);
    out_.jne(decided);
    out_.cmp(x86::ptr(object, static_cast<std::int32_t>(sizeof(String) + offset),
                      static_cast<std::uint32_t>(width)),
             word);
  }
  out_.bind(decided);
}

void Translator::compare_strings(const Operands& operands, Label miss) {
  for (const auto& [one, other] : {operands, Operands{operands.second, operands.first}}) {
    const String* known = constant_string(other.slot);
    if (known != nullptr && known->byte_size() <= primitives::longest_compared_text)
      return compare_with_text(one.slot, known->view());
  }
  const Label next_byte = out_.newLabel();
  const Label decided = out_.newLabel();
  const x86::Gp left = slots_.read(operands.first.slot, rax);
  const x86::Gp right = slots_.read(operands.second.slot, rcx);
  out_.cmp(left, right);
  out_.je(decided);
  out_.mov(x86::edx, x86::dword_ptr(left, Offsets::count));
  out_.cmp(x86::edx, x86::dword_ptr(right, Offsets::count));
  out_.jne(decided);
  out_.cmp(x86::edx, primitives::longest_compared_text);
  out_.ja(miss);

  out_.bind(next_byte);
  out_.test(rdx, rdx);
  out_.jz(decided);
  out_.dec(rdx);
  out_.movzx(spare.r32(), x86::byte_ptr(left, rdx, 0, sizeof(String)));
  out_.cmp(spare.r8(), x86::byte_ptr(right, rdx, 0, sizeof(String)));
  out_.je(next_byte);
  out_.bind(decided);
}

// These two set the flags as a signed comparison would.
void Translator::order_strings(const Operands& operands, Label miss) {
  slots_.read_into(operands.first.slot, rax);
  slots_.read_into(operands.second.slot, rcx);
  out_.cmp(x86::dword_ptr(rax, Offsets::count), primitives::longest_compared_text);
  out_.ja(miss);
  call_helper(reinterpret_cast<std::uintptr_t>(&primitives::order_of_strings));
  out_.cmp(rax, 0);
}

void Translator::order_character(Slot character, Slot string) {
  if (const String* known = constant_string(string); known != nullptr && known->length() == 1)
    return compare_word(slots_.read(character, rax), known->at(0));
  const Label longer = out_.newLabel();
  const Label decided = out_.newLabel();
  slots_.read_into(character, rax);
  slots_.read_into(string, rcx);
  out_.cmp(x86::dword_ptr(rcx, Offsets::count), 1);
  out_.jne(longer);
  out_.movzx(x86::ecx, x86::byte_ptr(rcx, sizeof(String)));
  out_.sub(rax, rcx);
  out_.jmp(decided);
  out_.bind(longer);
  call_helper(reinterpret_cast<std::uintptr_t>(&primitives::order_of_character));
  out_.bind(decided);
  out_.cmp(rax, 0);
}

}  // namespace xeval::core::jit
