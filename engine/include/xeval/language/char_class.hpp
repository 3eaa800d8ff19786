// A set of code points that is chosen at run time, such as the letters that may start a name.
//
// It is ranges and Unicode categories. ASCII is answered from a bit set, so text that has nothing else never
// reaches Unicode's tables.

#pragma once

#include <bitset>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>

namespace xeval::syntax {

class CharClass {
 public:
  /// Adds the code points from `first` to `last`, both included.
  CharClass& add_range(char32_t first, char32_t last);

  /// Adds each code point of well-formed text.
  CharClass& add_each(std::string_view characters);

  /// Adds the spaces beyond ASCII that text picks up from web pages, such as the no-break space.
  CharClass& add_wide_blanks();

  /// Adds a general category or a group of them, such as "Lu" or "L". Returns false if there is none so
  /// named.
  bool add_category(std::string_view name);

  bool contains(char32_t code) const { return code < ascii_size ? ascii_[code] : contains_wide(code); }

  /// The size in bytes of the first code point of `text` if that is a member, else zero.
  std::size_t first(std::string_view text) const {
    if (text.empty()) return 0;
    const auto byte = static_cast<unsigned char>(text.front());
    return byte < ascii_size ? std::size_t{ascii_[byte]} : first_wide(text);
  }

  /// The size in bytes of the longest start of `text` that has only members. Malformed bytes end it.
  std::size_t span(std::string_view text) const;

  /// A code point that is in both classes, if there is one.
  std::optional<char32_t> common_member(const CharClass& other) const;

 private:
  static constexpr char32_t ascii_size = 128;

  bool contains_wide(char32_t code) const;
  std::size_t first_wide(std::string_view text) const;
  std::optional<char32_t> first_listed_in(const CharClass& other) const;

  std::bitset<ascii_size> ascii_;
  std::map<char32_t, char32_t> ranges_;  // From first to last. They lie beyond ASCII, and do not overlap.
  std::uint32_t categories_ = 0;
};

}  // namespace xeval::syntax
