#include "engine/names/session.hpp"

#include "engine/text/diagnostic.hpp"
#include "engine/tree/tree_data.hpp"
#include "engine/vm/native.hpp"

namespace xeval::core::names {
namespace {

// Code calls these where a gate or a view is unset, and goes on with the cell that they answer.

Cell* pass_gate(Runtime& runtime, Cell& cell, Value value) {
  NameTable& table = NameTable::of(runtime);
  assign(runtime, cell, value);
  table.journal.open(*SessionCell::binding_of(cell)->gate, cell);
  return &cell;
}

Cell* pass_gate_without_case(Runtime& runtime, const String& name, Value value) {
  NameTable& table = NameTable::of(runtime);
  Binding& binding = table.bind_without_case(name.view());
  Cell& cell = table.session_cell(binding);
  table.journal.assign(binding, cell, value, &name);
  table.journal.open(*binding.entry.gate, cell);
  return &cell;
}

void refuse_ambiguous(Runtime& runtime, const String& name) { NameTable::of(runtime).find_only(name.view()); }

void take_value_away(Runtime& runtime, Cell& cell) { assign(runtime, cell, Value::unset()); }

template <auto Function>
Node call_native(Tree& tree, Position at, Nodes arguments) {
  static constexpr Method row = function<Function>("");
  return tree.call(at, tree.constant(NameTable::of(tree.runtime()).native(tree.language(), row)), arguments);
}

template <auto PassGate>
Node store_through(Tree& tree, Position at, Cell& gate, Value variable, Node value) {
  return tree.with(value, [&](Node held) {
    const Node if_closed = call_native<PassGate>(tree, at, {tree.constant(variable), held});
    return tree.set_cell(tree.get_cell(tree.constant(&gate), if_closed), held);
  });
}

}  // namespace

Value session_value(const CoreLanguage& site, std::string_view name) {
  const Binding* binding = NameTable::of(site.runtime()).find(name, site.folds_case, &Binding::is_in_session);
  return binding != nullptr ? binding->session->value : Value::unset();
}

void set_in_session(const CoreLanguage& site, std::string_view name, Value value) {
  NameTable& table = NameTable::of(site.runtime());
  Binding& binding = site.folds_case ? table.bind_without_case(name) : table.bind(name);
  table.journal.assign(binding, table.session_cell(binding), value);
}

void reject_if_ambiguous(Tree& tree, Position at, std::string_view name) {
  try {
    if (tree.language().folds_case) NameTable::of(tree.runtime()).find_only(name);
  } catch (const Failure& failure) {
    reject(*tree.data().source, at, std::string(failure.operands[0].as<String>().view()),
           Cause::unknown_value);
  }
}

Node read_session(Tree& tree, Position at, std::string_view name, Node if_unset) {
  const CoreLanguage& site = tree.language();
  if (!site.folds_case) return tree.get_cell(tree.constant(&session_cell(site, name)), if_unset);

  const Node view = tree.constant(&NameTable::of(tree.runtime()).view(name, &Entry::session_view));
  const Node refusal = call_native<refuse_ambiguous>(tree, at, {tree.constant(tree.runtime().intern(name))});
  return tree.get_cell(tree.get_cell(view, refusal), if_unset);
}

Node write_session(Tree& tree, Position at, std::string_view name, Node value) {
  if (!tree.language().folds_case) return store(tree, at, session_cell(tree.language(), name), value);
  NameTable& table = NameTable::of(tree.runtime());
  Cell& gate = table.view(name, &Entry::gate);
  return store_through<pass_gate_without_case>(tree, at, gate, tree.runtime().intern(name), value);
}

Cell& session_cell(const CoreLanguage& site, std::string_view name) {
  NameTable& table = NameTable::of(site.runtime());
  Binding& binding = table.bind(name);
  binding.is_bound = true;
  return table.session_cell(binding);
}

Cell& private_cell(const CoreLanguage& owner, std::string_view name) {
  NameTable& table = NameTable::of(owner.runtime());
  return table.session_cell(table.bind_private(owner, name));
}

Cell* find_private(const CoreLanguage& owner, std::string_view name) {
  const Binding* binding = NameTable::of(owner.runtime()).find_private(owner, name);
  return binding != nullptr && binding->is_in_session() ? binding->session : nullptr;
}

Cell& own_cell(Runtime& runtime, String* name) {
  return OwnVariables::make_cell(runtime, NameTable::of(runtime).own_variables, name);
}

void assign(Runtime& runtime, Cell& cell, Value value) {
  Binding* binding = SessionCell::binding_of(cell);
  if (binding == nullptr) {
    cell.value = value;
    return;
  }
  binding->has_case |= !binding->has_value();
  NameTable::of(runtime).journal.assign(*binding, cell, value);
}

Node store(Tree& tree, Position at, Cell& cell, Node value) {
  Binding* binding = SessionCell::binding_of(cell);
  if (binding == nullptr) return tree.set_cell(tree.constant(&cell), value);
  return store_through<pass_gate>(tree, at, NameTable::of(tree.runtime()).need(binding->gate), &cell, value);
}

Node unset(Tree& tree, Cell& cell) { return call_native<take_value_away>(tree, {}, {tree.constant(&cell)}); }

void assign_for_run(Runtime& runtime, Cell& cell, Value value) {
  NameTable::of(runtime).journal.remember(cell);
  cell.value = value;
}

Node store_for_run(Tree& tree, Cell& cell, Node value) {
  return tree.sequence({call_native<assign_for_run>(tree, {}, {tree.constant(&cell), value}),
                        tree.get_cell(tree.constant(&cell))});
}

Value note(const CoreLanguage& language, std::string_view name) {
  const Entry* entry = NameTable::of(language.runtime()).find_entry(name);
  if (entry == nullptr) return Value::unset();
  for (const Binding& binding : entry->bindings) {
    for (const Binding::Note& known : binding.notes) {
      if (known.language == &language && binding.spelling == name) return known.value;
    }
  }
  return Value::unset();
}

void set_note(const CoreLanguage& language, std::string_view name, Value note) {
  auto& notes = SessionCell::binding_of(session_cell(language, name))->notes;
  std::erase_if(notes, [&](const Binding::Note& known) { return known.language == &language; });
  notes.push_back({&language, note});
}

}  // namespace xeval::core::names
