// The state of one parse: the tree so far, the depth of nesting, and how errors are reported.
// A grammar that needs more derives its own.

#pragma once

#include <string>

#include "engine/syntax/syntax_tree.hpp"

namespace xeval::core {

class ParseState {
 public:
  explicit ParseState(Heap& heap, SyntaxTree& tree) : tree(tree), budget_(heap.budget()) {}

  const Source& source() const { return *tree.source(); }
  Position position_of(const char* at) const {
    return {static_cast<std::uint32_t>(at - source().text().data())};
  }

  [[noreturn]] void reject(const char* at, std::string message) const;

  /// Rejects with "expected WHAT, found ...".
  [[noreturn]] void expected(const char* at, std::string_view what) const;

  /// The same for a closing bracket, saying also where its partner is.
  [[noreturn]] void unclosed(const char* at, std::string_view what, const char* opened) const;

  /// Counts one level of nesting for as long as it exists. Too many are a limit.
  class Level {
   public:
    Level(ParseState& state, const char* at);
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;
    ~Level() { --state_.depth_; }

   private:
    ParseState& state_;
  };

  SyntaxTree& tree;

 private:
  std::string found(const char* at) const;

  Budget& budget_;
  std::size_t depth_ = 0;
};

/// Rejects source that is nested more than the limit allows, if `depth` is.
void check_nesting(const Budget& budget, std::size_t depth, const Source& source, Position position);

}  // namespace xeval::core
