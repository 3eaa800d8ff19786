// Arrays: lists whose length is fixed.

#pragma once

#include "grammars/elena/library/index.hpp"

namespace xeval::core::elena {

/// Makes an array of a list that nothing else has seen yet.
inline List* as_array(const Leaf& leaf, List* fresh) {
  fresh->klass = leaf.language<Elena>().array_class();
  return fresh;
}

/// Whether the object is an array, and the message is one of a list's that would change its length.
bool array_refuses(const Runtime& runtime, Value object, const Selector& selector);

}  // namespace xeval::core::elena
