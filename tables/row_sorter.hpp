// Tells the rows of data from the others below the header, and refuses those whose cells are in doubt.

#pragma once

#include "tables/layout.hpp"

namespace xeval::core::csv {

enum class RowKind : std::uint8_t { data, blank, comment };

class RowSorter {
 public:
  explicit RowSorter(const Layout& layout) : layout_(layout), width_(layout.names.size()) {}

  /// Throws Doubt.
  RowKind kind_of(const Scanner& row) const {
    const bool is_usual = row.size() == width_ && row.is_plain() && !row.cells().empty() &&
                          row.cells().front() > '#' && row.cells().front() != layout_.format.separator &&
                          !may_repeat_header(row);
    return is_usual ? RowKind::data : look_closer(row);
  }

  /// Whether the row is blank, a comment, or a remark such as stands below a table.
  bool is_no_record(const Scanner& row) const;

 private:
  bool may_repeat_header(const Scanner& row) const {
    const std::string_view header = layout_.header_text;
    return !header.empty() && row.cells().back() == header.back() && row.cells().ends_with(header);
  }

  RowKind look_closer(const Scanner& row) const;
  bool is_comment(const Scanner& row) const;
  bool repeats_header(const Scanner& row) const;
  bool is_split_at_escape(const Scanner& row) const;
  bool may_be_several_rows(const Scanner& row) const;
  [[noreturn]] void refuse_width(const Scanner& row) const;

  const Layout& layout_;
  std::size_t width_;
};

}  // namespace xeval::core::csv
