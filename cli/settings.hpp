// What the values of the flags mean. Each function throws a Rejection for a value that is wrong.

#pragma once

#include <vector>

#include "api/session.hpp"
#include "cli/flags.hpp"

namespace xeval::core::cli {

Session::Options session_options(const Flags& flags);

/// The variables of -D. Of two with one name, the later stands.
std::vector<Definition> definitions(const Flags& flags);

}  // namespace xeval::core::cli
