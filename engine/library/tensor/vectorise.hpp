// Loops that the compiler turns into vector instructions, as wide as the processor has.
//
// Each takes a function of an index and of some bits, which it may set to report something; the loop returns
// them. No call may read an element that another writes, and the function should capture by value.

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#ifdef __x86_64__
#include <emmintrin.h>
#endif

namespace xeval::core::tensor {

#ifdef __x86_64__
template <class Loop>
[[gnu::target("avx2"), gnu::flatten]] std::int64_t run_with_avx2(Loop loop) {
  return loop();
}
#endif

template <class Loop>
std::int64_t run_with_widest_vectors(Loop loop) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return run_with_avx2(loop);
#endif
  return loop();
}

/// Calls `visit` with each index below `count`.
template <class Visit>
std::int64_t for_each_index(std::size_t count, Visit visit) {
  return run_with_widest_vectors([=] {
    // At -O2 GCC vectorises a loop only if it has a fixed length and is told that its turns are independent.
    constexpr std::size_t group = 64;
    std::int64_t bits = 0;
    std::size_t start = 0;
    for (; start + group <= count; start += group) {
#ifndef __clang__
#pragma GCC ivdep
#endif
      for (std::size_t lane = 0; lane < group; ++lane) visit(start + lane, bits);
    }
    for (; start < count; ++start) visit(start, bits);
    return bits;
  });
}

/// The doubles of one cache line.
using Line = std::array<double, 8>;

/// Stores past the caches. An ordinary store first fetches the line that it is about to overwrite, and pushes
/// an operand out to make room: for a result of megabytes that is a third of the time.
inline void stream_line(const Line& line, double* to) {
#ifdef __x86_64__
#pragma GCC unroll 4
  for (std::size_t lane = 0; lane < line.size(); lane += 2)
    _mm_stream_pd(to + lane, _mm_loadu_pd(&line[lane]));
#else
  for (const double item : line) *to++ = item;
#endif
}

/// Puts what was streamed in order with later stores, as another thread sees them.
inline void finish_streaming() {
#ifdef __x86_64__
  _mm_sfence();
#endif
}

/// Streams what `make` gives for each index into `result`, which must start a cache line.
template <class Make>
std::int64_t stream_each_index(std::size_t count, double* result, Make make) {
  return run_with_widest_vectors([=] {
    Line line;
    std::int64_t bits = 0;
    std::size_t start = 0;
    for (; start + line.size() <= count; start += line.size()) {
#pragma GCC unroll 2
      for (std::size_t lane = 0; lane < line.size(); ++lane) line[lane] = make(start + lane, bits);
      stream_line(line, result + start);
    }
    for (; start < count; ++start) result[start] = make(start, bits);
    return bits;
  });
}

}  // namespace xeval::core::tensor
