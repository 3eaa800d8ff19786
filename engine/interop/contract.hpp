// What the protocol selectors mean when they cross from one language to another.
//
// The site is the language of the running code. Nil, booleans, numbers, characters, strings and Lists are
// shared, and follow the site's rules. Any other value has a home, the language of its class, and is
// foreign elsewhere. A site sends a foreign object these, and its home answers (see language.hpp):
//
//     call (any)              Calls a function, or makes an instance of a class. Arguments are positional.
//     a name (any)            The method with that plain name.
//     get_member (name)       The name is a String. The home sees it in the spelling that the object has.
//     set_member (name, v)    Likewise, or as the site wrote it if the member is new. Any answer will do.
//     get_index (i)           A positional container sees an integer counted from its home's origin, or
//     set_index (i, v)        a negative one counted from its end. Any other sees what the site wrote.
//     size ()                 The number of items of a built-in container.
//     iterate ()              A cursor: any object that answers `next`. It may be the receiver.
//     next (end)              The cursor's next item, or `end` if there is none. The site passes an object
//                             that no script can hold. A keyed container's items are Lists [key, value].
//     text ()                 A String, without quotes around the whole. Every object answers.
//     add subtract multiply divide quotient remainder power (x), negate ()
//                             Sent to the left operand only. One of divide and quotient stands for both.
//     equal not_equal (x)     Every object answers, with a boolean. The home need only have `equal`; without
//                             that, or against nil, it is identity.
//     less less_equal greater greater_equal (x)
//                             The site gets a boolean, made by the home's rule of truth.

#pragma once

#include "engine/object/fault.hpp"
#include "engine/object/selector.hpp"

namespace xeval::core::errors {

/// The operand is the message, which lists the candidates.
inline constexpr ErrorKind ambiguous{"{0}"};

inline constexpr ErrorKind text_is_no_string{"the text of {0:class} must be a string, not {1:class}"};
inline constexpr ErrorKind fixed_length{"the length of {0:class} cannot change"};

}  // namespace xeval::core::errors
