// The name of a message with its number of arguments. Selectors are interned, so they compare by address.

#pragma once

#include <string_view>

#include "engine/object/string.hpp"
#include "xeval/language/protocol.hpp"

namespace xeval::core {

/// As a selector's count: a method registered under it takes any number of arguments.
inline constexpr int any_count = -1;

struct Selector : Payload {
  Selector(String* name, int arity) : name(name), arity(arity) {}

  std::string_view text() const { return name->view(); }
  void trace(Tracer& tracer) const { tracer.mark(name); }

  String* name;  ///< Interned.
  int arity;     ///< Target and receiver are not counted.
};

namespace protocol = xeval::protocol;

}  // namespace xeval::core
