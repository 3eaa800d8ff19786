// Adds to an engine a language that was written against <xeval/language.hpp>.

#include "api/bridge.hpp"
#include "engine/plugin/language.hpp"
#include "xeval/language/unit.hpp"

namespace xeval::language {

void add_language(Engine& engine, std::string_view name, const Language& language) {
  if (!language.lower)
    throw Error(Error::Kind::usage, "the language '" + std::string(name) + "' has no lowering");
  if (language.rules.first_index != 0 && language.rules.first_index != 1)
    throw Error(Error::Kind::usage, "the first index of '" + std::string(name) + "' must be 0 or 1");
  LanguageInfo info{.name = std::string(name), .summary = language.summary};
  if (const std::string& extension = language.extension; !extension.empty()) {
    info.extensions.push_back(extension.starts_with('.') ? extension : "." + extension);
  }
  api::add_language(engine, info, [name = info.name, language](core::Vm& vm) -> core::Language& {
    return vm.runtime().add_language<core::plugin::PluginLanguage>(name, language);
  });
}

}  // namespace xeval::language
