// Adds Gura to a runtime.

#pragma once

namespace xeval {
class Language;
class Runtime;
}  // namespace xeval

namespace xeval::gura {

Language& install(Runtime& runtime);

}  // namespace xeval::gura
