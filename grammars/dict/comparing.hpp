// The comparisons, which are built in, never fail on types and cannot be redefined.

#pragma once

#include "engine/object/method.hpp"

namespace xeval::core::dict {

/// For the view of the root class.
Methods comparison_methods();

}  // namespace xeval::core::dict
