// The one file that sees Boost.Multiprecision.

#include "engine/library/number/exact/big_int.hpp"

#include <algorithm>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>
#include <new>

#include "engine/object/page.hpp"

namespace xeval::core::number::exact {

namespace mp = boost::multiprecision;

// Without expression templates, since those hold references to their operands.
using Wrapped = mp::number<mp::cpp_int_backend<>, mp::et_off>;

struct BigInt::Access {
  static_assert(sizeof(Wrapped) <= sizeof(storage_) && alignof(Wrapped) <= alignof(DoubleWord));
  static_assert(sizeof(mp::limb_type) == sizeof(Word));

  /// What a cpp_int holds without allocating.
  static constexpr std::size_t inline_words = 2;

  static Wrapped& of(BigInt& integer) {
    return *std::launder(reinterpret_cast<Wrapped*>(integer.storage_.data()));
  }
  static const Wrapped& of(const BigInt& integer) {
    return *std::launder(reinterpret_cast<const Wrapped*>(integer.storage_.data()));
  }

  static void account_for(BigInt& integer, std::size_t words) {
    const std::size_t bytes = words > inline_words ? words * sizeof(Word) + block_overhead : 0;
    if (bytes <= integer.charged_) return;
    integer.heap_->charge(bytes - integer.charged_);
    integer.charged_ = bytes;
  }

  static void settle(BigInt& integer) { account_for(integer, of(integer).backend().capacity()); }

  // The room is made first, because a cpp_int that outgrows its buffer takes one four times the size.
  template <class Fill>
  static BigInt make(Heap& heap, std::size_t words, Fill fill) {
    heap.budget().work(words);
    BigInt result(heap, 0);
    if (words > inline_words + 1) {
      account_for(result, words);
      of(result).backend().resize(static_cast<unsigned>(words), static_cast<unsigned>(words));
      of(result).backend().resize(1, 1);
    }
    fill(of(result));
    settle(result);
    return result;
  }

  template <class Fill>
  static BigInt combine(const BigInt& left, const BigInt& right, Fill fill) {
    return make(left.heap(), std::max(left.size(), right.size()) + 1, fill);
  }

  static void assign(Wrapped& result, std::span<const Word> words) {
    if (words.empty()) return;
    result.backend().resize(static_cast<unsigned>(words.size()), static_cast<unsigned>(words.size()));
    std::memcpy(result.backend().limbs(), words.data(), words.size_bytes());
    result.backend().normalize();
  }
};

BigInt::BigInt(Heap& heap, std::int64_t value) : heap_(&heap) { new (storage_.data()) Wrapped(value); }

BigInt BigInt::from_words(Heap& heap, std::span<const Word> words) {
  return Access::make(heap, words.size(), [&](Wrapped& result) { Access::assign(result, words); });
}

BigInt BigInt::from_unsigned(Heap& heap, DoubleWord value) {
  return from_words(heap, std::array{static_cast<Word>(value), static_cast<Word>(value >> word_bits)});
}

BigInt::BigInt(const BigInt& other)
    : BigInt(from_words(other.heap(), other.words()).with_sign(other.is_negative())) {}

BigInt::BigInt(BigInt&& other) noexcept : heap_(other.heap_), charged_(std::exchange(other.charged_, 0)) {
  new (storage_.data()) Wrapped(std::move(Access::of(other)));
}

BigInt& BigInt::operator=(BigInt&& other) noexcept {
  Access::of(*this).swap(Access::of(other));
  std::swap(charged_, other.charged_);
  return *this;
}

BigInt::~BigInt() {
  Access::of(*this).~Wrapped();
  // Boost has freed the limbs. The heap is told as for a buffer, since they may leave a hole.
  if (charged_ > 0) heap_->free_buffer(nullptr, charged_ - block_overhead);
}

std::span<const Word> BigInt::words() const {
  const auto& backend = Access::of(*this).backend();
  return {reinterpret_cast<const Word*>(backend.limbs()), backend.size()};
}

int BigInt::sign() const { return Access::of(*this).sign(); }

std::optional<std::int64_t> BigInt::to_int64() const {
  if (size() > 1) return std::nullopt;
  const Word magnitude = words()[0];
  if (magnitude > magnitude_of(is_negative() ? INT64_MIN : INT64_MAX)) return std::nullopt;
  return static_cast<std::int64_t>(is_negative() ? Word{0} - magnitude : magnitude);
}

std::size_t BigInt::bit_length() const { return size() * word_bits - std::countl_zero(words().back()); }

std::size_t BigInt::trailing_zeros() const {
  const std::span<const Word> all = words();
  std::size_t index = 0;
  while (all[index] == 0) ++index;
  heap_->budget().work(index);
  return index * word_bits + std::countr_zero(all[index]);
}

BigInt BigInt::bits_below(std::size_t position) const {
  const std::size_t last = position / word_bits;
  if (last >= size()) return with_sign(false);
  return Access::make(*heap_, last + 1, [&](Wrapped& result) {
    Access::assign(result, words().first(last + 1));
    if (result.backend().size() <= last) return;
    result.backend().limbs()[last] &= (Word{1} << position % word_bits) - 1;
    result.backend().normalize();
  });
}

BigInt BigInt::bits_from(std::size_t position) const {
  const std::span<const Word> kept = words().subspan(std::min(position / word_bits, size()));
  return Access::make(*heap_, kept.size(), [&](Wrapped& result) {
    Access::assign(result, kept);
    result >>= position % word_bits;
  });
}

DoubleWord BigInt::double_word_at(std::size_t position) const {
  const std::span<const Word> all = words();
  const auto word = [&](std::size_t offset) -> DoubleWord {
    const std::size_t index = position / word_bits + offset;
    return index < all.size() ? all[index] : 0;
  };
  const std::size_t skipped = position % word_bits;
  const DoubleWord low = (word(1) << word_bits | word(0)) >> skipped;
  return skipped == 0 ? low : low | word(2) << (2 * word_bits - skipped);
}

BigInt BigInt::with_sign(bool negative) && {
  Access::of(*this).backend().sign(negative);
  return std::move(*this);
}

BigInt BigInt::operator+(const BigInt& other) const {
  return Access::combine(*this, other,
                         [&](Wrapped& result) { mp::add(result, Access::of(*this), Access::of(other)); });
}

BigInt BigInt::operator-(const BigInt& other) const {
  return Access::combine(
      *this, other, [&](Wrapped& result) { mp::subtract(result, Access::of(*this), Access::of(other)); });
}

BigInt BigInt::operator&(const BigInt& other) const {
  return Access::combine(*this, other,
                         [&](Wrapped& result) { (result = Access::of(*this)) &= Access::of(other); });
}

BigInt BigInt::operator|(const BigInt& other) const {
  return Access::combine(*this, other,
                         [&](Wrapped& result) { (result = Access::of(*this)) |= Access::of(other); });
}

BigInt BigInt::operator^(const BigInt& other) const {
  return Access::combine(*this, other,
                         [&](Wrapped& result) { (result = Access::of(*this)) ^= Access::of(other); });
}

BigInt BigInt::operator<<(std::size_t count) const {
  if (is_zero()) return *this;
  return Access::make(*heap_, (bit_length() + count) / word_bits + 2,
                      [&](Wrapped& result) { (result = Access::of(*this)) <<= count; });
}

BigInt BigInt::operator>>(std::size_t count) const {
  if (!is_negative()) return bits_from(count);
  const bool drops_ones = trailing_zeros() < count;
  return bits_from(count).with_sign(true) - (drops_ones ? 1 : 0);
}

std::strong_ordering BigInt::operator<=>(const BigInt& other) const {
  heap_->budget().work(std::min(size(), other.size()));
  return Access::of(*this).compare(Access::of(other)) <=> 0;
}

BigInt BigInt::multiply_piece(const BigInt& other) const {
  assert(std::min(size(), other.size()) == 1 || std::max(size(), other.size()) <= piece_words);
  heap_->budget().work(size() * other.size());
  return Access::make(*heap_, size() + other.size(),
                      [&](Wrapped& result) { mp::multiply(result, Access::of(*this), Access::of(other)); });
}

Division BigInt::divide_piece(const BigInt& divisor) const {
  assert(size() <= piece_words && !divisor.is_zero());
  heap_->budget().work(size() * divisor.size());
  Division result{BigInt(*heap_, 0), BigInt(*heap_, 0)};
  mp::divide_qr(Access::of(*this), Access::of(divisor), Access::of(result.quotient),
                Access::of(result.remainder));
  Access::settle(result.quotient);
  Access::settle(result.remainder);
  return result;
}

}  // namespace xeval::core::number::exact
