// The sizes, items and members of lists, strings and tables.

#include "engine/jit/x64/translator.hpp"

namespace xeval::core::jit {
namespace {

using x86::rax;
using x86::rcx;
using x86::rdx;

constexpr std::int64_t entry_size = sizeof(Table::Entry);
constexpr std::int64_t entry_value = offsetof(Table::Entry, value);

x86::Mem count_of(const x86::Gp& object) { return x86::dword_ptr(object, Offsets::count); }

}  // namespace

void Translator::size() {
  const Slot container = slot(op().b);
  Cases cases;
  for (const Kind kind : {Kind::list, Kind::string}) {
    if (!seen().left.has(kind) && seen().was_reached) continue;
    cases.emplace_back([=, this](Label miss) {
      expect(container, kind, miss);
      const int length = kind == Kind::list ? Offsets::count : Offsets::string_length;
      out_.mov(x86::eax, x86::dword_ptr(slots_.read(container, rax), length));
      slots_.write(slot(op().a), Tag::integer, rax);
    });
  }
  const bool sends_all = add_operator_sends(cases);
  choose(cases, sends_all && seen().left.is_within({Kind::list, Kind::string, Kind::other}));
}

void Translator::index(Opcode opcode) {
  const bool is_store = opcode == Opcode::set_index || opcode == Opcode::set_item;
  const auto use_item = [=, this](const x86::Mem& item) {
    if (!is_store) return fetch(item);
    slots_.store(item, slot(op().d));
    slots_.copy(slot(op().a), slot(opcode == Opcode::set_item ? op().b : op().d));
  };

  Cases cases;
  bool covers_profile = true;
  for (const Kind container : (seen().was_reached ? seen().left : Kinds{Kind::list}).members()) {
    for (const Kind kind : kinds_at(slot(op().c), seen().right).members()) {
      const Operand position{slot(op().c), kind, std::nullopt};
      const bool is_whole = kind == Kind::integer || kind == Kind::boxed_integer;
      if (is_whole && (container == Kind::list || container == Kind::sequence)) {
        cases.emplace_back([=, this](Label miss) { use_item(find_item(container, position, miss)); });
      } else if (is_whole && container == Kind::string && !is_store) {
        cases.emplace_back([=, this](Label miss) { get_character(opcode, position, miss); });
      } else if (!is_sent_operator(opcode, container)) {
        covers_profile = false;
      }
    }
  }
  covers_profile &= add_operator_sends(cases);
  choose(cases, covers_profile);
}

// Puts in rcx how far the index lies from the origin, which must be less than `length`.
void Translator::read_position(const Operand& index, const x86::Mem& length, Label miss) {
  expect(index.slot, index.kind, miss);
  if (const x86::Gp number = read_word(index, rcx); number != rcx) out_.mov(rcx, number);
  if (op().k != 0) out_.sub(rcx, op().large<std::int64_t>());
  out_.mov(x86::edx, length);
  out_.cmp(rcx, rdx);
  out_.jae(miss);
}

x86::Mem Translator::find_item(Kind container, const Operand& index, Label miss) {
  const bool is_list = container == Kind::list;
  expect(slot(op().b), container, miss);
  const x86::Gp object = slots_.read(slot(op().b), rax);
  read_position(index, count_of(object), miss);
  out_.shl(rcx, std::countr_zero(is_list ? sizeof(Value) : sizeof(Table::Entry)));
  out_.add(rcx, word_at(object, is_list ? Offsets::list_items : Offsets::table_entries));
  return word_at(rcx, is_list ? 0 : entry_value);
}

void Translator::member(Opcode opcode) {
  const auto use_member = [=, this](const x86::Mem& place) {
    if (opcode == Opcode::get_member) return fetch(place);
    slots_.store(place, slot(op().d));
    slots_.copy(slot(op().a), slot(op().d));
  };
  Cases cases;
  for (const MemberSite::Entry& entry : op().large<MemberSite*>()->entries) {
    if (entry.klass == nullptr) continue;
    relies_on_caches = true;
    const bool adds = seen().added_member && entry.position < Table::most_inline;
    if (adds) cases.emplace_back([=, this](Label miss) { use_member(add_member(entry, miss)); });
    if ((!adds || seen().strikes > 0) && is_narrow((entry.position + 1) * entry_size))
      cases.emplace_back([=, this](Label miss) { use_member(find_member(entry, miss)); });
  }
  choose(cases);
}

x86::Mem Translator::find_member(const MemberSite::Entry& entry, Label miss) {
  expect(slot(op().b), Layout::table, miss);
  expect_key(slot(op().b), address_of(entry.klass), miss);
  const x86::Gp table = slots_.read(slot(op().b), rax);
  out_.cmp(count_of(table), entry.position);
  out_.jbe(miss);
  out_.mov(rcx, word_at(table, Offsets::table_entries));
  const x86::Mem key = word_at(rcx, entry.position * entry_size);
  compare_word(key, address_of(op().large<MemberSite*>()->name));
  out_.jne(miss);
  out_.cmp(tag_of(key), Tag::object);
  out_.jne(miss);
  return key.cloneAdjusted(entry_value);
}

// Table::try_add_member, for a table that has as many members as when the site last added one.
x86::Mem Translator::add_member(const MemberSite::Entry& entry, Label miss) {
  expect(slot(op().b), Layout::table, miss);
  expect_key(slot(op().b), address_of(entry.klass), miss);
  const x86::Gp table = slots_.read(slot(op().b), rax);
  out_.cmp(count_of(table), entry.position);
  out_.jne(miss);
  out_.cmp(x86::dword_ptr(table, Offsets::table_capacity), entry.position);
  out_.je(miss);
  out_.cmp(word_at(table, Offsets::table_index), 0);
  out_.jne(miss);

  const String* name = op().large<MemberSite*>()->name;
  out_.mov(rcx, word_at(table, Offsets::table_entries));
  for (std::size_t i = 0; i < entry.position; ++i) {
    const x86::Mem key = word_at(rcx, i * entry_size);
    out_.cmp(tag_of(key), Tag::object);
    out_.jne(miss);
    out_.mov(rdx, key);
    compare_word(rdx, address_of(name));
    out_.je(miss);
    out_.test(x86::byte_ptr(rdx, Offsets::flags), Object::interned_flag);
    out_.jz(miss);
  }
  out_.inc(count_of(table));
  slots_.store(word_at(rcx, entry.position * entry_size), name);
  return word_at(rcx, entry.position * entry_size + entry_value);
}

}  // namespace xeval::core::jit
