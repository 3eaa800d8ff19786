#include "tables/cell_reader.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/library/number/parse_double.hpp"
#include "engine/library/unicode.hpp"
#include "engine/text/ascii.hpp"
#include "engine/text/utf8.hpp"
#include "grammars/elam/library/call.hpp"
#include "tables/header.hpp"

namespace xeval::core::csv {

using elam::Spelled;

namespace {

/// What spreadsheets in other languages save for FALSE and TRUE.
constexpr std::array<std::array<std::string_view, 2>, 13> translated_booleans{{
    {"FALSCH", "WAHR"},
    {"FAUX", "VRAI"},
    {"FALSO", "VERDADERO"},
    {"FALSO", "VERDADEIRO"},
    {"FALSO", "VERO"},
    {"ONWAAR", "WAAR"},
    {"FALSKT", "SANT"},
    {"USANN", "SANN"},
    {"EPÄTOSI", "TOSI"},
    {"FAŁSZ", "PRAWDA"},
    {"NEPRAVDA", "PRAVDA"},
    {"HAMIS", "IGAZ"},
    {"ЛОЖЬ", "ИСТИНА"},
}};

/// The cell for a time such as `9:00` or `4:48 PM`, where that is a serial number. Null for any other text.
Value read_time_cell(const elam::Model& model, std::string_view text) {
  if (!model.values().converts_formatted) return {};
  const std::size_t colon = text.find_first_not_of("0123456789");
  if (colon > 4 || colon + 2 >= text.size() || text[colon] != ':' || !ascii::is_digit(text[colon + 2]))
    return {};
  String* spelling = model.runtime().string(text);
  const std::optional<Value> serial = elam::read_serial(model, *spelling);
  if (!serial) return {};
  Spelled* cell = Spelled::make(model.runtime(), *serial, spelling);
  cell->is_date = true;
  return cell;
}

}  // namespace

CellReader::CellReader(const elam::Model& model, const Layout& layout, const Notation& notation,
                       std::span<const std::size_t> read_columns, bool checks_codes)
    : Roots(model.runtime().heap),
      runtime_(model.runtime()),
      model_(model),
      layout_(layout),
      notation_(notation),
      read_columns_(read_columns),
      checks_codes_(checks_codes),
      kind_(model.numbers().model),
      blank_(Spelled::make(runtime_, Value::nil(), runtime_.string({}))) {}

Value CellReader::read(std::string_view cell, std::size_t column, bool keeps_spelling) {
  const std::string_view text = text_of(cell);
  if (text.empty()) return blank_;
  std::optional<Doubt> doubt;
  const bool is_text = notation_.columns[column].is_text;
  if (const auto day = is_text ? std::nullopt : read_plain_day(text)) return make_date(text, day);
  const Value meaning = is_text ? Value::nil() : meaning_of(text, doubt);
  if (!keeps_spelling && number::is_number(meaning)) return meaning;
  if (const Value date = meaning.is_nil() && !is_text && !doubt ? read_date(text, column) : Value::nil();
      !date.is_nil())
    return date;

  const std::optional<std::string_view> inner = protected_text(text);
  String* spelling = runtime_.string(inner.value_or(text));
  Spelled* spelled = Spelled::make(runtime_, meaning.is_nil() ? spelling : meaning, spelling);
  spelled->is_protected = inner.has_value();
  if (doubt) {
    doubted_.push_back({spelled, column, std::move(*doubt), &Spelled::meaning_was_used});
  } else if (checks_codes_ && !meaning.is_nil() && looks_like_code(text)) {
    const Doubt code{
        fmt::format("{} may be a code or a number, and a function of another language takes only one; "
                    "give it str() or num() of the cell",
                    quoted(text))};
    doubted_.push_back({spelled, column, code, &Spelled::was_given_out});
  }
  return spelled;
}

// Null for a text that is no date.
Value CellReader::read_date(std::string_view text, std::size_t column) {
  std::optional<Doubt> doubt;
  const std::optional<time::Instant> instant = notation_.columns[column].read_date(text, doubt);
  if (!instant && !doubt) return read_time_cell(model_, text);
  Spelled* date = make_date(text, instant);
  if (doubt) doubted_.push_back({date, column, std::move(*doubt), &Spelled::meaning_was_used});
  return date;
}

Spelled* CellReader::make_date(std::string_view text, const std::optional<time::Instant>& instant) const {
  String* spelling = runtime_.string(text);
  Spelled* date = Spelled::make(runtime_, instant ? model_.date(*instant) : spelling, spelling);
  date->is_date = true;
  return date;
}

Value CellReader::read_plain(std::string_view cell, std::size_t column) {
  const ColumnStyle& style = notation_.columns[column];
  const std::string_view text = text_of(cell);
  if (text.empty() && !style.is_text) return {};
  std::optional<Doubt> doubt;
  const Value meaning = style.is_text ? Value::nil() : meaning_of(text, doubt);
  if (doubt) throw Doubt(std::move(*doubt));
  if (meaning.is_nil()) return runtime_.string(protected_text(text).value_or(text));
  if (looks_like_code(text) || (number::is_integer(meaning) && !meaning.is_int())) {
    throw Doubt{
        fmt::format("{} may be a code, but the first rows of its column are numbers; name the column in "
                    "--text-columns if it holds texts",
                    quoted(text)),
        Severity::usage};
  }
  return style.has_fractions && meaning.is_int() ? Value::real(static_cast<double>(meaning.as_int()))
                                                 : meaning;
}

std::string_view CellReader::text_of(std::string_view cell) {
  const std::string_view text = unquote(cell, layout_.format.quotes, room_);
  if (!utf8::is_ascii(text) && utf8::find_invalid(text) != std::string_view::npos)
    throw Doubt{fmt::format("{}: {}", quoted(text), layout_.encoding.complaint()), Severity::usage};
  if (layout_.format.quotes == Quotes::unstated && has_lone_quote(cell)) {
    const bool has_escape = cell.find("\\\"") != std::string_view::npos;
    throw Doubt{fmt::format("{} has a quote inside that is not doubled; give {}, or --quotes=double to "
                            "take off only the outer ones",
                            quoted(unpadded(cell)),
                            has_escape ? "--quotes=backslash if that is an escape"
                                       : "--quotes=none if no cell is quoted"),
                Severity::usage};
  }
  return text;
}

// Null for a text.
Value CellReader::meaning_of(std::string_view text, std::optional<Doubt>& doubt) const {
  if (const auto numeral = ShortNumeral::read(text, notation_.quick_mark())) {
    if (const Value number = make(*numeral); !number.is_nil()) return number;
  }
  if (const std::optional<Numeral> numeral = notation_.read(text, doubt)) return read_number(*numeral, doubt);

  const std::optional<bool> truth = truth_of(ascii::trimmed(text));
  return truth ? Value::boolean(*truth) : Value::nil();
}

// The dialect's own words are what an earlier run wrote.
std::optional<bool> CellReader::truth_of(std::string_view word) const {
  for (const std::size_t index : {0, 1}) {
    const auto is_word = [&](std::string_view known) {
      return known.size() == word.size() && ascii::equal_ignoring_case(word, known);
    };
    const auto is_translation = [&](const auto& pair) { return pair.at(index) == word; };
    const bool has_small_letter = word.empty() || (word.back() >= 'a' && word.back() <= 'z');
    if (is_word(index == 1 ? "true" : "false") || is_word(model_.values().boolean_texts.at(index)) ||
        (!has_small_letter && std::ranges::any_of(translated_booleans, is_translation))) {
      return index == 1;
    }
  }
  return {};
}

// A code such as 12E34567 is too large only if it is used as a number.
Value CellReader::read_number(const Numeral& numeral, std::optional<Doubt>& doubt) const {
  const std::string literal = numeral.literal();
  if (!model_.numbers().is_exact() && literal.find('.') != std::string::npos) {
    if (const auto real = number::parse_double(literal)) return Value::real(*real);
  }
  try {
    const Value number = model_.literal(literal, 0, ".", {});
    if (number::is_finite(number)) return number;
    throw Failure(errors::not_finite, number);
  } catch (const Failure&) {
    doubt = {fmt::format("{} is not finite", quoted(literal))};
  } catch (const LimitReached& limit) {
    doubt = {limit.what(), Severity::limit};
  }
  return {};
}

void CellReader::meet(Doubt doubt, std::size_t column) {
  if (doubted_.empty() || doubted_.back().cell != nullptr)
    doubted_.push_back({nullptr, column, std::move(doubt), nullptr});
}

// The column that has the text, with no digit on either side of it.
std::optional<std::size_t> CellReader::origin_of(std::string_view text) const {
  for (const std::size_t column : read_columns_) {
    const std::string_view cell = (*row_)[column];
    runtime_.work(cell.size() + 1);
    for (std::size_t at = cell.find(text); at != std::string_view::npos; at = cell.find(text, at + 1)) {
      const std::size_t end = at + text.size();
      if ((at == 0 || !ascii::is_digit(cell[at - 1])) && (end == cell.size() || !ascii::is_digit(cell[end])))
        return column;
    }
  }
  return {};
}

std::optional<Value> CellReader::number_in(std::string_view text, std::optional<Value> own) {
  constexpr std::size_t longest = 1024;
  const bool has_mark = text.find_first_of(".,") != std::string_view::npos;
  if (row_ == nullptr || text.empty() || text.size() > longest || (own && !has_mark)) return own;
  std::optional<Doubt> doubt;
  const std::optional<Numeral> numeral = notation_.read(text, doubt);
  const Value in_file = numeral ? read_number(*numeral, doubt) : Value::nil();
  const std::optional<Value> number = in_file.is_nil() ? std::nullopt : std::optional(in_file);

  if (const std::optional<std::size_t> column = origin_of(text)) {
    if (doubt) meet(std::move(*doubt), *column);
    return number;
  }
  if (doubt && doubt->severity == Severity::usage) meet(std::move(*doubt));
  if (own && number && model_.compare(*own, *number) != 0) {
    meet(
        {fmt::format("the text {} is {} with the file's decimal mark and {} with the program's, and it is "
                     "no part of a cell; write it as a number of the program",
                     quoted(text), model_.text(*number, "."), model_.text(*own, "."))});
  }
  return own || !has_mark ? own : number;
}

void CellReader::note_equal(const Spelled& left, const Spelled& right) {
  const std::string_view one = left.text->view();
  const std::string_view other = right.text->view();
  const auto currency_of = [&](std::string_view text) {
    if (ShortNumeral::read(text, notation_.mark)) return std::string_view();
    return Numeral::read(text, notation_.mark).value_or(Numeral()).currency;
  };
  const bool has_code = looks_like_code(one) || looks_like_code(other);
  const std::string_view currency = currency_of(one);
  if (!has_code && (currency.empty() || currency_of(other).empty() || currency == currency_of(other))) return;
  meet(
      {fmt::format("{} and {} are equal as numbers, but may be different {}; compare str() of each for the "
                   "texts, or num() for the numbers (in sheet, TRIM() or VALUE())",
                   quoted(one), quoted(other), has_code ? "codes" : "currencies")});
}

bool CellReader::stand_for_numbers(const Spelled& left, const Spelled& right) const {
  const std::string_view one = left.text->view();
  const std::string_view other = right.text->view();
  if (is_placeholder(one)) return is_placeholder(other) || are_measures(other, other);
  return are_measures(one, one) && (is_placeholder(other) || are_measures(one, other));
}

Value CellReader::as_cell(Value computed) const {
  const Spelled* cell = computed.to<Spelled>();
  const bool is_empty = computed.is_unset() || computed.is_nil() ||
                        (cell != nullptr && cell->is_null_result && !model_.values().converts_blanks);
  return is_empty ? blank_ : computed;
}

const CellReader::Doubted* CellReader::find_used_doubt() const {
  const auto used = std::ranges::find_if(
      doubted_, [](const Doubted& some) { return some.cell == nullptr || some.cell->*some.is_met; });
  return used != doubted_.end() ? &*used : nullptr;
}

void CellReader::trace(Tracer& tracer) const {
  tracer.mark(blank_);
  for (const Doubted& some : doubted_) tracer.mark(some.cell);
}

}  // namespace xeval::core::csv
