// The names of the messages that languages share, one for each meaning.
//
// No script can spell them: each lowering maps its own spellings onto these, which lets one language's
// objects answer another's.

#pragma once

#include <string_view>

namespace xeval::protocol {

inline constexpr std::string_view call = "()";
inline constexpr std::string_view get_index = "[]";
inline constexpr std::string_view set_index = "[]=";         // (index, value)
inline constexpr std::string_view get_member = "<member>";   // (name)
inline constexpr std::string_view set_member = "<member=>";  // (name, value)
inline constexpr std::string_view size = "<size>";
inline constexpr std::string_view text = "<text>";

inline constexpr std::string_view iterate = "<iterate>";      // Gives a cursor, which answers the next two.
inline constexpr std::string_view next = "<next>";            // (end) Gives an item, or else `end`.
inline constexpr std::string_view next_pair = "<next pair>";  // (end) Gives [key, value], or else `end`.

inline constexpr std::string_view add = "+";
inline constexpr std::string_view subtract = "-";
inline constexpr std::string_view multiply = "*";
inline constexpr std::string_view divide = "/";
inline constexpr std::string_view quotient = "<quotient>";
inline constexpr std::string_view remainder = "%";
inline constexpr std::string_view power = "**";
inline constexpr std::string_view negate = "<negate>";

inline constexpr std::string_view equal = "==";
inline constexpr std::string_view not_equal = "!=";
inline constexpr std::string_view less = "<";
inline constexpr std::string_view less_equal = "<=";
inline constexpr std::string_view greater = ">";
inline constexpr std::string_view greater_equal = ">=";

/// Sent to a condition that its language's `truth` cannot decide. The answer must be a boolean.
inline constexpr std::string_view truth = "<truth>";

/// A class's miss hook. It is sent in place of a message that finds no method, with two arguments:
/// that message's selector, and a list of its arguments. For a call with named or spread arguments, a hook
/// that takes its Shape as a third argument is tried first; the list then holds the arguments as they were
/// written.
inline constexpr std::string_view miss = "<miss>";

}  // namespace xeval::protocol
