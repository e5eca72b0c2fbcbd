#include "service/import/flow_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "service/import/flow_download.hpp"
#include "service/import/importer.hpp"
#include "service/input/text.hpp"
#include "service/report/numbers.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

bool measures_water(std::string_view unit) {
  const Dimension dimension = find_unit(unit).value_or(Unit{}).dimension;
  return dimension == Dimension::flow || dimension == Dimension::runoff;
}

// From "flow (cfs)" or "flow_cfs".
std::string unit_in_heading(const Column& column) {
  const std::string ending = column.name.substr(column.name.rfind('_') + 1);
  return column.unit_text.empty() && measures_water(ending) ? ending : column.unit_text;
}

std::optional<std::size_t> flow_column_of(const Table& table, std::optional<std::size_t> dates,
                                          const Request& request) {
  if (const auto asked = request.value("column")) return column_called(table, *asked);
  if (const std::vector<std::size_t> named = table.columns_for("flow"); !named.empty())
    return named.size() == 1 ? std::optional(named.front()) : std::nullopt;
  std::vector<std::size_t> others;
  for (std::size_t column = 0; column < table.columns().size(); ++column) {
    if (column != dates && table.columns()[column].name != "year") others.push_back(column);
  }
  if (others.size() > 1) {
    std::erase_if(others, [&](std::size_t column) {
      return !measures_water(unit_in_heading(table.columns()[column]));
    });
  }
  return others.size() == 1 ? std::optional(others.front()) : std::nullopt;
}

std::optional<double> gauge_area_m2(const Request& request) {
  const std::optional<std::string> text = request.value("gauge-area");
  if (!text) return std::nullopt;
  const std::optional<Quantity> area = parse_quantity(*text);
  if (!area || area->dimension != Dimension::area || area->value < 1 || area->value > 1e13)
    throw UsageError("--gauge-area: found " + in_quotes(*text) + "; expected an area such as \"391 mi2\"");
  return area->value;
}

// `date,flow (unit)`. Without dates the rows count as days from 1970.
Table two_columns(const Table& table, std::optional<std::size_t> dates, std::size_t flows,
                  const std::string& unit, Diagnostics& diagnostics) {
  Table pair(table.header_place().file);
  pair.add_row(std::array<std::string, 2>{"date", unit.empty() ? "flow" : "flow (" + unit + ")"},
               table.header_place().line, diagnostics);
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string date =
        dates ? std::string(table.cell(row, *dates)) : format_date({static_cast<int>(row)});
    pair.add_row(std::array{date, std::string(table.cell(row, flows))}, table.place_of(row).line,
                 diagnostics);
  }
  return pair;
}

std::optional<std::string> unit_of_flows(const Table& table, std::size_t column, const Request& request,
                                         Diagnostics& diagnostics) {
  std::optional<std::string> asked = request.value("flow-unit");
  if (asked && !measures_water(*asked))
    throw UsageError("--flow-unit: found " + in_quotes(*asked) + "; expected one such as cfs, L/s or mm/d");
  std::string written = unit_in_heading(table.columns()[column]);
  if (written == "mm" || written == "in") written += "/d";  // A day's depth.
  if (asked && measures_water(written)) {
    if (unit_named(*asked).to_base(1) == unit_named(written).to_base(1)) return written;
    diagnostics.error(table.header_place(), "flows in " + in_quotes(written), "no other --flow-unit");
    return std::nullopt;
  }
  if (asked) return asked;
  for (std::size_t row = 0; written.empty() && row < table.rows(); ++row) {
    if (parse_number(table.cell(row, column)).value_or(0) <= 0) continue;
    diagnostics.error(table.place_of(row), "flows without a unit",
                      "one in the heading, as in 'flow (cfs)', or --flow-unit");
    return std::nullopt;
  }
  return written;
}

std::string record_note(const DailyRecord& record) {
  std::size_t missing = 0;
  std::size_t gap = 0;
  std::size_t longest = 0;
  int longest_end = 0;
  for (std::size_t day = 0; day < record.values.size(); ++day) {
    gap = std::isnan(record.values[day]) ? gap + 1 : 0;
    if (gap > 0) ++missing;
    if (gap <= longest) continue;
    longest = gap;
    longest_end = static_cast<int>(day);
  }
  std::string note = fmt::format(
      "The flows run from {} to {}: {}, of which {} missing and {} dry.", format_date(record.start),
      format_date(record.start + (static_cast<int>(record.values.size()) - 1)),
      counted(record.values.size(), "day", "days"), missing, std::ranges::count(record.values, 0.0));
  if (longest == 0) return note;
  return note + fmt::format(" The longest gap is {} to {}.",
                            format_date(record.start + (longest_end + 1 - static_cast<int>(longest))),
                            format_date(record.start + longest_end));
}

Imported import_flow(std::string_view bytes, std::string_view file, const Request& request,
                     Diagnostics& diagnostics) {
  Imported result;
  const std::optional<FlowFile> flows = read_flow_file(bytes, file, request, diagnostics, result.notes);
  if (!flows) return result;
  if (!flows->dated) diagnostics.error({file}, "no dates", "a 'date' column");
  if (flows->record.dimension == Dimension::runoff) {
    diagnostics.error({file}, "flows as a depth of runoff",
                      "the drainage area with them, as in --gauge-area \"391 mi2\"");
  }
  result.csv = "date,flow (m3/s)\n";
  int day = 0;
  for (const double flow : flows->record.values) {
    result.csv += format_date(flows->record.start + day++) + ',';
    append_number(result.csv, flow);
    result.csv += '\n';
  }
  return result;
}

}  // namespace

std::vector<Parameter> flow_file_options() {
  return {{"column", "NAME", "The column of flows, or the USGS site, where there are several"},
          {"flow-unit", "UNIT", "The unit of the flows, where the file gives none"},
          {"gauge-area", "AREA", "The drainage area, for flows that are a depth of runoff"}};
}

std::optional<FlowFile> read_flow_file(std::string_view bytes, std::string_view file, const Request& request,
                                       Diagnostics& diagnostics, ImportNotes& notes) {
  const std::optional<double> area_m2 = gauge_area_m2(request);
  TableOptions options = table_options_of(request);
  options.trailing_units = true;
  const std::optional<Table> table = read_table_or_flows(bytes, file, diagnostics, notes, options);
  if (!table) return std::nullopt;
  const std::vector<std::size_t> named = table->columns_for("date");
  const std::optional<std::size_t> dates =
      named.empty() ? column_among(*table, {"time", "day"}) : named.front();
  const auto column = flow_column_of(*table, dates, request);
  if (!column) {
    diagnostics.error(table->header_place(), listed_columns(*table),
                      "one column of flows, or --column with the name of one");
    return std::nullopt;
  }
  const std::optional<std::string> unit = unit_of_flows(*table, *column, request, diagnostics);
  if (!unit) return std::nullopt;

  const FlowSeriesReader reader;
  Reading reading;
  reading.files.table_options() = options;
  std::optional<DailyRecord> record =
      reader.whole_record(reading, two_columns(*table, dates, *column, *unit, diagnostics), 0, 1);
  for (const Diagnostic& diagnostic : reading.diagnostics.sorted()) diagnostics.add(diagnostic);
  if (!record || diagnostics.error_count() > 0) return std::nullopt;

  if (table->columns().size() > 2 || table->columns()[*column].name != "flow")
    notes.push_back("Took the column " + in_quotes(table->columns()[*column].heading) + ", and no other.");
  if (dates) notes.push_back(record_note(*record));
  if (area_m2 && record->dimension == Dimension::runoff) {
    for (double& value : record->values) value *= *area_m2;
    record->dimension = Dimension::flow;
    notes.push_back("Turned depths into flows over " + readable_number(*area_m2 / 1e6) + " km2.");
  } else if (area_m2) {
    notes.emplace_back("Did not use --gauge-area, as these are flows already.");
  }
  return FlowFile{std::move(*record), dates.has_value()};
}

Importer flow_importer() {
  return {.name = "flow", .file_name = "flow.csv", .options = flow_file_options(), .run = import_flow};
}

}  // namespace loadline
