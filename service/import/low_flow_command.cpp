// loadline low-flow
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "service/import/flow_file.hpp"
#include "service/import/low_flow_name.hpp"
#include "service/report/numbers.hpp"
#include "service/report/screen.hpp"

namespace loadline {
namespace {

struct LowFlowRow {
  std::string name;
  double flow = 0;
  std::size_t years = 0;
  std::size_t dry_years = 0;
};

std::vector<LowFlowStatistic> statistics_asked(const Request& request, bool dated) {
  const std::string list =
      request.value("statistics").value_or(dated ? "7Q10,7Q2,7Q5,7Q20,1Q10,30Q5,30Q10" : "7Q10,7Q2,7Q5,7Q20");
  std::vector<LowFlowStatistic> statistics;
  for (const std::string_view name : split_at(list, ", ")) {
    const std::optional<LowFlowStatistic> statistic = parse_low_flow(name);
    if (!statistic)
      throw UsageError(fmt::format("--statistics: found {}; expected {}", in_quotes(name), kLowFlowForm));
    statistics.push_back(*statistic);
    if (!dated && statistic->days != statistics.front().days)
      throw UsageError("--statistics: annual minima are of one number of days; give daily flows for several");
  }
  if (statistics.empty()) throw UsageError(fmt::format("--statistics: expected {}", kLowFlowForm));
  return statistics;
}

int first_month_asked(const Request& request) {
  const double month = parse_number(request.value("year-start").value_or("4")).value_or(0);
  if (month < 1 || month > 12) throw UsageError("--year-start: expected a month from 1 to 12");
  return static_cast<int>(month);
}

std::vector<double> minima_of(const FlowFile& flows, std::size_t days, int first_month) {
  std::vector<double> minima;
  if (flows.dated) {
    for (const AnnualMinimum& year :
         annual_minima(flows.record.start, flows.record.values, days, first_month))
      minima.push_back(year.flow);
  } else {
    std::ranges::copy_if(flows.record.values, std::back_inserter(minima),
                         [](double flow) { return !std::isnan(flow); });
  }
  return minima;
}

std::vector<LowFlowRow> low_flow_rows(const FlowFile& flows, const Request& request,
                                      Diagnostics& diagnostics) {
  constexpr std::size_t kMostAnnualRows = 300;  // More are surely days whose dates were not found.
  const Place file{request.values.at("download")};
  if (!flows.dated && flows.record.values.size() > kMostAnnualRows) {
    diagnostics.error(file, fmt::format("{} flows and no dates", flows.record.values.size()),
                      "a 'date' column, or one minimum for each year");
    return {};
  }
  std::vector<LowFlowRow> rows;
  for (const LowFlowStatistic& statistic : statistics_asked(request, flows.dated)) {
    const std::vector<double> minima = minima_of(flows, statistic.days, first_month_asked(request));
    const auto dry = static_cast<std::size_t>(std::ranges::count(minima, 0.0));
    const std::optional<double> flow = low_flow(minima, statistic.years);
    if (!flow) {
      diagnostics.error(file, fmt::format("{} complete years with flow", minima.size() - dry), "at least 3");
      return {};
    }
    if (minima.size() < kUsualLowFlowYears) {
      diagnostics.report(Severity::warning, file, fmt::format("only {} complete years", minima.size()),
                         fmt::format("{} or more for a sound estimate", kUsualLowFlowYears));
    }
    rows.push_back({fmt::format("{}Q{:g}", statistic.days, statistic.years), *flow, minima.size(), dry});
  }
  return rows;
}

Outcome low_flow_outcome(const std::vector<LowFlowRow>& rows, const FlowFile& flows, const Request& request) {
  using Units = std::array<std::string_view, 2>;
  Units units = flows.record.dimension == Dimension::flow ? Units{"m3/s", "cfs"} : Units{"mm/d", "cfs/mi2"};
  if (request.value("units") == "us") std::swap(units[0], units[1]);
  Screen screen;
  screen.line(fmt::format("{:<10}{:>12}{:>12}{:>8}{:>12}", "", units[0], units[1], "Years", "Dry years"));
  std::string csv = fmt::format("statistic,flow ({}),years,dry_years\n", units[0]);
  for (const LowFlowRow& row : rows) {
    const double first = unit_named(units[0]).from_base(row.flow);
    screen.line(fmt::format("{:<10}{:>12}{:>12}{:>8}{:>12}", row.name, readable_number(first),
                            readable_number(unit_named(units[1]).from_base(row.flow)), row.years,
                            row.dry_years));
    csv += row.name + ',';
    append_number(csv, first);
    csv += fmt::format(",{},{}\n", row.years, row.dry_years);
  }
  screen.line();
  screen.paragraph(
      "By log-Pearson III, with dry years by conditional probability. " +
      (flows.dated ? fmt::format("Years start with month {}; those with a missing day are left out.",
                                 first_month_asked(request))
                   : fmt::format("The file has no dates, so each row is taken as a year's {}-day minimum.",
                                 statistics_asked(request, false).front().days)));
  return {.summary = screen.text(),
          .files = {text_file("low_flow.csv", std::move(csv))},
          .inputs = {request.values.at("download")}};
}

Outcome run_low_flow(const Request& request) {
  Diagnostics diagnostics;
  ImportNotes notes;
  const std::optional<FlowFile> flows = read_flow_file(
      read_requested_file(request), request.values.at("download"), request, diagnostics, notes);
  if (!flows) throw InputError(diagnostics.sorted());
  const std::vector<LowFlowRow> rows = low_flow_rows(*flows, request, diagnostics);
  pass_on(diagnostics, notes, request);
  return low_flow_outcome(rows, *flows, request);
}

}  // namespace

Command low_flow_command() {
  std::vector<Parameter> options{
      {"out", "DIR", "Write low_flow.csv here; no file is overwritten", ValueKind::output_path},
      {"statistics", "LIST", "Those wanted, such as 7Q10,30Q5"},
      {"year-start", "MONTH", "The first month of a year; 4, April, by default", ValueKind::count},
      {"units", "SYSTEM", "Units of the table; si by default", ValueKind::text, {"si", "us"}}};
  std::ranges::move(flow_file_options(), std::back_inserter(options));
  std::ranges::move(table_flags(), std::back_inserter(options));
  return {.name = "low-flow",
          .help = "The 7Q10 and other low flows of a gauge",
          .arguments = {{"download", "FILE", "Daily flows, or annual minima", ValueKind::input_path}},
          .options = options,
          .delivery = Delivery::new_files,
          .run = run_low_flow};
}

}  // namespace loadline
