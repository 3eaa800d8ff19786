// The dictionary-style language: Pascal's statements over expressions in which everything is a message.

#pragma once

namespace xeval::core {

class Language;
class Runtime;

namespace dict {

/// Adds the language to a runtime. Call it at most once for each.
Language& install(Runtime& runtime);

}  // namespace dict
}  // namespace xeval::core
