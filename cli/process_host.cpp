#include "cli/process_host.hpp"

#include <dirent.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <climits>
#include <cstdlib>
#include <memory>

#include "cli/files.hpp"
#include "cli/output.hpp"

namespace xeval::core::cli {
namespace {

// The system would read a name only as far as a NUL, and so find something else.
bool is_valid_name(const std::string& name) { return name.find('\0') == std::string::npos; }

std::optional<struct stat> status_of(const std::string& path) {
  struct stat status {};
  if (!is_valid_name(path) || stat(path.c_str(), &status) != 0) return {};
  return status;
}

struct CloseFolder {
  void operator()(DIR* folder) const { closedir(folder); }
};

}  // namespace

void ProcessHost::write(Stream stream, std::string_view bytes) {
  if (stream == Stream::output) {
    write_output(bytes);
  } else {
    write_error(bytes);
  }
}

void ProcessHost::flush() { flush_output(); }

std::size_t ProcessHost::read(std::span<char> buffer) {
  flush_output();  // Whoever is to answer must see the question first.
  const std::ptrdiff_t count = read_some(STDIN_FILENO, buffer);
  if (count >= 0) return static_cast<std::size_t>(count);
  if (errno == EBADF) return 0;  // A closed input is an empty one.
  fail_transfer("read the input", errno);
}

std::optional<std::string> ProcessHost::read_file(const std::string& path, std::size_t most) {
  if (!is_valid_name(path)) return {};
  Contents contents = read_path(path, most);
  if (contents.error != 0) return {};
  return std::move(contents.bytes);
}

std::vector<std::string> ProcessHost::list_folder(const std::string& path) {
  const std::unique_ptr<DIR, CloseFolder> folder(is_valid_name(path) ? opendir(path.c_str()) : nullptr);
  if (!folder) return {};
  std::vector<std::string> names;
  while (const dirent* entry = readdir(folder.get())) {
    const auto status = status_of(path + '/' + entry->d_name);
    if (status && !S_ISDIR(status->st_mode)) names.emplace_back(entry->d_name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<std::string> ProcessHost::full_path(const std::string& path) {
  std::array<char, PATH_MAX> resolved{};
  if (!is_valid_name(path) || realpath(path.c_str(), resolved.data()) == nullptr) return {};
  return resolved.data();
}

std::optional<std::int64_t> ProcessHost::modified_time(const std::string& path) {
  const auto status = status_of(path);
  if (!status) return {};
  return status->st_mtime;
}

std::optional<std::string> ProcessHost::environment(const std::string& name) {
  const char* value = is_valid_name(name) ? std::getenv(name.c_str()) : nullptr;
  if (value == nullptr) return {};
  return value;
}

}  // namespace xeval::core::cli
