// Arranging the arguments of a call that is not plain into the slots that the callee's body expects.

#pragma once

#include "engine/object/runtime.hpp"

namespace xeval::core {

/// Appends one value to `slots` for each parameter of `callee`: spreads are opened, names are matched,
/// rests are gathered, and what is optional and missing is unset. Positional arguments fill, in order,
/// the parameters that no name has taken. The shape may be null, and its note is ignored.
/// Throws a Failure, such as errors::wrong_count, if they do not fit.
void arrange(Runtime& runtime, const Closure& callee, Values arguments, const Shape* shape,
             CountedVector<Value>& slots);

/// How many arguments there are once spreads are opened.
std::size_t count_arguments(Values arguments, const Shape* shape);

/// Those arguments, without their names.
List* spread(Runtime& runtime, Values arguments, const Shape* shape);

/// Whether a call has nothing but positional arguments, spread or not.
bool is_positional(const Shape* shape);

/// Whether so many positional arguments fit.
bool takes_count(const Signature& signature, std::size_t count);

}  // namespace xeval::core
