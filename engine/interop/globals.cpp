#include "engine/interop/globals.hpp"

#include "engine/interop/free_names.hpp"
#include "engine/interop/kept.hpp"
#include "engine/text/ascii.hpp"
#include "engine/vm/leaf.hpp"

namespace xeval::core::interop {

Globals::Globals(Language& language, bool are_kept)
    : language_(language),
      runtime_(language.runtime()),
      are_kept_(are_kept),
      cells_(*runtime_.table()),
      assigned_(*runtime_.table()),
      loaded_(runtime_) {}

String* Globals::key_of(std::string_view name) const {
  return language_.folds_case ? runtime_.intern(ascii::upper(name)) : runtime_.intern(name);
}

Cell& Globals::cell(std::string_view name) {
  String* key = key_of(name);
  if (const Table::Entry* known = cells_.find(key)) return known->value.as<Cell>();

  const bool is_built_in = built_in_ != nullptr && key->view() == built_in_->name;
  Cell& cell = !are_kept_    ? *runtime_.cell()
               : is_built_in ? private_cell(language_, key->view())
                             : kept_cell(language_, name);
  if (is_built_in && cell.value.is_unset()) cell.value = make_native(language_, *built_in_);
  cells_.append(runtime_.heap, key, &cell);
  return cell;
}

Node Globals::read(Tree& tree, Position at, std::string_view name, Node if_unset, Use use) {
  const Node loaded = loaded_.read(tree, at, name, if_unset, use);
  return tree.get_cell(tree.constant(&cell(name)), loaded);
}

Node Globals::write(Tree& tree, Position at, std::string_view name, Node value) {
  note_assignment(tree, at, name);
  assigned_.set(runtime_.heap, key_of(name), &cell(name));
  return tree.set_cell(tree.constant(&cell(name)), value);
}

void Globals::publish() const {
  CountedVector<Export> exports(runtime_.heap);
  for (const Table::Entry& global : assigned_.entries()) {
    exports.push_back({global.key.as<String>().view(), &global.value.as<Cell>()});
  }
  interop::publish(language_, exports);
}

void Globals::suggest(Runtime& runtime, const Table& cells, Suggestion& suggestion) {
  for (const Table::Entry& global : cells.entries()) {
    runtime.work(global.key.as<String>().byte_size());
    if (!global.value.as<Cell>().value.is_unset()) suggestion.consider(global.key.as<String>().view());
  }
  LoadedNames(runtime).suggest(suggestion);
}

}  // namespace xeval::core::interop
