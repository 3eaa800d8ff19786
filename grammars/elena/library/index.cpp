#include "grammars/elena/library/index.hpp"

#include <algorithm>
#include <unordered_map>

#include "engine/compiler/compiler.hpp"
#include "engine/names/session.hpp"
#include "engine/text/ascii.hpp"
#include "grammars/elena/library/messages.hpp"
#include "grammars/elena/lowering/lowering.hpp"

namespace xeval::core::elena {
namespace {

constexpr std::array parts = {&object_entries,   &boolean_entries,    &console_entries,    &number_entries,
                              &control_entries,  &list_entries,       &string_entries,     &exception_entries,
                              &math_entries,     &text_entries,       &dictionary_entries, &routine_entries,
                              &group_entries,    &combinator_entries, &message_entries,    &dynamic_entries,
                              &calendar_entries, &foreign_entries};

template <class Test>
const Entry* first_entry(const Test& passes) {
  for (const Entries* part : parts) {
    const auto entry = std::find_if(part->begin(), part->end(), passes);
    if (entry != part->end()) return &*entry;
  }
  return nullptr;
}

class LibraryNames final : public Names {
 public:
  explicit LibraryNames(Elena& elena) : elena_(elena) {}

  Value find(Syntax word) override {
    const Entry* entry = find_entry(word.text());
    return entry != nullptr ? elena_.library(*entry) : Value::unset();
  }

  [[noreturn]] void reject_unknown(Syntax word, Suggestion& /*suggestion*/) override {
    reject(word, "the library has no name '" + std::string(word.text()) + "'");
  }

 private:
  Elena& elena_;
};

void add_fields(Runtime& runtime, Class& klass, std::string_view fields) {
  while (!fields.empty()) {
    const std::string_view field = ascii::take_word(fields);
    Value initial;
    if (field.ends_with(":int")) initial = Value::integer(0);
    if (field.ends_with(":real")) initial = Value::real(0);
    add_field(runtime, klass, field.substr(0, field.find(':')), initial);
  }
}

Class& make_class(Elena& elena, const Entry& entry) {
  Runtime& runtime = elena.runtime();
  Class* parent = entry.parent.empty() ? nullptr : &elena.library_class(entry.parent);
  if (entry.form == Form::array) parent = runtime.classes.list;

  Class& klass = *make_named_class(elena, std::string(entry.space).append("'").append(entry.name), parent);
  ClassNote& note = *note_of(klass);
  note.entry = &entry;
  note.form = entry.form;
  note.is_role = entry.kind == Entry::Kind::role;
  note.is_sealed = entry.kind != Entry::Kind::base;
  add_fields(runtime, klass, entry.fields);
  if (entry.form == Form::number_box) klass.is_box = true;

  for (const Methods rows : entry.methods) {
    if (rows.empty()) continue;
    if (klass.home() == nullptr) {
      klass.add_view(elena, rows);
    } else {
      klass.add_methods(rows);
    }
  }
  return klass;
}

Value make(Elena& elena, const Entry& entry) {
  Runtime& runtime = elena.runtime();
  switch (entry.kind) {
    case Entry::Kind::constant: return entry.constant;
    case Entry::Kind::alias: return elena.library(entry.parent);
    case Entry::Kind::object:
    case Entry::Kind::role: return runtime.instance(&make_class(elena, entry));
    case Entry::Kind::symbol: {
      auto* symbol = runtime.heap.make<Symbol>(runtime.classes.object, runtime, Symbol::Lifetime::fresh);
      symbol->function->value = make_native(elena, entry.methods[0][0]);
      return symbol;
    }
    default: {
      Class& klass = make_class(elena, entry);
      add_class_side(elena, klass);
      klass.klass->add_methods(entry.constructors);
      return &klass;
    }
  }
}

}  // namespace

const Entry* find_entry(std::string_view name) {
  // Natives ask for classes by name as they run. An alias comes after the entry that it shares a name with.
  static const auto by_name = [] {
    std::unordered_map<std::string_view, const Entry*> entries;
    for (const Entry* entry : all_entries()) entries.emplace(entry->name, entry);
    return entries;
  }();
  const auto found = by_name.find(name);
  return found != by_name.end() ? found->second : nullptr;
}

const Entry* find_entry(std::string_view space, std::string_view name) {
  return first_entry([&](const Entry& entry) { return entry.name == name && entry.space == space; });
}

std::vector<const Entry*> all_entries() {
  std::vector<const Entry*> entries;
  for (const Entries* part : parts) {
    for (const Entry& entry : *part) entries.push_back(&entry);
  }
  return entries;
}

std::vector<const Entry*> public_entries() {
  std::vector<const Entry*> entries = all_entries();
  std::erase_if(entries, [](const Entry* entry) { return is_private(entry->name); });
  return entries;
}

bool is_library_namespace(std::string_view space) {
  return first_entry([&](const Entry& entry) { return entry.space == space; }) != nullptr;
}

bool is_library_name(Value value, std::string_view name) {
  const ClassNote* note = value.is<Instance>() ? note_of(*value.as_object()->klass) : nullptr;
  return note != nullptr && note->entry != nullptr && note->entry->name == name;
}

Value find_in_session(Elena& elena, std::string_view full_name) {
  const std::string_view name = last_part_of(full_name);
  const List* note = is_private(name) ? nullptr : names::note(elena, name).to<List>();
  const bool matches = note != nullptr && note->items()[0].as<String>().view() == namespace_of(full_name);
  return matches ? note->items()[1] : Value::unset();
}

Value find_published(Elena& elena, std::string_view full_name) {
  const std::string_view name = last_part_of(full_name);
  if (!is_full_name(full_name) || is_private(name)) return Value::unset();
  if (const Entry* entry = find_entry(namespace_of(full_name), name)) return elena.library(*entry);
  if (const Value declared = find_in_session(elena, full_name); !declared.is_unset()) return declared;
  const Table::Entry* published = elena.published().find(elena.runtime().string(full_name));
  if (published != nullptr) return published->value;
  const bool is_console = full_name == "'program'output" || full_name == "'program'input";
  return is_console ? elena.library("console") : Value::unset();
}

Value Elena::library(const Entry& entry) {
  const Value key = Value::integer(std::bit_cast<std::intptr_t>(&entry));
  if (const Table::Entry* made = made_->find(key)) return made->value;
  const Value value = make(*this, entry);
  made_->set(runtime().heap, key, value);
  return value;
}

Value Elena::library(std::string_view name) {
  const Entry* entry = find_entry(name);
  assert(entry != nullptr);
  return library(*entry);
}

Closure* Elena::build_method(const Method& row, Class& owner) {
  if (row.name == hidden::subject && row.native.run != nullptr) return make_subject_method(*this, row.text);
  if (row.native.run != nullptr) return make_native(*this, row);

  const SourcePtr source = Source::library(row.text);
  SyntaxTree parsed(runtime().heap, source);
  const Syntax syntax = parse_method(parsed);
  Tree tree(*this, source);
  LibraryNames names(*this);
  Lowering lowering(*this, tree, names);

  const ClassNote* note = note_of(owner);
  const bool is_constructor = note != nullptr && note->instances != nullptr;
  return xeval::core::compile(tree, is_constructor ? lowering.constructor_of(*note->instances, syntax)
                                                   : lowering.method_of(owner, syntax));
}

}  // namespace xeval::core::elena
