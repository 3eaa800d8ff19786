#include "cli/progress.hpp"

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <utility>

#include "cli/output.hpp"

namespace xeval::cli {
namespace {

constexpr std::chrono::milliseconds interval(200);

}  // namespace

Progress::Progress(std::string name, int descriptor)
    : name_(std::move(name)),
      is_wanted_(isatty(STDERR_FILENO) != 0 && isatty(STDOUT_FILENO) == 0),
      due_(std::chrono::steady_clock::now() + interval) {
  struct stat status {};
  if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
    size_ = static_cast<std::uint64_t>(status.st_size);
}

// The cursor goes back to the line's start, so that whatever ends the process writes over the line.
void Progress::advance(std::size_t bytes) {
  done_ += bytes;
  if (!is_wanted_ || std::chrono::steady_clock::now() < due_) return;
  due_ = std::chrono::steady_clock::now() + interval;
  constexpr std::uint64_t megabyte = 1'000'000;
  const std::string share = size_ == 0 ? "" : fmt::format(" ({}%)", std::min(done_, size_) * 100 / size_);
  line_ = fmt::format("{}: {} MB{}", name_, done_ / megabyte, share);
  write_error(line_ + "\r");
}

void Progress::erase() {
  if (!line_.empty()) write_error(std::string(std::exchange(line_, {}).size(), ' ') + "\r");
}

}  // namespace xeval::cli
