// NewLang: a language without keywords, with macros, dictionaries, tensors and interrupts.

#pragma once

namespace xeval::core {
class Language;
class Runtime;
}  // namespace xeval::core

namespace xeval::core::newlang {

Language& install(Runtime& runtime);

}  // namespace xeval::core::newlang
