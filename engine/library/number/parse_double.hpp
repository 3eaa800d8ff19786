// From decimal digits to the nearest double, in any locale.

#pragma once

#include <charconv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

namespace xeval::core::number {

/// `text` must be a number such as `-1.5e3`. There is no answer if it is too large or too small for a double.
inline std::optional<double> parse_double(std::string_view text) {
#if defined(_LIBCPP_VERSION) && _LIBCPP_VERSION < 200000  // Its from_chars reads only integers.
  static const locale_t plain_locale = newlocale(LC_ALL_MASK, "C", nullptr);
  const double value = strtod_l(std::string(text).c_str(), nullptr, plain_locale);
  const bool is_zero = text.find_first_of("123456789") >= text.find_first_of("eE");
  if (std::isfinite(value) && (value != 0 || is_zero)) return value;
#else
  double value = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), value).ec == std::errc()) return value;
#endif
  return {};
}

}  // namespace xeval::core::number
