// The methods of the built-in types. Their algorithms are the engine's; these tables give them their names.

#pragma once

#include <optional>

#include "engine/object/language.hpp"

namespace xeval::core::dict {

/// Gives the shared classes the methods that this language sees.
void add_views(Language& language);

// The methods of the language's own classes, which are in objects.cpp.
Methods dict_methods();
Methods instance_methods();
Methods iteration_methods();
Methods class_type_methods();

/// What every value answers.
Methods object_methods();

/// `ReadLn`, the one function of the library.
const Method& read_line_function();

/// What `ToInt` makes of a text.
std::optional<Value> read_integer(Runtime& runtime, std::string_view text);

}  // namespace xeval::core::dict
