// Who may read a member.

#pragma once

#include <string_view>

#include "engine/object/value.hpp"

namespace xeval::core::gura {

/// In place of protocol::get_member through `this`, which may read what is private.
inline constexpr std::string_view get_own_member = "<own member>";

/// Functions, classes and modules need not be made public. A function may be declared private.
bool is_public_by_kind(Value member);

}  // namespace xeval::core::gura
