// The rows of a file as they stand, before any is known to be the header.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "service/input/diagnostics.hpp"
#include "service/input/limits.hpp"
#include "service/input/table.hpp"

namespace loadline {

class Grid {
 public:
  explicit Grid(std::string_view file, std::size_t most_bytes = limits::kInputBytes)
      : file_(file), most_bytes_(most_bytes) {}

  /// Trims the cells, and drops a blank row. False, after a report, once the grid is over a limit.
  bool add_row(std::span<const std::string> cells, std::size_t line, Diagnostics& diagnostics);

  std::size_t rows() const { return rows_.size(); }
  std::size_t width(std::size_t row) const;
  /// How many of the row's cells hold text.
  std::size_t filled(std::size_t row) const;
  /// Empty past the end of the row.
  std::string_view cell(std::size_t row, std::size_t column) const;
  std::string_view first_text(std::size_t row) const;
  bool follows_gap(std::size_t row) const { return rows_[row].follows_gap; }
  Place place_of(std::size_t row) const { return {file_, rows_[row].line}; }
  std::string_view file() const { return file_; }

  char separator = 0;  ///< 0 for a workbook.

 private:
  struct Row {
    std::uint32_t first_cell;
    std::uint32_t line;
    bool follows_gap;
  };
  std::string_view file_;
  std::size_t most_bytes_;
  std::vector<Row> rows_;
  std::string text_;
  std::vector<std::uint32_t> cell_starts_{0};
  bool after_blank_ = false;
};

/// The rows from `first` up to, but not including, `end`.
struct RowRange {
  std::size_t first = 0;
  std::size_t end = 0;
};

/// The two halves of read_table, for downloads that have a layout of their own. None after a report.
std::optional<Grid> read_grid(std::string_view bytes, std::string_view file, const TableOptions& options,
                              Diagnostics& diagnostics);
std::optional<Table> table_of_grid(const Grid& grid, const TableOptions& options, Diagnostics& diagnostics);

}  // namespace loadline
