#include "python/native/collector.hpp"

#include <algorithm>
#include <charconv>
#include <cstring>

#include "api/exact.hpp"
#include "engine/library/number/parse_double.hpp"

namespace xeval::python {
namespace {

constexpr std::size_t most_digits = 38;

std::size_t places_of(std::string_view decimal) {
  const std::size_t point = decimal.find('.');
  return point == std::string_view::npos ? 0 : decimal.size() - point - 1;
}

/// The number times ten to the `scale`, if that has few enough digits. A rule's result has no exponent.
std::optional<__int128> coefficient_of(std::string_view decimal, std::size_t scale) {
  __int128 coefficient = 0;
  std::size_t digits = 0;
  for (const char digit : std::string(decimal) + std::string(scale - places_of(decimal), '0')) {
    if (digit == '-' || digit == '.') continue;
    if ((coefficient != 0 || digit != '0') && ++digits > most_digits) return {};
    coefficient = coefficient * 10 + (digit - '0');
  }
  return decimal.starts_with('-') ? -coefficient : coefficient;
}

[[noreturn]] void refuse_row(std::size_t row, std::string message) {
  throw RowError{Error(Error::Kind::runtime, std::move(message)), row};
}

}  // namespace

Collector::Collector(std::size_t rows, std::optional<Value::Kind> declared)
    : wants_integers_(declared == Value::Kind::integer) {
  types_.reserve(rows);
  words_.reserve(rows);
  switch (declared.value_or(Value::Kind::nil)) {
    case Value::Kind::boolean: type_ = Type::boolean; break;
    case Value::Kind::integer: type_ = Type::integer; break;
    case Value::Kind::real: type_ = Type::real; break;
    case Value::Kind::decimal: type_ = Type::decimal; break;
    case Value::Kind::string: type_ = Type::text; break;
    default: break;
  }
}

void Collector::add(const Value& value) {
  const auto word = static_cast<std::int64_t>(detail::Access::bits(value));
  switch (value.kind()) {
    case Value::Kind::nil: return push(Type::null, 0);
    case Value::Kind::boolean: return push(Type::boolean, word);
    case Value::Kind::real: return push(Type::real, word);
    case Value::Kind::string: return push_text(Type::text, value.as<std::string_view>());
    case Value::Kind::integer:
      if (detail::Access::is_word(value)) return push(Type::integer, word);
      if (wants_integers_) detail::refuse(value, "an integer of at most 64 bits for a column");
      [[fallthrough]];
    case Value::Kind::decimal: return push_text(Type::decimal, api::exact_text(value));
    default: return push_time(value);
  }
}

void Collector::push(Type type, std::int64_t word) {
  if (type != type_ && type != Type::null) [[unlikely]] {
    if (type_ != Type::null && std::min(type, type_) < Type::integer) {
      constexpr std::array names{"",           "a boolean", "a string", "an instant",
                                 "a duration", "a number",  "a number", "a number"};
      throw Error(Error::Kind::runtime, std::string("a column has one type, but the rule gave ") +
                                            names[static_cast<int>(type)] + " after " +
                                            names[static_cast<int>(type_)]);
    }
    type_ = std::max(type, type_);
  }
  types_.push_back(type);
  words_.push_back(word);
}

void Collector::push_text(Type type, std::string_view text) {
  push(type, std::ssize(ends_));
  characters_ += text;
  ends_.push_back(characters_.size());
}

void Collector::push_time(const Value& value) {
  using namespace core::time;
  const std::optional<api::Time> moment = api::time_of(value);
  if (!moment) detail::refuse(value, "a boolean, a number, a string or a time for a column");
  form_ = std::min(form_, moment->form);
  push(moment->is_instant ? Type::instant : Type::duration,
       static_cast<std::int64_t>(floor_units(moment->nanos, microsecond)));
  if (const auto rest = static_cast<std::int16_t>(past_units(moment->nanos, microsecond))) {
    nanoseconds_.resize(words_.size());
    nanoseconds_.back() = rest;
  }
}

std::string_view Collector::text_at(std::size_t row) const {
  const std::size_t start = ends_[words_[row] - 1];
  return std::string_view(characters_).substr(start, ends_[words_[row]] - start);
}

template <class T, class Read>
ResultColumn Collector::fill(std::string format, const Read& read) const {
  ResultColumn column(std::move(format), types_.size(), types_.size() * sizeof(T));
  for (std::size_t row = 0; row < types_.size(); ++row)
    column.items<T>()[row] = types_[row] == Type::null ? T() : read(row);
  return column;
}

ResultColumn Collector::booleans() const {
  ResultColumn column("b", types_.size(), (types_.size() + 7) / 8);
  std::memset(column.data.get(), 0, column.bytes);
  for (std::size_t row = 0; row < types_.size(); ++row)
    column.items<std::uint8_t>()[row / 8] |= words_[row] << (row % 8);
  return column;
}

ResultColumn Collector::texts() const {
  ResultColumn column("U", types_.size(), (types_.size() + 1) * sizeof(std::size_t));
  auto* offsets = column.items<std::size_t>();
  offsets[0] = 0;
  for (std::size_t row = 0; row < types_.size(); ++row)
    offsets[row + 1] = types_[row] == Type::null ? offsets[row] : ends_[words_[row]];
  column.characters = characters_;
  return column;
}

ResultColumn Collector::decimals() const {
  constexpr const char* too_long =
      "a column of decimals holds 38 digits: round in the rule, or give it result=float";
  std::size_t scale = 0;
  for (std::size_t row = 0; row < types_.size(); ++row) {
    if (types_[row] == Type::decimal) scale = std::max(scale, places_of(text_at(row)));
    if (scale > most_digits) refuse_row(row, too_long);
  }
  return fill<__int128>("d:38," + std::to_string(scale), [&](std::size_t row) {
    const auto coefficient = coefficient_of(
        types_[row] == Type::decimal ? std::string(text_at(row)) : std::to_string(words_[row]), scale);
    if (!coefficient) refuse_row(row, too_long);
    return *coefficient;
  });
}

ResultColumn Collector::times() const {
  using Form = core::time::Zone::Form;
  if (form_ == Form::day) {
    constexpr std::int64_t day = core::time::day / core::time::microsecond;
    return fill<std::int32_t>("tdD",
                              [&](std::size_t row) { return static_cast<std::int32_t>(words_[row] / day); });
  }
  const std::string zone = form_ == Form::zoned ? ":UTC" : ":";
  const std::string unit = nanoseconds_.empty() ? "u" : "n";
  return fill<std::int64_t>(type_ == Type::instant ? "ts" + unit + zone : "tD" + unit, [&](std::size_t row) {
    if (nanoseconds_.empty()) return words_[row];
    const auto nanos =
        words_[row] * core::time::microsecond + (row < nanoseconds_.size() ? nanoseconds_[row] : 0);
    if (nanos != static_cast<std::int64_t>(nanos))
      refuse_row(row, "a column of nanoseconds holds only 292 years");
    return static_cast<std::int64_t>(nanos);
  });
}

// An exact number joins doubles only if it is written the same afterwards.
double Collector::real_at(std::size_t row) const {
  if (types_[row] == Type::real) return std::bit_cast<double>(words_[row]);
  const bool is_word = types_[row] == Type::integer;
  if (is_word && words_[row] > -(1LL << 53) && words_[row] < 1LL << 53)
    return static_cast<double>(words_[row]);
  const std::string exact = is_word ? std::to_string(words_[row]) : std::string(text_at(row));
  const double nearest = core::number::parse_double(exact).value_or(0);
  std::array<char, 400> digits{};
  char* end = std::to_chars(digits.begin(), digits.end(), nearest, std::chars_format::fixed).ptr;
  if (exact != std::string_view(digits.data(), end))
    refuse_row(row, "other rows gave floats, and no float is " + exact +
                        ": give the rule result=float or result=Decimal");
  return nearest;
}

ResultColumn Collector::finish() const {
  ResultColumn column =
      type_ <= Type::boolean   ? booleans()
      : type_ == Type::text    ? texts()
      : type_ == Type::integer ? fill<std::int64_t>("l", [&](std::size_t row) { return words_[row]; })
      : type_ == Type::decimal ? decimals()
      : type_ == Type::real    ? fill<double>("g", [&](std::size_t row) { return real_at(row); })
                               : times();
  for (std::size_t row = 0; row < types_.size(); ++row) {
    if (types_[row] == Type::null) column.set_null(row);
  }
  return column;
}

}  // namespace xeval::python
