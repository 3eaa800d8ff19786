// Compiling a program, and running it.

#include "api/crossing.hpp"
#include "api/variables.hpp"
#include "engine/interop/free_names.hpp"
#include "engine/library/files.hpp"

namespace xeval {

class detail::ScriptData {
 public:
  ScriptData(World& world, core::Language& language, core::Closure* function, const Program& program)
      : function(&world, function), language(language), name(program.name), prints(program.prints) {}

  Value run(std::span<const Input> inputs) const;

  Held function;
  core::Language& language;
  std::string name;
  bool prints;
  std::vector<std::string> variables;
  std::vector<std::string> functions;
};

namespace {

using detail::ScriptData;
using detail::World;
using Unknown = core::interop::HostNames::Unknown;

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

core::Unit unit_of(core::Runtime& runtime, Program& program) {
  core::Unit unit{.source = counted_source(runtime, program),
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
  World& world = detail::world_of(engine);
  core::Language& language = api::language_of(engine, program.language);
  const auto compile = [&] {
    const core::Unit unit = unit_of(world.runtime, program);
    core::interop::HostNames& names = world.variables.names();
    names.unknown =
        std::min(unknown, Unknown::may_come);  // This stays, for what scripts compile as they run.
    const core::Meanwhile for_this_unit(names.unknown, unknown);

    std::optional<core::interop::FreeNames> free;
    if (unknown != Unknown::may_come) free.emplace(world.runtime, *unit.source);
    core::Closure* function = world.locked([&] { return language.compile(world.vm, unit); });
    auto script = std::make_shared<ScriptData>(world, language, function, program);
    if (free) {
      script->variables = free->variables();
      script->functions = free->functions();
    }
    return script;
  };
  return world.enter(compile, {core::Severity::syntax, &program.name});
}

Value run_at_once(Engine& engine, Program program) {
  Value value;
  engine.as_one_run([&] { value = compile_program(engine, std::move(program), Unknown::may_come)->run({}); });
  return value;
}

}  // namespace

Value ScriptData::run(std::span<const Input> inputs) const {
  World& world = function.world();
  const auto run = [&] {
    const api::Variables::Overlay overlay(world.variables, inputs);
    const core::Handle value = world.vm.call(language, *function);
    if (prints) language.print(world.vm, *value);
    return api::outward(world, *value);
  };
  return world.enter(run, {core::Severity::runtime, &name});
}

// A host function may drop the last copy of the script that called it.
Value Script::run(std::span<const Input> inputs) const { return std::shared_ptr(data_)->run(inputs); }

Result<Value> Script::try_run(std::span<const Input> inputs) const {
  return api::attempt([&] { return run(inputs); });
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
