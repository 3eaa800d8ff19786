#include "engine/text/source.hpp"

#include <algorithm>
#include <array>

#include "engine/text/diagnostic.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::string_view mark;
  bool big_endian;

  std::size_t width() const { return mark.size(); }

  char32_t unit(std::string_view bytes) const {
    char32_t value = 0;
    for (std::size_t i = 0; i < width(); ++i) {
      value = value << 8 | static_cast<unsigned char>(bytes[big_endian ? i : width() - 1 - i]);
    }
    return value;
  }
};

// UTF-32 comes first, since its little-endian mark starts like that of UTF-16.
constexpr std::array wide_encodings{WideEncoding{"\xFF\xFE\0\0"sv, false},
                                    WideEncoding{"\0\0\xFE\xFF"sv, true}, WideEncoding{"\xFF\xFE"sv, false},
                                    WideEncoding{"\xFE\xFF"sv, true}};

std::string narrow(std::string_view bytes, const WideEncoding& encoding) {
  std::string text;
  const std::size_t width = encoding.width();
  for (; bytes.size() >= width; bytes.remove_prefix(width)) {
    char32_t code = encoding.unit(bytes);
    if (code >> 10 == 0x36 && bytes.size() >= 2 * width) {
      if (const char32_t low = encoding.unit(bytes.substr(width)); low >> 10 == 0x37) {
        code = 0x10000 + ((code & 0x3FF) << 10 | (low & 0x3FF));
        bytes.remove_prefix(width);
      }
    }
    utf8::append(text, code);
  }
  if (!bytes.empty()) utf8::append(text, utf8::replacement);
  return text;
}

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

std::string decode_text(std::string bytes) {
  for (const WideEncoding& encoding : wide_encodings) {
    if (bytes.starts_with(encoding.mark))
      return narrow(std::string_view(bytes).substr(encoding.width()), encoding);
  }
  // Without a mark, UTF-16 shows by the zero halves of its first characters, which no other text has.
  if (bytes.size() >= 4 && bytes.size() % 2 == 0) {
    const auto has_zeros = [&](std::size_t at) { return bytes[at] == 0 && bytes[at + 2] == 0; };
    if (has_zeros(0) != has_zeros(1)) return narrow(bytes, wide_encodings[has_zeros(0) ? 3 : 2]);
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  return bytes;
}

std::shared_ptr<Source> Source::decode(std::string name, std::string bytes) {
  if (bytes.size() > max_size) {
    throw Rejection(
        {Severity::limit, "the source size limit of 64 MiB was exceeded", Place{std::move(name)}});
  }
  std::string text = decode_text(std::move(bytes));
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
  if (bad == std::string_view::npos) return;
  reject(*this, {static_cast<std::uint32_t>(bad)}, "this byte is not valid UTF-8; save the file as UTF-8");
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
  if (line_starts_.empty()) {
    line_starts_.push_back(0);
    for (auto end = text_.find('\n'); end != std::string::npos; end = text_.find('\n', end + 1)) {
      line_starts_.push_back(static_cast<std::uint32_t>(end + 1));
    }
  }
  const auto next = std::upper_bound(line_starts_.begin(), line_starts_.end(), offset_of(position));
  return static_cast<std::uint32_t>(next - line_starts_.begin());
}

Place Source::place(Position position) const {
  constexpr std::size_t context = 80;  // Code points shown on each side of the column.

  Place place{name_, line(position)};
  if (const Origin* origin = origin_of(position)) place.origin = origin->note;

  const std::uint32_t start = line_starts_[place.line - 1];
  const std::uint32_t offset = offset_of(position);
  std::string before = printable(text().substr(start, offset - start));
  std::string after =
      printable(text().substr(offset, std::min(text_.find('\n', offset) - offset, 8 * context)));

  const std::size_t length = utf8::length(before);
  place.column = static_cast<std::uint32_t>(length + 1);
  if (length > context) before.replace(0, utf8::skip(before, length - context), "...");
  if (utf8::length(after) > context) after.replace(utf8::skip(after, context), std::string::npos, "...");
  place.caret = static_cast<std::uint32_t>(utf8::length(before));
  place.excerpt = before + after;
  return place;
}

}  // namespace xeval::core
