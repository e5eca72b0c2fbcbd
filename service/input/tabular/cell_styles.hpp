// Numbers and dates as a spreadsheet shows them, rewritten as the parsers take them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "service/input/table.hpp"
#include "service/input/tabular/grid.hpp"

namespace loadline {

/// The day, and any time of day, that a spreadsheet holds as a count of days. None if out of its range.
std::optional<std::string> date_of_serial(double serial, bool from_1904);

class CellStyles {
 public:
  /// Finds each column's decimal mark from its own numbers, or else from the other columns'. Reports what it
  /// assumes.
  CellStyles(const Grid& grid, RowRange rows, const std::vector<Column>& columns, const TableOptions& options,
             Diagnostics& diagnostics);

  /// "1.234,5" becomes "1234.5". A number that stays in doubt keeps its comma, so that no parser takes it.
  void make_plain(std::size_t column, std::string& cell) const;

 private:
  struct Style {
    std::optional<DecimalMark> mark;  // None where cells stay as they are.
    bool serial_dates = false;
  };
  std::vector<Style> styles_;
  bool in_workbook_;
};

}  // namespace loadline
