#include "engine/text/diagnostic.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "engine/text/ascii.hpp"
#include "engine/text/unfinished.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core {
namespace {

std::string coordinates(const Place& place) {
  return fmt::format("{}:{}:{}", place.file, place.line, place.column);
}

// Tabs are kept, so that the caret lines up however wide the terminal draws them.
std::string caret_indent(const Place& place) {
  std::string indent;
  for (const char byte : std::string_view(place.excerpt).substr(0, utf8::skip(place.excerpt, place.caret))) {
    if (!utf8::is_continuation(byte)) indent += byte == '\t' ? '\t' : ' ';
  }
  return indent;
}

// Runaway recursion repeats one entry, which is shown once.
std::string render_stack(const Diagnostic& diagnostic) {
  std::string text;
  std::string previous;
  std::size_t hidden = 0;
  const auto mention_hidden = [&] {
    if (hidden > 0) text += fmt::format("  ... and {} more call{}\n", hidden, hidden == 1 ? "" : "s");
    hidden = 0;
  };
  for (const StackEntry& entry : diagnostic.stack) {
    std::string line =
        fmt::format("  in {} at {} ({})\n", entry.function, coordinates(entry.place), entry.language);
    if (line == previous) {
      ++hidden;
      continue;
    }
    mention_hidden();
    text += line;
    previous = std::move(line);
  }
  hidden += diagnostic.omitted_calls;
  mention_hidden();
  return text;
}

// Counts insertions, deletions, changes and swaps of neighbours, and ignores case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      const std::size_t change = ascii::to_lower(from[i - 1]) == ascii::to_lower(to[j - 1]) ? 0 : 1;
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string render(const Diagnostic& diagnostic, bool colour) {
  const auto paint = [&](std::string_view code, std::string_view text) {
    return colour ? fmt::format("\x1B[{}m{}\x1B[0m", code, text) : std::string(text);
  };
  const std::optional<Place>& place = diagnostic.place;
  std::string text = fmt::format("{} {} {}\n", paint("1", (place ? coordinates(*place) : "xeval") + ":"),
                                 paint("1;31", "error:"), diagnostic.message);
  if (place && !place->excerpt.empty()) {
    text += fmt::format("  {}\n  {}{}\n", place->excerpt, caret_indent(*place), paint("1;32", "^"));
  }
  if (place && !place->origin.empty()) text += fmt::format("  note: {}\n", place->origin);
  return utf8::repair(text + render_stack(diagnostic));
}

std::string one_line(const Diagnostic& diagnostic) {
  return (diagnostic.place ? coordinates(*diagnostic.place) + ": " : "") + diagnostic.message;
}

void reject(const Source& source, Position position, std::string message, Severity severity) {
  if (severity == Severity::syntax && position.offset == source.text().size()) {
    reject_unfinished(source, position, std::move(message));
  }
  throw Rejection({severity, std::move(message), source.place(position)});
}

void reject_unfinished(const Source& source, Position opened, std::string message) {
  throw Unfinished({Severity::syntax, std::move(message), source.place(opened)});
}

void reject(const Source& source, Position position, std::string message, Cause cause) {
  Diagnostic diagnostic{.message = std::move(message), .place = source.place(position), .cause = cause};
  if (position.offset == source.text().size()) throw Unfinished(std::move(diagnostic));
  throw Rejection(std::move(diagnostic));
}

// One slip is allowed for every three characters, and two at most.
Suggestion::Suggestion(std::string_view misspelt)
    : misspelt_(misspelt), best_distance_(std::min<std::size_t>(misspelt.size() / 3, 2) + 1) {}

void Suggestion::consider(std::string_view known) {
  constexpr std::size_t longest = 64;  // The comparison is quadratic.
  if (known == misspelt_ || known.size() > longest || misspelt_.size() > longest) return;
  if (known.size() > misspelt_.size() + best_distance_ || misspelt_.size() > known.size() + best_distance_)
    return;

  const std::size_t distance = edit_distance(misspelt_, known);
  if (distance < best_distance_ || (distance == best_distance_ && known < best_)) {
    best_distance_ = distance;
    best_ = known;
  }
}

std::string Suggestion::text() const {
  return best_.empty() ? "" : fmt::format("; did you mean '{}'?", best_);
}

}  // namespace xeval::core
