// How the functions of a dialect's libraries give way to the program's, the session's, the host's and loaded
// ones. A variable of the same name is no obstacle, since functions and variables have separate names.

#include <fmt/core.h>

#include "engine/interop/values.hpp"
#include "engine/names/session.hpp"
#include "engine/vm/native.hpp"
#include "grammars/elam/lowering/program_lowering.hpp"

namespace xeval::core::elam {
namespace {

bool is_callable(Runtime& runtime, Value value) {
  return value.is<Class>() || (value.is_object() && interop::is_function(runtime, value));
}

/// Another function would get its arguments evaluated, and some built-ins cannot take them so.
bool can_give_way_late(const Builtin& builtin) {
  return builtin.control == Control::none && !builtin.takes_errors;
}

}  // namespace

std::optional<Function> ProgramLowering::find_library_function(const Name& name) {
  if (functions_.find(name.key) != nullptr || holds_lambda(name)) return {};
  std::optional<Function> offered = dialect_.find_library_function(name.text);
  if (!offered || is_callable(runtime_, outer_.given(name.text))) return {};
  if (unit_.continues &&
      (earlier_definition(name) || is_callable(runtime_, names::session_value(tree_.language(), name.text))))
    return {};
  const std::optional<names::Export> loaded = outer_.find_export(name.text);
  if (!loaded) return offered;
  const Value value = loaded->cell->value;
  const bool is_hidden = loaded->kind != names::Export::Kind::variable || is_callable(runtime_, value) ||
                         (value.is_unset() && !can_give_way_late(*offered->callee.builtin));
  return is_hidden ? std::nullopt : offered;
}

// Only the run can tell whether the host's resolver gives a function, or a variable of a loaded file holds
// one.
bool ProgramLowering::may_be_defined_later(const Name& name, const Builtin& builtin) const {
  const bool host_may_define = outer_.host().unknown == names::Unknown::is_allowed && rows_ == nullptr;
  const std::optional<names::Export> loaded = outer_.find_export(name.text);
  return can_give_way_late(builtin) &&
         (host_may_define || (loaded && loaded->cell->value.is_unset()) || outer_.host().supplies(name.text));
}

Operand ProgramLowering::call_host_or(const Name& name, const Function& function, Operands arguments) {
  tree_.open_block();
  CountedVector<Node> statements(runtime_.heap);
  CountedVector<Operand> held(runtime_.heap);
  CountedVector<Node> given_out(runtime_.heap);
  for (const Operand argument : arguments) {
    Node value = emitter_.value(name.at, argument);
    if (tree_.constant_value(value).is_unset()) {
      const Variable variable = tree_.declare("(argument)");
      statements.push_back(tree_.let(variable, value));
      value = tree_.get(variable);
    }
    held.push_back({value});
    given_out.push_back(emitter_.outward_of_cell(name.at, emitter_.outward(name.at, value)));
  }
  const std::string wrong_count =
      fmt::format("'{}' takes {}, not {}", name.text, text_of(function.callee.counts()), arguments.size());
  const Node own = function.callee.takes(arguments.size())
                       ? emitter_.value(name.at, emitter_.call(name.at, function, name.text, held))
                       : tree_.fail(name.at, errors::bad_argument, {emitter_.text(wrong_count)});

  static constexpr Method row = core::function<is_callable>("a function");
  const Node test = tree_.constant(names::NameTable::of(runtime_).native(tree_.language(), row));
  const bool is_outside = outer_.find_export(name.text) || outer_.host().supplies(name.text);
  const Node other = is_outside ? outer_.read(tree_, name.at, name.text, tree_.nil(), names::Use::call)
                     : dialect_.syntax.fold_case ? outer_.read_definition(tree_, name.text, tree_.nil())
                                                 : outer_.read_given(tree_, name.at, name.text, tree_.nil());
  statements.push_back(tree_.with(other, [&](Node callee) {
    const Node is_hidden =
        tree_.both(name.at, tree_.has_tag(callee, tag_set(Tag::object)), tree_.call(name.at, test, {callee}));
    const Node hiding =
        is_outside ? call_outside(name, held) : take_in(name.at, tree_.call(name.at, callee, given_out));
    return tree_.choose(name.at, is_hidden, hiding, own);
  }));
  return {tree_.close_block(statements)};
}

}  // namespace xeval::core::elam
