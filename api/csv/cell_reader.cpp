#include "api/csv/cell_reader.hpp"

#include <fmt/core.h>

#include <charconv>

#include "api/csv/header.hpp"
#include "engine/library/unicode.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core::csv {

CellReader::CellReader(Runtime& runtime, const elam::Model& model, const Notation& notation, bool is_legacy)
    : runtime_(runtime),
      model_(model),
      notation_(notation),
      is_legacy_(is_legacy),
      kind_(model.numbers().model),
      quick_mark_(notation.trusts_mark() ? notation.mark : '0') {}

Value CellReader::read_slowly(std::string_view cell, std::size_t column) {
  std::string_view text = unquote(cell, room_);
  if (text.empty()) return {};
  if (const auto numeral = ShortNumeral::read(text, quick_mark_)) {
    if (const Value number = make(*numeral); !number.is_nil()) return number;
  }
  const bool is_ascii = utf8::is_ascii(text);
  if (!is_ascii) text = decode(text);
  if (const std::optional<std::string> plain = notation_.read(text, column)) return read_number(*plain);

  // Exports write ="007" to keep a spreadsheet from dropping the zeros.
  if (text.starts_with("=\"") && text.find('"', 2) == text.size() - 1) text = text.substr(2, text.size() - 3);

  // Some systems save 'é' as a letter and an accent, which would not equal the 'é' that a program has.
  return is_ascii ? runtime_.string(text) : unicode::normalise(runtime_, text);
}

std::string_view CellReader::decode(std::string_view text) {
  if (!is_legacy_ && utf8::find_invalid(text) == std::string_view::npos) return text;
  std::optional<std::string> decoded = from_windows_1252(text);
  if (!decoded) {
    throw Doubt{
        fmt::format("{} is in neither Unicode nor Windows-1252; save the file as UTF-8", quoted(text))};
  }
  met_legacy = true;
  return room_ = std::move(*decoded);
}

Value CellReader::read_number(std::string_view plain) const {
  const bool is_exact = model_.numbers().is_exact();
  if (!is_exact && plain.find('.') != std::string_view::npos) {
    double real = 0;
    if (std::from_chars(plain.begin(), plain.end(), real).ec == std::errc()) return Value::real(real);
  }
  try {
    return model_.literal(plain, 0, ".", {});
  } catch (const Failure&) {
    throw Doubt{fmt::format("{} is not finite", quoted(plain))};
  }
}

}  // namespace xeval::core::csv
