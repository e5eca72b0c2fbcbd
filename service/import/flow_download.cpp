#include "service/import/flow_download.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "service/import/formats/formats.hpp"
#include "service/import/mopex.hpp"
#include "service/input/dates.hpp"
#include "service/input/text.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

constexpr std::size_t kMostSeries = 200;

// Columns of year, month and day become one of dates.
std::optional<Table> with_joined_dates(Table table, Diagnostics& diagnostics) {
  const std::array parts{table.find_column("year"), table.find_column("month"), table.find_column("day")};
  if (std::ranges::count(parts, std::optional<std::size_t>()) > 0 || table.find_column("date") ||
      !table.complete())
    return table;
  Table joined(table.header_place().file);
  for (std::size_t row = 0; row <= table.rows(); ++row) {
    const auto cell = [&](std::size_t column) {
      return row == 0 ? std::string_view(table.columns()[column].heading) : table.cell(row - 1, column);
    };
    std::vector<std::string> cells{
        row == 0 ? "date" : fmt::format("{}-{}-{}", cell(*parts[0]), cell(*parts[1]), cell(*parts[2]))};
    for (std::size_t column = 0; column < table.columns().size(); ++column) {
      const Column& own = table.columns()[column];
      if (std::ranges::count(parts, std::optional(column)) > 0) continue;
      cells.push_back(row == 0 && !own.unit_text.empty() ? fmt::format("{} ({})", own.name, own.unit_text)
                                                         : std::string(cell(column)));
    }
    if (!joined.add_row(cells, (row == 0 ? table.header_place() : table.place_of(row - 1)).line, diagnostics))
      return std::nullopt;
  }
  return joined;
}

// The columns depend on the request. A spreadsheet drops the zeros of 00060, so codes compare as numbers.
std::optional<Table> read_water_data(const Table& table, Diagnostics& diagnostics, ImportNotes& notes) {
  const auto time = column_among(table, {"time", "date"});
  const auto value = column_among(table, {"value"});
  const auto unit = column_among(table, {"unit_of_measure"});
  const auto site = column_among(table, {"monitoring_location_id"});
  const auto number = column_among(table, {"time_series_id"});
  const auto parameter = column_among(table, {"parameter_code"});
  const auto statistic = column_among(table, {"statistic_id"});
  FlowSeriesSet flows;
  std::size_t skipped = 0;
  for (std::size_t row = 0; time && value && row < table.rows(); ++row) {
    const auto cell = [&](std::optional<std::size_t> column) { return cell_if_any(table, row, column); };
    const std::string_view unit_text = cell(unit).empty() ? "cfs" : cell(unit);
    if ((parameter && parse_number(cell(parameter)) != 60) ||
        (statistic && parse_number(cell(statistic)) != 3) ||
        find_unit(unit_text).value_or(Unit{}).dimension != Dimension::flow) {
      ++skipped;
      continue;
    }
    std::string_view site_number = cell(site);
    if (site_number.starts_with("USGS-")) site_number.remove_prefix(5);
    flows.add(flows.series(site_number, cell(number), unit_text), cell(time), cell(value),
              table.place_of(row).line);
  }
  if (flows.empty()) {
    diagnostics.error(table.header_place(), "no daily mean discharge under " + listed_columns(table),
                      "time and value, of parameter 00060 and statistic 00003");
    return std::nullopt;
  }
  notes.emplace_back("Read USGS Water Data daily values.");
  if (!unit) notes.emplace_back("Assumed cfs, the unit of parameter 00060.");
  if (!statistic) notes.emplace_back("Assumed daily means, as the file names no statistic.");
  if (skipped > 0)
    notes.push_back("Skipped " + counted(skipped, "row", "rows") + " of other parameters or statistics.");
  return flows.table(table.header_place(), diagnostics);
}

bool is_water_data(const Table& table) {
  return column_among(table, {"time", "date"}) && column_among(table, {"value"}) &&
         column_among(table, {"unit_of_measure", "parameter_code"});
}

// A day's flow in mm or inches is a depth of runoff. So is Caravan's, whose heading has no unit.
void mark_daily_depths(Table& table, ImportNotes& notes) {
  if (table.columns_for("date").empty()) return;
  const bool is_caravan = column_called(table, "total_precipitation_sum").has_value();
  for (const std::size_t column : table.columns_for("flow")) {
    std::string unit = lower_case(table.columns()[column].unit_text);
    if (unit.empty() && is_caravan) unit = "mm";
    if (unit != "mm" && unit != "in") continue;
    table.set_unit(column, unit + "/d");
    notes.push_back(fmt::format("Took {} as a depth of runoff, in {}/d.",
                                in_quotes(table.columns()[column].heading), unit));
  }
}

}  // namespace

std::size_t FlowSeriesSet::series(std::string_view site, std::string_view number, std::string_view unit) {
  const Series wanted{site, number, unit};
  const auto index = static_cast<std::size_t>(std::ranges::find(series_, wanted) - series_.begin());
  if (index == series_.size() && index <= kMostSeries) series_.push_back(wanted);
  return index;
}

std::optional<Table> FlowSeriesSet::table(Place header, Diagnostics& diagnostics) const {
  if (series_.size() > kMostSeries) {
    diagnostics.error(header, "too many series of flows", fmt::format("at most {} in a file", kMostSeries));
    return std::nullopt;
  }
  std::vector<std::string> cells{"date"};
  for (const Series& one : series_) {
    std::string name(series_.size() == 1 ? "flow" : one.site);
    if (std::ranges::count(series_, one.site, &Series::site) > 1) name += fmt::format("_{}", one.number);
    cells.push_back(fmt::format("{} ({})", name, one.unit));
  }
  Table table(header.file);
  table.add_row(cells, header.line, diagnostics);
  for (const Day& day : days_) {
    for (std::string& cell : cells) cell.clear();
    cells.front() = day.date;
    cells[day.series + 1] = day.value;
    if (!table.add_row(cells, day.line, diagnostics)) return std::nullopt;
  }
  return table;
}

std::optional<Table> read_table_or_flows(std::string_view bytes, std::string_view file,
                                         Diagnostics& diagnostics, ImportNotes& notes,
                                         const TableOptions& options) {
  std::string converted;
  const std::optional<std::string_view> text = decode_download(bytes, file, options, converted, diagnostics);
  if (!text) return std::nullopt;
  if (is_mopex(*text)) {
    notes.emplace_back("Read a MOPEX file, whose third value is the flow in mm/d.");
    return read_mopex_flows(*text, file, diagnostics);
  }
  if (is_geojson(*text)) {
    const std::optional<Table> features = read_geojson(*text, file, diagnostics);
    return features ? read_water_data(*features, diagnostics, notes) : std::nullopt;
  }
  const std::optional<Grid> grid = read_grid(*text, file, options, diagnostics);
  if (!grid) return std::nullopt;
  if (is_rdb(*grid)) return read_rdb(*grid, diagnostics, notes);
  std::optional<Table> table = table_of_grid(*grid, options, diagnostics);
  if (table && is_water_data(*table)) return read_water_data(*table, diagnostics, notes);
  if (table) table = with_joined_dates(std::move(*table), diagnostics);
  if (table) mark_daily_depths(*table, notes);
  return table;
}

}  // namespace loadline
