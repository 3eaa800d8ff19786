#include "engine/outside/unit.hpp"

#include <fmt/core.h>

#include "engine/compiler/compiler.hpp"
#include "engine/library/definitions.hpp"
#include "engine/library/escapes.hpp"
#include "engine/library/number/read.hpp"
#include "engine/names/globals.hpp"
#include "engine/outside/library.hpp"
#include "engine/syntax/syntax_tree.hpp"
#include "engine/tree/tree_data.hpp"
#include "engine/vm/native.hpp"
#include "xeval/language/unit.hpp"

namespace xeval::core::outside {
namespace {

constexpr EscapeStyle escapes{.letters = "a\ab\bf\fn\nr\rt\tv\v\\\\\"\"''",
                              .octal = {1, 3},
                              .hex = {2, 2},
                              .has_unicode = true,
                              .refuses_unknown = true};

// No script runs before the unit has compiled, so nothing is collected and bare pointers are safe.
class OpenUnit final : public language::Unit {
 public:
  OpenUnit(Language& language, const core::Unit& unit)
      : runtime_(language.runtime()),
        unit_(unit),
        syntax_(runtime_.heap, unit.source),
        tree_(language, unit.source),
        globals_(language, unit.continues) {
    syntax_.watch_stack();
    for (const Definition& definition : unit.definitions) {
      globals_.set(definition.name, defined_value(runtime_, definition.text));
    }
  }

  Closure* compile(const OutsideLanguage::Lower& lower) {
    unit_.source->require_utf8();
    tree_.open_function({}, "<program>");
    const Node program = lower(*this);
    if (tree_.data().open_blocks.size() != 1) throw std::logic_error("it did not close just what it opened");

    Closure* function = core::compile(tree_, tree_.close_function({program ? program : tree_.nil()}));
    if (!unit_.is_main) globals_.publish();
    return function;
  }

  language::Builder& builder() override { return tree_; }

  Node number(Position at, std::string_view text) override {
    const std::optional<Value> value = number::read(runtime_, text);
    if (!value) reject(at, "expected a number");
    return tree_.constant(*value);
  }

  Node quoted(Position at, std::string_view text) override {
    if (text.size() < 2) reject(at, "expected a string in quotes");
    return tree_.string(unescape(*unit_.source, {at.offset + 1}, text.substr(1, text.size() - 2), escapes));
  }

  Node get_global(Position at, std::string_view name) override {
    return globals_.read_or_fail(tree_, at, name, names::Use::value);
  }
  Node get_function(Position at, std::string_view name) override {
    return globals_.read_or_fail(tree_, at, name, names::Use::call);
  }

  Node set_global(Position at, std::string_view name, Node value) override {
    return globals_.write(tree_, at, name, value);
  }

  Node text(Position at, Node value) override {
    return tree_.call(at, native(text_, text_function()), {value});
  }

  Node write(Position at, Nodes values) override {
    return tree_.call(at, native(write_, write_function()), {tree_.list(at, values)});
  }

  syntax::detail::Store& store() override { return syntax_; }

 private:
  Node native(Closure*& made, const Method& row) {
    if (made == nullptr) made = make_native(tree_.language(), row);
    return tree_.constant(made);
  }

  Runtime& runtime_;
  const core::Unit& unit_;
  SyntaxTree syntax_;
  Tree tree_;
  names::Globals globals_;
  Closure* text_ = nullptr;
  Closure* write_ = nullptr;
};

}  // namespace

Closure* compile_unit(Language& language, const Unit& unit, const OutsideLanguage::Lower& lower) {
  try {
    return OpenUnit(language, unit).compile(lower);
  } catch (const Rejection&) {
    throw;
  } catch (const LimitReached&) {
    throw;
  } catch (const std::exception& fault) {
    reject(*unit.source, {}, fmt::format("the lowering of '{}' failed: {}", language.name(), fault.what()));
  }
}

}  // namespace xeval::core::outside

void xeval::language::Unit::reject(Position at, std::string message) {
  core::reject(*core::SyntaxTree::of(store()).source(), at, std::move(message));
}
