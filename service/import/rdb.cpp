// The USGS's daily values, as they came or as a spreadsheet saved them. Each site has its own header, and a
// row of widths below that.
#include <fmt/core.h>

#include "service/import/flow_download.hpp"
#include "service/input/text.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

constexpr std::string_view kDailyMeanDischarge = "_00060_00003";  // Parameter, then statistic.

bool is_rdb_header(const Grid& grid, std::size_t row) {
  return equal_ignoring_case(grid.first_text(row), "agency_cd");
}

struct RdbReader {
  const Grid& grid;
  FlowSeriesSet flows;
  std::optional<std::size_t> header;
  std::size_t other_rows = 0;
  std::size_t estimated = 0;
  std::size_t provisional = 0;

  std::string_view under(std::string_view heading, std::size_t row) const {
    for (std::size_t column = 0; column < grid.width(*header); ++column) {
      if (equal_ignoring_case(grid.cell(*header, column), heading)) return grid.cell(row, column);
    }
    return {};
  }

  void read_row(std::size_t row) {
    bool has_flow = false;
    for (std::size_t column = 0; column < grid.width(*header); ++column) {
      const std::string_view heading = grid.cell(*header, column);
      if (!heading.ends_with(kDailyMeanDischarge)) continue;
      has_flow = true;
      const std::size_t series =
          flows.series(under("site_no", row), heading.substr(0, heading.find('_')), "cfs");
      flows.add(series, under("datetime", row), grid.cell(row, column), grid.place_of(row).line);
      if (!split_quantity(grid.cell(row, column))) continue;
      const std::string_view code = under(std::string(heading) + "_cd", row);
      if (code.ends_with('e')) ++estimated;
      if (code.starts_with('P')) ++provisional;
    }
    if (!has_flow) ++other_rows;
  }
};

}  // namespace

bool is_rdb(const Grid& grid) {
  std::size_t row = 0;
  while (row < grid.rows() && grid.first_text(row).starts_with('#')) ++row;
  return row < grid.rows() && is_rdb_header(grid, row);
}

std::optional<Table> read_rdb(const Grid& grid, Diagnostics& diagnostics, ImportNotes& notes) {
  RdbReader reader{grid};
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    const std::string_view first = grid.first_text(row);
    if (first.starts_with('#')) continue;
    if (is_rdb_header(grid, row)) {
      reader.header = row;
    } else if (row != *reader.header + 1 || !split_quantity(first)) {  // Not "5s 15s 20d".
      reader.read_row(row);
    }
  }
  const Place header = grid.place_of(*reader.header);
  if (reader.flows.empty()) {
    diagnostics.error(header, "a USGS file without daily mean discharge",
                      "daily values with a column that ends in _00060_00003");
    return std::nullopt;
  }
  notes.push_back(fmt::format("Read USGS RDB daily mean discharge in cfs; {} estimated and {} provisional.",
                              counted(reader.estimated, "value is", "values are"), reader.provisional));
  if (reader.other_rows > 0)
    notes.push_back("Skipped " + counted(reader.other_rows, "row", "rows") + " of sites without discharge.");
  return reader.flows.table(header, diagnostics);
}

}  // namespace loadline
