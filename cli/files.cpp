#include "cli/files.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

namespace xeval::cli {
namespace {

// Whether a failed transfer only has to be tried again. The parent may have left a descriptor non-blocking.
bool became_ready(int descriptor, short event) {
  pollfd request{descriptor, event, 0};
  return errno == EAGAIN && poll(&request, 1, -1) > 0;
}

// A byte to spare lets a regular file's end be seen without growing the buffer.
std::size_t likely_size(int descriptor) {
  constexpr std::size_t least = 4096;
  struct stat status {};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) return least;
  return std::max(least, static_cast<std::size_t>(status.st_size) + 1);
}

}  // namespace

Contents read_path(const std::string& path, std::size_t most) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY);
  if (descriptor < 0) return {.error = errno};
  Contents contents = read_descriptor(descriptor, most);
  close(descriptor);
  return contents;
}

Contents read_descriptor(int descriptor, std::size_t most) {
  std::string bytes(std::min(most, likely_size(descriptor)), '\0');
  std::size_t size = 0;
  while (size < most) {
    if (size == bytes.size()) bytes.resize(std::min(most, 2 * size));
    const std::ptrdiff_t count = read_some(descriptor, std::span(bytes).subspan(size));
    if (count < 0) return {.error = errno};
    if (count == 0) break;
    size += static_cast<std::size_t>(count);
  }
  bytes.resize(size);
  return {std::move(bytes)};
}

bool has_input(int descriptor) {
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, 0) > 0;
}

std::ptrdiff_t read_some(int descriptor, std::span<char> buffer) {
  while (true) {
    const std::ptrdiff_t count = read(descriptor, buffer.data(), buffer.size());
    if (count >= 0 || !(became_ready(descriptor, POLLIN) || errno == EINTR)) return count;
  }
}

std::ptrdiff_t write_some(int descriptor, std::string_view bytes) {
  while (true) {
    const std::ptrdiff_t count = write(descriptor, bytes.data(), bytes.size());
    if (count >= 0 || !became_ready(descriptor, POLLOUT)) return count;
  }
}

}  // namespace xeval::cli
