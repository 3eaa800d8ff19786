// Macro expansion: one pass over a file's tokens, in text order, before the grammar sees any.

#pragma once

#include "grammars/newlang/syntax/macros.hpp"

namespace xeval::core::newlang {

/// What expansion needs from the program around a file.
class Surroundings {
 public:
  /// What a reserved name stands for.
  struct Literal {
    TokenKind kind;
    std::string text;
  };

  virtual ~Surroundings() = default;

  /// Reads the module that a token names, since its macros hold from there on.
  virtual void mention(const Token& module) = 0;

  /// Nothing if the name is not reserved.
  virtual std::optional<Literal> reserved(const Token& name) = 0;
};

/// The tokens that the grammar reads, with one of the kind `end` after them. Throws a Rejection.
Tokens expand(Heap& heap, const std::shared_ptr<Source>& source, MacroTable& macros, Surroundings& around);

}  // namespace xeval::core::newlang
