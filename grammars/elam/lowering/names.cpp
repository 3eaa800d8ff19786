// What a name in a program stands for: its own global, a constant, a column, or something from outside.

#include <fmt/core.h>

#include "engine/interop/free_names.hpp"
#include "engine/interop/kept.hpp"
#include "grammars/elam/lowering/program_lowering.hpp"

namespace xeval::core::elam {
namespace {

/// The operands are the name and a suggestion.
constexpr ErrorKind misspelt_variable{"'{0}' has no value{1}", Cause::unknown_value};
constexpr ErrorKind undefined_function{"unknown function '{0}'", Cause::unknown_function};
constexpr ErrorKind given_not_finite{"the value given to '{0}' is not finite"};

// Each suggestion looks at every name, so only so many of the errors that may never happen get one.
constexpr std::size_t most_runtime_suggestions = 8;

/// The numbers that come into a dialect's model unchanged.
TagSet native_tags(const Dialect& dialect) {
  if (dialect.numbers.is_exact()) return 0;
  const TagSet integers = dialect.numbers.model == NumberModel::mixed ? tag_set(Tag::integer) : 0;
  return dialect.numbers.must_be_finite() ? integers : integers | tag_set(Tag::real);
}

}  // namespace

Node ProgramLowering::read_other(const Name& name) {
  if (rows_ != nullptr) note_column_read(name);
  const GlobalVariable* global = variables_.find(name.key);
  const Constant* constant =
      global != nullptr || is_given_by_host(name) ? nullptr : emitter_.find_constant(dialect_, name.text);
  if (constant != nullptr &&
      !(unit_.continues && interop::find_kept(tree_.language(), name.text) != nullptr)) {
    return read_constant(name, *constant);
  }
  if (is_stored_by_host(name)) return read_elsewhere(name, global != nullptr && global->is_assigned);
  if (unit_.continues) return read_kept(name);
  if (global == nullptr) return read_elsewhere(name, false);
  const Node cell = global->cell_node;
  if (global->is_surely_set || !global->cell->value.is_unset()) return tree_.get_cell(cell);
  if (global->is_given) return tree_.get_cell(cell, fail(name, given_not_finite));
  return tree_.get_cell(cell, read_elsewhere(name, global->is_assigned));
}

Node ProgramLowering::fail(const Name& name, const ErrorKind& kind) {
  return tree_.fail(name.at, kind, {tree_.constant(runtime_.intern(name.text))});
}

bool ProgramLowering::is_given_by_host(const Name& name) const {
  return host_.gives(tree_.language(), name.text);
}

bool ProgramLowering::is_stored_by_host(const Name& name) {
  const GlobalVariable* global = variables_.find(name.key);
  return host_.writer != nullptr && rows_ == nullptr && !is_given_by_host(name) &&
         (global == nullptr || !global->is_given);
}

Node ProgramLowering::read_constant(const Name& name, const Constant& constant) {
  const Node own = emitter_.constant(name.at, constant);
  if (host_.unknown != interop::HostNames::Unknown::is_allowed) return own;
  return tree_.with(host_.read(tree_, name.at, name.text, tree_.nil()), [&](Node given) {
    return tree_.choose(name.at, tree_.has_tag(given, tag_set(Tag::nil)), own,
                        emitter_.inward(name.at, given));
  });
}

Node ProgramLowering::read_elsewhere(const Name& name, bool is_assigned) {
  const Node failure = fail_to_read(name, is_assigned);
  const Node value = loaded_.read(tree_, name.at, name.text, failure);
  return value == failure ? failure : take_in(name.at, value);
}

Node ProgramLowering::fail_to_read(const Name& name, bool is_assigned) {
  if (is_assigned || loaded_.has(tree_.language(), name.text)) return fail(name, errors::unset_variable);
  if (dialect_.syntax.check_names && !(host_.resolves ? host_.resolves(name.text) : host_.allows_unknown())) {
    reject(name.at, fmt::format("unknown variable '{}'{}", name.text, hint_for_variable(name)),
           Cause::unknown_value);
  }
  if (++runtime_suggestions_ > most_runtime_suggestions) return fail(name, errors::unset_variable);
  return tree_.fail(name.at, misspelt_variable,
                    {emitter_.text(name.text), emitter_.text(hint_for_variable(name))});
}

std::string ProgramLowering::hint_for_variable(const Name& name) {
  if (dialect_.find_function(name.text) != nullptr || functions_.find(name.key) != nullptr) {
    return "; the function of that name needs brackets";
  }
  Hint hint(runtime_, name.text);
  suggest_variables(hint);
  for (const GlobalVariable& global : variables_) {
    if (global.is_assigned || global.is_given) hint.consider(global.name->view());
  }
  loaded_.suggest(hint.suggestion);
  return rows_ != nullptr ? rows_->hint_with_columns(hint, dialect_) : hint.text();
}

Node ProgramLowering::read_kept(const Name& name) {
  const GlobalVariable global = variable(name);
  const bool is_set = global.is_surely_set || !global.cell->value.is_unset();
  const Node if_unset =
      global.is_given && !is_set
          ? fail(name, given_not_finite)
          : loaded_.read(tree_, name.at, name.text, fail_to_read(name, global.is_assigned || is_set));
  return take_in(name.at, tree_.get_cell(global.cell_node, if_unset));
}

Node ProgramLowering::take_in(Position at, Node value) {
  return tree_.with(value, [&](Node held) {
    const Node converted = emitter_.inward(at, held);
    const TagSet native = native_tags(dialect_);
    return native == 0 ? converted : tree_.choose(at, tree_.has_tag(held, native), held, converted);
  });
}

Node ProgramLowering::assign(const Name& name, Node value) {
  if (const Variable parameter = find_parameter(name)) return tree_.set(parameter, value);
  interop::FreeNames::note_store(tree_, name.text);
  if (is_stored_by_host(name)) return assign_in_host(name, value);
  const GlobalVariable& global = variable(name);
  if (rows_ != nullptr) rows_->note_store(global);
  if (unit_.continues) return assign_kept(name, global, value);
  const Node stored = tree_.set_cell(global.cell_node, value);
  if (global.exported == nullptr || global.exported == global.cell) return stored;
  return tree_.with(stored, [&](Node held) {
    return tree_.sequence(
        {tree_.set_cell(tree_.constant(global.exported), emitter_.outward(name.at, held)), held});
  });
}

Node ProgramLowering::assign_in_host(const Name& name, Node value) {
  return tree_.with(value, [&](Node held) {
    const Node writer = tree_.constant(host_.writer);
    return tree_.sequence(
        {tree_.call(name.at, writer, {emitter_.text(name.text), emitter_.outward(name.at, held)}), held});
  });
}

Node ProgramLowering::assign_kept(const Name& name, const GlobalVariable& global, Node value) {
  return tree_.with(value, [&](Node held) {
    return tree_.sequence({tree_.set_cell(global.cell_node, emitter_.outward(name.at, held)), held});
  });
}

bool ProgramLowering::hides_function(const Name& name) const {
  return host_.gives_function(tree_.language(), name.text);
}

Node ProgramLowering::call_other(const Name& name, Operands arguments) {
  const GlobalFunction* function = functions_.find(name.key);
  std::optional<GlobalFunction> earlier;
  if (function == nullptr && unit_.continues && (earlier = earlier_definition(name))) function = &*earlier;
  if (function == nullptr) return call_outside(name, arguments);
  if (arguments.size() != function->parameter_count) {
    reject_count(name, text_of({function->parameter_count}), arguments.size());
  }
  const Node callee =
      function == current_ ? tree_.running_function() : tree_.get_cell(tree_.constant(function->cell));
  return emitter_.call(name.at, callee, arguments);
}

Node ProgramLowering::call_outside(const Name& name, Operands arguments) {
  Cell* kept = unit_.continues ? interop::find_kept(tree_.language(), name.text) : nullptr;
  if (kept != nullptr && !may_be_function(kept->value)) kept = nullptr;
  if (kept == nullptr && !loaded_.may_have(tree_.language(), name.text)) {
    Hint hint(runtime_, name.text);
    suggest_functions(hint);
    for (const GlobalFunction& function : functions_) hint.consider(function.name->view());
    loaded_.suggest(hint.suggestion);
    reject(name.at, fmt::format("unknown function '{}'{}", name.text, hint.text()), Cause::unknown_function);
  }
  CountedVector<Node> values(runtime_.heap);
  for (const Operand argument : arguments) {
    values.push_back(emitter_.outward(name.at, emitter_.value(name.at, argument)));
  }
  Node callee = loaded_.read(tree_, name.at, name.text, fail(name, undefined_function), interop::Use::call);
  if (kept != nullptr) callee = tree_.get_cell(tree_.constant(kept), callee);
  return take_in(name.at, rows_ != nullptr ? RowLowering::call_blaming_null(tree_, name, callee, values)
                                           : tree_.call(name.at, callee, values));
}

std::optional<GlobalFunction> ProgramLowering::earlier_definition(const Name& name) {
  Cell* cell = interop::find_private(tree_.language(), name.key->view());
  if (cell == nullptr) return {};
  const Cell* shared = interop::find_kept(tree_.language(), name.text);
  const Closure* latest = shared != nullptr ? shared->value.to<Closure>() : nullptr;
  if (latest != nullptr && latest->routine->language != &tree_.language()) return {};
  return GlobalFunction{name.key, cell, cell->value.as<Closure>().routine->signature->parameters.size()};
}

// The columns of a table.

bool ProgramLowering::bind_column(const Name& name, Columns::Match match) {
  const std::optional<std::size_t> column = rows_->find(name, match);
  if (column) rows_->bind(variable(name), *column);
  return column.has_value();
}

bool ProgramLowering::bind_column(const Name& name) {
  const GlobalVariable* global = variables_.find(name.key);
  if (global != nullptr && rows_->variable(*global).column) return true;
  return bind_column(name, Columns::Match::exact) ||
         (dialect_.syntax.fold_case && bind_column(name, Columns::Match::folded));
}

void ProgramLowering::declare_computed_column(const Name& name) {
  bind_column(name);
  RowVariable& computed = rows_->variable(variable(name));
  if (!std::exchange(computed.is_assigned, true)) computed.at = name.at;
}

void ProgramLowering::note_column_read(const Name& name) {
  const GlobalVariable* global = variables_.find(name.key);
  if (global != nullptr && global->is_surely_set) return;
  const bool has_default = (global != nullptr && rows_->variable(*global).has_default) ||
                           emitter_.find_constant(dialect_, name.text) != nullptr ||
                           loaded_.has(tree_.language(), name.text);
  if (!bind_column(name) && (has_default || !bind_column(name, Columns::Match::loose))) return;
  RowVariable& read = rows_->variable(variable(name));
  read.is_read = true;
  read.has_default = has_default;
}

}  // namespace xeval::core::elam
