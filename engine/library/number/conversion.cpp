// C's rules for the numeric conversions.

#include "engine/library/number/conversion.hpp"

#include <algorithm>
#include <cmath>

#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/convert.hpp"
#include "engine/library/number/float_digits.hpp"
#include "engine/library/number/write.hpp"

namespace xeval::core::number {

namespace {

constexpr std::size_t default_precision = 6;

int base_of(char letter) {
  switch (letter) {
    case 'x':
    case 'X': return 16;
    case 'o': return 8;
    case 'b': return 2;
    default: return 10;
  }
}

/// How many of the digits asked for are worth working out. The others are zeros.
int worked_digits(std::size_t wanted) {
  return static_cast<int>(std::min<std::size_t>(wanted, most_float_digits));
}

Field fixed_field(Runtime& runtime, Value real, std::size_t places) {
  const double nearest = to_double(runtime, real);
  if (!std::isfinite(nearest)) {
    std::string whole = exact_digits(runtime, to_integer(runtime, real)).digits;
    return {.body = std::move(whole.append(places > 0 ? "." : "")), .trailing_zeros = places};
  }
  const int worked = worked_digits(places);
  return {.body = fixed_digits(nearest, worked), .trailing_zeros = places - static_cast<std::size_t>(worked)};
}

Field scientific_field(const FloatDigits& digits, std::size_t count) {
  return {.body = digits.mantissa("."),
          .trailing_zeros = count - digits.digits.size(),
          .exponent = digits.exponent()};
}

Field general_field(Runtime& runtime, Value real, std::size_t count, bool keeps_zeros) {
  FloatDigits digits = rounded_digits(runtime, real, worked_digits(count));
  const bool is_scientific = digits.is_scientific_at(worked_digits(count));
  if (!keeps_zeros) {
    digits.trim();
    count = digits.digits.size();
  }
  if (is_scientific) return scientific_field(digits, count);
  return {.body = digits.plain("."), .trailing_zeros = count - digits.digits.size()};
}

Field finite_field(Runtime& runtime, const Conversion& conversion, Value real) {
  const std::size_t precision = conversion.precision.value_or(default_precision);
  switch (conversion.letter) {
    case 'f':
    case 'F': return fixed_field(runtime, real, precision);
    case 'e':
    case 'E':
      return scientific_field(rounded_digits(runtime, real, worked_digits(precision + 1)), precision + 1);
    default:
      return general_field(runtime, real, std::max<std::size_t>(precision, 1), conversion.is_alternate);
  }
}

}  // namespace

Field integer_field(Runtime& runtime, const Conversion& conversion, Value integer) {
  const char letter = conversion.letter;
  const int base = base_of(letter);
  Field field{.body = integer_text(runtime, integer, base, letter == 'X'),
              .takes_zeros = !conversion.precision};
  if (field.body.starts_with('-')) {
    field.body.erase(0, 1);
    field.prefix = "-";
  } else if (letter == 'd' || letter == 'i') {
    field.prefix = conversion.plus;
  }

  // The precision is the fewest digits to show, and zero needs none.
  if (is_zero(integer)) field.body.clear();
  const std::size_t fewest = conversion.precision.value_or(1);
  field.leading_zeros = fewest - std::min(fewest, field.body.size());

  if (conversion.is_alternate && base == 8) {
    field.leading_zeros = std::max<std::size_t>(field.leading_zeros, 1);
  } else if (conversion.is_alternate && base != 10 && !is_zero(integer)) {
    field.prefix.append(1, '0').append(1, letter);
  }
  return field;
}

Field real_field(Runtime& runtime, const Conversion& conversion, Value real) {
  const bool capitals = conversion.letter <= 'Z';
  Field field;
  if (is_nan(real)) {
    field.body = capitals ? "NAN" : "nan";
  } else if (!is_finite(real)) {
    field.body = capitals ? "INF" : "inf";
  } else {
    field = finite_field(runtime, conversion, real);
    field.takes_zeros = true;
    if (conversion.is_alternate && field.body.find('.') == std::string::npos) field.body += '.';
    if (capitals && !field.exponent.empty()) field.exponent[0] = 'E';
  }

  const bool is_negative =
      real.is_double() ? std::signbit(real.as_double()) && !is_nan(real) : sign_of(real) < 0;
  field.prefix = is_negative ? "-" : conversion.plus;
  return field;
}

}  // namespace xeval::core::number
