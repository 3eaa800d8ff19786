// The forms of the exact model's values, and its arithmetic, rounding and comparison.

#include "engine/library/number/exact_model.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "engine/library/number/arithmetic.hpp"
#include "engine/library/number/exact/decimals.hpp"
#include "engine/library/number/exact/rationals.hpp"
#include "engine/library/number/float_digits.hpp"
#include "engine/library/number/read.hpp"

namespace xeval::core::number::exact_model {

namespace {

namespace decimals = exact::decimals;
using decimals::Scaled;
using exact::magnitude_of;
using exact::Unboxed;
using Wide = __int128_t;

constexpr std::int64_t word_places = std::ssize(words::powers_of_ten) - 1;

std::int64_t ten_to(std::int64_t places) { return words::powers_of_ten[static_cast<std::size_t>(places)]; }

// Forms.

void require_whole_digits(std::int64_t count) {
  if (count > Decimal::largest_power + 1) throw LimitReached("a number would be 1e10000 or more");
}

Value conform_integer(Value integer) {
  if (integer.is_int()) return integer;

  // A digit takes between three and four bits, so only a few sizes need their digits counted.
  const exact::BigInt& large = integer.as<exact::BigInteger>().value;
  const auto bits = static_cast<std::int64_t>(large.bit_length());
  require_whole_digits(bits / 4);
  if (bits / 3 > Decimal::largest_power) require_whole_digits(decimals::count_digits(large));
  return integer;
}

int digits_when_outgrown(std::int64_t whole_digits) {
  return static_cast<int>(std::max<std::int64_t>(outgrown_digits, whole_digits));
}

Value conform_decimal(Runtime& runtime, Value value) {
  if (value.as<Decimal>().exponent < -most_places) {
    Scaled all = Scaled::of(runtime, value);
    const int digits = digits_when_outgrown(decimals::count_digits(all.coefficient) + all.exponent);
    value = decimals::make(runtime, std::move(all), digits);
  }
  const auto& decimal = value.as<Decimal>();
  if (decimal.exponent < 0) return value;
  if (decimal.exponent > word_places) return to_integer(runtime, value);
  return exact::integers::multiply(runtime, decimal.coefficient, Value::integer(ten_to(decimal.exponent)));
}

Value recurring(Runtime& runtime, Value numerator, Value denominator) {
  auto* fraction = runtime.heap.make<Rational>(runtime.classes.rational, numerator, denominator);
  fraction->is_recurring_decimal = true;
  return fraction;
}

/// A fraction whose terms each fit a word. It need not be in lowest terms.
struct WordFraction {
  static std::optional<WordFraction> of(Value value) {
    if (const auto amount = Amount::of(value)) return WordFraction{amount->digits, ten_to(amount->places)};
    const auto* rational = value.to<Rational>();
    if (rational == nullptr || !rational->numerator.is_int() || !rational->denominator.is_int()) return {};
    return WordFraction{rational->numerator.as_int(), rational->denominator.as_int()};
  }

  /// Nothing if a term does not fit.
  static std::optional<WordFraction> of(Wide numerator, Wide denominator) {
    if (denominator < 0) return of(-numerator, -denominator);
    if (denominator > INT64_MAX || numerator > INT64_MAX || numerator < INT64_MIN) return {};
    return WordFraction{static_cast<std::int64_t>(numerator), static_cast<std::int64_t>(denominator)};
  }

  // The digits end if the denominator has no factors but two and five.
  Value value(Runtime& runtime) const {
    // std::gcd takes a step for each bit, and one division saves it those by which the numerator is longer.
    const auto common = static_cast<std::int64_t>(
        std::gcd(magnitude_of(numerator) % magnitude_of(denominator), magnitude_of(denominator)));
    const std::int64_t top = numerator / common;
    const std::int64_t bottom = denominator / common;
    const int twos = std::countr_zero(magnitude_of(bottom));
    int fives = 0;
    std::int64_t rest = bottom >> twos;
    for (; rest % 5 == 0; rest /= 5) ++fives;
    if (rest != 1) return recurring(runtime, Value::integer(top), Value::integer(bottom));

    const int places = std::max(twos, fives);
    std::int64_t digits = 0;
    if (places <= word_places && !__builtin_mul_overflow(top, ten_to(places) / bottom, &digits)) {
      return scaled(runtime, digits, places);
    }
    return decimals::divide(runtime, Value::integer(top), Value::integer(bottom), most_places);
  }

  std::int64_t numerator;
  std::int64_t denominator;  ///< Above zero.
};

/// How many digits stand before the point, or one more. Zeros right after the point count against it.
std::int64_t estimate_whole_digits(Runtime& runtime, const Rational& rational) {
  return decimals::count_digits(*Unboxed(runtime, rational.numerator)) -
         decimals::count_digits(*Unboxed(runtime, rational.denominator)) + 1;
}

Value conform_rational(Runtime& runtime, Value value) {
  const auto& rational = value.as<Rational>();
  if (rational.is_recurring_decimal) return value;
  if (const auto small = WordFraction::of(value)) return small->value(runtime);
  if (is_whole(value)) return conform_integer(rational.numerator);

  const std::int64_t whole_digits = estimate_whole_digits(runtime, rational);
  require_whole_digits(whole_digits - 1);
  if (whole_digits > Decimal::largest_power) conform_integer(to_integer(runtime, value));
  const auto as_decimal = [&](int digits) {
    return conform_decimal(runtime,
                           decimals::divide(runtime, rational.numerator, rational.denominator, digits));
  };
  const Unboxed denominator(runtime, rational.denominator);
  if (decimals::count_digits(*denominator) > most_places)
    return as_decimal(digits_when_outgrown(whole_digits));

  // If the digits end at all, they do within as many places as the denominator has bits.
  const std::size_t places = denominator->bit_length();
  if (exact::divide(exact::power_of_ten(runtime.heap, places), *denominator).remainder.is_zero()) {
    return as_decimal(static_cast<int>(whole_digits + static_cast<std::int64_t>(places)));
  }
  return recurring(runtime, rational.numerator, rational.denominator);
}

// Doubles.

/// Whether two doubles settle to the same number.
bool settle_alike(double left, double right) {
  if (left == right) return true;
  if (std::abs(left - right) > 1e-13 * std::abs(left)) return false;
  const FloatDigits one = rounded_digits(left, double_digits);
  const FloatDigits other = rounded_digits(right, double_digits);
  return one.leading_power == other.leading_power && one.digits == other.digits;
}

/// Nothing if the value is too large or too small for a double to have all its digits.
std::optional<double> within_doubles(Runtime& runtime, Value value) {
  const double nearest = to_double(runtime, value);
  return std::isnormal(nearest) || is_zero(value) ? std::optional(nearest) : std::nullopt;
}

// Numbers that compare as equal have a difference of zero.
std::optional<double> combine_doubles(Primitive primitive, double left, double right) {
  if (primitive == Primitive::subtract) return combine_doubles(Primitive::add, left, -right);
  if (primitive == Primitive::add ? settle_alike(left, -right) : left == 0 || right == 0) return 0;
  const double result = primitive == Primitive::add        ? left + right
                        : primitive == Primitive::multiply ? left * right
                                                           : left / right;
  return std::isnormal(result) ? std::optional(result) : std::nullopt;
}

// Outside the range of doubles, a result is a decimal with the digits of one.
Value combine_inexactly(Runtime& runtime, Primitive primitive, Value left, Value right) {
  const std::optional<double> one = within_doubles(runtime, left);
  const std::optional<double> other = within_doubles(runtime, right);
  if (const auto result = one && other ? combine_doubles(primitive, *one, *other) : std::nullopt) {
    return conform(runtime, Value::real(*result));
  }
  const Value result =
      exact_model::apply(runtime, primitive, settled(runtime, left), settled(runtime, right));
  return conform(runtime, to_decimal(runtime, result, double_digits));
}

// Arithmetic.

std::optional<WordFraction> combine_fractions(Primitive primitive, WordFraction left, WordFraction right) {
  const Wide crossed = Wide{left.numerator} * right.denominator;
  const Wide other_crossed = Wide{right.numerator} * left.denominator;
  const Wide denominator = Wide{left.denominator} * right.denominator;
  switch (primitive) {
    case Primitive::add: return WordFraction::of(crossed + other_crossed, denominator);
    case Primitive::subtract: return WordFraction::of(crossed - other_crossed, denominator);
    case Primitive::multiply: return WordFraction::of(Wide{left.numerator} * right.numerator, denominator);
    default: return WordFraction::of(crossed, other_crossed);
  }
}

Value in_tower(Runtime& runtime, Primitive primitive, Value left, Value right) {
  return conform(runtime, number::apply(runtime, primitive, left, right, {.digits = decimals::all_digits}));
}

/// Adds, subtracts, multiplies, or divides by what is not zero.
Value combine(Runtime& runtime, Primitive primitive, Value left, Value right) {
  if (left.is_double() || right.is_double()) return combine_inexactly(runtime, primitive, left, right);
  const auto one = WordFraction::of(left);
  const auto other = WordFraction::of(right);
  if (const auto small = one && other ? combine_fractions(primitive, *one, *other) : std::nullopt) {
    return small->value(runtime);
  }
  if (primitive != Primitive::divide_exact) return in_tower(runtime, primitive, left, right);
  return conform(runtime, exact::rationals::divide(runtime, left, right));
}

template <Primitive P>
Value combine(Runtime& runtime, Value left, Value right) {
  const Value amount = combine_amounts<P>(runtime, left, right);
  return amount.is_nil() ? combine(runtime, P, left, right) : amount;
}

Value true_quotient(Runtime& runtime, Value left, Value right) {
  if (is_zero(right)) throw Failure(errors::division_by_zero);
  return combine(runtime, Primitive::divide_exact, left, right);
}

// With a double it is the quotient that is settled, so that a multiple of pi leaves nothing over.
Value divide_to_whole(Runtime& runtime, Primitive primitive, Value left, Value right) {
  if (!left.is_double() && !right.is_double()) return in_tower(runtime, primitive, left, right);
  const bool floors = primitive == Primitive::floor_quotient || primitive == Primitive::modulo;
  const Value ratio = settled(runtime, true_quotient(runtime, left, right));
  const Value count = to_integer(runtime, ratio, floors ? Rounding::down : Rounding::toward_zero);
  if (primitive == Primitive::quotient || primitive == Primitive::floor_quotient) return count;
  if (is_whole(ratio)) return Value::integer(0);
  return combine(runtime, Primitive::subtract, left, combine(runtime, Primitive::multiply, count, right));
}

// Rounding.

/// For a quotient that is neither whole nor a tie, as those of recurring decimals never are.
Wide rounded_quotient(Wide dividend, Wide divisor, Rounding rounding) {
  const Wide cut = dividend / divisor;
  const Wide away = cut + (dividend < 0 ? -1 : 1);
  switch (rounding) {
    case Rounding::down: return std::min(cut, away);
    case Rounding::up: return std::max(cut, away);
    case Rounding::toward_zero: return cut;
    case Rounding::away_from_zero: return away;
    default: break;
  }
  const Wide rest = dividend - cut * divisor;
  return 2 * std::max(rest, -rest) > divisor ? away : cut;
}

/// How many digits stand before the point. Zeros right after the point count against it.
std::int64_t whole_digits_of(WordFraction fraction) {
  const Wide size = magnitude_of(fraction.numerator);
  const std::int64_t gap =
      words::count_digits(fraction.numerator) - words::count_digits(fraction.denominator);
  const bool has_more = gap >= 0 ? size >= Wide{fraction.denominator} * ten_to(gap)
                                 : size * ten_to(-gap) >= fraction.denominator;
  return has_more ? gap + 1 : gap;
}

Value cut_to_show(Runtime& runtime, Scaled value) {
  const std::int64_t whole_digits = decimals::count_digits(value.coefficient) + value.exponent;
  const std::int64_t digits = std::max<std::int64_t>(double_digits, whole_digits);
  Scaled cut = decimals::round_to_digits(std::move(value), digits, Rounding::half_away);
  return decimals::make(runtime, std::move(cut), decimals::all_digits);
}

Value show_recurring(Runtime& runtime, Value value) {
  if (const auto small = WordFraction::of(value)) {
    const std::int64_t places = std::max<std::int64_t>(double_digits - whole_digits_of(*small), 0);
    return exact_model::round(runtime, value, Rounding::half_away, places);
  }
  const auto& rational = value.as<Rational>();
  const int digits = digits_when_outgrown(estimate_whole_digits(runtime, rational));
  return cut_to_show(runtime,
                     decimals::divide_for_rounding(Scaled::of(runtime, rational.numerator),
                                                   Scaled::of(runtime, rational.denominator), digits));
}

}  // namespace

Value conform(Runtime& runtime, Value real) {
  switch (kind_of(real)) {
    case Kind::integer: return conform_integer(real);
    case Kind::decimal: return conform_decimal(runtime, real);
    case Kind::rational: return conform_rational(runtime, real);
    default: break;
  }
  if (!is_finite(real)) throw Failure(errors::not_finite, real);
  return is_zero(real) ? Value::integer(0) : real;
}

// More digits than a double is sure to keep are the mark of a computed one, unless they are just cents.
Value adopt(Runtime& runtime, Value real) {
  if (!real.is_double()) return conform(runtime, real);
  const Value shortest = to_decimal(runtime, real);
  const auto& decimal = shortest.as<Decimal>();
  const bool is_computed = words::count_digits(decimal.coefficient.as_int()) > double_digits &&
                           (decimal.exponent < -2 || std::abs(real.as_double()) > 0x1p53);
  return is_computed ? real : conform_decimal(runtime, shortest);
}

Value settled(Runtime& runtime, Value value) {
  if (!value.is_double()) return value;
  const FloatDigits leading = rounded_digits(value.as_double(), double_digits);
  std::int64_t digits = 0;
  for (const char digit : leading.digits) digits = digits * 10 + digit_value(digit);
  return conform_decimal(runtime, decimals::make(runtime, value.as_double() < 0 ? -digits : digits,
                                                 leading.leading_power + 1 - double_digits, default_digits));
}

Value shown(Runtime& runtime, Value value) {
  if (value.is<Rational>()) return show_recurring(runtime, value);
  const auto* decimal = value.to<Decimal>();
  if (decimal == nullptr || decimal->coefficient.is_int()) return settled(runtime, value);
  Scaled all = Scaled::of(runtime, value);
  return decimals::count_digits(all.coefficient) <= default_digits ? value
                                                                   : cut_to_show(runtime, std::move(all));
}

Value apply(Runtime& runtime, Primitive primitive, Value left, Value right) {
  switch (primitive) {
    case Primitive::add: return combine<Primitive::add>(runtime, left, right);
    case Primitive::subtract: return combine<Primitive::subtract>(runtime, left, right);
    case Primitive::multiply: return combine<Primitive::multiply>(runtime, left, right);
    case Primitive::divide_truncating:
    case Primitive::divide_real:
    case Primitive::divide_exact: return true_quotient(runtime, left, right);
    case Primitive::quotient:
    case Primitive::floor_quotient:
    case Primitive::remainder:
    case Primitive::modulo: return divide_to_whole(runtime, primitive, left, right);
    default: return in_tower(runtime, primitive, settled(runtime, left), settled(runtime, right));
  }
}

Value round(Runtime& runtime, Value value, Rounding rounding, std::int64_t places) {
  const auto small = value.is<Rational>() ? WordFraction::of(value) : std::nullopt;
  if (small && places >= 0 && places <= word_places) {
    const Wide units =
        rounded_quotient(Wide{small->numerator} * ten_to(places), small->denominator, rounding);
    if (units >= INT64_MIN && units <= INT64_MAX)
      return scaled(runtime, static_cast<std::int64_t>(units), places);
  }
  places = std::clamp<std::int64_t>(places, -most_digits, most_digits);
  return conform(runtime, number::round(runtime, settled(runtime, value), rounding, places));
}

std::partial_ordering compare(Runtime& runtime, Value left, Value right) {
  if (left.is_double() || right.is_double()) {
    const std::optional<double> one = within_doubles(runtime, left);
    const std::optional<double> other = within_doubles(runtime, right);
    if (one && other) return settle_alike(*one, *other) ? std::partial_ordering::equivalent : *one <=> *other;
  }
  const auto one = WordFraction::of(left);
  const auto other = WordFraction::of(right);
  if (one && other)
    return Wide{one->numerator} * other->denominator <=> Wide{other->numerator} * one->denominator;
  return number::compare(runtime, settled(runtime, left), settled(runtime, right));
}

}  // namespace xeval::core::number::exact_model
