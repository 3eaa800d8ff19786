// What to say about an unknown name, given the known ones.

#pragma once

#include "engine/object/runtime.hpp"
#include "engine/text/diagnostic.hpp"

namespace xeval::core::elam {

class Hint {
 public:
  Hint(Runtime& runtime, std::string_view unknown);

  void consider(std::string_view known);

  /// The end of the message, which may be empty.
  std::string text() const;

  Suggestion suggestion;

 private:
  Runtime& runtime_;
  const String* composed_ = nullptr;  // The unknown name with its accents composed, unless it is ASCII.
  bool has_lookalike_ = false;
};

}  // namespace xeval::core::elam
