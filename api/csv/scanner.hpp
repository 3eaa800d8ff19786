// Cuts text into rows, and rows into cells, without copying or changing a byte.
//
// It follows RFC 4180, and takes what people save besides: any line end, spaces before an opening quote, and
// a quote in the middle of a cell, which is only a character. Most bytes mean nothing to it, so it finds
// those that do for 64 at a time, and steps from one to the next.

#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace xeval::core::csv {

/// Where a row lies in its file. The two differ after a cell with several lines.
struct Spot {
  std::size_t row = 1;
  std::size_t line = 1;
};

class Scanner {
 public:
  static constexpr std::size_t most_cells = std::size_t{1} << 16;

  enum class Flaw : std::uint8_t {
    none,
    open_quote,   ///< The text ends in a quoted cell.
    stray_quote,  ///< A quote hid the end of a cell, and what follows its partner shows that it was no
                  ///< opener.
    too_wide,
  };

  /// Unless the text `is_last` in its file, a row that may go on past its end is left alone.
  Scanner(std::string_view text, char separator, bool is_last, Spot start = {});

  /// Moves to the next row, if there is one. The rest of this class is about that row.
  bool next();

  std::size_t size() const { return size_; }

  /// A cell as it is written. One that the row lacks is empty.
  std::string_view operator[](std::size_t index) const {
    return index < size_ ? std::string_view(starts_[index], starts_[index + 1] - 1) : std::string_view();
  }

  /// All of the row but its line end, and that line end, which the file's last row may lack.
  std::string_view cells() const { return {starts_[0], line_end_}; }
  std::string_view ending() const { return {line_end_, rest_}; }

  Flaw flaw() const { return flaw_; }
  std::size_t flawed_cell() const { return flawed_cell_; }
  Spot spot() const { return spot_; }

  /// How much text the rows so far have taken, and where the next one lies.
  std::size_t consumed() const { return static_cast<std::size_t>(rest_ - text_.data()); }
  Spot next_spot() const { return next_spot_; }

 private:
  static constexpr std::size_t stride = 64;

  /// The next separator, quote, CR or LF; or the end of the text.
  const char* next_mark() {
    while (marks_ == 0) {
      offset_ += stride;
      if (offset_ >= text_.size()) return end();
      marks_ = marks_at(offset_);
    }
    const char* mark = text_.data() + offset_ + std::countr_zero(marks_);
    marks_ &= marks_ - 1;
    return mark;
  }

  const char* end() const { return text_.data() + text_.size(); }
  std::uint64_t marks_at(std::size_t offset) const;
  std::size_t pass_quoted(std::size_t cell, const char* quote);
  void note(Flaw flaw, std::size_t cell);

  std::string_view text_;
  char separator_;
  bool is_last_;
  std::size_t offset_ = 0;
  std::uint64_t marks_;  // A bit for each of the bytes from the offset on that is still to be visited.

  std::vector<const char*> starts_;  // Of each cell, and of the one that would follow the last.
  std::size_t size_ = 0;
  const char* line_end_ = nullptr;
  const char* rest_;
  Flaw flaw_ = Flaw::none;
  std::size_t flawed_cell_ = 0;
  Spot spot_;
  Spot next_spot_;
};

/// What a cell says: the text between its quotes, or else itself without the spaces around it. `room` holds
/// the answer if that is not a part of the cell.
std::string_view unquote(std::string_view cell, std::string& room);

/// Whether a cell says nothing.
bool is_blank(std::string_view cell);

/// How many cells a row has, up to the last that says something.
std::size_t extent_of(const Scanner& row);

}  // namespace xeval::core::csv
