// Making the value of a literal, in each model.

#include "engine/library/number/read.hpp"
#include "engine/library/number/parse_double.hpp"

#include <charconv>
#include <limits>

#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/exact/fraction.hpp"
#include "engine/library/number/float_digits.hpp"
#include "engine/library/number/write.hpp"
#include "engine/object/counted.hpp"

namespace xeval::core::number {

namespace {

/// A literal's digits with no point, group marks or leading zeros, and the power of ten of the last.
///
/// Those beyond `most` cannot decide a rounding except by being there. If any is not zero, a single 1 stands
/// for them all.
struct Significand {
  Significand(Runtime& runtime, const Literal& literal, std::size_t most)
      : digits(runtime.heap), exponent(literal.exponent) {
    bool has_more = false;
    const auto gather = [&](std::string_view written, std::int64_t step) {
      for (const char digit : written) {
        runtime.work(1);
        if (digit_value(digit) >= literal.base) continue;
        exponent += step;
        if (digits.size() == most) {
          has_more = has_more || digit != '0';
          ++exponent;
        } else if (digit != '0' || !digits.empty()) {
          digits.push_back(digit);
        }
      }
    };
    gather(literal.whole, 0);
    gather(literal.fraction, -1);
    if (has_more) {
      digits.push_back('1');
      --exponent;
    }
  }

  CountedString digits;
  std::int64_t exponent;
};

Value integer_of(Runtime& runtime, std::string_view digits, const Literal& literal) {
  std::int64_t small = 0;
  const auto outcome = std::from_chars(digits.data(), digits.data() + digits.size(), small, literal.base);
  if (outcome.ec != std::errc::result_out_of_range)
    return Value::integer(literal.is_negative ? -small : small);
  return exact::box(runtime,
                    exact::read_digits(runtime.heap, digits, literal.base).with_sign(literal.is_negative));
}

Value read_integer(Runtime& runtime, const Literal& literal) {
  return integer_of(runtime, Significand(runtime, literal, SIZE_MAX).digits, literal);
}

double read_magnitude(Runtime& runtime, const Literal& literal) {
  if (literal.word) return *literal.word;
  if (literal.base != 10) return to_double(runtime, abs(runtime, read_integer(runtime, literal)));

  Significand significand(runtime, literal, most_float_digits);
  CountedString& text = significand.digits;
  if (text.empty()) return 0;
  const bool is_large = significand.exponent + std::ssize(text) > 0;
  text.append(1, 'e').append(IntText(significand.exponent).view());
  return parse_double({text.data(), text.size()})
      .value_or(is_large ? std::numeric_limits<double>::infinity() : 0);
}

Value read_double(Runtime& runtime, const Literal& literal) {
  const double magnitude = read_magnitude(runtime, literal);
  return Value::real(literal.is_negative ? -magnitude : magnitude);
}

Value read_decimal(Runtime& runtime, const Literal& literal, int digits) {
  const Significand significand(runtime, literal,
                                literal.base == 10 ? static_cast<std::size_t>(digits) + 1 : SIZE_MAX);
  return make_decimal(runtime, integer_of(runtime, significand.digits, literal), significand.exponent,
                      digits);
}

Value read_rational(Runtime& runtime, const Literal& literal) {
  const Significand significand(runtime, literal, SIZE_MAX);
  const exact::Unboxed coefficient(runtime, integer_of(runtime, significand.digits, literal));
  auto fraction = exact::Fraction::scaled(*coefficient, significand.exponent);
  return make_rational(runtime, exact::box(runtime, std::move(fraction.numerator)),
                       exact::box(runtime, std::move(fraction.denominator)));
}

Value value_of(Runtime& runtime, const Literal& literal, const ReadStyle& style) {
  if (literal.word || style.model == Model::real) return read_double(runtime, literal);
  if (style.model == Model::decimal) return read_decimal(runtime, literal, style.digits);
  if (style.model == Model::rational) return read_rational(runtime, literal);
  return literal.is_integer ? read_integer(runtime, literal) : read_double(runtime, literal);
}

}  // namespace

std::optional<Prefix> read_prefix(Runtime& runtime, std::string_view text, const ReadStyle& style) {
  const auto literal = Literal::find(text, style, &runtime.budget);
  if (!literal) return std::nullopt;
  return Prefix{value_of(runtime, *literal, style), literal->size};
}

std::optional<Value> read(Runtime& runtime, std::string_view text, const ReadStyle& style) {
  const auto literal = Literal::find(text, style, &runtime.budget);
  if (!literal || !literal->is_all) return std::nullopt;
  return value_of(runtime, *literal, style);
}

std::size_t measure(std::string_view text, const ReadStyle& style) {
  const auto literal = Literal::find(text, style, nullptr);
  return literal ? literal->size : 0;
}

}  // namespace xeval::core::number
