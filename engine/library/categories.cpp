// The general categories of unicode.hpp. Short names and ASCII come from tables here, so that describing a
// language's characters and reading plain source touch none of ICU's data.

#include <unicode/uchar.h>

#include <array>

#include "engine/library/unicode.hpp"
#include "engine/text/ascii.hpp"

namespace xeval::core::unicode {
namespace {

/// In the order of ICU's numbers for them, which are the bits of a set.
constexpr std::array<std::string_view, U_CHAR_CATEGORY_COUNT> short_names{
    "Cn", "Lu", "Ll", "Lt", "Lm", "Lo", "Mn", "Me", "Mc", "Nd", "Nl", "No", "Zs", "Zl", "Zp",
    "Cc", "Cf", "Co", "Cs", "Pd", "Ps", "Pe", "Pc", "Po", "Sm", "Sc", "Sk", "So", "Pi", "Pf"};

/// A group is named by the letter that its categories start with.
Categories with_short_name(std::string_view name) {
  Categories found = 0;
  for (std::size_t bit = 0; bit < short_names.size(); ++bit) {
    if (short_names[bit].starts_with(name)) found |= Categories{1} << bit;
  }
  return found;
}

constexpr UCharCategory ascii_category(char byte) {
  if (ascii::is_upper(byte)) return U_UPPERCASE_LETTER;
  if (ascii::is_lower(byte)) return U_LOWERCASE_LETTER;
  if (ascii::is_digit(byte)) return U_DECIMAL_DIGIT_NUMBER;
  if (byte < ' ' || byte == 0x7F) return U_CONTROL_CHAR;

  const auto is_among = [&](std::string_view bytes) { return bytes.find(byte) != std::string_view::npos; };
  if (is_among("([{")) return U_START_PUNCTUATION;
  if (is_among(")]}")) return U_END_PUNCTUATION;
  if (is_among("+<=>|~")) return U_MATH_SYMBOL;
  switch (byte) {
    case ' ': return U_SPACE_SEPARATOR;
    case '-': return U_DASH_PUNCTUATION;
    case '_': return U_CONNECTOR_PUNCTUATION;
    case '$': return U_CURRENCY_SYMBOL;
    case '^':
    case '`': return U_MODIFIER_SYMBOL;
    default: return U_OTHER_PUNCTUATION;
  }
}

constexpr auto ascii_categories = [] {
  std::array<Categories, 0x80> table{};
  for (std::size_t code = 0; code < table.size(); ++code)
    table[code] = U_MASK(ascii_category(static_cast<char>(code)));
  return table;
}();

}  // namespace

std::optional<Categories> categories_named(std::string_view name) {
  if (name.empty() || name.find('\0') != std::string_view::npos) return {};
  if (const Categories known = with_short_name(name); known != 0) return known;

  const std::int32_t mask = u_getPropertyValueEnum(UCHAR_GENERAL_CATEGORY_MASK, std::string(name).c_str());
  if (mask == UCHAR_INVALID_CODE) return {};
  return static_cast<Categories>(mask);
}

Categories category_of(char32_t code) {
  return code < ascii_categories.size() ? ascii_categories[code] : U_GET_GC_MASK(static_cast<UChar32>(code));
}

}  // namespace xeval::core::unicode
