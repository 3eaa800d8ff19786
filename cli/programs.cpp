// The files that the command line names, read and matched with their languages.

#include "cli/command.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>
#include <xeval/dialect.hpp>

#include "cli/files.hpp"
#include "cli/output.hpp"
#include "cli/settings.hpp"

namespace xeval::cli {
namespace {

// One byte more than a source may have is enough to tell that a file, even an endless one, has too many.
constexpr std::size_t most_bytes = (std::size_t{64} << 20) + 1;

[[noreturn]] void refuse_file(std::string_view name, int error) {
  usage_error(fmt::format("cannot read '{}': {}", name, std::strerror(error)));
}

Program program_from(std::string name, Contents contents) {
  if (contents.error != 0) refuse_file(name, contents.error);
  return {.text = std::move(contents.bytes),
          .name = std::move(name),
          .scope = Program::Scope::own,
          .is_closed = true};
}

// A limit that is met even here is reported as any other is, in the program.
Engine bare_engine(const Flags& flags) {
  try {
    return Engine(engine_options(flags));
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::limit) throw;
    const std::string name = flags.expression ? "-e" : flags.operands.empty() ? "-" : flags.operands.front();
    throw Error(error.kind(), error.message(), {name, 1, 1});
  }
}

Program main_text(const Flags& flags) {
  const std::optional<std::string> stdin_reader = flag_reading_stdin(flags);
  if (flags.expression) return program_from("-e", {*flags.expression});
  if (!flags.operands.empty() && flags.operands.front() != "-")
    return program_from_file(flags.operands.front());
  if ((flags.where || !flags.keep.empty()) && flags.operands.empty()) return {.name = "-e"};
  if (stdin_reader)
    usage_error(
        fmt::format("the file of {} is on stdin, so the program must be a FILE or -e TEXT", *stdin_reader));
  if (!wants_repl(flags)) return program_from("-", read_descriptor(STDIN_FILENO, most_bytes));
  if (flags.rows() || !runs_programs(flags))
    usage_error("there is no program: give a FILE or -e TEXT, or see --help");
  return {.name = "-", .scope = Program::Scope::shared};
}

std::optional<LanguageInfo> find_language(const Engine& engine, std::string_view name) {
  for (LanguageInfo& language : engine.languages()) {
    if (language.name == name) return std::move(language);
  }
  return {};
}

// A dialect is called after its file, and after the whole path if that is a language's name already.
std::string add_dialect(Engine& engine, const std::string& path, const Options& options) {
  if (access(path.c_str(), R_OK) != 0) refuse_file(path, errno);
  std::string name = path.substr(path.find_last_of('/') + 1);
  name = name.substr(0, name.find_last_of('.'));
  if (name.empty() || find_language(engine, name))
    name = path.find('/') == std::string::npos ? "./" + path : path;
  engine.add(name, Dialect::from_file(path, options.limits, options.encoding));
  return name;
}

std::string implied_language(const Engine& engine, const Flags& flags, const Program& program) {
  if (!program.is_file) return flags.rows() ? "table" : "calc";
  if (auto language = engine.language_of_file(program.name)) return std::move(*language);
  usage_error(fmt::format("the extension of '{}' names no language; give --lang or --dialect", program.name));
}

std::vector<std::string> arguments(const Engine& engine, const Flags& flags, const std::string& language) {
  const bool starts_with_file = !flags.expression && !flags.operands.empty();
  std::vector<std::string> words(flags.operands.begin() + (starts_with_file ? 1 : 0), flags.operands.end());

  if (words.empty() || find_language(engine, language).value_or(LanguageInfo{}).takes_arguments) return words;
  usage_error(fmt::format("a program in {} cannot read arguments, but got '{}'; {}",
                          flags.dialect ? "a dialect" : language, words.front(),
                          words.front().starts_with('-') ? "flags go before FILE" : "-D sets a variable"));
}

Program main_program(Engine& engine, const Flags& flags) {
  // Mistakes in the flags are reported first, since reading the program may wait for input.
  const std::optional<std::string> stated = stated_language(engine, flags);
  Definitions variables = definitions(flags);

  Program program = main_text(flags);
  program.language = stated ? *stated : implied_language(engine, flags, program);
  if (!flags.expression) program.encoding = source_encoding(flags);
  const bool always_prints = find_language(engine, program.language).value_or(LanguageInfo{}).always_prints;
  program.prints = (flags.print || flags.expression || always_prints) && program.scope == Program::Scope::own;
  program.definitions = std::move(variables);
  program.arguments = arguments(engine, flags, program.language);
  return program;
}

Program loaded_program(const Engine& engine, const Flags& flags, const std::string& path,
                       const Program& main) {
  Program program = program_from_file(path);
  program.language = engine.language_of_file(path).value_or(main.language);
  program.scope = Program::Scope::loaded;
  program.encoding = source_encoding(flags);
  program.definitions = main.definitions;
  program.arguments = main.arguments;
  return program;
}

// The prompt starts with an empty program, which takes the values of -D. A language of single expressions has
// none.
Script compile(Engine& engine, Program program) {
  if (program.scope == Program::Scope::shared && program.text.empty()) {
    try {
      return engine.compile(program);
    } catch (const Error& error) {
      if (!error.is_incomplete()) throw;
      program.text = "0";
    }
  }
  return engine.compile(std::move(program));
}

}  // namespace

Engine make_engine(const Flags& flags) {
  Engine engine = bare_engine(flags);
  connect_streams(engine);
  request_dumps(engine, flags);
  for (const std::string& path : flags.plugins) load_plugin(engine, path);
  return engine;
}

bool wants_repl(const Flags& flags) {
  return !flags.expression && flags.operands.empty() && isatty(STDIN_FILENO) != 0;
}

std::optional<std::string> stated_language(Engine& engine, const Flags& flags) {
  if (flags.dialect && flags.language) usage_error("--lang and --dialect cannot be used together");
  if (flags.dialect) return add_dialect(engine, *flags.dialect, engine_options(flags));

  // The engine refuses an unknown language, and says which one was meant.
  if (flags.language && !find_language(engine, *flags.language)) engine.compile(*flags.language, "");
  return flags.language;
}

std::vector<Program> read_programs(Engine& engine, const Flags& flags) {
  Program main = main_program(engine, flags);
  std::vector<Program> programs;
  programs.reserve(flags.loads.size() + 1);
  for (const std::string& path : flags.loads) programs.push_back(loaded_program(engine, flags, path, main));
  programs.push_back(std::move(main));
  return programs;
}

// Every file is compiled before any runs, so a mistake in the last is found before the first has had an
// effect.
void compile_and_run(Engine& engine, std::vector<Program> programs, const Flags& flags) {
  engine.as_one_run([&] {
    std::vector<Script> scripts;
    scripts.reserve(programs.size());
    for (Program& program : programs) scripts.push_back(compile(engine, std::move(program)));
    if (!runs_programs(flags)) return;
    for (const Script& script : scripts) script.run();
  });
}

Program program_from_file(const std::string& path) {
  Program program = program_from(path, read_path(path, most_bytes));
  program.is_file = true;
  return program;
}

std::string list_languages(const Engine& engine) {
  std::string text;
  for (const LanguageInfo& language : engine.languages()) {
    const std::string extensions = fmt::format("{}", fmt::join(language.extensions, " "));
    text += fmt::format("{:<8} {:<8} {}\n", language.name, extensions, language.summary);
  }
  return text;
}

}  // namespace xeval::cli
