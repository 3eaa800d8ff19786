// The order of a dictionary, in which "Émile" comes before "Zoe": ICU's root collation.

#pragma once

#include <string_view>

#include "engine/library/string_search.hpp"

namespace xeval::core::strings {

/// -1, 0 or 1. It is 0 only for texts that `equal` takes for the same; code points decide other ties.
int collate(Runtime& runtime, std::string_view left, std::string_view right, Case mode);

}  // namespace xeval::core::strings
