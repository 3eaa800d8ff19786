// The characters of strings. object/string.hpp describes the store and the index that this code reads.

#include "engine/jit/x64/translator.hpp"

namespace xeval::core::jit {
namespace {

using registers::spare;
using x86::ecx;
using x86::edx;
using x86::rax;
using x86::rcx;
using x86::rdx;

// Puts the string's store in rax.
void load_store(x86::Assembler& out, const x86::Gp& string) {
  if (string != rax) out.mov(rax, string);
  out.test(x86::byte_ptr(rax, Offsets::flags), Object::prefix_flag);
  out.cmovnz(rax, word_at(rax, sizeof(String)));
}

// String::find_offset: moves rax on by the offset of code point rcx, if the index covers it.
void add_offset(x86::Assembler& out, Label miss) {
  static_assert(String::Block::length == 16 && sizeof(String::Block) == 8);
  out.mov(edx, x86::dword_ptr(rax, Offsets::count));
  out.add(edx, 3);
  out.and_(edx, ~3);
  out.lea(rdx, x86::ptr(rax, rdx, 0, sizeof(String)));
  out.cmp(ecx, x86::dword_ptr(rdx));
  out.jae(miss);

  out.mov(spare.r32(), ecx);
  out.shr(spare.r32(), 4);
  out.lea(rdx, x86::ptr(rdx, spare, 3, sizeof(std::uint32_t)));
  out.mov(spare.r32(), x86::dword_ptr(rdx, offsetof(String::Block, offset)));
  out.add(rax, spare);
  out.and_(ecx, 15);
  out.add(rax, rcx);

  out.add(ecx, ecx);
  out.mov(spare.r32(), 1);
  out.shl(spare.r32(), x86::cl);
  out.dec(spare.r32());
  out.and_(spare.r32(), x86::dword_ptr(rdx, offsetof(String::Block, extra)));
  out.mov(ecx, spare.r32());
  out.shr(ecx, 2);
  out.and_(ecx, 0x33333333);
  out.and_(spare.r32(), 0x33333333);
  out.add(ecx, spare.r32());
  out.mov(edx, ecx);
  out.shr(edx, 4);
  out.add(ecx, edx);
  out.and_(ecx, 0x0F0F0F0F);
  out.imul(ecx, ecx, 0x01010101);
  out.shr(ecx, 24);
  out.add(rax, rcx);
}

// Puts in rcx the code point whose bytes lie behind rax. Each further one bit at the top of its first byte
// announces another byte, and edx follows the next of those as the value is shifted.
void decode_character(x86::Assembler& out) {
  const Label next_byte = out.newLabel();
  const Label decoded = out.newLabel();
  out.movzx(ecx, x86::byte_ptr(rax, sizeof(String)));
  out.btr(ecx, 7);
  out.jnc(decoded);
  out.mov(edx, 0x40);
  out.bind(next_byte);
  out.xor_(ecx, edx);
  out.inc(rax);
  out.movzx(spare.r32(), x86::byte_ptr(rax, sizeof(String)));
  out.shl(ecx, 6);
  out.lea(ecx, x86::ptr(rcx, spare, 0, -0x80));
  out.shl(edx, 5);
  out.test(ecx, edx);
  out.jnz(next_byte);
  out.bind(decoded);
}

}  // namespace

// The code for text that is not ASCII is long, so it is emitted only where that guess has failed before.
void Translator::get_character(Opcode opcode, const Operand& index, Label miss) {
  const bool may_be_wide = seen().strikes > 0;
  const Label wide = may_be_wide ? out_.newLabel() : miss;
  expect(slot(op().b), Kind::string, miss);
  const x86::Gp string = slots_.read(slot(op().b), rax);
  read_position(index, x86::dword_ptr(string, Offsets::string_length), miss);
  out_.sub(edx, x86::dword_ptr(string, Offsets::count));
  if (!may_be_wide) out_.jnz(wide);
  load_store(out_, string);
  if (may_be_wide) {
    const Label found = out_.newLabel();
    out_.test(edx, edx);
    out_.jnz(wide);
    out_.add(rax, rcx);
    out_.jmp(found);
    out_.bind(wide);
    add_offset(out_, miss);
    out_.bind(found);
    decode_character(out_);
  } else {
    out_.movzx(ecx, x86::byte_ptr(rax, rcx, 0, sizeof(String)));
  }
  if (opcode == Opcode::get_character) {
    slots_.write(slot(op().a), Tag::character, rcx);
    return;
  }

  if (may_be_wide) {
    out_.cmp(ecx, Runtime::kept_letters);
    out_.jae(miss);
  }
  out_.mov(rax, address_of(Offsets::letters(runtime_)));
  out_.mov(rax, x86::qword_ptr(rax, rcx, 3));
  out_.test(rax, rax);
  out_.jz(miss);
  slots_.write(slot(op().a), Tag::object, rax).layout = Layout::string;
}

}  // namespace xeval::core::jit
