// What the command line grants a script: the process's streams and environment, and reading files.

#pragma once

#include "engine/object/host.hpp"

namespace xeval::core::cli {

class ProcessHost final : public Host {
 public:
  void write(Stream stream, std::string_view bytes) override;
  void flush() override;
  std::size_t read(std::span<char> buffer) override;

  std::optional<std::string> read_file(const std::string& path, std::size_t most) override;
  std::vector<std::string> list_folder(const std::string& path) override;
  std::optional<std::string> full_path(const std::string& path) override;
  std::optional<std::int64_t> modified_time(const std::string& path) override;
  std::optional<std::string> environment(const std::string& name) override;
};

}  // namespace xeval::core::cli
