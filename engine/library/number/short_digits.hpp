// The digits of a small integer, all in one word.
//
// Stored at once, they can be read at once: a load across several narrow stores would stall.

#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "engine/library/number/write.hpp"
#include "engine/object/runtime.hpp"

namespace xeval::core::number {

struct ShortDigits {
  static constexpr bool fit(std::int64_t value) {
    return value > 0 && value < 100'000'000 && std::endian::native == std::endian::little;
  }

  // The size is worked out apart from the digits, so that an allocation need not wait for those.
  explicit ShortDigits(std::int64_t value) {
    static constexpr std::array<std::uint32_t, 9> powers{1,       10,        100,        1000,       10'000,
                                                         100'000, 1'000'000, 10'000'000, 100'000'000};
    const auto whole = static_cast<std::uint32_t>(value);
    const std::size_t least =
        static_cast<std::size_t>(std::bit_width(whole)) * 1233 >> 12;  // Times log10(2).
    size = least + (whole >= powers[least] ? 1 : 0);

    // Each step splits every lane of the word into a quotient and a remainder.
    const std::uint64_t fours = whole / 10'000 | std::uint64_t{whole % 10'000} << 32;
    const std::uint64_t hundreds = fours * 10'486 >> 20 & 0x0000007F0000007F;
    const std::uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const std::uint64_t tens = twos * 103 >> 10 & 0x000F000F000F000F;
    bytes = (tens | (twos - 10 * tens) << 8 | 0x3030303030303030) >> 8 * (sizeof bytes - size);
  }

  std::uint64_t bytes;
  std::size_t size;
};

/// The base-ten text of an integer. A string's room is a multiple of four bytes.
inline String* integer_string(Runtime& runtime, std::int64_t value) {
  if (!ShortDigits::fit(value)) return runtime.string(IntText(value).view());
  const ShortDigits digits(value);
  String* made = String::allocate(runtime.heap, runtime.classes.string, digits.size, digits.size);
  if (digits.size > 4) {
    std::memcpy(trailing<char>(made), &digits.bytes, 8);
  } else {
    std::memcpy(trailing<char>(made), &digits.bytes, 4);
  }
  return made;
}

}  // namespace xeval::core::number
