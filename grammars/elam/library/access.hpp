// The natives behind a dialect's members, indexes, methods and map literals.
//
// `owner` is the source text of the object, which an error names; or null if that text is too long.

#pragma once

#include "engine/object/method.hpp"

namespace xeval::core::elam {

enum class Access : std::uint8_t {
  member,           ///< (object, name, owner)
  optional_member,  ///< (object, name)
  record_member,    ///< (object, name) Null unless it is a record with a member of this very spelling.
  index,            ///< (container, index, owner)
  has_method,       ///< (object, selector)
  send,             ///< (object, selector, List of arguments, owner, why the function will not do or null)
  map,              ///< (List of keys and values in turn)
  call,             ///< (value, its name, List of arguments)
  is_empty_cell,    ///< (value)
  table_column,     ///< (records, name) Null unless they are a table with an index, and some rows.
  candidates,       ///< (records, such a column, key) Those whose member may equal the key.
};

const Method& row_of(Access access);

}  // namespace xeval::core::elam
