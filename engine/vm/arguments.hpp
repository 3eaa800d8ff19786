// Arranging the arguments of a call that is not plain into the slots that the callee's body expects.

#pragma once

#include "engine/object/runtime.hpp"

namespace xeval {

/// Appends one value to `slots` for each parameter of `callee`: spreads are opened, names are matched,
/// rests are gathered, and what is optional and missing is unset. Positional arguments fill, in order,
/// the parameters that no name has taken. The shape may be null, and its note is ignored.
/// Throws a Failure, such as errors::wrong_count, if they do not fit.
void arrange(Runtime& runtime, const Closure& callee, Values arguments, const Shape* shape,
             CountedVector<Value>& slots);

}  // namespace xeval
