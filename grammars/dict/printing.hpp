// The printed form of values.

#pragma once

#include "engine/vm/leaf.hpp"

namespace xeval::core::dict {

class DictLanguage;

/// It may run scripts, since a foreign object is asked for its own text.
String* text_of(Vm& vm, DictLanguage& language, Value value);

/// Writes the values to the output, with nothing between them.
void write(Caller& caller, const List& values);
void write_line(Caller& caller, const List& values);

}  // namespace xeval::core::dict
