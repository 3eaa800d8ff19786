#include "engine/platform/files.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <memory>

#include "engine/platform/process.hpp"

namespace xeval::core::platform {
namespace {

// The system would read a name only as far as a NUL, and so find something else.
bool is_valid_path(const std::string& path) { return path.find('\0') == std::string::npos; }

bool is_ordinary(const struct stat& status) { return S_ISREG(status.st_mode) || S_ISDIR(status.st_mode); }

std::ptrdiff_t read_some(int descriptor, std::span<char> buffer) {
  while (true) {
    const std::ptrdiff_t count = ::read(descriptor, buffer.data(), buffer.size());
    if (count >= 0 || errno != EINTR) return count;
  }
}

}  // namespace

std::optional<std::string> resolve_path(const std::string& path) {
  if (!is_valid_path(path)) return {};
  const std::unique_ptr<char, decltype(&std::free)> resolved(realpath(path.c_str(), nullptr), std::free);
  if (!resolved) return {};
  return resolved.get();
}

std::ptrdiff_t read_standard_input(std::span<char> buffer) { return read_some(STDIN_FILENO, buffer); }

File::Descriptor::~Descriptor() {
  if (number_ < 0) return;
  const DeferredCancellation in_a_destructor;
  close(number_);
}

std::optional<File> File::at(const std::string& path) {
  if (!is_valid_path(path)) return {};
  return File(Descriptor(AT_FDCWD), path, false);
}

std::optional<File> File::exactly_at(const std::string& resolved_path) {
  File file(Descriptor(AT_FDCWD), "/", true);
  for (std::size_t start = 1; start < resolved_path.size(); start += file.name_.size() + 1) {
    file.folder_ =
        Descriptor(openat(*file.folder_, file.name_.c_str(), O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    if (!file.folder_) return {};
    file.name_ = resolved_path.substr(start, resolved_path.find('/', start) - start);
  }
  // Merely opening a device can have an effect.
  const std::optional<Status> status = file.status();
  if (!status || !status->is_ordinary) return {};
  return file;
}

std::optional<File::Status> File::status() const {
  struct stat status {};
  if (fstatat(*folder_, name_.c_str(), &status, is_exact_ ? AT_SYMLINK_NOFOLLOW : 0) != 0) return {};
  return Status{S_ISDIR(status.st_mode), is_ordinary(status), status.st_mtime};
}

// A pipe that has taken an ordinary file's place must not be waited for.
File::Descriptor File::open(int flags) const {
  flags |= O_RDONLY | O_CLOEXEC | O_NOCTTY | (is_exact_ ? O_NOFOLLOW | O_NONBLOCK : 0);
  return Descriptor(openat(*folder_, name_.c_str(), flags));
}

std::optional<std::string> File::read(std::size_t most) const {
  const Descriptor file = open(0);
  struct stat status {};
  if (!file || fstat(*file, &status) != 0 || (is_exact_ && !is_ordinary(status))) return {};

  // A byte to spare lets a regular file's end be seen without growing the buffer.
  std::string bytes(std::min(most, std::max<std::size_t>(4096, status.st_size + 1)), '\0');
  std::size_t size = 0;
  while (size < most) {
    if (size == bytes.size()) bytes.resize(std::min(most, 2 * size));
    const std::ptrdiff_t count = read_some(*file, std::span(bytes).subspan(size));
    if (count < 0) return {};
    if (count == 0) break;
    size += static_cast<std::size_t>(count);
  }
  bytes.resize(size);
  return bytes;
}

std::vector<std::string> File::list() const {
  Descriptor opened = open(O_DIRECTORY);
  const auto close_folder = [](DIR* folder) { closedir(folder); };
  const std::unique_ptr<DIR, decltype(close_folder)> folder(opened ? fdopendir(*opened) : nullptr);
  if (!folder) return {};
  opened.release();
  std::vector<std::string> names;
  while (const dirent* entry = readdir(folder.get())) names.emplace_back(entry->d_name);
  return names;
}

}  // namespace xeval::core::platform
