#include "grammars/elam/lowering/program.hpp"

#include <fmt/core.h>

#include "engine/interop/exports.hpp"
#include "engine/interop/free_names.hpp"
#include "engine/interop/host_names.hpp"
#include "engine/interop/kept.hpp"
#include "engine/library/definitions.hpp"
#include "engine/library/number/number.hpp"
#include "grammars/elam/lowering/bodies.hpp"
#include "grammars/elam/lowering/expression.hpp"
#include "grammars/elam/lowering/globals.hpp"
#include "grammars/elam/lowering/row_lowering.hpp"

namespace xeval::core::elam {
namespace {

/// The operands are the name and a suggestion.
constexpr ErrorKind misspelt_variable{"'{0}' has no value{1}", Cause::unknown_value};
constexpr ErrorKind undefined_function{"unknown function '{0}'", Cause::unknown_function};
constexpr ErrorKind given_not_finite{"the value given to '{0}' is not finite"};

// Each suggestion looks at every name, so only so many of the errors that may never happen get one.
constexpr std::size_t most_runtime_suggestions = 8;

bool may_be_function(Value value) {
  return value.is_object() && !value.is<String>() && !number::is_number(value);
}

/// The numbers that come into a dialect's model unchanged.
TagSet native_tags(const Dialect& dialect) {
  if (dialect.numbers.is_exact()) return 0;
  const TagSet integers = dialect.numbers.model == NumberModel::mixed ? tag_set(Tag::integer) : 0;
  return dialect.numbers.must_be_finite() ? integers : integers | tag_set(Tag::real);
}

class ProgramLowering final : public ExpressionLowering {
 public:
  ProgramLowering(Library& library, const Dialect& dialect, const Unit& unit, RowLowering* rows)
      : ExpressionLowering(library, dialect, unit.source),
        unit_(unit),
        rows_(rows),
        host_(interop::HostNames::of(runtime_)),
        loaded_(runtime_),
        variables_(runtime_),
        functions_(runtime_) {}

  Closure* compile(Form program) {
    for (const Definition& given : unit_.definitions) give(given);
    for (const Form statement : program) declare(statement);
    for (const Form statement : program) {
      if (statement.is(Kind::definition)) compile_definition(statement);
    }
    if (unit_.continues) compile_entrances();
    Closure* main = compile_statements(program);
    compile_bodies(emitter_.library);
    if (!unit_.is_main) publish();
    return main;
  }

 private:
  GlobalVariable& variable(const Name& name) {
    if (GlobalVariable* known = variables_.find(name.key)) return *known;
    Cell* cell = unit_.continues ? &interop::kept_cell(tree_.language(), name.text) : runtime_.cell();
    return variables_.add(name.key, {runtime_.intern(name.text), cell, tree_.constant(cell)});
  }

  void give(const Definition& given) {
    GlobalVariable& global = variable(make_name({}, given.name));
    global.is_given = true;
    const Model& model = emitter_.library.model();
    const auto read = [&](Runtime& runtime, std::string_view text) {
      return model.read(*runtime.string(text));
    };
    try {
      const Value value = defined_value(runtime_, given.text, read);
      global.cell->value = unit_.continues ? model.to_outside(value) : value;
    } catch (const Failure&) {
      global.cell->value = Value::unset();  // It is not finite, which is an error only where it is read.
    }
  }

  // The first pass, which finds what the program defines and assigns.

  void declare(Form statement) {
    Table* locals = nullptr;
    if (statement.is(Kind::definition)) {
      declare_function(name_of(statement[0]), statement[1].size());
      locals = runtime_.table();
      for (const Form parameter : statement[1]) locals->set(runtime_.heap, name_of(parameter).key, {});
    }
    declare_variables(statement, locals);
  }

  void declare_function(const Name& name, std::size_t parameter_count) {
    host_.check_assignment(tree_, name.at, name.text);
    if (dialect_.find_function(name.text) != nullptr) {
      reject(name.at, fmt::format("'{}' is already a function of the language", name.text));
    }
    if (functions_.find(name.key) != nullptr)
      reject(name.at, fmt::format("'{}' is already defined", name.text));
    Cell* cell =
        unit_.continues ? &interop::private_cell(tree_.language(), name.key->view()) : runtime_.cell();
    functions_.add(name.key, {runtime_.intern(name.text), cell, parameter_count});
  }

  void declare_variables(Form form, const Table* locals) {
    check_stack();
    runtime_.work(form.size());
    for (std::size_t i = 0; i < form.size(); ++i) {
      if (form[i].is(Kind::assign)) {
        const Name name = name_of(form[i - 1]);
        if (locals == nullptr || locals->find(name.key) == nullptr) declare_variable(name, form[i]);
      } else if (!form[i].empty()) {
        declare_variables(form[i], locals);
      }
    }
  }

  void declare_variable(const Name& name, Form sign) {
    host_.check_assignment(tree_, name.at, name.text);
    if (rows_ != nullptr) declare_computed_column(name);
    GlobalVariable& global = variable(name);
    if (!global.is_given && global.cell->value.is_unset() && !is_given_by_host(name) &&
        emitter_.find_constant(dialect_, name.text) != nullptr) {
      reject(name.at, fmt::format("'{}' is a constant, and cannot be assigned", name.text));
    }
    global.is_assigned |= dialect_.find_symbol(sign.text())->is_assign;
    if (unit_.is_main || global.exported != nullptr) return;
    const bool may_share = !global.is_given && !dialect_.numbers.is_exact();
    global.exported = may_share ? global.cell : runtime_.cell();
  }

  // The columns of a table.

  bool bind_column(const Name& name, Columns::Match match) {
    const std::optional<std::size_t> column = rows_->find(name, match);
    if (column) rows_->bind(variable(name), *column);
    return column.has_value();
  }

  bool bind_column(const Name& name) {
    const GlobalVariable* global = variables_.find(name.key);
    if (global != nullptr && rows_->variable(*global).column) return true;
    return bind_column(name, Columns::Match::exact) ||
           (dialect_.syntax.fold_case && bind_column(name, Columns::Match::folded));
  }

  void declare_computed_column(const Name& name) {
    bind_column(name);
    RowVariable& computed = rows_->variable(variable(name));
    if (!std::exchange(computed.is_assigned, true)) computed.at = name.at;
  }

  void note_column_read(const Name& name) {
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

  // The second pass.

  void compile_definition(Form definition) {
    const Name name = name_of(definition[0]);
    current_ = functions_.find(name.key);
    start_function(name.at, name.text);
    for (const Form parameter : definition[1]) add_parameter(name_of(parameter));
    current_->code = finish_function({lower_value(definition[2])});
    if (!unit_.continues) current_->cell->value = current_->code;
    current_ = nullptr;
  }

  Closure* compile_statements(Form program) {
    start_function({}, "the program");
    CountedVector<Node> statements(runtime_.heap);
    if (unit_.continues) keep_definitions(statements);
    for (const Form statement : program) {
      statements.push_back(statement.is(Kind::definition) ? tree_.nil() : lower_statement(statement));
      if (!statement.is(Kind::assignment)) continue;

      // In `a &&= b = 1` the second may never run, but the first always does.
      variable(name_of(statement[0])).is_surely_set = true;
    }
    return finish_function(statements);
  }

  Node lower_statement(Form statement) {
    if (rows_ == nullptr || !rows_->columns.may_be_empty()) return lower_value(statement);
    rows_->start_statement();
    const Node value = lower_value(statement);
    return rows_->forgive_null(emitter_, statement.position(), value);
  }

  Node read_other(const Name& name) override {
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

  Node fail(const Name& name, const ErrorKind& kind) {
    return tree_.fail(name.at, kind, {tree_.constant(runtime_.intern(name.text))});
  }

  bool is_given_by_host(const Name& name) const { return host_.gives(tree_.language(), name.text); }

  /// Whether the variable lives in the host's own storage.
  bool is_stored_by_host(const Name& name) {
    const GlobalVariable* global = variables_.find(name.key);
    return host_.writer != nullptr && rows_ == nullptr && !is_given_by_host(name) &&
           (global == nullptr || !global->is_given);
  }

  Node read_constant(const Name& name, const Constant& constant) {
    const Node own = emitter_.constant(name.at, constant);
    if (host_.unknown != interop::HostNames::Unknown::is_allowed) return own;
    return tree_.with(host_.read(tree_, name.at, name.text, tree_.nil()), [&](Node given) {
      return tree_.choose(name.at, tree_.has_tag(given, tag_set(Tag::nil)), own,
                          emitter_.inward(name.at, given));
    });
  }

  /// What reading a variable does while the program has not set it.
  Node read_elsewhere(const Name& name, bool is_assigned) {
    const Node failure = fail_to_read(name, is_assigned);
    const Node value = loaded_.read(tree_, name.at, name.text, failure);
    return value == failure ? failure : take_in(name.at, value);
  }

  Node fail_to_read(const Name& name, bool is_assigned) {
    if (is_assigned || loaded_.has(tree_.language(), name.text)) return fail(name, errors::unset_variable);
    if (dialect_.syntax.check_names &&
        !(host_.resolves ? host_.resolves(name.text) : host_.allows_unknown())) {
      reject(name.at, fmt::format("unknown variable '{}'{}", name.text, hint_for_variable(name)),
             Cause::unknown_value);
    }
    if (++runtime_suggestions_ > most_runtime_suggestions) return fail(name, errors::unset_variable);
    return tree_.fail(name.at, misspelt_variable,
                      {emitter_.text(name.text), emitter_.text(hint_for_variable(name))});
  }

  std::string hint_for_variable(const Name& name) {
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

  Node assign(const Name& name, Node value) override {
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

  Node assign_in_host(const Name& name, Node value) {
    return tree_.with(value, [&](Node held) {
      const Node writer = tree_.constant(host_.writer);
      return tree_.sequence(
          {tree_.call(name.at, writer, {emitter_.text(name.text), emitter_.outward(name.at, held)}), held});
    });
  }

  bool hides_function(const Name& name) const override {
    return host_.gives_function(tree_.language(), name.text);
  }

  Node call_other(const Name& name, Operands arguments) override {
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

  Node call_outside(const Name& name, Operands arguments) {
    Cell* kept = unit_.continues ? interop::find_kept(tree_.language(), name.text) : nullptr;
    if (kept != nullptr && !may_be_function(kept->value)) kept = nullptr;
    if (kept == nullptr && !loaded_.may_have(tree_.language(), name.text)) {
      Hint hint(runtime_, name.text);
      suggest_functions(hint);
      for (const GlobalFunction& function : functions_) hint.consider(function.name->view());
      loaded_.suggest(hint.suggestion);
      reject(name.at, fmt::format("unknown function '{}'{}", name.text, hint.text()),
             Cause::unknown_function);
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

  // A unit that continues others. Its variables are every language's, so their values are kept in the form
  // that they have outside. Its definitions are kept apart from them, since one name may stand for both.

  Node read_kept(const Name& name) {
    const GlobalVariable global = variable(name);
    const bool is_set = global.is_surely_set || !global.cell->value.is_unset();
    const Node if_unset =
        global.is_given && !is_set
            ? fail(name, given_not_finite)
            : loaded_.read(tree_, name.at, name.text, fail_to_read(name, global.is_assigned || is_set));
    return take_in(name.at, tree_.get_cell(global.cell_node, if_unset));
  }

  /// Carries a value from outside into the number model. One that is already in it costs no call.
  Node take_in(Position at, Node value) {
    return tree_.with(value, [&](Node held) {
      const Node converted = emitter_.inward(at, held);
      const TagSet native = native_tags(dialect_);
      return native == 0 ? converted : tree_.choose(at, tree_.has_tag(held, native), held, converted);
    });
  }

  Node assign_kept(const Name& name, const GlobalVariable& global, Node value) {
    return tree_.with(value, [&](Node held) {
      return tree_.sequence({tree_.set_cell(global.cell_node, emitter_.outward(name.at, held)), held});
    });
  }

  void compile_entrances() {
    tree_.use_source(Source::library({}));
    for (GlobalFunction& function : functions_) function.entrance = compile_entrance(function);
    tree_.use_source(unit_.source);
  }

  /// Definitions replace the earlier ones only when the unit runs, so one that fails to compile leaves them.
  void keep_definitions(CountedVector<Node>& statements) {
    for (const GlobalFunction& function : functions_) {
      statements.push_back(tree_.set_cell(tree_.constant(function.cell), tree_.constant(function.code)));
      Cell& shared = interop::kept_cell(tree_.language(), function.name->view());
      if (!shared.value.is_unset() && !may_be_function(shared.value)) continue;
      statements.push_back(tree_.set_cell(tree_.constant(&shared), tree_.constant(function.entrance)));
    }
  }

  /// Nothing if there is none, or another language has defined the name since.
  std::optional<GlobalFunction> earlier_definition(const Name& name) {
    Cell* cell = interop::find_private(tree_.language(), name.key->view());
    if (cell == nullptr) return {};
    const Cell* shared = interop::find_kept(tree_.language(), name.text);
    const Closure* latest = shared != nullptr ? shared->value.to<Closure>() : nullptr;
    if (latest != nullptr && latest->routine->language != &tree_.language()) return {};
    return GlobalFunction{name.key, cell, cell->value.as<Closure>().routine->signature->parameters.size()};
  }

  // What later files see.

  /// A function that calls a definition, and carries its arguments into the number model and its value out.
  Closure* compile_entrance(const GlobalFunction& function) {
    start_function({}, function.name->view());
    const Closure& definition = *function.code;
    CountedVector<Node> arguments(runtime_.heap);
    for (const Parameter& parameter : definition.routine->signature->parameters) {
      arguments.push_back(take_in({}, tree_.get(tree_.parameter(parameter.name->view()))));
    }
    return finish_function({emitter_.outward({}, tree_.call({}, tree_.constant(&definition), arguments))});
  }

  void publish() {
    CountedVector<interop::Export> exports(runtime_.heap);
    for (const GlobalVariable& global : variables_) {
      if (global.exported != nullptr) exports.push_back({global.name->view(), global.exported});
    }
    tree_.use_source(Source::library({}));
    for (const GlobalFunction& function : functions_) {
      Cell* entrance = runtime_.cell(compile_entrance(function));
      exports.push_back({function.name->view(), entrance, interop::Export::Kind::definition});
    }
    interop::publish(tree_.language(), exports);
  }

  const Unit& unit_;
  RowLowering* rows_;  // Null unless the program is for the rows of a table.
  interop::HostNames& host_;
  interop::LoadedNames loaded_;
  Globals<GlobalVariable> variables_;
  Globals<GlobalFunction> functions_;
  GlobalFunction* current_ = nullptr;  // The definition that is being lowered.
  std::size_t runtime_suggestions_ = 0;
};

Closure* parse_and_compile(Library& library, const Dialect& dialect, const Unit& unit, RowLowering* rows) {
  Heap& heap = library.language().runtime().heap;
  try {
    SyntaxTree syntax(heap, unit.source);
    const Form program = parse_program(dialect, heap, syntax);
    return ProgramLowering(library, dialect, unit, rows).compile(program);
  } catch (const LimitReached& limit) {
    reject(*unit.source, {}, limit.what(), Severity::limit);
  }
}

}  // namespace

Closure* compile_program(Library& library, const Dialect& dialect, const Unit& unit) {
  return parse_and_compile(library, dialect, unit, nullptr);
}

void compile_rows(Library& library, const Dialect& dialect, const Unit& unit, const Columns& columns,
                  RowProgram& program) {
  RowLowering rows(columns, *unit.source, program);
  program.main = parse_and_compile(library, dialect, unit, &rows);
}

}  // namespace xeval::core::elam
