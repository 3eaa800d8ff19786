#include "engine/library/escapes.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

#include "engine/library/pieces.hpp"
#include "engine/text/diagnostic.hpp"

namespace xeval::core {
namespace {

/// Where in a pair of a style's letters something stands.
enum class Half : std::uint8_t { letter, meaning };

/// The other half of the pair that has `known` in the given half.
std::optional<char> partner(std::string_view letters, Half half, char known) {
  for (auto at = static_cast<std::size_t>(half); at < letters.size(); at += 2) {
    if (letters[at] == known) return letters[at ^ 1];
  }
  return {};
}

class Decoder {
 public:
  Decoder(std::string_view body, const EscapeStyle& style) : body_(body), style_(style) {}

  Unescaped run() && {
    result_.text.reserve(body_.size());
    while (at_ < body_.size() && !result_.error) read_one();
    if (first_high_byte_ && !result_.error && !style_.allows_any_bytes) require_utf8(*first_high_byte_);
    return std::move(result_);
  }

 private:
  void read_one() {
    start_ = at_;
    const std::string_view quote = style_.doubled;
    if (style_.lead != '\0' && body_[at_] == style_.lead) {
      ++at_;
      read_escape();
    } else if (!quote.empty() && take(quote)) {
      take(quote);
      result_.text += quote;
    } else {
      result_.text += body_[at_++];
    }
  }

  void read_escape() {
    if (at_ == body_.size()) {
      fail(fmt::format("expected an escape after '{}'", style_.lead));
    } else if (const auto octal = take_number(8, style_.octal)) {
      add_unit(*octal);
    } else if (const auto decimal = take_number(10, style_.decimal)) {
      add_code(*decimal);
    } else if (style_.hex.most > 0 && take("x")) {
      if (const auto unit = require_hex(style_.hex)) add_unit(*unit);
    } else if (style_.has_unicode && (take("u") || take("U"))) {
      const std::uint8_t digits = body_[at_ - 1] == 'u' ? 4 : 8;
      if (const auto code = require_hex({digits, digits})) add_code(*code);
    } else if (!(style_.joins_lines && take("\n"))) {
      read_letter();
    }
  }

  void read_letter() {
    const std::string_view written = body_.substr(at_, code_at(body_, at_).size);
    at_ += written.size();
    if (const auto meaning = partner(style_.letters, Half::letter, written[0])) {
      result_.text += *meaning;
    } else if (!style_.refuses_unknown) {
      result_.text += written;
    } else if (static_cast<unsigned char>(written[0]) <= ' ') {
      fail(fmt::format("expected an escape after '{}'", style_.lead));
    } else {
      fail(fmt::format("unknown escape '{}'", escape()));
    }
  }

  bool take(std::string_view expected) {
    if (!body_.substr(at_).starts_with(expected)) return false;
    at_ += expected.size();
    return true;
  }

  std::optional<std::uint32_t> take_number(int base, EscapeStyle::Digits digits) {
    const std::string_view text = body_.substr(at_, digits.most);
    std::uint32_t number = UINT32_MAX;  // It stays so if the digits overflow.
    const auto read = std::from_chars(text.data(), text.data() + text.size(), number, base);
    const auto count = static_cast<std::size_t>(read.ptr - text.data());
    if (count == 0 || count < digits.least) return {};
    at_ += count;
    return number;
  }

  std::optional<std::uint32_t> require_hex(EscapeStyle::Digits digits) {
    const std::optional<std::uint32_t> number = take_number(16, digits);
    if (!number) {
      const std::string count = digits.least > 1 ? fmt::format("{} hex digits", digits.least) : "a hex digit";
      fail(fmt::format("expected {} after the escape '{}'", count, escape()));
    }
    return number;
  }

  void add_unit(std::uint32_t number) {
    if (!style_.gives_bytes) {
      add_code(number);
    } else if (number > 0xFF) {
      fail(fmt::format("the escape '{}' does not fit in a byte", escape()));
    } else {
      if (number >= 0x80 && !first_high_byte_) first_high_byte_ = start_;
      result_.text += static_cast<char>(number);
    }
  }

  void add_code(std::uint32_t number) {
    if (utf8::is_scalar(number)) {
      utf8::append(result_.text, number);
    } else {
      fail(fmt::format("the escape '{}' is not a Unicode code point", escape()));
    }
  }

  void require_utf8(std::size_t blamed) {
    if (utf8::find_invalid(result_.text) == std::string_view::npos) return;
    start_ = blamed;
    fail("the escaped bytes of this string are not valid UTF-8");
  }

  std::string_view escape() const { return body_.substr(start_, at_ - start_); }
  void fail(std::string message) { result_.error = {start_, std::move(message)}; }

  std::string_view body_;
  const EscapeStyle& style_;
  Unescaped result_;
  std::size_t at_ = 0;
  std::size_t start_ = 0;  // Of the escape being read.
  std::optional<std::size_t> first_high_byte_;
};

char choose_quote(Runtime& runtime, std::string_view text, const QuoteStyle& style) {
  if (style.other_quote == '\0') return style.quote;
  runtime.work(text.size());
  const auto has = [&](char quote) { return text.find(quote) != std::string_view::npos; };
  return has(style.quote) && !has(style.other_quote) ? style.other_quote : style.quote;
}

void append_escaped(StringBuilder& out, char byte, char quote, const QuoteStyle& style) {
  const auto code = static_cast<unsigned char>(byte);
  if (byte == quote || (byte == '\\' && !style.doubles_quote)) {
    out.append(style.doubles_quote ? quote : '\\');
    out.append(byte);
  } else if (const auto letter = partner(style.letters, Half::meaning, byte)) {
    out.append('\\');
    out.append(*letter);
  } else if (style.hex_controls && (code < ' ' || code == 0x7F)) {
    out.append(fmt::format("\\x{:02x}", code));
  } else {
    out.append(byte);
  }
}

}  // namespace

Unescaped unescape(std::string_view body, const EscapeStyle& style) { return Decoder(body, style).run(); }

std::string unescape(const Source& source, Position start, std::string_view body, const EscapeStyle& style) {
  Unescaped result = unescape(body, style);
  if (!result.error) return std::move(result.text);

  // A position past the text is an origin, which has no places inside it.
  if (start.offset <= source.text().size()) start.offset += static_cast<std::uint32_t>(result.error->offset);
  reject(source, start, std::move(result.error->message));
}

void append_quoted(StringBuilder& out, std::string_view text, const QuoteStyle& style) {
  const char quote = choose_quote(out.runtime(), text, style);
  out.append(quote);
  for_each_piece(out.runtime(), text, [&](std::string_view piece) {
    for (const char byte : piece) append_escaped(out, byte, quote, style);
  });
  out.append(quote);
}

}  // namespace xeval::core
