// Reading and writing file descriptors, whatever stands behind them: a file, a pipe, a terminal or a device.

#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace xeval::cli {

struct Contents {
  std::string bytes{};
  int error = 0;  ///< The errno, if reading failed.
};

/// The first `most` bytes.
Contents read_path(const std::string& path, std::size_t most);
Contents read_descriptor(int descriptor, std::size_t most);

/// Whether a read would not have to wait.
bool has_input(int descriptor);

/// Waits for at least one byte. Returns how many were read, zero at the end, or -1 and sets errno.
std::ptrdiff_t read_some(int descriptor, std::span<char> buffer);

/// Writes at least one byte. Returns how many, or -1 and sets errno, also if a signal cut the wait short.
std::ptrdiff_t write_some(int descriptor, std::string_view bytes);

}  // namespace xeval::cli
