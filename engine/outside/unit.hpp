// What stands behind the public Unit: the syntax, the tree and the top-level names of one text.

#pragma once

#include "engine/outside/language.hpp"

namespace xeval::core::outside {

/// Has the author's function lower a unit, and compiles what it built. Throws a Rejection.
Closure* compile_unit(Language& language, const Unit& unit, const OutsideLanguage::Lower& lower);

}  // namespace xeval::core::outside
