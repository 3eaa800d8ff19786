// A line on the terminal that says how much of a file has been read. A short run never shows it.

#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace xeval::cli {

class Progress {
 public:
  /// Stays silent unless stderr is a terminal that the output does not go to.
  Progress(std::string name, int descriptor);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase(); }

  void advance(std::size_t bytes);

  /// Makes way for other text. It comes back with the next advance that is due.
  void erase();

 private:
  std::string name_;
  bool is_wanted_;
  std::string line_;        // What is on the terminal.
  std::uint64_t size_ = 0;  // Zero for a pipe.
  std::uint64_t done_ = 0;
  std::chrono::steady_clock::time_point due_;
};

}  // namespace xeval::cli
