// One use of a macro: finding which macro the coming tokens match, and what they become.

#pragma once

#include "grammars/newlang/syntax/macros.hpp"

namespace xeval::core::newlang {

class MacroUse {
 public:
  /// The longest match at the start of `input`, and of those the newest macro.
  static std::optional<MacroUse> find(const TokenStream& input, std::span<const Macro> candidates);

  const Macro& macro() const { return *macro_; }

  /// How many tokens of the input it covers.
  std::size_t size() const { return size_; }

  /// The body with the arguments in place. The body's own tokens are reported at `at`.
  /// Throws a Rejection if the arguments do not fit, or if there would be more than `most` tokens.
  Tokens expand(MacroTable& table, Position at, std::size_t most) const;

 private:
  /// A run of the input's tokens.
  struct Stretch {
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  MacroUse(const TokenStream& input, const Macro& macro)
      : input_(&input), macro_(&macro), arguments_(input.heap()) {}

  bool match(const Macro::Part& part);
  bool match_term();
  bool match_list();

  void check_count() const;
  std::span<const Stretch> arguments_for(std::string_view mark) const;
  Token from_body(Token token, Position at) const;
  void insert(std::string_view mark, Position at, Tokens& result) const;
  void paste(std::string_view mark, CountedString& text) const;
  Tokens expand_text(MacroTable& table, Position at) const;

  const TokenStream* input_;
  const Macro* macro_;
  std::size_t size_ = 1;
  CountedVector<Stretch> arguments_;  // Templates and listed arguments, in the order of the use.
  Stretch list_;                      // Which of those stood in the parentheses.
};

}  // namespace xeval::core::newlang
