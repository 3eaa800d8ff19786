// Regular expressions in ICU's syntax, under the limits of time and memory.

#pragma once

#include <memory>
#include <string_view>

#include "engine/object/runtime.hpp"

namespace xeval::core {

class Regex {
 public:
  /// Throws errors::bad_argument if the pattern is malformed.
  Regex(Runtime& runtime, std::string_view pattern);
  Regex(const Regex&) = delete;
  Regex& operator=(const Regex&) = delete;
  ~Regex();

  /// Whether the whole text matches.
  bool matches(std::string_view text);

 private:
  class Matcher;

  std::unique_ptr<Matcher> matcher_;
};

}  // namespace xeval::core
