// ECHO's NPDES monitoring download. Each limit set of an outfall is a block: a title, a row of parameters,
// a row of limits with their units, a row of statistics, and then a row for each period.
#include "service/import_quality/dmr_record.hpp"
#include "service/input/text.hpp"

namespace loadline::quality {
namespace {

// The block's parameters are in the row after `title`.
void read_period(const Grid& grid, std::size_t title, std::size_t row, DmrEntry entry, DmrRecord& record) {
  entry.place = grid.place_of(row);
  entry.period_end = grid.cell(row, 0);
  for (std::size_t column = 1; column < grid.width(row); ++column) {
    const std::string_view cell = grid.cell(row, column);
    if (cell.empty()) continue;
    const std::string_view limit = grid.cell(title + 2, column);  // "3 mg/L" or "Mon MGD"
    const bool no_data = cell.starts_with("NODI:");
    entry.parameter = grid.cell(title + 1, column);
    entry.unit = limit.substr(limit.rfind(' ') + 1);
    entry.statistic = grid.cell(title + 3, column);
    entry.value = no_data ? "" : cell;
    entry.no_data_code = no_data ? trimmed(cell.substr(cell.find(':') + 1)) : "";
    record.add(entry);
  }
}

}  // namespace

bool read_monitoring_workbook(const Grid& grid, DmrRecord& record) {
  DmrEntry block;
  std::optional<std::size_t> title;
  for (std::size_t row = 0; row < grid.rows(); ++row) {
    const std::string_view first = grid.cell(row, 0);
    const std::string_view after_colon = trimmed(first.substr(first.find(':') + 1));
    if (first.starts_with("Facility ID:")) {
      block.permit = after_colon;
    } else if (first.starts_with("Outfall - Monitoring Location")) {
      const std::vector<std::string_view> codes = split_at(after_colon, "-");
      if (codes.size() < 2) return false;
      block.outfall = codes[0];
      block.location = codes[1];
      title = row;
    } else if (title && row > *title + 3) {
      read_period(grid, *title, row, block, record);
    }
  }
  return title.has_value();
}

}  // namespace loadline::quality
