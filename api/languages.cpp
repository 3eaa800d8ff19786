#include "api/languages.hpp"

#include <fmt/core.h>

#include <array>

#include "engine/library/files.hpp"
#include "engine/text/ascii.hpp"
#include "engine/vm/vm.hpp"
#include "grammars/elam/install.hpp"

#ifdef XEVAL_WITH_DICT
#include "grammars/dict/install.hpp"
#endif
#ifdef XEVAL_WITH_ELENA
#include "grammars/elena/install.hpp"
#endif
#ifdef XEVAL_WITH_GURA
#include "grammars/gura/install.hpp"
#endif
#ifdef XEVAL_WITH_NEWLANG
#include "grammars/newlang/install.hpp"
#endif

namespace xeval::core {
namespace {

using Installer = decltype(BundledLanguage::install);

template <Language& (*Install)(Runtime&)>
Language& install_grammar(Vm& vm, std::string_view /*name*/) {
  return Install(vm.runtime());
}

#ifdef XEVAL_WITH_DICT
constexpr Installer install_dict = install_grammar<dict::install>;
#else
constexpr Installer install_dict = nullptr;
#endif

#ifdef XEVAL_WITH_ELENA
constexpr Installer install_elena = install_grammar<elena::install>;
#else
constexpr Installer install_elena = nullptr;
#endif

#ifdef XEVAL_WITH_GURA
constexpr Installer install_gura = install_grammar<gura::install>;
#else
constexpr Installer install_gura = nullptr;
#endif

#ifdef XEVAL_WITH_NEWLANG
constexpr Installer install_newlang = install_grammar<newlang::install>;
#else
constexpr Installer install_newlang = nullptr;
#endif

constexpr std::array<BundledLanguage, 7> languages{{
    {"calc", ".calc", "a calculator with variables, functions and big integers", false,
     elam::install_shipped},
    {"dict", ".dict", "a scripting language whose objects are dictionaries", false, install_dict},
    {"elam", ".elam", "the expressions of the ELAM library", false, elam::install_shipped},
    {"elena", ".l .prj", "ELENA: objects, messages, roles and extensions", true, install_elena},
    {"gura", ".gura", "Gura: iterators and implicit mapping", true, install_gura},
    {"newlang", ".nlp", "NewLang: tensors, rationals and macros", true, install_newlang},
    {"sheet", ".sheet", "spreadsheet formulas in decimal arithmetic", false, elam::install_shipped},
}};

// Files that come from Windows may have their extension in capitals.
bool claims(const BundledLanguage& language, std::string_view extension) {
  for (std::string_view rest = language.extensions; !rest.empty();) {
    if (ascii::equal_ignoring_case(ascii::take_word(rest, " "), extension)) return true;
  }
  return false;
}

[[noreturn]] void refuse_unbuilt(std::string_view name) {
  throw Rejection({Severity::usage, fmt::format("the language '{}' is not part of this build", name)});
}

}  // namespace

std::span<const BundledLanguage> bundled_languages() { return languages; }

const BundledLanguage& language_named(std::string_view name) {
  Suggestion suggestion(name);
  for (const BundledLanguage& language : languages) {
    if (language.name == name) return language;
    if (language.is_built()) suggestion.consider(language.name);
  }
  const std::string hint = suggestion.text().empty() ? "; --languages lists them" : suggestion.text();
  throw Rejection({Severity::usage, fmt::format("there is no language '{}'{}", name, hint)});
}

const BundledLanguage* language_of_file(std::string_view path) {
  for (const BundledLanguage& language : languages) {
    if (claims(language, files::extension_of(path))) return &language;
  }
  return nullptr;
}

Language& install(Vm& vm, const BundledLanguage& language) {
  if (!language.is_built()) refuse_unbuilt(language.name);
  return language.install(vm, language.name);
}

}  // namespace xeval::core
