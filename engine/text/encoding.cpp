#include "engine/text/encoding.hpp"

#include <fmt/core.h>
#include <unicode/ucnv.h>

#include <algorithm>

#include "engine/text/diagnostic.hpp"

namespace xeval::core {

Encoding Encoding::of(std::string_view start, std::string_view given) {
  UErrorCode status = U_ZERO_ERROR;
  std::int32_t size = 0;
  const auto seen = static_cast<std::int32_t>(std::min<std::size_t>(start.size(), 4));
  const char* marked = ucnv_detectUnicodeSignature(start.data(), seen, &size, &status);

  // ICU also knows the marks of UTF-7 and its like, which can be the start of ordinary text.
  for (const std::string_view family : {"UTF-8", "UTF-16", "UTF-32"}) {
    if (marked != nullptr && std::string_view(marked).starts_with(family))
      return {marked, static_cast<std::size_t>(size)};
  }
  return given.empty() ? Encoding() : Encoding{std::string(given)};
}

bool Encoding::is_utf8() const { return ucnv_compareNames(name.c_str(), "UTF-8") == 0; }

std::string Encoding::complaint() const {
  return fmt::format("this is not valid {}; {}", name,
                     mark_size > 0
                         ? "the file's byte-order mark names that encoding, and overrules --encoding"
                         : "name the file's encoding, as in --encoding=windows-1252");
}

void Converter::Closer::operator()(UConverter* converter) const { ucnv_close(converter); }

Converter::Pointer Converter::open(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  Pointer converter(ucnv_open(name.c_str(), &status));
  ucnv_setToUCallBack(converter.get(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  ucnv_setFromUCallBack(converter.get(), UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  if (U_SUCCESS(status) != 0) return converter;
  throw Rejection({Severity::usage, fmt::format("there is no encoding '{}'; --encoding takes a name such as "
                                                "windows-1252, iso-8859-2, shift_jis or utf-16le",
                                                name)});
}

Converter::Converter(const std::string& from, const std::string& to) : from_(open(from)), to_(open(to)) {}

bool Converter::convert(std::string_view piece, bool is_last, std::string& result) {
  const char* source = piece.empty() ? "" : piece.data();
  const char* const source_end = source + piece.size();
  UChar* pivot_start = pivot_.data() + pivot_start_;
  UChar* pivot_end = pivot_.data() + pivot_end_;
  const auto convert_until = [&](const char* end, bool flushes) {
    UErrorCode status = U_BUFFER_OVERFLOW_ERROR;
    for (std::array<char, 2048> room{}; status == U_BUFFER_OVERFLOW_ERROR;) {
      char* target = room.data();
      status = U_ZERO_ERROR;
      ucnv_convertEx(to_.get(), from_.get(), &target, room.data() + room.size(), &source, end, pivot_.data(),
                     &pivot_start, &pivot_end, pivot_.data() + pivot_.size(), 0, flushes ? 1 : 0, &status);
      result.append(room.data(), target);
    }
    return U_SUCCESS(status) != 0;
  };
  const bool is_valid = convert_until(source_end, is_last);
  if (!is_valid) convert_until(source, false);  // What came before the fault may still be in the pivot.
  pivot_start_ = static_cast<std::size_t>(pivot_start - pivot_.data());
  pivot_end_ = static_cast<std::size_t>(pivot_end - pivot_.data());
  return is_valid;
}

std::string decode_text(const std::string& name, std::string bytes, std::string_view encoding,
                        const Meter& meter) {
  const Encoding found = Encoding::of(bytes, encoding);
  if (found.is_utf8()) {
    if (is_wide_text(bytes))
      throw Rejection({Severity::syntax, std::string(wide_text_complaint), Place{name}});
    bytes.erase(0, found.mark_size);
    return bytes;
  }
  constexpr std::size_t piece_size = std::size_t{64} << 10;
  Converter converter(found.name, "UTF-8");
  std::string text;
  text.reserve(3 * bytes.size());  // Growing would copy, and pages that stay untouched cost nothing.
  for (std::size_t at = found.mark_size; at < bytes.size(); at += piece_size) {
    const std::size_t before = text.size();
    if (!converter.convert(std::string_view(bytes).substr(at, piece_size), at + piece_size >= bytes.size(),
                           text)) {
      const Position end{static_cast<std::uint32_t>(text.size())};
      throw Rejection({Severity::syntax, found.complaint(), Source(name, std::move(text)).place(end)});
    }
    if (meter) meter(text.size() - before);
  }
  return text;
}

}  // namespace xeval::core
