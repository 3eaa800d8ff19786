// NewLang: a language without keywords, with macros, dictionaries, tensors and interrupts.

#pragma once

#include <string_view>

namespace xeval::core {
class Language;
class Runtime;
class Value;
}  // namespace xeval::core

namespace xeval::core::newlang {

Language& install(Runtime& runtime);

/// Offers a host's function to the programs compiled from now on, under its name and for `:Pointer`. These
/// and the library are all that a native import can reach. `language` is what `install` gave.
void register_native(Language& language, std::string_view name, Value function);

}  // namespace xeval::core::newlang
