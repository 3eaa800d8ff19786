#include "cli/open_entry.hpp"

namespace xeval::cli {
namespace {

constexpr std::size_t long_entry_lines = 100;

bool is_one_of(char byte, std::string_view bytes) { return bytes.find(byte) != std::string_view::npos; }

}  // namespace

bool OpenEntry::may_end_with(std::string_view line, bool is_pasted) {
  const std::size_t indent = line.find_first_not_of(" \t\n");
  if (lines_++ == 0) first_indent_ = indent;
  const std::ptrdiff_t open_before = open_brackets_;
  count_brackets(line);

  const auto looks_unfinished = [&] {
    if (indent == std::string_view::npos) return is_pasted;
    if (open_brackets_ > 0 || is_one_of(line[line.find_last_not_of(" \t\n")], ",+-*&|=")) return true;
    if (open_brackets_ < open_before || !is_pasted) return false;
    return indent > first_indent_ || line.find('=') != std::string_view::npos;
  };

  // A mistake is still found soon, and these checks add up to a few times the last.
  const bool is_due = lines_ <= long_entry_lines || lines_ > checked_lines_ + checked_lines_ / 4;
  if (!is_due && looks_unfinished()) return false;
  checked_lines_ = lines_;
  return true;
}

void OpenEntry::count_brackets(std::string_view line) {
  for (std::size_t at = 0; at < line.size(); ++at) {
    const char byte = line[at];
    if (is_one_of(byte, "([{")) ++open_brackets_;
    if (is_one_of(byte, ")]}")) --open_brackets_;
    const std::size_t closer = is_one_of(byte, "\"'") ? line.find(byte, at + 1) : std::string_view::npos;
    if (closer != std::string_view::npos) at = closer;
  }
}

}  // namespace xeval::cli
