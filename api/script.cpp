// Compiling a program, and running it.

#include "api/host_language.hpp"
#include "api/marshal.hpp"
#include "api/variables.hpp"
#include "engine/library/files.hpp"
#include "engine/names/free_names.hpp"
#include "engine/names/fresh_run.hpp"
#include "engine/vm/machine.hpp"

namespace xeval {

class detail::ScriptData {
 public:
  ScriptData(EngineState& state, core::CoreLanguage& language, core::Closure* function,
             core::names::OwnVariables* own, const Program& program)
      : function(&state, function),
        own(&state, own),
        language(language),
        name(program.name),
        prints(program.prints),
        is_loaded(program.scope == Program::Scope::loaded) {}

  Value run() const;
  Value run_afresh(std::span<const Input> inputs, Assigned* assigned) const;
  Value call(EngineState& state) const;

  Held function;
  Held own;
  core::CoreLanguage& language;
  std::string name;
  bool prints;
  bool is_loaded;
  std::vector<std::string> variables;
  std::vector<std::string> functions;

 private:
  void print(EngineState& state, core::Value value) const;
  bool has_bindings_for(std::span<const Input> inputs) const;
  void bind(EngineState& state, std::span<const Input> inputs) const;

  // The bindings of the last run's inputs, in their order, and a List of their cells, which keeps them alive.
  mutable std::vector<core::names::Binding*> bindings_;
  mutable std::optional<Held> cells_;
};

namespace {

using core::names::OwnVariables;
using core::names::Unknown;
using detail::EngineState;
using detail::ScriptData;

/// A source counts against the memory limit until the last of its functions is collected.
std::shared_ptr<core::Source> counted_source(core::Runtime& runtime, Program& program) {
  struct Counted {
    std::shared_ptr<core::Source> source;
    core::Charge charge;
  };
  std::shared_ptr<core::Source> source =
      core::files::decode_source(runtime, program.name, std::move(program.text), program.encoding);
  core::Charge charge(runtime.heap, sizeof(core::Source) + program.name.size() + source->text().size());
  const auto counted = std::make_shared<Counted>(Counted{std::move(source), std::move(charge)});
  return {counted, counted->source.get()};
}

core::SourceUnit unit_of(core::Runtime& runtime, Program& program) {
  core::SourceUnit unit{.source = counted_source(runtime, program),
                        .folder = program.is_file ? std::string(core::files::folder_of(program.name)) : ".",
                        .is_file = program.is_file,
                        .is_main = program.scope != Program::Scope::loaded,
                        .prints_value = program.prints || !program.is_closed,
                        .continues = program.scope == Program::Scope::shared,
                        .arguments = std::move(program.arguments)};
  for (auto& [name, text] : program.definitions)
    unit.definitions.push_back({std::move(name), std::move(text)});
  return unit;
}

/// Only a script that waits for its run has any use for a list of its free names.
std::shared_ptr<ScriptData> compile_program(Engine& engine, Program program, Unknown unknown) {
  EngineState& state = detail::state_of(engine);
  core::CoreLanguage& language = api::language_of(engine, program.language);
  const auto compile = [&] {
    const core::SourceUnit unit = unit_of(state.runtime, program);
    core::names::NameTable& table = state.variables.for_compiling();
    table.host.unknown = std::min(unknown, Unknown::may_come);  // For what scripts compile as they run.
    const core::ScopedValue for_this_unit(table.host.unknown, unknown);
    auto* own = state.runtime.heap.make<OwnVariables>(state.runtime.classes.object, state.runtime.heap);
    const core::Handle root(state.runtime.heap, own);
    const core::ScopedValue collecting(table.own_variables, own);

    std::optional<core::names::FreeNames> free;
    if (unknown != Unknown::may_come) free.emplace(state.runtime, *unit.source);
    core::Closure* function = state.locked([&] { return language.compile(state.vm, unit); });
    own->seal();
    auto script = std::make_shared<ScriptData>(state, language, function, own, program);
    if (free) {
      script->variables = free->variables();
      script->functions = free->functions();
    }
    return script;
  };
  return state.enter(compile, {core::Severity::syntax, &program.name});
}

[[gnu::noinline]] Assigned assigned_in(EngineState& state, const core::names::FreshRun& run) {
  Assigned found;
  for (const auto& [key, held] : run.assigned()) found.emplace(key, api::outward(state, held));
  return found;
}

Value run_at_once(Engine& engine, Program program) {
  Value value;
  engine.as_one_run([&] { value = compile_program(engine, std::move(program), Unknown::may_come)->run(); });
  return value;
}

}  // namespace

[[gnu::noinline]] void ScriptData::print(EngineState& state, core::Value value) const {
  const core::Handle printed(state.runtime.heap, value);
  language.print(state.vm, value);
}

Value ScriptData::call(EngineState& state) const {
  const core::Value value = state.machine.call((*function).as<core::Closure>(), language);
  if (prints) print(state, value);
  return api::outward(state, value);
}

// A host gives the same names each time. The table would answer as before, unless a language without case has
// since made a binding that this name could take over.
bool ScriptData::has_bindings_for(std::span<const Input> inputs) const {
  const auto is_bound_as = [](const Input& input, const core::names::Binding* known) {
    const auto& spellings = known->entry.bindings;
    return known->has_case && (known->is_bound || std::next(spellings.begin()) == spellings.end()) &&
           api::is_same_text(known->spelling, input.name);
  };
  return inputs.size() <= bindings_.size() &&
         std::equal(inputs.begin(), inputs.end(), bindings_.begin(), is_bound_as);
}

[[gnu::noinline]] void ScriptData::bind(EngineState& state, std::span<const Input> inputs) const {
  core::List* cells = state.runtime.list();
  bindings_.clear();
  cells_.emplace(&state, cells);
  for (const Input& input : inputs) {
    api::check_name(input.name);
    core::names::Binding& binding = state.name_table.bind(input.name);
    cells->push(state.runtime.heap, &state.name_table.session_cell(binding));
    cells->push(state.runtime.heap, &state.name_table.given_cell(binding));
    bindings_.push_back(&binding);
  }
}

Value ScriptData::run() const {
  EngineState& state = function.state();
  const auto run = [&] {
    state.name_table.journal.watch((*own).as<OwnVariables>());
    return call(state);
  };
  return state.enter(run, {core::Severity::runtime, &name});
}

[[gnu::flatten]] Value ScriptData::run_afresh(std::span<const Input> inputs, Assigned* assigned) const {
  if (assigned != nullptr) assigned->clear();
  EngineState& state = function.state();
  const auto run = [&] {
    // A loaded program exists to leave its variables to others.
    if (is_loaded) state.name_table.journal.watch((*own).as<OwnVariables>());
    core::names::FreshRun fresh(state.name_table, (*own).as<OwnVariables>(), is_loaded);
    if (!has_bindings_for(inputs)) bind(state, inputs);
    const api::Inward inward{state};
    for (core::names::Binding* const* binding = bindings_.data(); const Input& input : inputs)
      fresh.give(**binding++, inward(input.value));
    Value value = call(state);
    if (assigned != nullptr) *assigned = assigned_in(state, fresh);
    return value;
  };
  return state.enter(run, {core::Severity::runtime, &name});
}

// A host function may drop the last copy of the script that called it.
Value Script::run() const { return std::shared_ptr(data_)->run(); }

Value Script::run(std::span<const Input> inputs, Assigned* assigned) const {
  return std::shared_ptr(data_)->run_afresh(inputs, assigned);
}

Result<Value> Script::try_run() const {
  return api::attempt([&] { return run(); });
}

Result<Value> Script::try_run(std::span<const Input> inputs, Assigned* assigned) const {
  return api::attempt([&] { return run(inputs, assigned); });
}

const std::vector<std::string>& Script::variables() const noexcept { return data_->variables; }
const std::vector<std::string>& Script::functions() const noexcept { return data_->functions; }

Script Engine::compile(Program program) {
  const Unknown unknown = program.is_closed ? Unknown::stays : Unknown::is_allowed;
  return Script(compile_program(*this, std::move(program), unknown));
}

Script Engine::compile(std::string_view language, std::string_view text, std::string_view name) {
  return compile({std::string(language), std::string(text), std::string(name)});
}

Result<Script> Engine::try_compile(std::string_view language, std::string_view text, std::string_view name) {
  return api::attempt([&] { return compile(language, text, name); });
}

Value Engine::eval(std::string_view language, std::string_view text, std::string_view name) {
  return run_at_once(*this, {std::string(language), std::string(text), std::string(name)});
}

Result<Value> Engine::try_eval(std::string_view language, std::string_view text, std::string_view name) {
  return api::attempt([&] { return eval(language, text, name); });
}

Value Engine::load(std::string_view language, std::string_view text, std::string_view name) {
  return run_at_once(*this,
                     {std::string(language), std::string(text), std::string(name), Program::Scope::loaded});
}

}  // namespace xeval
