// Throwing, and telling failures from what is thrown on purpose.

#pragma once

#include "grammars/elena/library/index.hpp"

namespace xeval::core::elena {

Result throw_object(Leaf& leaf, Value thrown);

/// Whether a message found no method, or a method of the library found an operand of the wrong kind.
bool is_failure(const Fault& fault);

}  // namespace xeval::core::elena
