#include "api/sandbox.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include "api/errors.hpp"
#include "engine/object/budget.hpp"
#include "engine/platform/process.hpp"

namespace xeval::api {
namespace {

using core::platform::File;
using core::platform::resolve_path;

std::string with_slash(std::string path) { return path.ends_with('/') ? std::move(path) : path + '/'; }

[[noreturn]] void fail_to(std::string_view action) {
  throw Error(Error::Kind::runtime, fmt::format("cannot {}: {}", action, std::strerror(errno)));
}

}  // namespace

Sandbox::Sandbox(const Grants& grants) : grants_(grants) {
  for (std::string& folder : grants_.folders) {
    const std::optional<std::string> resolved = folder == "/" ? folder : resolve_path(folder);
    if (!resolved) refuse_usage(fmt::format("cannot grant the folder '{}', which does not exist", folder));
    if (!resolve_path(with_slash(*resolved)))
      refuse_usage(fmt::format("cannot grant '{}', which is no folder", folder));
    folder = with_slash(*resolved);
  }
}

template <class Action>
auto Sandbox::use_stream(const Action& action) {
  const core::ScopedValue locked(is_locked_, true);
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
    const std::ptrdiff_t count = grants_.input ? core::platform::read_standard_input(buffer) : 0;
    if (count < 0 && errno != EBADF) fail_to("read the input");  // A closed input is an empty one.
    return static_cast<std::size_t>(std::max<std::ptrdiff_t>(count, 0));
  });
}

bool Sandbox::grants_everything() const {
  return grants_.environment && (grants_.input || on_input) &&
         std::find(grants_.folders.begin(), grants_.folders.end(), "/") != grants_.folders.end();
}

// Devices, pipes and /proc would lead to the input and the environment, which have grants of their own.
std::optional<File> Sandbox::granted_file(const std::string& path) const {
  if (grants_.folders.empty()) return {};
  if (grants_everything()) return File::at(path);

  const std::optional<std::string> resolved = resolve_path(path);
  if (!resolved) return {};
  const std::string inside = with_slash(*resolved);
  const auto holds = [&](const std::string& folder) { return inside.starts_with(folder); };
  if (holds("/proc/") || std::none_of(grants_.folders.begin(), grants_.folders.end(), holds)) return {};
  return File::exactly_at(*resolved);
}

std::optional<File::Status> Sandbox::status_of(const std::string& path) const {
  const std::optional<File> file = granted_file(path);
  return file ? file->status() : std::nullopt;
}

std::optional<std::string> Sandbox::read_file(const std::string& path, std::size_t most) {
  const std::optional<File> file = granted_file(path);
  return file ? file->read(most) : std::nullopt;
}

std::vector<std::string> Sandbox::list_folder(const std::string& path) {
  const std::optional<File> folder = granted_file(path);
  if (!folder) return {};
  std::vector<std::string> names = folder->list();
  std::erase_if(names, [&](const std::string& name) {
    const std::optional<File::Status> status = status_of(path + '/' + name);
    return !status || status->is_folder;
  });
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<std::string> Sandbox::full_path(const std::string& path) {
  return granted_file(path) ? resolve_path(path) : std::nullopt;
}

std::optional<std::int64_t> Sandbox::modified_time(const std::string& path) {
  const std::optional<File::Status> status = status_of(path);
  if (!status) return {};
  return status->modified_time;
}

std::optional<std::string> Sandbox::environment(const std::string& name) {
  return grants_.environment ? core::platform::environment_variable(name) : std::nullopt;
}

}  // namespace xeval::api
