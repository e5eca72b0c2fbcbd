// A table of text, whatever format it came in. All table reading goes through read_table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "service/input/dates.hpp"
#include "service/input/diagnostics.hpp"
#include "service/input/units.hpp"

namespace loadline {

/// The heading "Bottom Width (m)" has the name "bottom_width" and the unit text "m".
struct Column {
  std::string name;
  std::string unit_text;
  std::optional<Unit> unit;  ///< None where the text is empty or is no unit.
  std::string heading;       ///< As written.

  static Column from_heading(std::string_view heading);
};

enum class DecimalMark : std::uint8_t { point, comma };

/// What settles a file that could be read in more than one way.
struct TableOptions {
  std::string sheet;     ///< Of a workbook that has several.
  std::string encoding;  ///< Of text that is not Unicode, as iconv names it. Windows-1252 if empty.
  std::optional<DecimalMark> decimal_mark;
  std::optional<DateOrder> date_order;
  std::set<std::string> ignored_columns;  ///< By Column::name.
  bool trailing_units = false;            ///< "flow_cfs" has the name "flow" and the unit cfs.
  bool set_by_flags = false;              ///< As for an import, which has no scenario to hold them.

  /// For a message: "date_order: day_first in the scenario", or "--date-order day_first".
  std::string setting(std::string key, std::string_view value) const;
};

class Table {
 public:
  /// `file` must outlive the table.
  explicit Table(std::string_view file) : file_(file) {}
  /// With its header known, so that every row added is data.
  Table(Place header, std::vector<Column> columns)
      : file_(header.file), header_line_(header.line), columns_(std::move(columns)) {}

  const std::vector<Column>& columns() const { return columns_; }
  std::optional<std::size_t> find_column(std::string_view name) const;
  /// The columns of this name; or, if there are none, those with a common name for it, as Iron is for `fe`.
  std::vector<std::size_t> columns_for(std::string_view name) const;
  std::size_t rows() const { return rows_.size(); }
  /// Trimmed; empty past the end of a short row.
  std::string_view cell(std::size_t row, std::size_t column) const;
  Place header_place() const { return {file_, header_line_}; }
  Place place_of(std::size_t row) const { return {file_, rows_[row].line}; }
  /// False if a row was left out for a mistake.
  bool complete() const { return complete_; }

  /// For a format whose headings leave the unit unsaid.
  void set_unit(std::size_t column, std::string_view unit);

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
/// Titles, totals and notes are left out, a row of units joins the header, and numbers get a decimal point.
std::optional<Table> read_table(std::string_view bytes, std::string_view file, Diagnostics& diagnostics,
                                const TableOptions& options = {});

/// How to read 03/04/1995 in a column: as the options say; else as a day above 12 shows; else month first,
/// with a note.
DateOrder find_date_order(const Table& table, std::size_t column, const TableOptions& options,
                          Diagnostics& diagnostics);

}  // namespace loadline
