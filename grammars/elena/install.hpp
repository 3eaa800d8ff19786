// ELENA, a pure object-oriented language with structured messages, roles and redirection.

#pragma once

namespace xeval::core {

class Language;
class Runtime;

namespace elena {

/// Adds the language to a runtime. Call it at most once for each.
Language& install(Runtime& runtime);

}  // namespace elena
}  // namespace xeval::core
