// The digits of doubles, from std::to_chars.

#include "engine/library/number/float_digits.hpp"

#include <charconv>
#include <cmath>
#include <limits>

#include "engine/library/number/exact/decimals.hpp"
#include "engine/library/number/write.hpp"

namespace xeval::core::number {

namespace {

using Buffer = std::array<char, std::numeric_limits<double>::max_exponent10 + most_float_digits + 8>;

// Takes apart a text such as `1.25e+03`.
FloatDigits from_scientific(std::string_view text) {
  const std::size_t mark = text.rfind('e');
  FloatDigits result{std::string(1, text[0]), 0};
  if (mark > 1) result.digits += text.substr(2, mark - 2);
  std::from_chars(&text[mark + 2], text.data() + text.size(), result.leading_power);
  if (text[mark + 1] == '-') result.leading_power = -result.leading_power;
  return result;
}

}  // namespace

void FloatDigits::trim() {
  while (digits.size() > 1 && digits.back() == '0') digits.pop_back();
}

std::string FloatDigits::plain(std::string_view point) const {
  std::string text;
  if (leading_power < 0) {
    text.append(1, '0')
        .append(point)
        .append(static_cast<std::size_t>(-leading_power - 1), '0')
        .append(digits);
    return text;
  }
  const auto whole_digits = static_cast<std::size_t>(leading_power + 1);
  text.append(digits, 0, whole_digits).resize(whole_digits, '0');
  if (whole_digits < digits.size()) text.append(point).append(digits, whole_digits);
  return text;
}

std::string FloatDigits::mantissa(std::string_view point) const {
  return FloatDigits{digits, 0}.plain(point);
}

std::string FloatDigits::exponent() const {
  std::string text = leading_power < 0 ? "e-" : "e+";
  if (std::abs(leading_power) < 10) text += '0';
  text += IntText(std::abs(leading_power)).view();
  return text;
}

FloatDigits shortest_digits(double value) {
  Buffer buffer;
  const auto written =
      std::to_chars(buffer.begin(), buffer.end(), std::abs(value), std::chars_format::scientific);
  return from_scientific({buffer.data(), written.ptr});
}

FloatDigits rounded_digits(double value, int count) {
  Buffer buffer;
  const auto written =
      std::to_chars(buffer.begin(), buffer.end(), std::abs(value), std::chars_format::scientific, count - 1);
  return from_scientific({buffer.data(), written.ptr});
}

FloatDigits rounded_digits(Runtime& runtime, Value real, int count) {
  const double nearest = to_double(runtime, real);
  if (std::isfinite(nearest)) return rounded_digits(nearest, count);

  auto whole = exact::decimals::Scaled::of(runtime, to_integer(runtime, real));
  auto leading = exact::decimals::round_to_digits(std::move(whole), count, Rounding::half_even);
  FloatDigits result =
      exact_digits(runtime, exact::box(runtime, std::move(leading.coefficient)), leading.exponent);
  result.digits.resize(static_cast<std::size_t>(count), '0');
  return result;
}

FloatDigits exact_digits(Runtime& runtime, Value coefficient, std::int64_t exponent) {
  std::string digits = integer_text(runtime, coefficient);
  if (digits.starts_with('-')) digits.erase(0, 1);
  const std::int64_t leading_power = exponent + std::ssize(digits) - 1;
  return {std::move(digits), leading_power};
}

std::string fixed_digits(double value, int places) {
  Buffer buffer;
  const auto written =
      std::to_chars(buffer.begin(), buffer.end(), std::abs(value), std::chars_format::fixed, places);
  return {buffer.data(), written.ptr};
}

}  // namespace xeval::core::number
