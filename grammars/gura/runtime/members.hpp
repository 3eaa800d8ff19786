// The messages by which members are read and written, besides those that all languages share.

#pragma once

#include <string_view>

namespace xeval::gura {

/// In place of protocol::get_member through `this`, which may read what is private.
inline constexpr std::string_view get_own_member = "<own member>";

}  // namespace xeval::gura
