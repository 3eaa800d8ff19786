#include "engine/library/unicode.hpp"

#include <unicode/bytestream.h>
#include <unicode/casemap.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include "engine/library/callback.hpp"
#include "engine/library/icu_status.hpp"
#include "engine/library/pieces.hpp"
#include "engine/library/string_builder.hpp"
#include "engine/library/strings.hpp"

namespace xeval::core::unicode {
namespace {

/// ICU cannot be interrupted, and sorts combining marks in quadratic time, so it is handed short pieces.
/// A piece is at most twice this size: only a run of so many bytes without any safe cut is cut elsewhere.
constexpr std::size_t short_piece = 1024;

using CanCut = Callback<bool(UChar32 before, UChar32 after)>;
using Convert = Callback<void(icu::StringPiece, icu::ByteSink&, UErrorCode&)>;

UChar32 for_icu(char32_t code) { return static_cast<UChar32>(code); }

bool is_ascii(Runtime& runtime, std::string_view text) {
  return count_code_points(runtime, text) == text.size();
}

std::size_t safe_cut(std::string_view text, CanCut can_cut) {
  std::size_t cut = first_piece(text, short_piece).size();
  while (cut < text.size() && cut < 2 * short_piece) {
    const utf8::Decoded after = code_at(text, cut);
    if (can_cut(for_icu(code_before(text, cut).code), for_icu(after.code))) break;
    cut += after.size;
  }
  return cut;
}

String* convert_in_pieces(Runtime& runtime, std::string_view text, CanCut can_cut, Convert convert) {
  StringBuilder result(runtime, text.size());
  std::string converted;
  while (!text.empty()) {
    const std::size_t size = safe_cut(text, can_cut);
    runtime.work(size);
    converted.clear();
    icu::StringByteSink<std::string> sink(&converted);
    UErrorCode status = U_ZERO_ERROR;
    convert({text.data(), static_cast<std::int32_t>(size)}, sink, status);
    require_success(runtime, status);
    result.append(converted);
    text.remove_prefix(size);
  }
  return result.finish();
}

/// Only a capital sigma is mapped by its neighbours, and it looks past the marks between them.
bool cuts_no_sigma(UChar32 before, UChar32 after) {
  const auto is_plain = [](UChar32 code) {
    return code != U'Σ' && u_hasBinaryProperty(code, UCHAR_CASE_IGNORABLE) == 0;
  };
  return is_plain(before) && is_plain(after);
}

const icu::Normalizer2* normaliser_for(Form form, UErrorCode& status) {
  switch (form) {
    case Form::nfd: return icu::Normalizer2::getNFDInstance(status);
    case Form::nfkc: return icu::Normalizer2::getNFKCInstance(status);
    case Form::nfkd: return icu::Normalizer2::getNFKDInstance(status);
    case Form::nfc: break;
  }
  return icu::Normalizer2::getNFCInstance(status);
}

constexpr const char* root_locale = "";

/// Whether a letter's other case is one letter, whatever its neighbours are. That is so for all of the Latin,
/// Greek and Cyrillic blocks but the few that Unicode lists in SpecialCasing.txt.
bool has_simple_case(char32_t code) {
  constexpr char32_t end_of_cyrillic = 0x530;
  return code < end_of_cyrillic && code != U'ß' && code != U'İ' && code != U'ŉ' && code != U'ǰ' &&
         code != U'ΐ' && code != U'ΰ' && code != U'Σ';
}

using MapText = void(const char*, std::uint32_t, icu::StringPiece, icu::ByteSink&, icu::Edits*, UErrorCode&);

// ICU's mapping of a whole text takes several times as long for each letter, so it is the last resort.
template <UChar32 (*MapLetter)(UChar32), MapText* MapAll>
void map_case(icu::StringPiece piece, icu::ByteSink& sink, UErrorCode& status) {
  std::array<std::uint8_t, 4 * short_piece> mapped;
  const std::string_view text(piece.data(), static_cast<std::size_t>(piece.size()));
  std::int32_t size = 0;
  for (std::size_t at = 0; at < text.size();) {
    const utf8::Decoded next = code_at(text, at);
    if (!has_simple_case(next.code)) return MapAll(root_locale, 0, piece, sink, nullptr, status);
    const UChar32 other = MapLetter(for_icu(next.code));
    U8_APPEND_UNSAFE(mapped, size, other);
    at += next.size;
  }
  sink.Append(reinterpret_cast<const char*>(mapped.data()), size);
}

}  // namespace

bool is_space(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return u_isUWhiteSpace(for_icu(code)) != 0;
}

char32_t fold_wide(char32_t code) {
  return static_cast<char32_t>(u_foldCase(for_icu(code), U_FOLD_CASE_DEFAULT));
}

std::string fold(std::string_view name) {
  std::string folded;
  folded.reserve(name.size());
  for (std::size_t at = 0; at < name.size();) {
    const utf8::Decoded next = code_at(name, at);
    utf8::append(folded, fold(next.code));
    at += next.size;
  }
  return folded;
}

String* fold(Runtime& runtime, std::string_view text) {
  if (is_ascii(runtime, text)) return strings::ascii_lower(runtime, text);
  StringBuilder result(runtime, text.size());
  for_each_piece(runtime, text, [&](std::string_view piece) { result.append(fold(piece)); });
  return result.finish();
}

bool equal_folded(std::string_view left, std::string_view right) {
  while (!left.empty() && !right.empty()) {
    const utf8::Decoded one = code_at(left, 0);
    const utf8::Decoded other = code_at(right, 0);
    if (fold(one.code) != fold(other.code)) return false;
    left.remove_prefix(one.size);
    right.remove_prefix(other.size);
  }
  return left.empty() && right.empty();
}

String* upper(Runtime& runtime, std::string_view text) {
  if (is_ascii(runtime, text)) return strings::ascii_upper(runtime, text);
  return convert_in_pieces(runtime, text, &cuts_no_sigma, &map_case<u_toupper, icu::CaseMap::utf8ToUpper>);
}

String* lower(Runtime& runtime, std::string_view text) {
  if (is_ascii(runtime, text)) return strings::ascii_lower(runtime, text);
  return convert_in_pieces(runtime, text, &cuts_no_sigma, &map_case<u_tolower, icu::CaseMap::utf8ToLower>);
}

String* normalise(Runtime& runtime, std::string_view text, Form form) {
  if (is_ascii(runtime, text)) return strings::make(runtime, text);
  UErrorCode loaded = U_ZERO_ERROR;
  const icu::Normalizer2* normaliser = normaliser_for(form, loaded);
  require_success(runtime, loaded);
  return convert_in_pieces(
      runtime, text,
      [&](UChar32 /*before*/, UChar32 after) { return normaliser->hasBoundaryBefore(after) != 0; },
      [&](icu::StringPiece piece, icu::ByteSink& sink, UErrorCode& status) {
        normaliser->normalizeUTF8(0, piece, sink, nullptr, status);
      });
}

}  // namespace xeval::core::unicode
