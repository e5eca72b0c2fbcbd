// The USGS's tab-delimited daily values. Each site has its own header, and a row of widths below that.
#include <fmt/core.h>

#include <algorithm>

#include "service/import/flow_download.hpp"
#include "service/input/text.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

constexpr std::string_view kRdbHeader = "agency_cd\t";
constexpr std::string_view kDailyMeanDischarge = "_00060_00003";  // Parameter, then statistic.

std::vector<std::string_view> tabbed_cells(std::string_view line) {
  std::vector<std::string_view> cells;
  for (std::size_t at = 0; at <= line.size();) {
    const std::size_t end = std::min(line.find('\t', at), line.size());
    cells.push_back(trimmed(line.substr(at, end - at)));
    at = end + 1;
  }
  return cells;
}

struct RdbReader {
  FlowSeriesSet flows;
  std::vector<std::string_view> header;
  std::size_t other_rows = 0;
  std::size_t estimated = 0;
  std::size_t provisional = 0;

  void read_row(const std::vector<std::string_view>& cells, std::size_t line) {
    const auto under = [&](std::string_view heading) {
      const auto column = static_cast<std::size_t>(std::ranges::find(header, heading) - header.begin());
      return column < std::min(cells.size(), header.size()) ? cells[column] : std::string_view();
    };
    bool has_flow = false;
    for (const std::string_view heading : header) {
      if (!heading.ends_with(kDailyMeanDischarge)) continue;
      has_flow = true;
      const std::size_t series = flows.series(under("site_no"), heading.substr(0, heading.find('_')), "cfs");
      flows.add(series, under("datetime"), under(heading), line);
      const std::string_view code = under(std::string(heading) + "_cd");
      if (!parse_number(under(heading))) continue;
      if (code.ends_with('e')) ++estimated;
      if (code.starts_with('P')) ++provisional;
    }
    if (!has_flow) ++other_rows;
  }
};

}  // namespace

bool is_rdb(std::string_view bytes) {
  bytes = trimmed(without_byte_order_mark(bytes));
  while (bytes.starts_with('#') || bytes.starts_with("\"#"))
    bytes = trimmed(bytes.substr(std::min(bytes.find_first_of("\r\n"), bytes.size())));
  return bytes.starts_with(kRdbHeader);
}

std::optional<Table> read_rdb(std::string_view bytes, std::string_view file, Diagnostics& diagnostics,
                              ImportNotes& notes) {
  RdbReader reader;
  std::size_t header_line = 0;
  std::size_t number = 0;
  for (const std::string_view line : text_lines(without_byte_order_mark(bytes))) {
    ++number;
    if (trimmed(line).empty() || line.starts_with('#') || line.starts_with("\"#")) continue;
    if (line.starts_with(kRdbHeader)) {
      reader.header = tabbed_cells(line);
      header_line = number;
    } else if (number != header_line + 1 || line.front() < '0' || line.front() > '9') {  // Not "5s 15s 20d".
      reader.read_row(tabbed_cells(line), number);
    }
  }
  if (reader.flows.empty()) {
    diagnostics.error({file, header_line}, "a USGS file without daily mean discharge",
                      "daily values with a column that ends in _00060_00003");
    return std::nullopt;
  }
  notes.push_back(fmt::format("Read USGS RDB daily mean discharge in cfs; {} estimated and {} provisional.",
                              counted(reader.estimated, "value is", "values are"), reader.provisional));
  if (reader.other_rows > 0)
    notes.push_back("Skipped " + counted(reader.other_rows, "row", "rows") + " of sites without discharge.");
  return reader.flows.table({file, header_line}, diagnostics);
}

}  // namespace loadline
