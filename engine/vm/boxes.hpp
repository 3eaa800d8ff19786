// Boxes: instances that stand for their first field wherever a primitive applies.
//
// A language with mutable numbers marks their classes, and promises that their operators give what the
// field's would. When a primitive does not apply to its operands, the interpreter tries it once more on
// what is inside any boxes, and sends the message only if that fails too.

#pragma once

#include "engine/object/class.hpp"

namespace xeval {

/// In the flags of a Class, above those that the heap uses.
inline constexpr std::uint8_t box_flag = 0x80;

/// The class must have a field, and its objects must be Instances. Subclasses are not marked with it.
inline void mark_as_box(Class& klass) { klass.flags |= box_flag; }

/// What is inside a box; any other value itself.
inline const Value& opened(const Value& value) {
  const bool is_box = value.is_object() && (value.as_object()->klass->flags & box_flag) != 0;
  return is_box ? value.as<Instance>().field(0) : value;
}

}  // namespace xeval
