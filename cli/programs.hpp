// The files that the command line names, read and matched with their languages.

#pragma once

#include <vector>
#include <xeval/engine.hpp>

#include "cli/flags.hpp"

namespace xeval::cli {

/// An engine with the limits, plugins and dumps that the flags ask for, and with the process's streams.
Engine make_engine(const Flags& flags);

/// Whether the flags name no program, and a person could type one.
bool wants_repl(const Flags& flags);

/// The language of --lang or --dialect, if either is given. A dialect is added to the engine.
std::optional<std::string> stated_language(Engine& engine, const Flags& flags);

/// The loaded files in order, then the main program. Ahead of a REPL that is an empty one, which sets the
/// variables of -D. Throws an Error if a file cannot be read or has no language.
std::vector<Program> read_programs(Engine& engine, const Flags& flags);

/// Runs them only if the flags ask for that.
void compile_and_run(Engine& engine, std::vector<Program> programs, const Flags& flags);

/// Its language is still to be set.
Program program_from_file(const std::string& path);

/// What --languages shows.
std::string list_languages(const Engine& engine);

}  // namespace xeval::cli
