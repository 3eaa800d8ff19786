// What stands behind the public Unit: the syntax, the tree and the top-level names of one text.

#pragma once

#include "engine/plugin/language.hpp"

namespace xeval::core::plugin {

using Lower = std::function<language::Node(language::Unit&)>;

/// Each has the author's function lower a text, and compiles what it built. They throw a Rejection.
Closure* compile_program(PluginLanguage& language, const Unit& unit, const Lower& lower);
Closure* compile_method(PluginLanguage& language, std::string_view script, const Lower& lower);

}  // namespace xeval::core::plugin
