// Finding the parts of a number in text, which is the first half of reading it.

#pragma once

#include "engine/library/number/read.hpp"

namespace xeval::core::number {

struct Literal {
  /// The longest literal at the start of `text`, if there is one. The work goes to the budget, if given.
  static std::optional<Literal> find(std::string_view text, const ReadStyle& style, Budget* budget);

  bool is_negative = false;
  int base = 10;

  // The digits before and after the point, as they are written: with their group marks.
  std::string_view whole{};
  std::string_view fraction{};

  std::int64_t exponent = 0;     ///< One that is absurd is cut down to one that is still out of every range.
  bool is_integer = true;        ///< Whether it has neither a point nor an exponent.
  std::optional<double> word{};  ///< The value of `inf` or `nan`, without the sign.
  std::size_t size = 0;          ///< The bytes up to its end.
  bool is_all = false;           ///< Whether nothing follows it but spaces that the style allows.
};

}  // namespace xeval::core::number
