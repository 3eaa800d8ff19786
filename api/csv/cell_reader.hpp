// Makes a dialect's value of a cell: null if it is empty, a number of the dialect's model, or else a string.

#pragma once

#include <array>

#include "api/csv/notation.hpp"
#include "engine/library/number/exact_model.hpp"
#include "grammars/elam/library/model.hpp"

namespace xeval::core::csv {

class CellReader {
 public:
  CellReader(Runtime& runtime, const elam::Model& model, const Notation& notation, bool is_legacy);

  /// Throws Doubt.
  Value read(std::string_view cell, std::size_t column) {
    if (const auto numeral = ShortNumeral::read(cell, quick_mark_)) [[likely]] {
      if (const Value number = make(*numeral); !number.is_nil()) [[likely]]
        return number;
    }
    return read_slowly(cell, column);
  }

  /// Set when a cell turns out not to be in UTF-8.
  bool met_legacy = false;

 private:
  static constexpr auto powers_of_ten = [] {
    std::array<double, ShortNumeral::most_digits + 1> powers{1};
    for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * 10;
    return powers;
  }();

  /// Null if it takes more than a machine word's arithmetic.
  Value make(ShortNumeral numeral) const {
    const auto magnitude = static_cast<std::int64_t>(numeral.digits);
    const std::int64_t digits = numeral.is_negative ? -magnitude : magnitude;
    if (kind_ == elam::NumberModel::exact) {
      return number::exact_model::scaled(runtime_, digits, static_cast<std::int64_t>(numeral.places));
    }
    if (kind_ == elam::NumberModel::mixed && numeral.places == 0) return Value::integer(digits);
    if (kind_ == elam::NumberModel::decimal) {
      return number::make_decimal(runtime_, Value::integer(digits),
                                  -static_cast<std::int64_t>(numeral.places), model_.numbers().digits);
    }
    if (kind_ == elam::NumberModel::rational || magnitude > std::int64_t{1} << 53) return {};

    // Both operands are exact, so the quotient is rounded once, as reading requires.
    const double real = static_cast<double>(magnitude) / powers_of_ten[numeral.places];
    return Value::real(numeral.is_negative ? -real : real);
  }

  Value read_slowly(std::string_view cell, std::size_t column);
  Value read_number(std::string_view plain) const;
  std::string_view decode(std::string_view text);

  Runtime& runtime_;
  const elam::Model& model_;
  const Notation& notation_;
  bool is_legacy_;
  elam::NumberModel kind_;
  char quick_mark_;  // No byte of a number, unless the mark can be trusted.
  std::string room_;
};

}  // namespace xeval::core::csv
