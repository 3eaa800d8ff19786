// C's `printf`, for values: `%[-+ #0][width][.precision]` and one of `d i u x X o b e E f F g G s c %`.
//
// Integers are printed with every digit, whatever their size. Widths and precisions count code points, and
// one too large for the memory limit is refused. A boolean is 0 or 1 where a number is wanted. `%c` takes a
// code point, a character or a string of one.

#pragma once

#include <string>
#include <string_view>

#include "engine/library/number/number.hpp"
#include "engine/library/outcome.hpp"

namespace xeval::core::errors {
inline constexpr ErrorKind too_few_to_format{"the format needs more values than it was given"};
inline constexpr ErrorKind too_many_to_format{"the format was given more values than it needs"};
/// The first operand of these is the conversion as written, and the second the value.
inline constexpr ErrorKind unknown_conversion{"the format has the unknown conversion '{0}'"};
inline constexpr ErrorKind cannot_format{"'{0}' cannot format {1}"};
}  // namespace xeval::core::errors

namespace xeval::core::number {

struct PrintfStyle {
  std::string_view conversions = "diuxXobeEfFgGsc";  ///< The letters allowed.
  bool stars = false;           ///< Whether `*` takes a width or a precision from the values.
  bool skips_lengths = false;   ///< Whether `h`, `l` and `ll` may stand before the letter, to no effect.
  bool ignores_extra = false;   ///< Whether values may be left over.
  bool truncates = false;       ///< Whether the integer conversions take any real number.
  bool wraps_negative = false;  ///< Whether `u x X o b` add 2^64 to a negative number, rather than write `-`.
  bool bare_point_is_default = false;  ///< Whether `%.f` is `%f`, rather than `%.0f`.
  bool describes_nil = false;          ///< Whether every conversion takes nil, and writes it as `%s` would.
  bool takes_complex = false;  ///< Whether `e f g` take a complex number, and write both parts: `1.5-2.0j`.
};

/// Gives `%s` the text of a value that is no string or character. It may run a script if the format and
/// the values are kept alive, and the values stay where they are.
class Describer {
 public:
  virtual ~Describer() = default;
  virtual std::string text_of(Value value) = 0;
};

/// With no describer, `%s` takes only strings and characters.
Outcome<String*> printf(Runtime& runtime, std::string_view format, Values values,
                        const PrintfStyle& style = {}, Describer* describer = nullptr);

}  // namespace xeval::core::number
