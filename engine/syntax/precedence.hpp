// The public tables of precedence, under the engine's own names.

#pragma once

#include "xeval/language/precedence.hpp"

namespace xeval::core {

using syntax::Associativity;
using syntax::Fixity;
using syntax::Grouper;
using syntax::Operator;
using syntax::PrecedenceTable;

}  // namespace xeval::core
