// --csv: connects a file and the process's streams to run_csv.

#pragma once

#include "cli/flags.hpp"

namespace xeval::cli {

/// Throws an Error if a flag that belongs to --csv is given without it.
void check_csv_flags(const Flags& flags);

/// Runs the program that the flags name on each row.
void compute_csv(const Flags& flags);

}  // namespace xeval::cli
