// The C++ functions that machine code calls. None of them throws, collects or runs a script.

#pragma once

#include "engine/jit/unit.hpp"

namespace xeval::core::jit::helpers {

using Word = std::uint64_t;

/// Every helper takes the context and two words, of which it may ignore any.
using Helper = Word (*)(Context& context, Word first, Word second) noexcept;

/// The steps that are left once one more is counted. Negative if a limit is met, or the unit's trial is over.
Word take_steps(Context& context, Word unit, Word /*unused*/) noexcept;

/// Heap::try_refill.
Word refill(Context& context, Word size, Word /*unused*/) noexcept;

/// Runs the native of a LeafSite on its slots. Returns the tag of its value, whose bits are in the context,
/// or Tag::signal if the VM must finish the call.
Word call_leaf(Context& context, Word site, Word slots) noexcept;

/// Makes room for one more item, unless the list is large or a collection is due. Returns whether it did.
Word grow_list(Context& context, Word list, Word /*unused*/) noexcept;

/// A new String, or null if a collection is due or a limit is met.
Word concatenate(Context& context, Word left, Word right) noexcept;
Word integer_text(Context& context, Word integer, Word /*unused*/) noexcept;

/// These add to a TextBuffer, unless the same is so. They return whether they did.
Word append_string(Context& context, Word buffer, Word string) noexcept;
Word append_character(Context& context, Word buffer, Word character) noexcept;
Word append_integer(Context& context, Word buffer, Word integer) noexcept;

/// In bytes. A longer string is copied in pieces, between which the time may end.
inline constexpr std::int64_t longest_piece = 1 << 16;

Word character_at(Context& context, Word string, Word index) noexcept;

/// Negative, zero or positive as the first comes before the second, equals it or follows it.
Word order_strings(Context& context, Word left, Word right) noexcept;
Word order_character(Context& context, Word character, Word string) noexcept;

/// A Table's entry for the key, or null.
Word find_integer(Context& context, Word table, Word key) noexcept;
Word find_string(Context& context, Word table, Word key) noexcept;

/// A KeyIndex's slot for a key with this tag, or for a String.
template <Tag Identical>
Word find_identical_slot(Context& context, Word index, Word key) noexcept;
Word find_string_slot(Context& context, Word index, Word key) noexcept;

/// Table::try_add_member.
Word add_member(Context& context, Word table, Word name) noexcept;

}  // namespace xeval::core::jit::helpers
