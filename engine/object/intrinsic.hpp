// What a native does in its common case, for machine code to do in place of calling it.
//
// An intrinsic is to a native what a primitive is to an operator: it means the same in every language, and
// covers only the operands named here. Any others are the native's. The operands are the native's first
// parameters after its context. An integer has at most 64 bits, and a number is an integer, a double or a box
// of the native's own language that holds one.

#pragma once

#include <cstdint>

namespace xeval::core {

enum class Intrinsic : std::uint8_t {
  none,
  absolute,         ///< Of a number, in its own kind.
  square_root,      ///< Of a number that is not negative, as a double.
  to_real,          ///< The double that equals a number.
  to_integer,       ///< A number rounded toward zero, as an integer.
  whole_part,       ///< The same as a double.
  is_odd,           ///< Of an integer.
  is_even,          ///< Of an integer.
  character_code,   ///< The integer of a character.
  character,        ///< The character of an integer that lies below the surrogates.
  list_size,        ///< Of a List.
  list_append,      ///< Adds the second operand to a List of the shared class, and answers the list.
  box_store,        ///< Gives a box a number of the kind that it holds, and answers the box.
  list_remove_end,  ///< Removes the first or last item of such a list, by its index from 0, and answers the
                    ///< list.
  new_list,         ///< An empty List of the shared class.
  same_string,      ///< A String itself.
  concatenate,      ///< Of two Strings.
  integer_text,     ///< An integer in base ten, as a String.
  buffer_append,    ///< Adds a String, a character or such a text to a TextBuffer, and answers the buffer.

  // These apply to a Table that has the second operand, an integer or a String, as a key.
  table_item,   ///< The key's value.
  table_has,    ///< True.
  table_store,  ///< Gives the key the last operand as its value, and answers that.
  text_item,    ///< These two are the same for a String only.
  text_store,

  // These apply to a KeyedStore, and to a second operand that it can find directly (library/keyed_store.hpp).
  keyed_size,          ///< These two take no key.
  keyed_remove_first,  ///< Given the position 0, removes the oldest key, and answers the store.
  keyed_item,          ///< The key's value, or else the fallback.
  keyed_has,           ///< Whether it has the key.
  keyed_store,         ///< Gives the key the last operand as its value, and answers the store.
};

}  // namespace xeval::core
