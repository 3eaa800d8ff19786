// One conversion of a `printf` format, and the text that it makes of a number.

#pragma once

#include <optional>
#include <string>

#include "engine/library/number/number.hpp"

namespace xeval::core::number {

struct Conversion {
  bool aligns_left = false;      ///< `-`
  bool pads_with_zeros = false;  ///< `0`
  bool is_alternate = false;     ///< `#`
  std::string_view plus{};       ///< What stands before a number that is not negative.
  std::size_t width = 0;
  std::optional<std::size_t> precision{};
  char letter = 0;
};

/// A text before it is padded to its width. Runs of zeros are only counted, since a format can ask for
/// any number of them.
struct Field {
  std::size_t size() const {
    return prefix.size() + leading_zeros + body.size() + trailing_zeros + exponent.size();
  }

  std::string prefix{};  ///< A sign, or `0x`.
  std::size_t leading_zeros = 0;
  std::string body{};
  std::size_t trailing_zeros = 0;
  std::string exponent{};
  bool takes_zeros = false;  ///< Whether the flag `0` applies to it.
};

/// For `d i u x X o b`.
Field integer_field(Runtime& runtime, const Conversion& conversion, Value integer);

/// For `e E f F g G`.
Field real_field(Runtime& runtime, const Conversion& conversion, Value real);

}  // namespace xeval::core::number
