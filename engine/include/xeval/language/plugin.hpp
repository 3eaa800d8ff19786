// The entry of a shared object that `xeval --plugin=FILE.so` loads.
//
//     XEVAL_PLUGIN(engine) { engine.define("twice", [](int number) { return 2 * number; }); }
//
// The body gets the Engine before any program is compiled, and may do all that a host can. A plugin shares
// the layout of classes with the command, so it is stamped with the version that it was built for.

#pragma once

#include "xeval/version.hpp"

namespace xeval {
class Engine;
}  // namespace xeval

// The command finds the stamp in the file's bytes, so it runs none of a plugin that it must refuse.
// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a parameter.
#define XEVAL_PLUGIN(engine)                                                  \
  extern "C" [[gnu::visibility("default")]] const char xeval_plugin_stamp[] = \
      "\1xeval plugin for version " XEVAL_VERSION;                            \
  extern "C" [[gnu::visibility("default")]] void xeval_plugin(::xeval::Engine& engine)
// NOLINTEND(bugprone-macro-parentheses)
