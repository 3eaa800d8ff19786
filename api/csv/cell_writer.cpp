#include "api/csv/cell_writer.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cmath>

#include "api/csv/header.hpp"
#include "engine/library/number/write.hpp"
#include "engine/text/ascii.hpp"
#include "engine/text/utf8.hpp"
#include "engine/vm/vm.hpp"

namespace xeval::core::csv {
namespace {

constexpr std::size_t longest_short_number = 48;

// Each of these gives what number::text does, with no allocation, and answers where it ended.

char* put_integer(char* to, std::int64_t integer) { return fmt::format_to(to, FMT_COMPILE("{}"), integer); }

char* put_double(char* to, double real) {
  return fmt::format_to(to, FMT_COMPILE("{}"), std::isnan(real) ? std::abs(real) : real);
}

char* put_decimal(char* to, std::int64_t coefficient, std::int64_t exponent) {
  char* const digits = to + (coefficient < 0 ? 1 : 0);
  char* end = put_integer(to, coefficient);
  if (exponent >= 0) return std::fill_n(end, exponent, '0');

  const std::int64_t zeros = std::max<std::int64_t>(1 - exponent - (end - digits), 0);
  if (zeros > 0) {
    std::copy_backward(digits, end, end + zeros);
    std::fill_n(digits, zeros, '0');
    end += zeros;
  }
  for (std::int64_t i = 0; i > exponent; --i) end[i] = end[i - 1];
  end[exponent] = '.';
  return end + 1;
}

/// Null if the number may be long.
char* put_short_number(char* to, Value value) {
  if (value.is_int()) return put_integer(to, value.as_int());
  if (value.is_double()) return put_double(to, value.as_double());
  const auto* decimal = value.to<number::Decimal>();
  if (decimal == nullptr || !decimal->coefficient.is_int() || std::abs(decimal->exponent) > 24)
    return nullptr;
  return put_decimal(to, decimal->coefficient.as_int(), decimal->exponent);
}

/// Whether a spreadsheet would take the text for a formula. It reads a signed number as a number.
bool would_run(std::string_view text) {
  if (text.starts_with('\t') || text.starts_with('\r')) return true;
  text = ascii::trimmed(text);
  constexpr auto leads = std::to_array<std::string_view>({"=", "+", "-", "@", "＝", "＋", "－", "＠"});
  if (std::none_of(leads.begin(), leads.end(),
                   [&](std::string_view lead) { return text.starts_with(lead); })) {
    return false;
  }
  return number::measure(text) != text.size() && number::measure(text, {.point = ","}) != text.size();
}

}  // namespace

void CellWriter::write(Value value) {
  if (value.is_nil()) return;
  if (number::is_number(value)) [[likely]]
    return write_number(value);
  if (const String* string = value.to<String>()) return write_text(string->view());
  elam::TextWriter writer(vm_, language_, language_.model());
  writer.print(value);
  write_text(writer.out.view());
}

void CellWriter::write_number(Value value) {
  const std::size_t start = size_;
  const elam::Model& model = language_.model();
  const bool is_plain = !model.has_exponent(value);
  if (is_plain && !value.is_int()) value = model.shown(value);
  if (const char* end = is_plain ? put_short_number(room(longest_short_number), value) : nullptr) [[likely]] {
    size_ = static_cast<std::size_t>(end - bytes_.data());
    const auto* decimal = value.to<number::Decimal>();
    if (value.is_int() || (decimal != nullptr && decimal->exponent >= 0)) return;
  } else {
    copy(model.text(value, "."));
  }
  if (mark_ == '.' && wrote_mark) return;

  const std::size_t point = text().find('.', start);
  if (point == std::string_view::npos) return;
  wrote_mark = true;
  bytes_[point] = mark_;
  if (mark_ != separator_) return;
  const std::string number(text().substr(start));
  cut_to(start);
  enclose({}, number);
}

void CellWriter::write_text(std::string_view text) {
  const std::string_view prefix = would_run(text) ? "'" : "";
  if (!is_legacy || utf8::is_ascii(text)) return enclose(prefix, text);
  const std::optional<std::string> bytes = to_windows_1252(text);
  if (!bytes) {
    throw Doubt{fmt::format(
        "{} cannot be written in Windows-1252, which the file is in; save the file as UTF-8", quoted(text))};
  }
  enclose(prefix, *bytes);
}

void CellWriter::enclose(std::string_view prefix, std::string_view text) {
  const auto is_mark = [&](char byte) {
    return byte == separator_ || byte == '"' || byte == '\n' || byte == '\r';
  };
  const bool needs_quotes = std::any_of(text.begin(), text.end(), is_mark) ||
                            ascii::trimmed(text, ascii::blanks).size() != text.size();
  if (needs_quotes) copy('"');
  copy(prefix);
  for (std::size_t quote = text.find('"'); quote != std::string_view::npos; quote = text.find('"')) {
    copy(text.substr(0, quote + 1));
    copy('"');
    text.remove_prefix(quote + 1);
  }
  copy(text);
  if (needs_quotes) copy('"');
}

}  // namespace xeval::core::csv
