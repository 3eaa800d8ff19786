// Tells after which lines an unfinished entry is worth compiling again.
//
// Only the grammar can say that an entry is complete, and asking it after each of thousands of lines takes
// quadratic time. So once an entry is long, it is not asked after a line that looks unfinished in any
// language. That may misjudge a line. The entry then runs when Enter is pressed on an empty one, and never
// wrongly.

#pragma once

#include <cstddef>
#include <string_view>

namespace xeval::cli {

class OpenEntry {
 public:
  /// Takes the next line, and answers whether the entry may be complete with it. `is_pasted` says that more
  /// lines are waiting.
  bool may_end_with(std::string_view line, bool is_pasted);

 private:
  void count_brackets(std::string_view line);

  std::size_t lines_ = 0;
  std::size_t checked_lines_ = 0;
  std::size_t first_indent_ = 0;
  std::ptrdiff_t open_brackets_ = 0;
};

}  // namespace xeval::cli
