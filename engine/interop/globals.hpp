// The top-level variables of one unit while it is compiled, for a language in which a name is all they have.
//
// A read falls back on the names of the host and of loaded files. A language that ignores case knows each
// variable by its name in ASCII's upper case.

#pragma once

#include "engine/interop/exports.hpp"

namespace xeval::core::interop {

class Globals {
 public:
  /// Those of a unit that continues others are kept from one to the next.
  Globals(Language& language, bool are_kept);

  Cell& cell(std::string_view name);

  /// Gives the unit the one function of a library, which no other language sees. Call it first.
  void set_built_in(const Method& function) { built_in_ = &function; }

  Node read(Tree& tree, Position at, std::string_view name, Node if_unset, Use use);
  Node write(Tree& tree, Position at, std::string_view name, Node value);

  /// Shows the variables that the unit assigns to the units after it.
  void publish() const;

  String* key_of(std::string_view name) const;

  /// The cells by key, for `suggest` to be given during a run.
  Table& cells() const { return cells_; }

  /// Offers the names that have values now.
  static void suggest(Runtime& runtime, const Table& cells, Suggestion& suggestion);

 private:
  Language& language_;
  Runtime& runtime_;
  bool are_kept_;
  Table& cells_;
  Table& assigned_;  // The part of `cells_` that this unit assigns.
  const Method* built_in_ = nullptr;
  LoadedNames loaded_;
};

}  // namespace xeval::core::interop
