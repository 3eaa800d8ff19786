#include "cli/programs.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstring>

#include "cli/files.hpp"
#include "cli/settings.hpp"
#include "engine/library/files.hpp"

namespace xeval::core::cli {
namespace {

constexpr std::string_view default_language = "calc";

// One byte more than a source may have is enough to tell that a file, even an endless one, has too many.
constexpr std::size_t most_bytes = Source::max_size + 1;

std::shared_ptr<Source> decode(const std::string& name, Contents contents) {
  if (contents.error != 0) {
    usage_error(fmt::format("cannot read '{}': {}", name, std::strerror(contents.error)));
  }
  return Source::decode(name, std::move(contents.bytes));
}

Unit unit_from_file(const std::string& path) {
  return {.source = decode(path, read_path(path, most_bytes)),
          .folder = std::string(files::folder_of(path)),
          .is_file = true};
}

Unit main_unit(const Flags& flags) {
  if (flags.expression) return {.source = Source::decode("-e", *flags.expression)};
  if (!flags.operands.empty() && flags.operands.front() != "-") return unit_from_file(flags.operands.front());
  if (flags.operands.empty() && isatty(STDIN_FILENO) != 0) {
    usage_error("there is no program: give a FILE or -e TEXT, or see --help");
  }
  return {.source = decode("-", read_descriptor(STDIN_FILENO, most_bytes))};
}

std::optional<LanguageChoice> stated_language(const Flags& flags) {
  if (flags.dialect && flags.language) usage_error("--lang and --dialect cannot be used together");
  if (flags.dialect) return DialectFile{*flags.dialect};
  if (flags.language) return &language_named(*flags.language);
  return {};
}

const BundledLanguage* implied_language(const Unit& unit) {
  if (!unit.is_file) return &language_named(default_language);
  const std::string& path = unit.source->name();
  const BundledLanguage* language = language_of_file(path);
  if (language == nullptr) {
    usage_error(fmt::format("the extension of '{}' names no language; give --lang or --dialect", path));
  }
  return language;
}

std::vector<std::string> arguments(const Flags& flags, const LanguageChoice& choice) {
  const bool starts_with_file = !flags.expression && !flags.operands.empty();
  std::vector<std::string> words(flags.operands.begin() + (starts_with_file ? 1 : 0), flags.operands.end());

  const auto* bundled = std::get_if<const BundledLanguage*>(&choice);
  if (words.empty() || (bundled != nullptr && (*bundled)->takes_arguments)) return words;
  usage_error(fmt::format("a program in {} cannot read arguments, but got '{}'; {}",
                          bundled != nullptr ? (*bundled)->name : "a dialect", words.front(),
                          words.front().starts_with('-') ? "flags go before FILE" : "-D sets a variable"));
}

Program main_program(const Flags& flags) {
  // Mistakes in the flags are reported first, since reading the program may wait for input.
  const std::optional<LanguageChoice> stated = stated_language(flags);
  std::vector<Definition> variables = definitions(flags);

  Unit unit = main_unit(flags);
  LanguageChoice language = stated ? *stated : implied_language(unit);
  unit.prints_value = flags.print || flags.expression.has_value();
  unit.definitions = std::move(variables);
  unit.arguments = arguments(flags, language);
  return {std::move(language), std::move(unit)};
}

Program loaded_program(const std::string& path, const Program& main) {
  Unit unit = unit_from_file(path);
  unit.is_main = false;
  unit.definitions = main.unit.definitions;
  unit.arguments = main.unit.arguments;
  const BundledLanguage* own = language_of_file(path);
  return {own != nullptr ? own : main.language, std::move(unit)};
}

}  // namespace

std::vector<Program> read_programs(const Flags& flags) {
  Program main = main_program(flags);
  std::vector<Program> programs;
  programs.reserve(flags.loads.size() + 1);
  for (const std::string& path : flags.loads) programs.push_back(loaded_program(path, main));
  programs.push_back(std::move(main));
  return programs;
}

}  // namespace xeval::core::cli
