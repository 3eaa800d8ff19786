// Watching the memory of the process.

#pragma once

#include <unistd.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <fstream>

#ifdef __SANITIZE_ADDRESS__
extern "C" std::size_t __sanitizer_get_current_allocated_bytes();
#endif

namespace xeval::test {

/// The resident size, which counts whatever the engine's own account might miss.
inline std::size_t memory_in_use() {
#ifdef __SANITIZE_ADDRESS__
  return __sanitizer_get_current_allocated_bytes();  // There, what was freed stays resident for long.
#else
  std::size_t pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * static_cast<std::size_t>(getpagesize());
#endif
}

/// Checks that the second half of the rounds needs no more memory than the first.
template <class Round>
void check_flat_memory(int rounds, const Round& round) {
  const auto peak_over = [&](int from, int to) {
    std::size_t peak = 0;
    for (int number = from; number < to; ++number) {
      round("n" + std::to_string(number));
      if (number % 256 == 0) peak = std::max(peak, memory_in_use());
    }
    return peak;
  };
  const std::size_t early = peak_over(0, rounds / 2);
  const std::size_t late = peak_over(rounds / 2, rounds);
  CHECK(late < early + (std::size_t{256} << 10));
}

inline std::string with_name(std::string text, const std::string& name) {
  for (std::size_t at = 0; (at = text.find("NAME")) != std::string::npos;) text.replace(at, 4, name);
  return text;
}

}  // namespace xeval::test
