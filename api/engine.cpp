// An engine's life, its names, its streams and its languages. script.cpp has the compiling.

#include <fmt/core.h>

#include "api/host_language.hpp"
#include "api/languages.hpp"
#include "api/marshal.hpp"
#include "api/variables.hpp"
#include "engine/library/files.hpp"
#include "engine/names/suggestion.hpp"
#include "engine/platform/process.hpp"
#include "engine/text/ascii.hpp"
#include "engine/text/encoding.hpp"

namespace xeval {
namespace {

using detail::EngineState;
using detail::state_of;

LanguageInfo info_of(const core::BundledLanguage& bundled) {
  LanguageInfo info{std::string(bundled.name), {}, std::string(bundled.summary), bundled.takes_arguments};
  for (std::string_view rest = bundled.extensions; !rest.empty();) {
    info.extensions.emplace_back(core::ascii::take_word(rest, " "));
  }
  return info;
}

[[noreturn]] void refuse_language(const Engine& engine, std::string_view name) {
  core::Suggestion suggestion(name);
  std::string known;
  for (const LanguageInfo& language : engine.languages()) {
    suggestion.consider(language.name);
    known += (known.empty() ? "; the languages are " : ", ") + language.name;
  }
  api::refuse_usage(fmt::format("there is no language '{}'{}", name,
                                suggestion.text().empty() ? known : suggestion.text()));
}

core::Language& install(EngineState& state, std::string_view name) {
  for (const core::BundledLanguage& bundled : core::bundled_languages()) {
    if (bundled.name == name && bundled.is_built()) return bundled.install(state.vm, bundled.name);
  }
  for (const EngineState::AddedLanguage& added : state.added_languages) {
    if (added.info.name == name) return added.install(state.vm);
  }
  refuse_language(*state.engine, name);
}

std::unique_ptr<EngineState> make_world(Engine& engine, const Options& options) {
  try {
    return std::make_unique<EngineState>(engine, options);
  } catch (const core::LimitReached& limit) {
    throw Error(Error::Kind::limit, limit.what());
  } catch (...) {
    throw api::error_of_host_exception();
  }
}

/// Replacing a stream's function while it runs would destroy it.
template <class Function>
void replace(EngineState& state, Function& stream, Function function) {
  state.enter([&] { stream = std::move(function); });
}

}  // namespace

Engine::Engine() : Engine(Options{}) {}

Engine::Engine(const Options& options) : data_(make_world(*this, options)) {
  if (options.encoding.empty()) return;
  api::enter(*this, [&] {
    const core::Converter known(options.encoding, "UTF-8");
    core::files::encoding_of(api::runtime_of(*this)) = options.encoding;
  });
}

Engine::Engine(Engine&& other) noexcept { *this = std::move(other); }

Engine& Engine::operator=(Engine&& other) noexcept {
  data_ = std::move(other.data_);
  if (data_) data_->engine = this;
  return *this;
}

// The pointer is cleared first, so that a destructor of the host's which uses the engine gets an Error.
Engine::~Engine() { data_.reset(); }

void Engine::interrupt() noexcept {
  if (data_) data_->runtime.budget.interrupt();
}

void Engine::as_one_run(const std::function<void()>& action) { state_of(*this).as_one_run(action); }

void Engine::assign(std::string_view name, const Value& value, bool is_read_only) {
  EngineState& state = state_of(*this);
  state.enter([&] { state.variables.set(name, value, is_read_only); });
}

void Engine::add_function(std::string_view name, detail::Function function) {
  EngineState& state = state_of(*this);
  state.enter([&] { state.variables.define(name, std::move(function)); });
}

detail::HostClass& Engine::add_class(std::string_view name, const std::type_info& type) {
  EngineState& state = state_of(*this);
  return *state.enter([&] { return &state.host_language.bind(name, type); });
}

Value Engine::get(std::string_view name) {
  EngineState& state = state_of(*this);
  return state.enter([&] {
    if (const core::Value value = state.variables.get(name); !value.is_unset())
      return api::outward(state, value);
    core::Suggestion suggestion(name);
    state.name_table.suggest(suggestion);
    api::refuse_at_run_time(fmt::format("'{}' has no value{}", name, suggestion.text()),
                            core::Cause::unknown_value);
  });
}

bool Engine::has(std::string_view name) {
  EngineState& state = state_of(*this);
  return state.enter([&] { return !state.variables.get(name).is_unset(); });
}

void Engine::remove(std::string_view name) {
  EngineState& state = state_of(*this);
  state.enter([&] { state.variables.remove(name); });
}

std::vector<std::string> Engine::names(std::string_view language) {
  EngineState& state = state_of(*this);
  core::Language& site = language.empty() ? state.host_language : api::language_of(*this, language);
  std::vector<std::string> names;
  state.inspect([&] {
    state.name_table.list(names);
    const auto* peer = dynamic_cast<const core::interop::InteropLanguage*>(&site);
    if (peer != nullptr && peer->list_vocabulary != nullptr) peer->list_vocabulary(site, names);
  });
  std::sort(names.begin(), names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

void Engine::on_unknown_name(api::Variables::Resolver resolver, api::Variables::Writer write) {
  EngineState& state = state_of(*this);
  state.enter([&] { state.variables.resolve_with(std::move(resolver), std::move(write)); });
}

void Engine::on_output(std::function<void(std::string_view)> write, std::function<void()> flush) {
  EngineState& state = state_of(*this);
  replace(state, state.on_output, std::move(write));
  replace(state, state.on_flush, std::move(flush));
}

void Engine::on_error_output(std::function<void(std::string_view)> write) {
  replace(state_of(*this), state_of(*this).on_error_output, std::move(write));
}

void Engine::on_input(std::function<std::size_t(std::span<char>)> read) {
  replace(state_of(*this), state_of(*this).on_input, std::move(read));
}

std::vector<LanguageInfo> Engine::languages() const {
  std::vector<LanguageInfo> all;
  for (const core::BundledLanguage& bundled : core::bundled_languages()) {
    if (bundled.is_built()) all.push_back(info_of(bundled));
  }
  for (const EngineState::AddedLanguage& added : state_of(*this).added_languages) all.push_back(added.info);
  return all;
}

// Files that come from Windows may have their extension in capitals.
std::optional<std::string> Engine::language_of_file(std::string_view path) const {
  for (const LanguageInfo& language : languages()) {
    for (const std::string& extension : language.extensions) {
      if (core::ascii::equal_ignoring_case(extension, core::files::extension_of(path))) return language.name;
    }
  }
  return {};
}

std::string Engine::format(std::string_view language, const Value& value) {
  EngineState& state = state_of(*this);
  core::Language& printer = api::language_of(*this, language);
  return state.enter([&] {
    core::CountedString text(state.runtime.heap);
    const core::ScopedValue capturing(state.on_output, [&](std::string_view bytes) { text += bytes; });
    const core::Handle shown(state.runtime.heap, api::Inward{state}(value));
    printer.print(state.vm, *shown);
    return std::string(text.data(), text.size() - (text.ends_with('\n') ? 1 : 0));
  });
}

void dedicate_process() { core::platform::dedicate_process(); }

core::Vm& api::vm_of(Engine& engine) { return state_of(engine).vm; }

void api::add_language(Engine& engine, LanguageInfo info, Installer install) {
  if (info.name.empty()) refuse_usage("a name cannot be empty");
  for (const LanguageInfo& known : engine.languages()) {
    if (known.name == info.name) refuse_usage(fmt::format("there is already a language '{}'", info.name));
  }
  EngineState& state = state_of(engine);
  state.enter([&] { state.added_languages.push_back({std::move(info), std::move(install)}); });
}

core::Language& api::language_of(Engine& engine, std::string_view name) {
  EngineState& state = state_of(engine);
  if (const auto known = state.installed_languages.find(name); known != state.installed_languages.end()) {
    return *known->second;
  }
  const auto set_up = [&] { return state.locked([&] { return &install(state, name); }); };
  core::Language* language = state.enter(set_up, {core::Severity::syntax});
  state.installed_languages.emplace(name, language);
  return *language;
}

void api::enter(Engine& engine, const std::function<void()>& action, core::Severity severity) {
  state_of(engine).enter(action, {severity});
}

}  // namespace xeval
