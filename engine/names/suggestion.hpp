// What to say about a name that matches no known one, or several.

#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace xeval::core {

/// Finds the known name that a misspelt one is closest to. Only a likely slip of the fingers counts as close:
/// a wrong guess sends the reader further astray than none.
class Suggestion {
 public:
  explicit Suggestion(std::string_view misspelt);

  /// Empty if the name is too long to have been typed, and so gets no suggestion.
  std::string_view misspelt() const { return misspelt_; }

  void consider(std::string_view known);

  /// "; did you mean 'x'?" to end a message with, or nothing if no name was close.
  std::string text() const;

 private:
  std::string misspelt_;
  std::u32string letters_;  // The same with its case folded.
  std::string composed_;    // The same with its accents composed, unless it is ASCII.
  std::string best_;
  std::size_t best_cost_ = 0;
  bool has_lookalike_ = false;
};

/// The message for a name that may mean any of several.
std::string ambiguity_message(std::string_view name, std::vector<std::string_view> meanings);

}  // namespace xeval::core
