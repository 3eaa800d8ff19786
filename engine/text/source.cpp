#include "engine/text/source.hpp"

#include <algorithm>

#include "engine/text/diagnostic.hpp"
#include "engine/text/encoding.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core {
namespace {

constexpr std::size_t bytes_per_line_count = 256;

// CRs before an LF go, be they doubled by a second conversion. Any other ends a line only where most lines
// end so, as on classic Macs: an editor may since have added a line of its own.
void unify_line_ends(std::string& text) {
  if (text.find('\r') == std::string::npos) return;
  std::size_t kept = 0;
  for (const char byte : text) {
    while (byte == '\n' && kept > 0 && text[kept - 1] == '\r') --kept;
    text[kept++] = byte;
  }
  text.resize(kept);
  if (std::count(text.begin(), text.end(), '\r') >= std::count(text.begin(), text.end(), '\n')) {
    std::replace(text.begin(), text.end(), '\r', '\n');
  }
}

// Files that were joined may each have begun with a byte-order mark, and DOS's `copy` ends them with Ctrl-Z.
void drop_seams(std::string& text) {
  if (text.ends_with('\x1A')) text.pop_back();
  constexpr std::string_view seam = "\n\xEF\xBB\xBF";
  if (text.find(seam.substr(1)) == std::string::npos) return;
  std::size_t kept = 0;
  for (const char byte : text) {
    text[kept++] = byte;
    if (std::string_view(text.data(), kept).ends_with(seam)) kept -= seam.size() - 1;
  }
  text.resize(kept);
}

// Control characters are left out of an excerpt, because a terminal would obey them.
std::string printable(std::string_view text) {
  std::string result = utf8::repair(text);
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return (c < ' ' && c != '\t') || c == 0x7F; }, '?');
  return result;
}

}  // namespace

std::shared_ptr<Source> Source::decode(std::string name, std::string bytes) {
  if (bytes.size() > max_size) {
    throw Rejection(
        {Severity::limit, "the source size limit of 64 MiB was exceeded", Place{std::move(name)}});
  }
  std::string text = decode_text(name, std::move(bytes));
  unify_line_ends(text);
  drop_seams(text);
  if (text.starts_with("#!")) text.erase(0, text.find('\n'));
  return std::make_shared<Source>(std::move(name), std::move(text));
}

std::shared_ptr<Source> Source::library(std::string_view text) {
  auto source = std::make_shared<Source>("<library>", std::string(text));
  source->is_library_ = true;
  return source;
}

void Source::require_utf8() const {
  const std::size_t bad = utf8::find_invalid(text_);
  if (bad != std::string_view::npos) reject(*this, {static_cast<std::uint32_t>(bad)}, Encoding().complaint());
}

Position Source::add_origin(Position use, std::string note) {
  origins_.push_back({offset_of(use), std::move(note)});
  return {static_cast<std::uint32_t>(text_.size() + origins_.size())};
}

const Source::Origin* Source::origin_of(Position position) const {
  const std::size_t number = position.offset - text_.size() - 1;
  return position.offset > text_.size() && number < origins_.size() ? &origins_[number] : nullptr;
}

std::uint32_t Source::offset_of(Position position) const {
  if (const Origin* origin = origin_of(position)) return origin->offset;
  return std::min(position.offset, static_cast<std::uint32_t>(text_.size()));
}

std::uint32_t Source::line(Position position) const {
  const auto ends_in = [&](std::size_t start, std::size_t size) {
    const std::string_view part = text().substr(start, size);
    return static_cast<std::uint32_t>(std::count(part.begin(), part.end(), '\n'));
  };
  const std::uint32_t offset = offset_of(position);
  const std::size_t block = offset / bytes_per_line_count;
  if (line_starts_.empty()) line_starts_.push_back(1);
  for (std::size_t known = line_starts_.size() - 1; known < block; ++known) {
    line_starts_.push_back(line_starts_.back() + ends_in(known * bytes_per_line_count, bytes_per_line_count));
  }
  return line_starts_[block] + ends_in(block * bytes_per_line_count, offset % bytes_per_line_count);
}

Place Source::place(Position position) const {
  constexpr std::size_t context = 80;  // Code points shown on each side of the column.
  constexpr std::size_t context_bytes = 8 * context;

  Place place{name_, line(position)};
  if (const Origin* origin = origin_of(position)) place.origin = origin->note;

  const std::uint32_t offset = offset_of(position);
  std::string_view passed = text().substr(0, offset);
  passed.remove_prefix(passed.rfind('\n') + 1);
  place.column = static_cast<std::uint32_t>(utf8::length(passed) + 1);

  const std::string_view rest = text().substr(offset, context_bytes);
  std::string before = printable(passed.substr(passed.size() - std::min(passed.size(), context_bytes)));
  std::string after = printable(rest.substr(0, rest.find('\n')));
  const std::size_t length = utf8::length(before);
  if (length > context) before.replace(0, utf8::skip(before, length - context), "...");
  if (utf8::length(after) > context) after.replace(utf8::skip(after, context), std::string::npos, "...");
  place.caret = static_cast<std::uint32_t>(utf8::length(before));
  place.excerpt = before + after;
  return place;
}

}  // namespace xeval::core
