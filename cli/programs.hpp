// The files that the command line names, read and matched with their languages.

#pragma once

#include <vector>

#include "api/session.hpp"
#include "cli/flags.hpp"

namespace xeval::core::cli {

/// The loaded files in order, then the main program. Throws a Rejection if one cannot be read or has no
/// language.
std::vector<Program> read_programs(const Flags& flags);

}  // namespace xeval::core::cli
