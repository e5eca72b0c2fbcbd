// A table of text, whatever format it came in. All table reading goes through read_table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "service/input/diagnostics.hpp"
#include "service/input/units.hpp"

namespace loadline {

/// The heading "Bottom Width (m)" has the name "bottom_width" and the unit text "m".
struct Column {
  std::string name;
  std::string unit_text;
  std::optional<Unit> unit;  ///< None where the text is empty or is no unit.

  static Column from_heading(std::string_view heading);
};

class Table {
 public:
  /// `file` must outlive the table.
  explicit Table(std::string_view file) : file_(file) {}

  const std::vector<Column>& columns() const { return columns_; }
  std::optional<std::size_t> find_column(std::string_view name) const;
  std::size_t rows() const { return rows_.size(); }
  /// Trimmed; empty past the end of a short row.
  std::string_view cell(std::size_t row, std::size_t column) const;
  Place header_place() const { return {file_, header_line_}; }
  Place place_of(std::size_t row) const { return {file_, rows_[row].line}; }
  /// False if a row was left out for a mistake.
  bool complete() const { return complete_; }

  /// These rows and columns as a table of their own. Each row keeps its line.
  Table excerpt(std::span<const std::size_t> rows, std::span<const std::size_t> columns) const;

  /// For the readers of formats: the first row with any text is the header, and blank rows are dropped.
  /// False once the table is over a limit, and reading must stop.
  bool add_row(std::span<const std::string> cells, std::size_t line, Diagnostics& diagnostics);

 private:
  struct Row {
    std::uint32_t first_cell;
    std::uint32_t line;
  };
  bool fits_header(std::span<const std::string> cells, std::size_t line, Diagnostics& diagnostics);

  std::string_view file_;
  std::size_t header_line_ = 0;
  std::vector<Column> columns_;
  std::vector<Row> rows_;
  std::string text_;                           // Every cell, end to end.
  std::vector<std::uint32_t> cell_starts_{0};  // In `text_`; the last is its size.
  bool complete_ = true;
  bool warned_of_short_row_ = false;
};

/// Chooses the format from the bytes. None, after a report, if there is no table to be had.
std::optional<Table> read_table(std::string_view bytes, std::string_view file, Diagnostics& diagnostics);

}  // namespace loadline
