// Loads the shared objects that --plugin names.

#pragma once

#include <string>

#include "xeval/engine.hpp"

namespace xeval::cli {

/// Runs the plugin's entry on the engine, and leaves the file loaded for good. Throws a usage Error if the
/// file is no plugin for this version of xeval.
void load_plugin(Engine& engine, const std::string& path);

}  // namespace xeval::cli
