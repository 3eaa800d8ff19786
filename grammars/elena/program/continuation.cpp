#include "grammars/elena/program/continuation.hpp"

#include <algorithm>

#include "engine/interop/exports.hpp"
#include "engine/interop/kept.hpp"
#include "engine/vm/native.hpp"
#include "grammars/elena/syntax/literals.hpp"

namespace xeval::core::elena {
namespace {

/// The symbol, if it must be evaluated where it is mentioned. A closure or an object can be made beforehand.
const Symbol* computed_symbol(Value value) {
  const Symbol* symbol = value.to<Symbol>();
  return symbol != nullptr && symbol->lifetime != Symbol::Lifetime::reusable ? symbol : nullptr;
}

void empty_cell(Cell& cell) { cell.value = Value::unset(); }

}  // namespace

Continuation::Continuation(Elena& elena) : elena_(elena), runtime_(elena.runtime()) {}

Table& Continuation::table(std::string_view key) const {
  Cell& cell = interop::private_cell(elena_, key);
  if (cell.value.is_unset()) cell.value = runtime_.table();
  return cell.value.as<Table>();
}

std::uint64_t Continuation::module_number() const {
  Cell& cell = interop::private_cell(elena_, "#number");
  if (cell.value.is_unset())
    cell.value = Value::integer(static_cast<std::int64_t>(elena_.next_module_number()));
  return static_cast<std::uint64_t>(cell.value.as_int());
}

Cell& Continuation::function_cell(std::string_view name) const {
  return interop::private_cell(elena_, "#symbol " + std::string(name));
}

void Continuation::record(std::string_view name, Value zero) const {
  interop::private_cell(elena_, name).value = zero;
  aliases().remove(runtime_.string(name));
}

bool Continuation::has_declared(std::string_view name) const {
  return is_own_variable(name) || interop::find_private(elena_, name) != nullptr;
}

Value Continuation::zero_of(std::string_view name) const {
  if (const auto own = zeros_.find(name); own != zeros_.end()) return own->second;
  const Cell* earlier = interop::find_private(elena_, name);
  return earlier != nullptr ? earlier->value : Value::nil();
}

void Continuation::add_variables(Syntax file) {
  for (const Syntax child : file) {
    if (!child.is(Kind::variable)) continue;
    zeros_[child[1].text()] = initial_value(child[0]);
    top_level_.push_back(child.position().offset);
  }
}

bool Continuation::is_top_level(Syntax variable) const {
  return std::binary_search(top_level_.begin(), top_level_.end(), variable.position().offset);
}

Node Continuation::read(Tree& tree, Syntax word, Node if_unset) const {
  const Position at = word.position();
  const Node computed =
      tree.with(tree.get_cell(tree.constant(&function_cell(word.text())), tree.nil()), [&](Node function) {
        return tree.choose(at, tree.has_tag(function, tag_set(Tag::nil)), if_unset, tree.call(at, function));
      });
  return tree.get_cell(tree.constant(&interop::kept_cell(elena_, word.text())), computed);
}

Node Continuation::declare(Tree& tree, const Module& module) const {
  static constexpr Method emptying = function<empty_cell>("");
  std::vector<Node> steps;
  for (const auto& [name, declaration] : module.declarations) {
    const Node cell = tree.constant(&interop::kept_cell(elena_, name));
    const Symbol* symbol = declaration.value.to<Symbol>();
    if (symbol == nullptr) {
      steps.push_back(tree.set_cell(cell, tree.constant(declaration.value)));
      continue;
    }
    const Node code = tree.get_cell(tree.constant(symbol->function));
    if (computed_symbol(declaration.value) == nullptr) {
      steps.push_back(tree.set_cell(cell, tree.call({}, code)));
    } else {
      steps.push_back(tree.set_cell(tree.constant(&function_cell(name)), code));
      steps.push_back(tree.call({}, tree.constant(make_native(elena_, emptying)), {cell}));
    }
  }
  steps.push_back(tree.nil());
  return tree.sequence(steps);
}

void Continuation::set(std::string_view name, Value value) {
  interop::kept_cell(elena_, name).value = value;
  record(name, Value::nil());
}

// A computed symbol has no value to keep, so other languages find it as they would that of a loaded file.
// Its cell never changes, which makes once enough.
void Continuation::commit(const Module& module) {
  Table& exported = table("#exported");
  std::vector<interop::Export> exports;
  for (const auto& [name, declaration] : module.declarations) {
    record(name, Value::nil());
    if (computed_symbol(declaration.value) == nullptr || is_private(name)) continue;
    String* key = runtime_.string(name);
    if (exported.find(key) != nullptr) continue;
    exported.append(runtime_.heap, key, Value::nil());
    exports.push_back({name, &function_cell(name), interop::Export::Kind::computed});
  }
  if (!exports.empty()) interop::publish(elena_, exports);
  for (const auto& [name, zero] : zeros_) record(name, zero);
}

}  // namespace xeval::core::elena
