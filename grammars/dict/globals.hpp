// The global variables of one file while it is compiled. Every name that is not local is one.

#pragma once

#include "engine/names/globals.hpp"
#include "grammars/dict/syntax.hpp"

namespace xeval::core::dict {

class Globals {
 public:
  Globals(Language& language, bool is_in_session);

  /// Gives a variable the value of a `-D` flag.
  void define(const Definition& definition);

  Node read(Tree& tree, Syntax name);

  /// The same for a name that is called. If it has no value, the call's error offers a similar name.
  Node read_callee(Tree& tree, Syntax name);

  Node write(Tree& tree, Syntax name, Node value);

  /// Shows the variables that the file assigns to the files after it.
  void publish() const { names_.publish(); }

 private:
  Language& language_;
  Runtime& runtime_;
  names::Globals names_;
  Table* complaints_;  // By name, the function that is called in place of an unset variable.
};

}  // namespace xeval::core::dict
