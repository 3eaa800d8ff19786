// The interactive prompt. Each entry is a program whose names stay in the engine, for every language.

#pragma once

#include <xeval/engine.hpp>

namespace xeval::cli {

/// Reads, runs and prints entries until the user leaves, and returns the exit code.
int run_repl(Engine& engine, std::string language, std::string file_encoding);

}  // namespace xeval::cli
