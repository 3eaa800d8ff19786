// The MD5 digest of RFC 1321. It tells files apart, and protects nothing.

#pragma once

#include <string>
#include <string_view>

#include "engine/object/runtime.hpp"

namespace xeval::core {

/// 32 lower-case hex digits.
std::string md5(Runtime& runtime, std::string_view bytes);

}  // namespace xeval::core
