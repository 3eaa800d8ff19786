// The dictionary-style language: Pascal's statements over expressions in which everything is a message.
//
// It uses nothing but <xeval/language.hpp>, so this folder also builds as a plugin.

#pragma once

#include "xeval/language/unit.hpp"

namespace xeval::dict {

language::Language definition();

}  // namespace xeval::dict
