// The messages of the language, and the selectors that they are sent under.
//
// An internal message such as `^Add` is the protocol selector of the same meaning where there is one, so
// that it crosses to other languages. Any other message is its name in upper case.

#pragma once

#include <string>
#include <string_view>

namespace xeval::core::dict::message {

inline constexpr std::string_view bit_and = "^AND";
inline constexpr std::string_view bit_or = "^OR";
inline constexpr std::string_view bit_xor = "^XOR";
inline constexpr std::string_view bit_not = "^NOT";
inline constexpr std::string_view shift_left = "^SHL";
inline constexpr std::string_view shift_right = "^SHR";
inline constexpr std::string_view absolute = "^ABS";
inline constexpr std::string_view create = "CREATE";
inline constexpr std::string_view length = "LENGTH";

// Only the lowering sends these.
inline constexpr std::string_view is_type = "<is>";           // (name)
inline constexpr std::string_view write = "<write>";          // To a List of the values.
inline constexpr std::string_view write_line = "<writeln>";   // Likewise.
inline constexpr std::string_view each_item = "<each item>";  // Gives a cursor for protocol::next.
inline constexpr std::string_view each_pair = "<each pair>";  // Gives a cursor for the next one.
inline constexpr std::string_view next_pair = "<next pair>";  // (end) Gives [key, value].

/// The selector's name for a method's name as a program writes it.
std::string selector_name(std::string_view written);

/// The other way round, for an error message.
std::string_view spelling(std::string_view selector_name);

}  // namespace xeval::core::dict::message
