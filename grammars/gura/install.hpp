// Adds Gura to a runtime.

#pragma once

namespace xeval::core {
class Language;
class Runtime;
}  // namespace xeval::core

namespace xeval::core::gura {

Language& install(Runtime& runtime);

}  // namespace xeval::core::gura
