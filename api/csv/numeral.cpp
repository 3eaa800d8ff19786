#include "api/csv/numeral.hpp"

#include <algorithm>
#include <array>

#include "engine/library/number/read.hpp"
#include "engine/text/ascii.hpp"

namespace xeval::core::csv {
namespace {

using Spellings = std::span<const std::string_view>;

constexpr auto spaces =
    std::to_array<std::string_view>({" ", "\t", "\n", "\r", "\u00A0", "\u202F", "\u2009"});
constexpr auto minus_signs = std::to_array<std::string_view>({"-", "\u2212"});
constexpr auto currencies =
    std::to_array<std::string_view>({"$", "€", "£", "¥", "₹", "₽", "₩", "₺", "₪", "R$"});
constexpr auto percent_signs = std::to_array<std::string_view>({"%", "％"});
constexpr auto groupers =
    std::to_array<std::string_view>({",", ".", " ", "'", "’", "\u00A0", "\u202F", "\u2009"});

/// Takes one of the spellings off the front of the text, and answers it.
std::string_view take_first(std::string_view& text, Spellings spellings) {
  for (const std::string_view spelling : spellings) {
    if (!text.starts_with(spelling)) continue;
    text.remove_prefix(spelling.size());
    return spelling;
  }
  return {};
}

bool take_last(std::string_view& text, Spellings spellings) {
  for (const std::string_view spelling : spellings) {
    if (!text.ends_with(spelling)) continue;
    text.remove_suffix(spelling.size());
    return true;
  }
  return false;
}

void trim(std::string_view& text) {
  while (!take_first(text, spaces).empty()) continue;
  while (take_last(text, spaces)) continue;
}

std::string_view take_digits(std::string_view& text) {
  const auto count = std::find_if_not(text.begin(), text.end(), ascii::is_digit) - text.begin();
  const std::string_view digits = text.substr(0, static_cast<std::size_t>(count));
  text.remove_prefix(digits.size());
  return digits;
}

/// What may stand around the digits, each at most once.
struct Trimmings {
  /// Takes them off the text, from the outside in.
  explicit Trimmings(std::string_view& text) {
    for (std::size_t size = 0; size != text.size();) {
      size = text.size();
      trim(text);
      if (!has_unit) {
        is_percentage = take_last(text, percent_signs);
        has_unit = is_percentage || !take_first(text, currencies).empty() || take_last(text, currencies);
      }
      if (is_negative) continue;
      if (text.starts_with('(') && text.ends_with(')')) {
        text = text.substr(1, text.size() - 2);
        is_accounting = true;
      } else if (!take_first(text, minus_signs).empty()) {
        is_negative = true;
      } else {
        is_accounting = take_last(text, minus_signs);
      }
      is_negative |= is_accounting;
    }
  }

  bool is_negative = false;
  bool is_accounting = false;  ///< The sign is a pair of brackets, or comes last.
  bool has_unit = false;       ///< A currency, or the sign of a percentage.
  bool is_percentage = false;
};

// Groups have three digits, or in India two before the last three.
bool read_groups(std::string_view& text, char mark, Numeral& numeral) {
  const std::string_view first = take_digits(text);
  numeral.plain += first;
  if (first.empty()) return text.starts_with(mark);
  if (text.empty() || text.front() == mark) return true;

  const std::string_view grouper = take_first(text, groupers);
  if (grouper.empty() || first.size() > 3 || first.front() == '0') return false;
  std::size_t groups = 1;
  bool has_pairs = false;
  std::string_view group;
  do {
    if (has_pairs && group.size() == 3) return false;
    group = take_digits(text);
    const bool is_pair =
        group.size() == 2 && grouper == "," && first.size() <= 2 && (has_pairs || groups == 1);
    if (group.size() != 3 && !is_pair) return false;
    has_pairs |= is_pair;
    numeral.plain += group;
    ++groups;
  } while (!take_first(text, {&grouper, 1}).empty());

  if (text.empty() && (grouper == " " || (grouper == "." && groups == 4))) numeral.is_lookalike = true;
  return group.size() == 3;
}

// Most text, dates included, can be told from a number at far less cost than reading it.
bool is_plainly_text(std::string_view text) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char byte = text[at];
    const bool follows_digit = at > 0 && ascii::is_digit(text[at - 1]);
    if (byte == '/' || byte == ':' || (ascii::is_letter(byte) && byte != 'e' && byte != 'E' && byte != 'R') ||
        (byte == '-' && follows_digit && at + 1 < text.size() && ascii::is_digit(text[at + 1]))) {
      return true;
    }
  }
  return false;
}

std::optional<Numeral> read_literal(std::string_view text, char mark) {
  if (text.empty() || number::measure(text, {.point = {&mark, 1}}) != text.size()) return {};
  Numeral numeral{std::string(text)};
  std::replace(numeral.plain.begin(), numeral.plain.end(), mark, '.');
  return numeral;
}

}  // namespace

bool looks_like_code(std::string_view text) {
  const bool has_plus = text.starts_with('+');
  if (has_plus) text.remove_prefix(1);
  const std::string_view digits = take_digits(text);
  if (digits.empty()) return false;
  if (text.empty()) return has_plus || (digits.size() > 1 && digits.front() == '0');
  if (text.front() != 'E') return false;
  text.remove_prefix(1);
  return !take_digits(text).empty() && text.empty();
}

std::optional<Numeral> Numeral::read(std::string_view text, char mark) {
  if (is_plainly_text(text)) return {};
  trim(text);
  if (std::optional<Numeral> literal = read_literal(text, mark)) return literal;

  const Trimmings trimmings(text);
  Numeral numeral{trimmings.is_negative ? "-" : ""};
  if (text.starts_with('+') && !trimmings.is_negative) text.remove_prefix(1);
  if (!read_groups(text, mark, numeral)) return {};
  if (text.starts_with(mark)) {
    text.remove_prefix(1);
    const std::string_view fraction = take_digits(text);
    if (fraction.empty()) return {};
    numeral.plain.append(".").append(fraction);
  } else if (trimmings.is_accounting) {
    numeral.is_lookalike = true;
  }
  numeral.is_lookalike &= !trimmings.has_unit;
  numeral.is_percentage = trimmings.is_percentage;
  return text.empty() ? std::optional(std::move(numeral)) : std::nullopt;
}

}  // namespace xeval::core::csv
