// Splits text into tokens. The longest token wins.

#pragma once

#include <string>

#include "grammars/newlang/syntax/token.hpp"

namespace xeval::core::newlang {

/// The tokens of a whole source, with no end marker. Throws a Rejection.
Tokens tokenize(Heap& heap, const Source& source);

/// The same for the text that a macro made, whose errors are reported at `use`.
Tokens tokenize(Heap& heap, const Source& source, std::string_view text, Position use);

/// The doc comments before a token, trimmed, one to a line.
std::string doc_of(Heap& heap, const Source& source, const Token& token);

/// A token as an error message names it.
std::string describe(const Token& token);

}  // namespace xeval::core::newlang
