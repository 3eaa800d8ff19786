// The natives that stand between a site and a home, where a message cannot cross as it is.
//
// Each is made in the site's language when a lookup first needs it, and is then cached with that lookup.
// It reaches the home's method by a second send, under a name that leads straight to InteropLanguage::offer.

#pragma once

#include "engine/interop/language.hpp"

namespace xeval::core::interop::bridges {

/// The selector that a bridge's second send stands for, or null if this is no such send.
Selector* offered_selector(Runtime& runtime, const Selector& selector);

/// For get_member or set_member: corrects the spelling of the name.
Closure* member(InteropLanguage& site, const Selector& selector);

/// For the miss hook: corrects the spelling of a message that names a member, which may hold a function.
Closure* miss(InteropLanguage& site);

/// See InteropLanguage::member_reader and InteropLanguage::member_writer.
Closure* reader(InteropLanguage& site, std::string_view member, Selector* selector);
Closure* writer(InteropLanguage& site, std::string_view member);

/// For get_index or set_index: counts the position as the home does.
Closure* position(InteropLanguage& site, const Selector& selector, bool has_size);

/// For equal, or its opposite. Without `has_rule` it is identity.
Closure* equality(InteropLanguage& site, bool has_rule, bool is_opposite);

/// For the four orders: makes a boolean of the answer.
Closure* order(InteropLanguage& site, const Selector& selector);

/// The text of an object whose home has none for it.
Closure* plain_text(InteropLanguage& site);

/// Fails with errors::ambiguous.
Closure* ambiguity(InteropLanguage& site, const Spellings& spellings);

}  // namespace xeval::core::interop::bridges
