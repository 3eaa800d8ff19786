// The value that `-D name=text` gives a variable.

#pragma once

#include "engine/library/number/read.hpp"

namespace xeval::core {

/// A string without its double quotes if it has them, else the number that `read` makes of it, else a string.
template <class Read>
Value defined_value(Runtime& runtime, std::string_view text, const Read& read) {
  if (text.size() >= 2 && text.starts_with('"') && text.ends_with('"')) {
    return runtime.string(text.substr(1, text.size() - 2));
  }
  const std::optional<Value> number = read(runtime, text);
  return number ? *number : runtime.string(text);
}

/// The same for a language that takes any integer, and any finite double.
inline Value defined_value(Runtime& runtime, std::string_view text) {
  return defined_value(runtime, text, [](Runtime& runtime, std::string_view digits) {
    const std::optional<Value> number = number::read(runtime, digits);
    return number && number::is_finite(*number) ? number : std::nullopt;
  });
}

}  // namespace xeval::core
