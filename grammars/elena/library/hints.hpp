// What a report says about a message that failed, to help its reader on. Each hint starts with "; " or is
// empty.

#pragma once

#include <string>

#include "grammars/elena/language.hpp"

namespace xeval::core::elena {

/// How a message is called in a report. The hidden ones go by the name of what the program wrote.
std::string message_text(const Selector& selector);

/// For a message that found no method.
std::string hint_for_message(Elena& elena, Value receiver, Selector& missed);

/// For a message whose method refused an argument.
std::string_view hint_for_operand(Value receiver, const Selector& sent);

}  // namespace xeval::core::elena
