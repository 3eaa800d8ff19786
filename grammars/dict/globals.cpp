#include "grammars/dict/globals.hpp"

#include "engine/interop/free_names.hpp"
#include "engine/interop/kept.hpp"
#include "engine/vm/native.hpp"
#include "grammars/dict/library.hpp"

namespace xeval::core::dict {
namespace {

/// Its captures are the name and the file's cells.
Result complain_of_unset(Leaf& leaf, Values /*arguments*/) {
  const std::string name(leaf.function().captures()[0].as<String>().view());
  Suggestion suggestion(name);
  suggestion.consider(read_line_function().name);
  for (const Table::Entry& global : leaf.function().captures()[1].as<Table>().entries()) {
    leaf.work(name.size());
    if (!global.value.as<Cell>().value.is_unset()) suggestion.consider(global.key.as<String>().view());
  }
  interop::LoadedNames(leaf).suggest(suggestion);
  return leaf.fail(errors::other,
                   "None does not understand ^Call: '" + name + "' has no value" + suggestion.text());
}

Value defined_value(Runtime& runtime, std::string_view text) {
  if (text.size() >= 2 && text.starts_with('"') && text.ends_with('"')) {
    return runtime.string(text.substr(1, text.size() - 2));
  }
  return read_integer(runtime, text).value_or(runtime.string(text));
}

}  // namespace

Globals::Globals(Language& language, bool are_kept)
    : language_(language),
      runtime_(language.runtime()),
      are_kept_(are_kept),
      cells_(*runtime_.table()),
      assigned_(runtime_.table()),
      complaints_(runtime_.table()),
      loaded_(runtime_) {}

void Globals::define(const Definition& definition) {
  cell(definition.name)->value = defined_value(runtime_, definition.text);
}

Node Globals::read(Tree& tree, Syntax name) {
  const Node loaded = loaded_.read(tree, name.position(), name.text(), tree.nil());
  return tree.get_cell(tree.constant(cell(name.text())), loaded);
}

Node Globals::read_callee(Tree& tree, Syntax name) {
  String* key = key_of(name.text());
  if (complaints_->find(key) == nullptr) {
    const std::array<Value, 2> captures{key, &cells_};
    complaints_->append(runtime_.heap, key,
                        make_native(language_, function<complain_of_unset>(key->view()), captures));
  }
  const Node complaint = tree.constant(complaints_->find(key)->value);
  const Node loaded = loaded_.read(tree, name.position(), name.text(), complaint, interop::Use::call);
  return tree.get_cell(tree.constant(cell(name.text())), loaded);
}

Node Globals::write(Tree& tree, Syntax name, Node value) {
  interop::note_assignment(tree, name.position(), name.text());
  String* key = key_of(name.text());
  assigned_->set(runtime_.heap, key, cell(name.text()));
  return tree.set_cell(tree.constant(cell(name.text())), value);
}

void Globals::publish() const {
  CountedVector<interop::Export> exports(runtime_.heap);
  for (const Table::Entry& global : assigned_->entries()) {
    exports.push_back({global.key.as<String>().view(), &global.value.as<Cell>()});
  }
  interop::publish(language_, exports);
}

Cell* Globals::cell(std::string_view name) {
  String* key = key_of(name);
  if (const Table::Entry* known = cells_.find(key)) return &known->value.as<Cell>();

  const bool is_built_in = key->view() == read_line_function().name;
  Cell* cell = !are_kept_    ? runtime_.cell()
               : is_built_in ? &interop::private_cell(language_, key->view())
                             : &interop::kept_cell(language_, name);
  if (is_built_in && cell->value.is_unset()) cell->value = make_native(language_, read_line_function());
  cells_.append(runtime_.heap, key, cell);
  return cell;
}

}  // namespace xeval::core::dict
