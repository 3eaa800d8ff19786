// All of xeval for the author of a language: a PEGTL grammar, and a lowering to the core tree.
//
//     xeval::language::Node lower(xeval::language::Unit& unit) {
//       const auto syntax = unit.parse<Grammar, Kind>();
//       return unit.number(syntax.position(), syntax.text());
//     }
//
//     XEVAL_PLUGIN(engine) { xeval::language::add_language(engine, "mine", {.lower = lower}); }
//
// docs/new-language.md builds a whole one. Engine itself is in <xeval/xeval.hpp>.

#pragma once

#include "xeval/language/builder.hpp"
#include "xeval/language/library.hpp"
#include "xeval/language/plugin.hpp"
#include "xeval/language/precedence.hpp"
#include "xeval/language/rules.hpp"
#include "xeval/language/unit.hpp"
