// What --dump shows is no part of the public interface, so this alone in the command reaches behind it.

#pragma once

#include <xeval/engine.hpp>

#include "cli/flags.hpp"

namespace xeval::cli {

/// Has the engine write the stages that the flags name. Throws an Error for one that there is not.
void request_dumps(Engine& engine, const Flags& flags);

}  // namespace xeval::cli
