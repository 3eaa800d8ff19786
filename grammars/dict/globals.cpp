#include "grammars/dict/globals.hpp"

#include "engine/library/definitions.hpp"
#include "engine/names/suggestion.hpp"
#include "engine/vm/native.hpp"
#include "grammars/dict/library.hpp"

namespace xeval::core::dict {
namespace {

/// Its captures are the name and the file's cells.
Result complain_of_unset(Leaf& leaf, Values /*arguments*/) {
  const std::string_view name = leaf.function().captures()[0].as<String>().view();
  Suggestion suggestion(name);
  suggestion.consider(read_line_function().name);
  const Table& cells = leaf.function().captures()[1].as<Table>();
  return leaf.fail(errors::other,
                   "None does not understand ^Call: " + names::unset_message(leaf, suggestion, name, &cells));
}

}  // namespace

Globals::Globals(Language& language, bool is_in_session)
    : language_(language),
      runtime_(language.runtime()),
      names_(language, is_in_session),
      complaints_(runtime_.table()) {
  names_.set_built_in(read_line_function());
}

void Globals::define(const Definition& definition) {
  names_.set(definition.name, defined_value(runtime_, definition.text, read_integer));
}

Node Globals::read(Tree& tree, Syntax name) {
  return names_.read(tree, name.position(), name.text(), tree.nil(), names::Use::value);
}

Node Globals::read_callee(Tree& tree, Syntax name) {
  String* key = names_.key_of(name.text());
  if (complaints_->find(key) == nullptr) {
    const std::array<Value, 2> captures{key, &names_.cells()};
    complaints_->append(runtime_.heap, key,
                        make_native(language_, function<complain_of_unset>(key->view()), captures));
  }
  const Node complaint = tree.constant(complaints_->find(key)->value);
  return names_.read(tree, name.position(), name.text(), complaint, names::Use::call);
}

Node Globals::write(Tree& tree, Syntax name, Node value) {
  return names_.write(tree, name.position(), name.text(), value);
}

}  // namespace xeval::core::dict
