// How a home's native says that nothing answers a message, so that the error is the site's own.

#pragma once

#include "engine/vm/leaf.hpp"

namespace xeval::core::interop {

/// Whether the script that led to this native is of another language than the native.
inline bool is_foreign_site(const Leaf& leaf) { return &leaf.site_language() != &leaf.language(); }

/// Fails with errors::not_understood in the language of the site, whether or not that is foreign.
Result refuse_at_site(Leaf& leaf, Value receiver, const Selector& selector);

/// The same for a member that is missing.
Result refuse_at_site(Leaf& leaf, Value receiver, const String& member);

}  // namespace xeval::core::interop
