// Regular expressions in ICU's syntax, under the limits of time and memory.

#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "engine/object/fault.hpp"
#include "engine/object/runtime.hpp"

namespace xeval::core {

class Regex {
 public:
  Regex(Runtime& runtime, std::string_view pattern);
  Regex(const Regex&) = delete;
  Regex& operator=(const Regex&) = delete;
  ~Regex();

  /// An errors::bad_argument if the pattern is malformed.
  const std::optional<Failure>& failure() const;

  /// Whether the whole text matches. The pattern must be well formed.
  bool matches(std::string_view text);

 private:
  class Matcher;

  std::unique_ptr<Matcher> matcher_;
};

}  // namespace xeval::core
