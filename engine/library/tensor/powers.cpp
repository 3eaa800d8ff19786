// Powers of arrays of doubles: eight at a time on a processor with AVX-512, and else one by one.
//
// A power is exp(y * log x). The logarithm is kept as the sum of two doubles, because its error is multiplied
// by y. Both functions take their first bits from a table of sixteen, which fits two registers, and the rest
// from a Taylor series. The error before the last rounding is well under half a unit, so exact powers come
// out exact. glibc's vector `pow` is several times slower, and less often the same as its scalar one.

#include "engine/library/tensor/powers.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "engine/library/tensor/blocks.hpp"

#ifdef __x86_64__
// GCC 12 takes the deliberately undefined vectors of this header for mistakes.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
#endif

namespace xeval::core::tensor {

namespace {

void compute_one(const Arrays<double>& arrays, std::size_t index, ScalarPower scalar) {
  arrays.result[index] = scalar(arrays.left[index], arrays.right[index]);
}

#ifdef __x86_64__

// The constants are worked out while compiling, with 113 bits.
using Quad = __float128;

constexpr std::size_t table_size = 16;
constexpr std::size_t lanes = 8;

constexpr Quad quad_log(Quad value) {
  const Quad ratio = (value - 1) / (value + 1);
  Quad sum = 0;
  for (int odd = 71; odd > 0; odd -= 2) sum = sum * ratio * ratio + Quad{2} / odd;
  return sum * ratio;
}

constexpr Quad quad_exp(Quad value) {
  Quad sum = 1;
  for (int term = 30; term > 0; --term) sum = 1 + sum * value / term;
  return sum;
}

/// The first 42 bits after the point, whose product with any exponent is exact.
constexpr double coarse(Quad value) {
  return static_cast<double>(static_cast<std::int64_t>(value * 0x1p42)) * 0x1p-42;
}

constexpr Quad ln2 = quad_log(2);
constexpr double ln2_high = coarse(ln2);
constexpr auto ln2_low = static_cast<double>(ln2 - ln2_high);

struct Table {
  constexpr void set(std::size_t index, Quad value, double leading) {
    high[index] = leading;
    low[index] = static_cast<double>(value - leading);
  }

  std::array<double, table_size> high{};
  std::array<double, table_size> low{};
};

/// log(1 + i / 16).
constexpr Table logarithms = [] {
  Table table;
  for (std::size_t index = 0; index < table_size; ++index) {
    const Quad value = quad_log(1 + Quad{1} * index / table_size);
    table.set(index, value, coarse(value));
  }
  return table;
}();

/// 2^(i / 16).
constexpr Table roots_of_two = [] {
  Table table;
  for (std::size_t index = 0; index < table_size; ++index) {
    const Quad value = quad_exp(ln2 * index / table_size);
    table.set(index, value, static_cast<double>(value));
  }
  return table;
}();

// The series of log(1 + r) from r^3 on, and of exp(r) from r^2 on, each with its last term first.
constexpr std::array log_terms{1.0 / 13, -1.0 / 12, 1.0 / 11, -1.0 / 10, 1.0 / 9, -1.0 / 8,
                               1.0 / 7,  -1.0 / 6,  1.0 / 5,  -1.0 / 4,  1.0 / 3};
constexpr std::array exp_terms{1.0 / 40320, 1.0 / 5040, 1.0 / 720, 1.0 / 120, 1.0 / 24, 1.0 / 6, 1.0 / 2};

/// Beyond exp of this, the logarithm's error could reach the result's last bit.
constexpr double largest_product = 256;

using Vector = __m512d;

/// A number that is the sum of two, of which the second is much the smaller.
struct alignas(sizeof(Vector)) Precise {
  Vector high;
  Vector low;
};

#define XEVAL_AVX512 [[gnu::target("avx512f"), gnu::always_inline]] inline

XEVAL_AVX512 Vector all(double value) { return _mm512_set1_pd(value); }

/// x * y + z, rounded once.
XEVAL_AVX512 Vector fused(Vector x, Vector y, Vector z) { return _mm512_fmadd_pd(x, y, z); }

XEVAL_AVX512 Vector nearest_whole(Vector value) {
  return _mm512_roundscale_pd(value, _MM_FROUND_TO_NEAREST_INT);
}

/// The first must be zero, or the larger.
XEVAL_AVX512 Precise exact_sum(Vector larger, Vector smaller) {
  const Vector sum = larger + smaller;
  return {sum, larger - sum + smaller};
}

XEVAL_AVX512 Precise exact_product(Vector x, Vector y) {
  const Vector product = x * y;
  return {product, fused(x, y, -product)};
}

/// Only the last four bits of an index count.
XEVAL_AVX512 Vector look_up(const std::array<double, table_size>& column, __m512i index) {
  return _mm512_permutex2var_pd(_mm512_loadu_pd(column.data()), index, _mm512_loadu_pd(&column[lanes]));
}

// Odd and even terms are summed side by side, since each step must wait for the one before.
template <std::size_t Count>
XEVAL_AVX512 Vector series(const std::array<double, Count>& terms, Vector x) {
  static_assert(Count % 2 == 1);
  Vector even = all(terms[0]);
  Vector odd = all(terms[1]);
#pragma GCC unroll 8
  for (std::size_t index = 2; index < Count; index += 2) {
    even = fused(even, x * x, all(terms[index]));
    if (index + 1 < Count) odd = fused(odd, x * x, all(terms[index + 1]));
  }
  return fused(odd, x, even);
}

// The magnitude is 2^twos * (1 + rest) / step, where the step is 1 + i / 16 and the rest is small and exact.
XEVAL_AVX512 Precise log_of_magnitude(Vector x) {
  const Vector mantissa = _mm512_getmant_pd(x, _MM_MANT_NORM_p5_1, _MM_MANT_SIGN_zero);
  const Vector step = nearest_whole(_mm512_rcp14_pd(mantissa) * table_size) * (1.0 / table_size);
  const Vector rest = fused(mantissa, step, all(-1));

  // A step of 2 has the index of 1, and counts among the twos. So nothing cancels when x is near 1.
  const Vector twos = _mm512_getexp_pd(x) + 1 - _mm512_getexp_pd(step);
  const __m512i index = _mm512_srli_epi64(_mm512_castpd_si512(step), 48);
  const Precise linear = exact_sum(fused(twos, all(ln2_high), -look_up(logarithms.high, index)), rest);
  const Precise square = exact_product(rest * -0.5, rest);
  const Precise leading = exact_sum(linear.high, square.high);

  const Vector crumbs =
      fused(twos, all(ln2_low), -look_up(logarithms.low, index)) + linear.low + square.low + leading.low;
  return exact_sum(leading.high, fused(rest * rest * rest, series(log_terms, rest), crumbs));
}

// The result is 2^(count / 16) * exp(rest).
XEVAL_AVX512 Vector exponential(const Precise& x) {
  // Adding this rounds to a whole number, and leaves that in the last bits.
  constexpr double shifter = 0x1.8p52;
  const Vector shifted = fused(x.high, all(static_cast<double>(table_size / ln2)), all(shifter));
  const __m512i index = _mm512_castpd_si512(shifted);
  const Vector twos = (shifted - shifter) * (1.0 / table_size);
  const Vector rest = fused(twos, all(-ln2_high), x.high) + fused(twos, all(-ln2_low), x.low);

  const Vector growth = fused(rest * rest, series(exp_terms, rest), rest);
  const Vector root = look_up(roots_of_two.high, index);
  return _mm512_scalef_pd(root + fused(root, growth, look_up(roots_of_two.low, index)), twos);
}

// Stores the powers from `start`. Returns the lanes that it could not do: those with a zero, inf or nan, an
// extreme result, or a root of a negative number.
XEVAL_AVX512 unsigned finish_lanes(const Arrays<double>& arrays, std::size_t start, const Precise& log) {
  const Vector x = _mm512_loadu_pd(arrays.left + start);
  const Vector y = _mm512_loadu_pd(arrays.right + start);
  const Precise product = exact_product(y, log.high);
  Vector power = exponential({product.high, fused(y, log.low, product.low)});
  __mmask8 done = _mm512_cmp_pd_mask(_mm512_abs_pd(product.high), all(largest_product), _CMP_LT_OQ);

  if (const __mmask8 negative = _mm512_cmp_pd_mask(x, all(0), _CMP_LT_OQ); negative != 0) {
    done &= ~_mm512_mask_cmp_pd_mask(negative, y, nearest_whole(y), _CMP_NEQ_UQ);
    const __mmask8 odd = _mm512_mask_cmp_pd_mask(negative, y * 0.5, nearest_whole(y * 0.5), _CMP_NEQ_UQ);
    power = _mm512_mask_blend_pd(odd, power, -power);
  }
  _mm512_storeu_pd(arrays.result + start, power);
  return static_cast<__mmask8>(~done);
}

#undef XEVAL_AVX512

// In two passes, because the processor overlaps the turns of a loop only if they are short.
[[gnu::target("avx512f")]] void compute_whole_vectors(const Arrays<double> arrays, ScalarPower scalar) {
  assert(arrays.count <= block_size && arrays.count % lanes == 0);
  std::array<Precise, block_size / lanes> logs;
  for (std::size_t start = 0; start < arrays.count; start += lanes) {
    logs[start / lanes] = log_of_magnitude(_mm512_loadu_pd(arrays.left + start));
  }
  for (std::size_t start = 0; start < arrays.count; start += lanes) {
    for (unsigned undone = finish_lanes(arrays, start, logs[start / lanes]); undone != 0;
         undone &= undone - 1) {
      compute_one(arrays, start + std::countr_zero(undone), scalar);
    }
  }
}

// The last few are padded to a vector, so that an element's power does not depend on where it lies.
void compute_with_avx512(const Arrays<double>& arrays, ScalarPower scalar) {
  const std::size_t rest = arrays.count % lanes;
  const std::size_t whole = arrays.count - rest;
  compute_whole_vectors({arrays.left, arrays.right, arrays.result, whole}, scalar);
  if (rest == 0) return;

  std::array<double, lanes> bases{1, 1, 1, 1, 1, 1, 1, 1};
  std::array<double, lanes> exponents{};
  std::array<double, lanes> powers{};
  std::copy_n(arrays.left + whole, rest, bases.begin());
  std::copy_n(arrays.right + whole, rest, exponents.begin());
  compute_whole_vectors({bases.data(), exponents.data(), powers.data(), lanes}, scalar);
  std::copy_n(powers.begin(), rest, arrays.result + whole);
}

#endif

}  // namespace

bool has_vector_powers() {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx512f");
#else
  return false;
#endif
}

void compute_powers(const Arrays<double>& arrays, ScalarPower scalar) {
#ifdef __x86_64__
  if (has_vector_powers()) return compute_with_avx512(arrays, scalar);
#endif
  for (std::size_t index = 0; index < arrays.count; ++index) compute_one(arrays, index, scalar);
}

}  // namespace xeval::core::tensor
