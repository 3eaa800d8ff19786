// Recognising source for ELENA 2 and later, which have another syntax, to explain why it does not parse.

#pragma once

#include <string>
#include <string_view>

#include "engine/object/budget.hpp"

namespace xeval::core::elena {

inline constexpr std::string_view later_elena = "this looks like a later ELENA, and xeval runs ELENA 1.9.15";

/// What to add to a syntax error if the text has a sure sign of that; else empty.
std::string hint_of_later_elena(Budget& budget, std::string_view text);

}  // namespace xeval::core::elena
