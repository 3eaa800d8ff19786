#include "api/sandbox.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "api/errors.hpp"
#include "engine/object/budget.hpp"

namespace xeval::api {
namespace {

// The system would read a name only as far as a NUL, and so find something else.
bool is_valid_name(const std::string& name) { return name.find('\0') == std::string::npos; }

std::optional<std::string> resolve(const std::string& path) {
  std::array<char, PATH_MAX> resolved{};
  if (!is_valid_name(path) || realpath(path.c_str(), resolved.data()) == nullptr) return {};
  return resolved.data();
}

std::string with_slash(std::string path) { return path.ends_with('/') ? std::move(path) : path + '/'; }

std::optional<struct stat> status_of(const std::optional<std::string>& path) {
  struct stat status {};
  if (!path || stat(path->c_str(), &status) != 0) return {};
  return status;
}

std::ptrdiff_t read_some(int descriptor, std::span<char> buffer) {
  while (true) {
    const std::ptrdiff_t count = ::read(descriptor, buffer.data(), buffer.size());
    if (count >= 0 || errno != EINTR) return count;
  }
}

[[noreturn]] void fail_to(std::string_view action) {
  throw Error(Error::Kind::runtime, fmt::format("cannot {}: {}", action, std::strerror(errno)));
}

template <auto Close>
struct Closer {
  void operator()(auto* handle) const { Close(handle); }
};

}  // namespace

Sandbox::Sandbox(const Grants& grants) : grants_(grants) {
  for (std::string& folder : grants_.folders) {
    const std::optional<std::string> resolved = folder == "/" ? folder : resolve(folder);
    if (!resolved) refuse_usage(fmt::format("cannot grant the folder '{}', which does not exist", folder));
    folder = with_slash(*resolved);
  }
}

template <class Action>
auto Sandbox::use_stream(const Action& action) {
  const core::Meanwhile locked(is_locked_, true);
  try {
    return action();
  } catch (const core::LimitReached&) {
    throw;
  } catch (...) {
    stream_failure_ = error_of_host_exception();
    throw core::LimitReached(stream_failure_->message());
  }
}

void Sandbox::write(core::Stream stream, std::string_view bytes) {
  use_stream([&] {
    const bool is_error = stream == core::Stream::error;
    if (const auto& take = is_error ? on_error_output : on_output) return take(bytes);
    if (std::fwrite(bytes.data(), 1, bytes.size(), is_error ? stderr : stdout) != bytes.size()) {
      fail_to("write the output");
    }
  });
}

void Sandbox::flush() {
  use_stream([&] {
    if (on_flush) on_flush();
    if (!on_output && std::fflush(stdout) != 0) fail_to("write the output");
  });
}

std::size_t Sandbox::read(std::span<char> buffer) {
  return use_stream([&]() -> std::size_t {
    if (on_input) return std::min(on_input(buffer), buffer.size());
    const std::ptrdiff_t count = grants_.input ? read_some(STDIN_FILENO, buffer) : 0;
    if (count < 0 && errno != EBADF) fail_to("read the input");  // A closed input is an empty one.
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(count, 0));
  });
}

bool Sandbox::grants_everything() const {
  return grants_.environment && (grants_.input || on_input) &&
         std::find(grants_.folders.begin(), grants_.folders.end(), "/") != grants_.folders.end();
}

// Devices, pipes and /proc would lead to the input and the environment, which have grants of their own.
std::optional<std::string> Sandbox::granted_path(const std::string& path) const {
  if (grants_.folders.empty() || !is_valid_name(path)) return {};
  if (grants_everything()) return path;

  std::optional<std::string> resolved = resolve(path);
  const auto status = status_of(resolved);
  if (!status || !(S_ISREG(status->st_mode) || S_ISDIR(status->st_mode))) return {};
  const std::string inside = with_slash(*resolved);
  const auto holds = [&](const std::string& folder) { return inside.starts_with(folder); };
  if (holds("/proc/") || std::none_of(grants_.folders.begin(), grants_.folders.end(), holds)) return {};
  return resolved;
}

std::optional<std::string> Sandbox::read_file(const std::string& path, std::size_t most) {
  const std::optional<std::string> granted = granted_path(path);
  const std::unique_ptr<std::FILE, Closer<std::fclose>> file(granted ? std::fopen(granted->c_str(), "rbe")
                                                                     : nullptr);
  struct stat status {};
  if (!file || fstat(fileno(file.get()), &status) != 0) return {};

  // A byte to spare lets a regular file's end be seen without growing the buffer.
  std::string bytes(std::min(most, std::max<std::size_t>(4096, status.st_size + 1)), '\0');
  std::size_t size = 0;
  while (size < most) {
    if (size == bytes.size()) bytes.resize(std::min(most, 2 * size));
    const std::ptrdiff_t count = read_some(fileno(file.get()), std::span(bytes).subspan(size));
    if (count < 0) return {};
    if (count == 0) break;
    size += static_cast<std::size_t>(count);
  }
  bytes.resize(size);
  return bytes;
}

std::vector<std::string> Sandbox::list_folder(const std::string& path) {
  const std::optional<std::string> granted = granted_path(path);
  const std::unique_ptr<DIR, Closer<closedir>> folder(granted ? opendir(granted->c_str()) : nullptr);
  if (!folder) return {};
  std::vector<std::string> names;
  while (const dirent* entry = readdir(folder.get())) {
    const auto status = status_of(granted_path(path + '/' + entry->d_name));
    if (status && !S_ISDIR(status->st_mode)) names.emplace_back(entry->d_name);
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<std::string> Sandbox::full_path(const std::string& path) {
  return granted_path(path) ? resolve(path) : std::nullopt;
}

std::optional<std::int64_t> Sandbox::modified_time(const std::string& path) {
  const auto status = status_of(granted_path(path));
  if (!status) return {};
  return status->st_mtime;
}

std::optional<std::string> Sandbox::environment(const std::string& name) {
  const char* value = grants_.environment && is_valid_name(name) ? std::getenv(name.c_str()) : nullptr;
  if (value == nullptr) return {};
  return value;
}

}  // namespace xeval::api
