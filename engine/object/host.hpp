// All that a script can reach outside the engine. This base class grants nothing.

#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace xeval::core {

enum class Stream : std::uint8_t { output, error };

class Host {
 public:
  Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  virtual ~Host() = default;

  virtual void write(Stream /*stream*/, std::string_view /*bytes*/) {}
  virtual void flush() {}

  /// Reads what input is at hand, waiting for at least one byte. Returns how many; zero at the end.
  virtual std::size_t read(std::span<char> /*buffer*/) { return 0; }

  /// The first `most` bytes of a file, or nothing if it cannot be read.
  virtual std::optional<std::string> read_file(const std::string& /*path*/, std::size_t /*most*/) {
    return {};
  }

  /// The names of the files in a folder, sorted. Empty if there is no such folder.
  virtual std::vector<std::string> list_folder(const std::string& /*path*/) { return {}; }

  /// A file's full path with links resolved, or nothing if there is no such file.
  virtual std::optional<std::string> full_path(const std::string& /*path*/) { return {}; }

  /// When a file was last changed, in seconds since 1970.
  virtual std::optional<std::int64_t> modified_time(const std::string& /*path*/) { return {}; }

  virtual std::optional<std::string> environment(const std::string& /*name*/) { return {}; }
};

}  // namespace xeval::core
