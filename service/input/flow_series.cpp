#include "service/input/flow_series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <limits>

#include "service/input/limits.hpp"
#include "service/input/text.hpp"

namespace loadline {
namespace {

const Field kDate{.name = "date",
                  .form = "a day of the calendar, such as 1995-03-04, with four digits for its year"};
const Field kFlow{.name = "flow", .measures = {between(0, 1e6, "m3/s")}, .form = "a blank for a missing day"};
const Field kGaugeFlow{
    .name = kFlow.name, .measures = {kFlow.measures.front(), between(0, 1e4, "mm/d")}, .form = kFlow.form};

struct DayValue {
  int day;  // Since 1970.
  double amount;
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

// Net acidity can really be -99 or -999, so there a number is never a mark.
bool is_missing(const Value& cell) {
  if (!is_missing(cell.raw())) return false;
  const std::optional<double> number = parse_number(cell.raw());
  if (!number || *number < cell.field().measures.front().least) return true;
  if (*number != -99) cell.warn("a blank if the day is missing; this is read as a value");
  return false;
}

std::string span_of(int first, int last) {
  return first == last ? format_date({first})
                       : fmt::format("{} to {}", format_date({first}), format_date({last}));
}

std::optional<std::size_t> only_column(const Table& table, std::string_view name, const Field& field,
                                       Place asked_at, Diagnostics& diagnostics) {
  const std::vector<std::size_t> found = table.columns_for(name);
  const std::size_t count = found.size();
  if (count == 1) return found.front();
  constexpr std::size_t kMostListed = 12;
  std::string known;
  for (std::size_t index = 0; index < std::min(table.columns().size(), kMostListed); ++index) {
    known += (index == 0 ? "" : ", ") + in_quotes(table.columns()[index].name);
  }
  diagnostics.error(
      asked_at,
      fmt::format("{} column {} among {}", count == 0 ? "no" : "more than one", in_quotes(name), known),
      field.name == kFlow.name ? "one 'date' column and one of flows, as in 'date,flow (cfs)'"
                               : fmt::format("one 'date' column and one of values, as in 'date,{} ({})'",
                                             field.name, field.measures.front().unit));
  return std::nullopt;
}

std::optional<std::size_t> value_column(const Table& table, std::size_t dates, const Value& column,
                                        const Field& field) {
  Diagnostics& diagnostics = column.reading().diagnostics;
  if (column.given()) {
    const std::optional<std::string_view> heading = column.text();
    return heading
               ? only_column(table, Column::from_heading(*heading).name, field, column.place(), diagnostics)
               : std::nullopt;
  }
  return table.columns().size() == 2
             ? 1 - dates
             : only_column(table, field.name, field, table.header_place(), diagnostics);
}

// In order of date, each day once. None if a mistake would show as a false gap. Sets `dimension` by the first
// value that is not 0, which needs no unit.
std::optional<std::vector<DayValue>> read_days(Reading& reading, const Table& table, std::size_t dates,
                                               std::size_t column, const Field& field, DateOrder order,
                                               std::optional<Dimension>& dimension) {
  std::vector<DayValue> days;
  bool complete = table.complete();
  bool all_read = true;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::optional<Date> date = parse_date(without_time_of_day(table.cell(row, dates)), order);
    if (!date) Value(reading, kDate, table, row, dates).reject(kDate.form);
    complete = complete && date;
    const Value cell(reading, field, table, row, column);
    if (is_missing(cell)) continue;
    std::optional<Quantity> amount =
        field.name == kFlow.name && means_no_flow(cell.raw()) ? Quantity{} : cell.quantity();
    if (amount && amount->value != 0 && !dimension) dimension = amount->dimension;
    if (amount && amount->value != 0 && amount->dimension != dimension)
      amount = cell.reject(fmt::format("{}, as in the rows above", name_of(*dimension)));
    all_read = all_read && amount;
    if (date) days.push_back({date->days_since_1970, amount.value_or(Quantity{}).value, row});
  }
  std::stable_sort(days.begin(), days.end(),
                   [](const DayValue& a, const DayValue& b) { return a.day < b.day; });
  for (std::size_t index = 1; all_read && index < days.size(); ++index) {
    const DayValue& earlier = days[index - 1];
    if (days[index].day != earlier.day || days[index].amount == earlier.amount) continue;
    reading.diagnostics.error(
        table.place_of(days[index].row),
        fmt::format("{} repeated from line {} with another {}", format_date({earlier.day}),
                    table.place_of(earlier.row).line, field.name),
        fmt::format("one {} for each day", field.name));
  }
  days.erase(std::unique(days.begin(), days.end(),
                         [](const DayValue& a, const DayValue& b) { return a.day == b.day; }),
             days.end());
  return complete ? std::optional(std::move(days)) : std::nullopt;
}

bool check_cover(const std::vector<DayValue>& days, const Period& period, const Field& field,
                 const Value& file) {
  const int first = period.start.days_since_1970;
  const int last = period.end.days_since_1970;
  if (!days.empty() && days.front().day <= first && days.back().day >= last) return true;
  const std::string values = field.name == kFlow.name ? "flows" : "values of " + field.name;
  const std::string found =
      days.empty() ? "no " + values : values + " for " + span_of(days.front().day, days.back().day);
  file.reading().diagnostics.error(file.place(), fmt::format("{} in {}", found, in_quotes(file.raw())),
                                   "a record that covers the period, " + span_of(first, last));
  return false;
}

void warn_of_gaps(const std::vector<DayValue>& days, const std::vector<std::size_t>& gap_ends,
                  const Field& field, const Table& table, Diagnostics& diagnostics) {
  constexpr std::size_t kMostListed = 5;
  std::string spans;
  for (std::size_t gap = 0; gap < std::min(gap_ends.size(), kMostListed); ++gap) {
    spans += (gap == 0 ? "" : ", ") + span_of(days[gap_ends[gap] - 1].day + 1, days[gap_ends[gap]].day - 1);
  }
  if (gap_ends.size() > kMostListed) spans += fmt::format(" and {} more gaps", gap_ends.size() - kMostListed);
  diagnostics.report(Severity::warning, table.place_of(days[gap_ends.front()].row),
                     fmt::format("no {} for {}", field.name, spans),
                     "one for each day, so each gap is filled by a straight line");
}

// `days` covers the period. None if a gap within it is too long.
std::optional<DailySeries> fill_period(const std::vector<DayValue>& days, const Period& period,
                                       std::size_t max_gap_days, const Field& field, const Table& table,
                                       Diagnostics& diagnostics) {
  const int first = period.start.days_since_1970;
  const int last = period.end.days_since_1970;
  DailySeries series(period.days());
  std::vector<std::size_t> filled;  // The day that ends each gap, as an index into `days`.
  const std::size_t errors_before = diagnostics.error_count();
  for (std::size_t index = 0; index < days.size(); ++index) {
    const DayValue& after = days[index];
    if (after.day >= first && after.day <= last)
      series[static_cast<std::size_t>(after.day - first)] = after.amount;
    const DayValue& before = days[index == 0 ? 0 : index - 1];
    const int from = std::max(before.day + 1, first);
    const int to = std::min(after.day - 1, last);
    if (from > to) continue;
    const int step = after.day - before.day;
    if (static_cast<std::size_t>(step - 1) > max_gap_days) {
      diagnostics.error(
          table.place_of(after.row),
          fmt::format("no {} for {} ({} d)", field.name, span_of(before.day + 1, after.day - 1), step - 1),
          fmt::format("gaps of at most {} d (max_gap), which are filled", max_gap_days));
      continue;
    }
    filled.push_back(index);
    for (int day = from; day <= to; ++day) {
      series[static_cast<std::size_t>(day - first)] =
          before.amount + (after.amount - before.amount) * (day - before.day) / step;
    }
  }
  if (!filled.empty()) warn_of_gaps(days, filled, field, table, diagnostics);
  return diagnostics.error_count() == errors_before ? std::optional(std::move(series)) : std::nullopt;
}

}  // namespace

std::optional<DailySeries> FlowSeriesReader::read(const Value& file, const Value& column,
                                                  const std::optional<Period>& period, const Table* excerpt) {
  std::optional<DatedSeries> flows = read(file, column, kFlow, period, 1, excerpt);
  return flows ? std::optional(std::move(flows->values)) : std::nullopt;
}

std::optional<DatedSeries> FlowSeriesReader::read(const Value& file, const Value& column, const Field& field,
                                                  const std::optional<Period>& period, std::size_t copies,
                                                  const Table* excerpt) {
  Diagnostics& diagnostics = file.reading().diagnostics;
  const Table* table = excerpt != nullptr ? excerpt : file.table();
  if (table == nullptr || days_read_ > limits::kDatedFlowDays) return std::nullopt;
  days_read_ += std::max(table->rows(), period ? copies * period->days() : 0);
  if (days_read_ > limits::kDatedFlowDays) {
    return file.reject(fmt::format("at most {} days of dated series in all", limits::kDatedFlowDays));
  }

  const std::optional<std::size_t> dates =
      only_column(*table, kDate.name, field, table->header_place(), diagnostics);
  const std::optional<std::size_t> values =
      dates ? value_column(*table, *dates, column, field) : std::nullopt;
  if (!values || !check_column_unit(table->columns()[*values], field, table->header_place(), diagnostics))
    return std::nullopt;
  const DateOrder order = find_date_order(*table, *dates, file.reading().files.table_options(), diagnostics);
  std::optional<Dimension> dimension;
  const std::optional<std::vector<DayValue>> days =
      read_days(file.reading(), *table, *dates, *values, field, order, dimension);
  if (!days || !period || !check_cover(*days, *period, field, file)) return std::nullopt;
  std::optional<DailySeries> series = fill_period(*days, *period, max_gap_days, field, *table, diagnostics);
  if (!series) return std::nullopt;
  const Unit of_column = table->columns()[*values].unit.value_or(Unit{field.measures.front().dimension});
  return DatedSeries{std::move(*series), dimension.value_or(of_column.dimension)};
}

std::optional<DatedSeries> FlowSeriesReader::read_gauge(const Value& file, const Value& column,
                                                        const std::optional<Period>& period) {
  return read(file, column, kGaugeFlow, period);
}

std::optional<DailyRecord> FlowSeriesReader::whole_record(const Value& file, const Value& column) const {
  const Table* table = file.table();
  if (table == nullptr) return std::nullopt;
  const std::optional<std::size_t> dates =
      only_column(*table, kDate.name, kGaugeFlow, table->header_place(), file.reading().diagnostics);
  const std::optional<std::size_t> values =
      dates ? value_column(*table, *dates, column, kGaugeFlow) : std::nullopt;
  return values ? whole_record(file.reading(), *table, *dates, *values) : std::nullopt;
}

std::optional<DailyRecord> FlowSeriesReader::whole_record(Reading& reading, const Table& table,
                                                          std::size_t dates, std::size_t column) const {
  Diagnostics& diagnostics = reading.diagnostics;
  if (!check_column_unit(table.columns()[column], kGaugeFlow, table.header_place(), diagnostics))
    return std::nullopt;
  const DateOrder order = find_date_order(table, dates, reading.files.table_options(), diagnostics);
  std::optional<Dimension> dimension;
  const std::optional<std::vector<DayValue>> days =
      read_days(reading, table, dates, column, kGaugeFlow, order, dimension);
  if (!days) return std::nullopt;
  if (days->empty()) {
    diagnostics.error(table.header_place(), "no flows", "at least one");
    return std::nullopt;
  }
  const int first = days->front().day;
  DailySeries values(static_cast<std::size_t>(days->back().day - first) + 1,
                     std::numeric_limits<double>::quiet_NaN());
  for (const DayValue& day : *days) values[static_cast<std::size_t>(day.day - first)] = day.amount;
  return DailyRecord{{first}, std::move(values), dimension.value_or(Dimension::flow)};
}

}  // namespace loadline
