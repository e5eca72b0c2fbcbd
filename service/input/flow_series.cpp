#include "service/input/flow_series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "service/input/limits.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kDate{.name = "date", .form = "a day of the calendar, such as 1995-03-04"};
const Field kFlow{.name = "flow", .measures = {between(0, 1e6, "m3/s")}, .form = "a blank for a missing day"};

struct DayFlow {
  int day;  // Since 1970.
  double m3_s;
  std::size_t row;
};

// The USGS's reasons for having no value, and the usual marks of other agencies.
bool is_missing(std::string_view text) {
  constexpr auto kMarks = std::to_array<std::string_view>(
      {"", "Ice", "Eqp", "Ssn", "Bkw", "Dis", "Rat", "Mnt", "Fld", "***", "NA", "N/A"});
  if (const std::optional<double> number = parse_number(text)) {
    return *number == -99 || *number == -999 || *number == -9999 || *number == -99999 || *number == -999999;
  }
  return std::ranges::any_of(kMarks, [&](std::string_view mark) { return equal_ignoring_case(text, mark); });
}

std::string span_of(int first, int last) {
  return first == last ? format_date({first})
                       : fmt::format("{} to {}", format_date({first}), format_date({last}));
}

std::optional<std::size_t> only_column(const Table& table, std::string_view name, Place asked_at,
                                       Diagnostics& diagnostics) {
  const auto count = std::ranges::count(table.columns(), name, &Column::name);
  if (count == 1) return table.find_column(name);
  constexpr std::size_t kMostListed = 12;
  std::string known;
  for (std::size_t index = 0; index < std::min(table.columns().size(), kMostListed); ++index) {
    known += (index == 0 ? "" : ", ") + in_quotes(table.columns()[index].name);
  }
  diagnostics.error(
      asked_at,
      fmt::format("{} column {} among {}", count == 0 ? "no" : "more than one", in_quotes(name), known),
      "one 'date' column and one of flows, as in 'date,flow (cfs)'");
  return std::nullopt;
}

std::optional<std::size_t> flow_column(const Table& table, std::size_t dates, const Value& column) {
  Diagnostics& diagnostics = column.reading().diagnostics;
  if (column.given()) {
    const std::optional<std::string_view> heading = column.text();
    return heading ? only_column(table, Column::from_heading(*heading).name, column.place(), diagnostics)
                   : std::nullopt;
  }
  return table.columns().size() == 2 ? 1 - dates
                                     : only_column(table, "flow", table.header_place(), diagnostics);
}

DateOrder find_date_order(const Table& table, std::size_t dates, Diagnostics& diagnostics) {
  std::optional<std::size_t> doubtful_row;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<Date> month_first = parse_date(table.cell(row, dates), DateOrder::month_first);
    const std::optional<Date> day_first = parse_date(table.cell(row, dates), DateOrder::day_first);
    if (month_first.has_value() != day_first.has_value())
      return month_first ? DateOrder::month_first : DateOrder::day_first;
    if (month_first != day_first && !doubtful_row) doubtful_row = row;
  }
  if (doubtful_row) {
    diagnostics.report(Severity::note, table.place_of(*doubtful_row),
                       "dates that could be read either way, and read them month first",
                       "date_order: day_first in the scenario if that is wrong");
  }
  return DateOrder::month_first;
}

// In order of date, each day once. None if a mistake would show as a false gap.
std::optional<std::vector<DayFlow>> read_days(Reading& reading, const Table& table, std::size_t dates,
                                              std::size_t flows, DateOrder order) {
  std::vector<DayFlow> days;
  bool complete = table.complete();
  bool flows_read = true;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<Date> date = parse_date(table.cell(row, dates), order);
    if (!date) Value(reading, kDate, table, row, dates).reject(kDate.form);
    complete = complete && date;
    if (is_missing(table.cell(row, flows))) continue;
    const std::optional<double> flow = Value(reading, kFlow, table, row, flows).number();
    flows_read = flows_read && flow;
    if (date) days.push_back({date->days_since_1970, flow.value_or(0), row});
  }
  std::stable_sort(days.begin(), days.end(),
                   [](const DayFlow& a, const DayFlow& b) { return a.day < b.day; });
  for (std::size_t index = 1; flows_read && index < days.size(); ++index) {
    const DayFlow& earlier = days[index - 1];
    if (days[index].day != earlier.day || days[index].m3_s == earlier.m3_s) continue;
    reading.diagnostics.error(table.place_of(days[index].row),
                              fmt::format("{} repeated from line {} with another flow",
                                          format_date({earlier.day}), table.place_of(earlier.row).line),
                              "one flow for each day");
  }
  days.erase(std::unique(days.begin(), days.end(),
                         [](const DayFlow& a, const DayFlow& b) { return a.day == b.day; }),
             days.end());
  return complete ? std::optional(std::move(days)) : std::nullopt;
}

bool check_cover(const std::vector<DayFlow>& days, const Period& period, const Value& file) {
  const int first = period.start.days_since_1970;
  const int last = period.end.days_since_1970;
  if (!days.empty() && days.front().day <= first && days.back().day >= last) return true;
  const std::string found =
      days.empty() ? "no flows" : "flows for " + span_of(days.front().day, days.back().day);
  file.reading().diagnostics.error(file.place(), fmt::format("{} in {}", found, in_quotes(file.raw())),
                                   "a record that covers the period, " + span_of(first, last));
  return false;
}

void warn_of_gaps(const std::vector<DayFlow>& days, const std::vector<std::size_t>& gap_ends,
                  const Table& table, Diagnostics& diagnostics) {
  constexpr std::size_t kMostListed = 5;
  std::string spans;
  for (std::size_t gap = 0; gap < std::min(gap_ends.size(), kMostListed); ++gap) {
    spans += (gap == 0 ? "" : ", ") + span_of(days[gap_ends[gap] - 1].day + 1, days[gap_ends[gap]].day - 1);
  }
  if (gap_ends.size() > kMostListed) spans += fmt::format(" and {} more gaps", gap_ends.size() - kMostListed);
  diagnostics.report(Severity::warning, table.place_of(days[gap_ends.front()].row), "no flow for " + spans,
                     "one for each day, so each gap is filled by a straight line");
}

// `days` covers the period. None if a gap within it is too long.
std::optional<DailySeries> fill_period(const std::vector<DayFlow>& days, const Period& period,
                                       std::size_t max_gap_days, const Table& table,
                                       Diagnostics& diagnostics) {
  const int first = period.start.days_since_1970;
  const int last = period.end.days_since_1970;
  DailySeries series(period.days());
  std::vector<std::size_t> filled;  // The day that ends each gap, as an index into `days`.
  const std::size_t errors_before = diagnostics.error_count();
  for (std::size_t index = 0; index < days.size(); ++index) {
    const DayFlow& after = days[index];
    if (after.day >= first && after.day <= last)
      series[static_cast<std::size_t>(after.day - first)] = after.m3_s;
    const DayFlow& before = days[index == 0 ? 0 : index - 1];
    const int from = std::max(before.day + 1, first);
    const int to = std::min(after.day - 1, last);
    if (from > to) continue;
    const int step = after.day - before.day;
    if (static_cast<std::size_t>(step - 1) > max_gap_days) {
      diagnostics.error(
          table.place_of(after.row),
          fmt::format("no flow for {} ({} d)", span_of(before.day + 1, after.day - 1), step - 1),
          fmt::format("gaps of at most {} d (max_gap), which are filled", max_gap_days));
      continue;
    }
    filled.push_back(index);
    for (int day = from; day <= to; ++day) {
      series[static_cast<std::size_t>(day - first)] =
          before.m3_s + (after.m3_s - before.m3_s) * (day - before.day) / step;
    }
  }
  if (!filled.empty()) warn_of_gaps(days, filled, table, diagnostics);
  return diagnostics.error_count() == errors_before ? std::optional(std::move(series)) : std::nullopt;
}

}  // namespace

std::optional<DailySeries> FlowSeriesReader::read(const Value& file, const Value& column,
                                                  const std::optional<Period>& period, const Table* excerpt) {
  Diagnostics& diagnostics = file.reading().diagnostics;
  const Table* table = excerpt != nullptr ? excerpt : file.table();
  if (table == nullptr || days_read_ > limits::kDatedFlowDays) return std::nullopt;
  days_read_ += std::max(table->rows(), period ? period->days() : 0);
  if (days_read_ > limits::kDatedFlowDays) {
    return file.reject(fmt::format("at most {} days of dated flows in all", limits::kDatedFlowDays));
  }

  const std::optional<std::size_t> dates =
      only_column(*table, kDate.name, table->header_place(), diagnostics);
  const std::optional<std::size_t> flows = dates ? flow_column(*table, *dates, column) : std::nullopt;
  if (!flows || !check_column_unit(table->columns()[*flows], kFlow, table->header_place(), diagnostics))
    return std::nullopt;
  const DateOrder order = date_order ? *date_order : find_date_order(*table, *dates, diagnostics);
  const std::optional<std::vector<DayFlow>> days = read_days(file.reading(), *table, *dates, *flows, order);
  if (!days || !period || !check_cover(*days, *period, file)) return std::nullopt;
  return fill_period(*days, *period, max_gap_days, *table, diagnostics);
}

}  // namespace loadline
