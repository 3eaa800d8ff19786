#include "api/csv/notation.hpp"

#include <fmt/core.h>

#include "api/csv/header.hpp"
#include "engine/text/utf8.hpp"

namespace xeval::core::csv {
namespace {

using Form = Numeral::Form;

/// How far to look for a decimal mark in a file whose separator leaves both possible.
constexpr std::size_t longest_search = std::size_t{1} << 20;

// A full stop may also end a sentence or an ordinal.
bool shows_mark(const Numeral& numeral) {
  return numeral.form != Form::doubtful && !numeral.plain.ends_with('.');
}

struct Votes {
  void operator+=(const Votes& other) {
    points += other.points;
    commas += other.commas;
  }

  std::size_t points = 0;
  std::size_t commas = 0;
};

/// What the cells of one column are.
class Tally {
 public:
  void add(std::string_view text, char separator) {
    if (text.empty()) return;
    if (const auto whole = ShortNumeral::read(text, '\0')) {
      ++numbers_;
      has_small_whole_ |= whole->digits > 0 && whole->digits < 1000;
      return;
    }
    const std::optional<Numeral> with_point = Numeral::read(text, '.');
    const std::optional<Numeral> with_comma = Numeral::read(text, ',');
    if (!with_point && !with_comma) {
      ++texts_;
      return;
    }
    const Numeral& numeral = with_point ? *with_point : *with_comma;
    if (numeral.form != Form::doubtful) ++(numeral.form == Form::money ? amounts_ : numbers_);
    if (!shows_mark(numeral)) return;
    if (!with_point || !with_comma) ++(with_point ? votes_.points : votes_.commas);
    if (separator != ',' || !with_point) return;
    has_bare_point_ |= with_point->plain.find('.') != std::string::npos;
    has_round_group_ |=
        with_comma && text.find(',') != std::string_view::npos && with_comma->plain.ends_with('0');
  }

  Notation::Content content() const {
    if (texts_ > numbers_ + amounts_) return Notation::Content::text;
    if (amounts_ > numbers_) return Notation::Content::money;
    return numbers_ > 0 ? Notation::Content::numbers : Notation::Content::unknown;
  }

  Votes votes() const { return content() == Notation::Content::text ? Votes{} : votes_; }

  /// A file with commas between its cells seldom has points between its thousands. Nor is "1,200" a fraction
  /// there beside `950`: a format that kept those zeros would have given both some.
  bool suggests_point() const { return has_bare_point_ || (has_round_group_ && has_small_whole_); }

 private:
  bool has_bare_point_ = false;
  bool has_round_group_ = false;
  bool has_small_whole_ = false;
  std::size_t numbers_ = 0;
  std::size_t amounts_ = 0;
  std::size_t texts_ = 0;
  Votes votes_;
};

class Survey {
 public:
  explicit Survey(const Layout& layout) : separator_(layout.separator), tallies_(layout.names.size()) {}

  /// Counts the rows that end before `most` and have not been counted yet. How much a pipe happened to
  /// deliver at once must not change the outcome.
  void look(Stream& stream, std::size_t most) {
    stream.fill(most + 1);
    has_seen_all = stream.text().size() <= most;
    Scanner row(stream.text().substr(seen_, most - seen_), separator_, has_seen_all);
    std::string room;
    while (row.next()) {
      for (std::size_t column = 0; column < std::min(row.size(), tallies_.size()); ++column) {
        std::string_view text = unquote(row[column], room);
        if (utf8::find_invalid(text) != std::string_view::npos)
          text = room = from_windows_1252(text).value_or("?");
        tallies_[column].add(text, separator_);
      }
    }
    seen_ += row.consumed();
  }

  /// The decimal mark, or zero.
  char mark(std::span<const std::size_t> read_columns) const {
    Votes votes;
    for (const std::size_t column : read_columns) votes += tallies_[column].votes();
    if (votes.points + votes.commas > 0) return votes.points >= votes.commas ? '.' : ',';

    bool suggests_point = false;
    for (const Tally& tally : tallies_) {
      votes += tally.votes();
      suggests_point |= tally.suggests_point();
    }
    if (votes.commas > 0) return votes.points > 0 ? '\0' : ',';
    return votes.points > 0 || suggests_point ? '.' : '\0';
  }

  std::vector<Notation::Content> contents() const {
    std::vector<Notation::Content> contents;
    contents.reserve(tallies_.size());
    for (const Tally& tally : tallies_) contents.push_back(tally.content());
    return contents;
  }

  bool has_seen_all = false;

 private:
  char separator_;
  std::vector<Tally> tallies_;
  std::size_t seen_ = 0;
};

bool suits(const Numeral& numeral, Notation::Content content) {
  if (numeral.form == Form::money) return content == Notation::Content::money;
  return numeral.form == Form::sure || content == Notation::Content::numbers ||
         content == Notation::Content::money;
}

}  // namespace

std::optional<std::string> Notation::read(std::string_view text, std::size_t column) const {
  const auto read_with = [&](char some_mark) {
    std::optional<Numeral> numeral = Numeral::read(text, some_mark);
    return numeral && suits(*numeral, contents[column]) ? numeral : std::nullopt;
  };
  std::optional<Numeral> numeral = read_with(mark);
  const bool is_settled =
      basis == Basis::given || contents[column] == Content::text || (numeral && basis == Basis::shown);
  if (const std::optional<Numeral> rival = is_settled ? std::nullopt : read_with(other_mark(mark))) {
    if (!numeral && shows_mark(*rival)) {
      throw Doubt{fmt::format(
          "{} is a number only if the decimal mark is '{}', but other rows {} '{}'; "
          "correct the cell, or give --decimal",
          quoted(text), other_mark(mark), basis == Basis::shown ? "have" : "were read with", mark)};
    }
    const bool is_bare_point = separator == ',' && numeral && numeral->plain.find('.') != std::string::npos;
    if (numeral && numeral->plain != rival->plain && !is_bare_point) {
      throw Doubt{fmt::format("{} may be {} or {}, and the first rows do not show which; "
                              "give --decimal=. or --decimal=,",
                              quoted(text), numeral->plain, rival->plain),
                  Severity::usage};
    }
  }
  return numeral ? std::optional(std::move(numeral->plain)) : std::nullopt;
}

Notation find_notation(Stream& stream, const Layout& layout, char given_mark,
                       std::span<const std::size_t> read_columns) {
  Survey survey(layout);
  survey.look(stream, Stream::block_size);
  Notation notation{.separator = layout.separator, .contents = survey.contents()};
  if (given_mark != 0) {
    notation.mark = given_mark;
    notation.basis = Notation::Basis::given;
    return notation;
  }
  if (survey.mark(read_columns) == 0 && !survey.has_seen_all && layout.separator != ',')
    survey.look(stream, longest_search);
  if (const char shown = survey.mark(read_columns); shown != 0) {
    notation.mark = shown;
    notation.basis = Notation::Basis::shown;
  }
  return notation;
}

}  // namespace xeval::core::csv
