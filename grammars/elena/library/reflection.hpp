// Questions about an object that are answered without sending it anything: what it has methods for, and
// what its class is called.

#pragma once

#include <string>

#include "grammars/elena/library/index.hpp"

namespace xeval::core::elena {

/// Whether the object has a method for the message, of its own or inherited. Redirects are not followed.
bool responds(Elena& elena, Value object, Selector* selector);

/// The same, not counting the methods that every object has.
bool responds_by_itself(Elena& elena, Value object, Selector* selector);

/// Whether it has a redirect handler.
bool redirects(Elena& elena, Value object);

/// A message with one argument that ends in the name of a type means, to the library, the message without
/// that name. This gives that message if the object has a library method for it; else null.
Selector* generic_form(Elena& elena, Value object, Selector* selector);

/// The subject that the object dispatches as; empty if it leaves that to another.
std::string_view subject_of(Elena& elena, Value object);

/// Whether it dispatches as a number, a string, a character or a boolean, or may do so.
bool may_be_plain(Elena& elena, Value object);

std::string full_class_name(const Runtime& runtime, Value object);
std::string class_name(const Runtime& runtime, Value object);

/// The text of a value, or the name of its class if it has none. This one runs scripts.
std::string shown_text(Elena& elena, Vm& vm, Value value);

}  // namespace xeval::core::elena
