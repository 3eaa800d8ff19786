// Numbers as tables spell them: `1234.5`, `1.234,5`, `1 234,5`, `(12.50)`, `12,50-`, `$1,234.50`, `5 EUR`,
// `15%`.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace xeval::core::csv {

/// A number of few digits with nothing but a minus sign and a decimal mark, as nearly all are.
struct ShortNumeral {
  static constexpr std::size_t most_digits = 18;

  [[gnu::always_inline]] static std::optional<ShortNumeral> read(std::string_view text, char mark) {
    ShortNumeral numeral;
    numeral.is_negative = text.starts_with('-');
    const char* at = text.data() + (numeral.is_negative ? 1 : 0);
    const char* const end = text.data() + text.size();
    const auto take_digits = [&] {
      const char* const first = at;
      for (; at != end && static_cast<unsigned char>(*at - '0') <= 9; ++at) {
        numeral.digits = numeral.digits * 10 + static_cast<unsigned>(*at - '0');
      }
      return static_cast<std::size_t>(at - first);
    };
    const std::size_t whole = take_digits();
    if (at != end && *at == mark) {
      ++at;
      numeral.places = take_digits();
      if (numeral.places == 0) return {};
    }
    if (at != end || whole == 0 || whole + numeral.places > most_digits) return {};
    return numeral;
  }

  std::uint64_t digits = 0;
  std::size_t places = 0;  ///< How many of the digits follow the mark.
  bool is_negative = false;
};

struct Numeral {
  /// The number that UTF-8 text is in a file with this decimal mark, if it is one.
  static std::optional<Numeral> read(std::string_view text, char mark);

  /// The number as a program would have it.
  std::string literal() const { return is_percentage ? plain + "e-2" : plain; }

  std::string plain;  ///< With nothing but a sign, digits, a point and an exponent.
  bool is_percentage = false;
  std::string_view currency{};

  /// It may as well be a telephone number, a network address or a footnote's mark, so it proves nothing.
  bool is_lookalike = false;
};

constexpr char other_mark(char mark) { return mark == '.' ? ',' : '.'; }

/// Whether a number is spelled as a code would be: `01234`, `+4915` or `12E3`.
bool looks_like_code(std::string_view text);

/// Whether the text stands for a missing value, as `NA` and `#N/A` do.
bool is_placeholder(std::string_view text);

/// Whether both texts are numbers with a unit, as `3 kg` and `500 g` are. `12a` and `3b` may be anything.
bool are_measures(std::string_view left, std::string_view right);

/// Whether the text is a number with either mark.
inline bool is_numeral(std::string_view text) { return Numeral::read(text, '.') || Numeral::read(text, ','); }

}  // namespace xeval::core::csv
