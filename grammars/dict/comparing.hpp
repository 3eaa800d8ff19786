// The comparisons, which are built in, never fail on types and cannot be redefined.

#pragma once

#include "engine/object/method.hpp"

namespace xeval::dict {

/// For the view of the root class.
Methods comparison_methods();

}  // namespace xeval::dict
