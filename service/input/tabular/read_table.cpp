// From a file's bytes to a grid, and from the grid to a table.
#include <fmt/core.h>

#include <algorithm>

#include "service/input/encoding.hpp"
#include "service/input/table.hpp"
#include "service/input/tabular/cell_styles.hpp"
#include "service/input/tabular/common_names.hpp"
#include "service/input/tabular/delimited_text.hpp"
#include "service/input/tabular/margins.hpp"
#include "service/input/tabular/workbook.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

std::vector<Column> columns_in(const Grid& grid, std::size_t header, const TableOptions& options) {
  std::vector<Column> columns;
  for (std::size_t index = 0; index < grid.width(header); ++index) {
    columns.push_back(Column::from_heading(grid.cell(header, index)));
    if (options.trailing_units) split_trailing_unit(columns.back());
  }
  while (columns.back().heading.empty()) columns.pop_back();
  return columns;
}

// Leaves out the columns that are empty from the heading down, and those that the user has set aside.
std::vector<bool> columns_kept(const Grid& grid, RowRange rows, const std::vector<Column>& columns,
                               const TableOptions& options) {
  std::vector<bool> kept(columns.size());
  for (std::size_t row = rows.first; row < rows.end; ++row) {
    for (std::size_t index = 0; index < std::min(grid.width(row), kept.size()); ++index) {
      if (!grid.cell(row, index).empty()) kept[index] = true;
    }
  }
  for (std::size_t index = 0; index < kept.size(); ++index) {
    kept[index] = (kept[index] || !columns[index].heading.empty()) &&
                  !options.ignored_columns.contains(columns[index].name);
  }
  return kept;
}

bool add_rows(const Grid& grid, RowRange rows, const std::vector<bool>& kept, const CellStyles& styles,
              Table& table, Diagnostics& diagnostics) {
  std::vector<std::string> cells;
  for (std::size_t row = rows.first; row < rows.end; ++row) {
    // A workbook leaves out blank cells, so none of its rows is short.
    const std::size_t width = std::max(grid.width(row), grid.separator == 0 ? kept.size() : 0);
    cells.resize(std::max(cells.size(), width));
    std::size_t count = 0;
    for (std::size_t column = 0; column < width; ++column) {
      if (column < kept.size() && !kept[column]) continue;
      std::string& cell = cells[count++].assign(grid.cell(row, column));
      if (column < kept.size()) styles.make_plain(column, cell);
    }
    if (!table.add_row(std::span(cells).first(count), grid.place_of(row).line, diagnostics)) return false;
  }
  return true;
}

}  // namespace

std::optional<Grid> read_grid(std::string_view bytes, std::string_view file, const TableOptions& options,
                              Diagnostics& diagnostics) {
  if (is_workbook(bytes)) return read_workbook(bytes, file, options, diagnostics);
  if (!options.sheet.empty()) {
    diagnostics.error({file}, "a sheet named for a file that is no workbook", "an .xlsx file, or no sheet");
    return std::nullopt;
  }
  std::string converted;
  const std::optional<std::string_view> text = decode_text(bytes, file, diagnostics, converted, options);
  return text ? read_delimited_text(*text, file, diagnostics) : std::nullopt;
}

std::optional<Table> table_of_grid(const Grid& grid, const TableOptions& options, Diagnostics& diagnostics) {
  if (grid.rows() == 0) {
    diagnostics.error({grid.file(), 1}, "an empty table", "a header row that names the columns");
    return std::nullopt;
  }
  const std::size_t header = find_header(grid);
  if (header > 0) {
    diagnostics.report(
        Severity::note, grid.place_of(0),
        fmt::format("text above the header on line {}, and left it out", grid.place_of(header).line),
        "nothing there but titles and remarks");
  }
  std::vector<Column> columns = columns_in(grid, header, options);
  const std::size_t first = header + (take_units_row(grid, header + 1, columns, diagnostics) ? 2 : 1);
  const RowRange rows = without_foot(grid, {first, grid.rows()}, columns.size(), diagnostics);
  const CellStyles styles(grid, rows, columns, options, diagnostics);

  const std::vector<bool> kept = columns_kept(grid, rows, columns, options);
  std::vector<Column> shown;
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (kept[index]) shown.push_back(std::move(columns[index]));
  }
  if (shown.empty()) {
    diagnostics.error(grid.place_of(header), "only columns that are in ignore_columns", "some to read");
    return std::nullopt;
  }
  Table table(grid.place_of(header), std::move(shown));
  if (!add_rows(grid, rows, kept, styles, table, diagnostics)) return std::nullopt;
  return table;
}

std::optional<Table> read_table(std::string_view bytes, std::string_view file, Diagnostics& diagnostics,
                                const TableOptions& options) {
  const std::optional<Grid> grid = read_grid(bytes, file, options, diagnostics);
  return grid ? table_of_grid(*grid, options, diagnostics) : std::nullopt;
}

}  // namespace loadline
