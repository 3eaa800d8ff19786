// Big integers to and from digits. A base that is a power of two takes one pass. For any other the digits
// are halved again and again, down to groups that fit a word.

#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <vector>

#include "engine/library/number/exact/big_arithmetic.hpp"
#include "engine/library/number/read.hpp"
#include "engine/object/counted.hpp"

namespace xeval::core::number::exact {

namespace {

/// The places at which digits are split: level 0 is one word's worth, and each level has twice the last.
class Splitter {
 public:
  Splitter(Heap& heap, int base) : heap_(heap), base_(base) {
    const auto factor = static_cast<Word>(base);
    Word power = 1;
    for (; power <= UINT64_MAX / factor; power *= factor) ++word_digits_;
    powers_.push_back(BigInt::from_unsigned(heap, power));
  }

  /// Writes `value` at the end of `digits`, which is long enough and already filled with zeros.
  void write(const BigInt& value, std::span<char> digits) {
    if (value.size() == 1) {
      std::array<char, word_bits> buffer{};
      char* end = std::to_chars(buffer.begin(), buffer.end(), value.words()[0], base_).ptr;
      std::copy_backward(buffer.data(), end, digits.end());
      return;
    }
    const std::size_t level = level_for(digits.size());
    const Division parts = divide(value, power_at(level));
    write(parts.quotient, digits.first(digits.size() - digits_at(level)));
    write(parts.remainder, digits.last(digits_at(level)));
  }

  BigInt read(std::string_view digits) {
    if (digits.size() <= word_digits_) {
      Word word = 0;
      std::from_chars(digits.data(), digits.data() + digits.size(), word, base_);
      return BigInt::from_unsigned(heap_, word);
    }
    const std::size_t level = level_for(digits.size());
    const std::size_t split = digits.size() - digits_at(level);
    const BigInt high = read(digits.substr(0, split));
    const BigInt low = read(digits.substr(split));
    return high * power_at(level) + low;
  }

 private:
  std::size_t digits_at(std::size_t level) const { return word_digits_ << level; }

  /// The highest level that has fewer digits than `count`.
  std::size_t level_for(std::size_t count) const { return std::bit_width((count - 1) / word_digits_) - 1; }

  const BigInt& power_at(std::size_t level) {
    while (powers_.size() <= level) powers_.push_back(powers_.back() * powers_.back());
    return powers_[level];
  }

  Heap& heap_;
  int base_;
  std::size_t word_digits_ = 0;
  std::vector<BigInt> powers_;
};

/// The bits of one digit if the base is a power of two, else zero.
std::size_t whole_bits_of(int base) {
  const auto bits = static_cast<unsigned>(base);
  return std::has_single_bit(bits) ? std::countr_zero(bits) : 0;
}

void write_bit_groups(const BigInt& value, std::size_t bits, std::span<char> digits) {
  constexpr std::string_view symbols = "0123456789abcdefghijklmnopqrstuv";
  for (std::size_t place = 0; place < digits.size(); ++place) {
    value.heap().budget().work(1);
    const auto group = static_cast<std::size_t>(value.double_word_at(place * bits));
    digits[digits.size() - 1 - place] = symbols[group & ((std::size_t{1} << bits) - 1)];
  }
}

BigInt read_bit_groups(Heap& heap, std::string_view digits, std::size_t bits) {
  CountedVector<Word> words(digits.size() * bits / word_bits + 2, 0, heap);
  for (std::size_t place = 0; place < digits.size(); ++place) {
    heap.budget().work(1);
    const std::size_t position = place * bits;
    const auto digit = static_cast<DoubleWord>(digit_value(digits[digits.size() - 1 - place]));
    const DoubleWord shifted = digit << position % word_bits;
    words[position / word_bits] |= static_cast<Word>(shifted);
    words[position / word_bits + 1] |= static_cast<Word>(shifted >> word_bits);
  }
  return BigInt::from_words(heap, words);
}

}  // namespace

std::string write_digits(const BigInt& value, int base) {
  const auto count = static_cast<std::size_t>(static_cast<double>(value.bit_length()) / std::log2(base)) + 2;
  const Charge charge(value.heap(), count);
  std::string digits(count, '0');
  if (const std::size_t bits = whole_bits_of(base)) {
    write_bit_groups(value, bits, digits);
  } else if (value.is_negative()) {
    Splitter(value.heap(), base).write(-value, digits);
  } else {
    Splitter(value.heap(), base).write(value, digits);
  }
  digits.erase(0, std::min(digits.find_first_not_of('0'), count - 1));
  return digits;
}

BigInt read_digits(Heap& heap, std::string_view digits, int base) {
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  if (digits.empty()) return {heap, 0};
  require_bits(heap, static_cast<double>(digits.size() - 1) * std::log2(base) + 1);
  if (const std::size_t bits = whole_bits_of(base)) return read_bit_groups(heap, digits, bits);
  return Splitter(heap, base).read(digits);
}

}  // namespace xeval::core::number::exact
