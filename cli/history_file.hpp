// The file in which the prompt saves its lines. Several prompts may share it, so each only appends to it.

#pragma once

#include <string>

struct history;

namespace xeval::cli {

/// Where the file cannot be used, work goes on without it.
class HistoryFile {
 public:
  static constexpr int remembered_lines = 1000;

  HistoryFile();

  /// Adds the saved lines to a history. A file that has grown to twice the lines that are remembered is cut
  /// back.
  void load(struct history* lines) const;

  void append(const std::string& line) const;

 private:
  std::string path_;
};

}  // namespace xeval::cli
