// What the shared classes can do in a language from outside: operators, indexes, equality and text.

#pragma once

#include "engine/vm/leaf.hpp"

namespace xeval::core::outside {

void add_views(Language& language);

/// This may run scripts, for the objects of other languages.
String* text_of(Vm& vm, Language& language, Value value);

/// The functions behind Unit::text and Unit::write.
const Method& text_function();
const Method& write_function();

}  // namespace xeval::core::outside
