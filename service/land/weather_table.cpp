#include "service/land/weather_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "service/input/text.hpp"

namespace loadline {
namespace {

struct WeatherColumn {
  Field field;
  std::vector<double> WeatherSeries::*series;
  double factor = 1;  // From the base unit.
};

struct WeatherColumns {
  Field date{.name = "date",
             .form = "a date, with a time such as 14:00 in an hourly table",
             .required = true,
             .meaning = "A time begins its hour; in a table that has 24:00, it ends it."};
  Field hour{.name = "hour", .form = "0 to 24, or a time", .meaning = "Or the time, in a column of its own."};
  Measure air = between(-90, 60, "C").usually(-45, 45);
  std::vector<WeatherColumn> all{
      {{.name = "precipitation",
        .measures = {between(0, 2000, "mm").usually(0, 400)},
        .required = true,
        .meaning = "`T`, a trace, is 0."},
       &WeatherSeries::precipitation_mm,
       1000},
      {{.name = "evaporation",
        .measures = {between(0, 50, "mm").usually(0, 15)},
        .meaning = "Potential. Without it, Hamon's estimate from the air's temperature."},
       &WeatherSeries::evaporation_mm,
       1000},
      {{.name = "air_temperature", .measures = {air}, .meaning = "The mean."}, &WeatherSeries::air_c},
      {{.name = "min_temperature", .measures = {air}, .meaning = "Of a day; give both."},
       &WeatherSeries::least_air_c},
      {{.name = "max_temperature", .measures = {air}, .meaning = "Of a day; give both."},
       &WeatherSeries::most_air_c},
      {{.name = "dew_point", .measures = {air}, .meaning = "For snow's energy balance."},
       &WeatherSeries::dew_point_c},
      {{.name = "wind", .measures = {between(0, 100, "m/s").usually(0, 30)}, .meaning = "Likewise."},
       &WeatherSeries::wind_m_s},
      {{.name = "solar",
        .measures = {between(0, 1500, "W/m2")},
        .meaning = "Likewise: the mean on level ground."},
       &WeatherSeries::solar_w_m2},
      {{.name = "cloud", .measures = {between(0, 100, "%")}, .meaning = "Optional even then."},
       &WeatherSeries::cloud}};
  Schema schema{"a weather table", {&date, &hour}};

  WeatherColumns() {
    for (const WeatherColumn& column : all) schema.fields.push_back(&column.field);
  }
};

const WeatherColumns& weather_columns() {
  static const WeatherColumns columns;
  return columns;
}

// "14", "14:00", "14:00:00Z" or "2:00 PM"; a blank is 0.
std::optional<int> parse_hour(std::string_view text) {
  if (text.empty()) return 0;
  const std::optional<NumberAndUnit> parts = split_quantity(text);
  if (!parts || parts->number < 0 || parts->number > 24 || parts->number != std::floor(parts->number))
    return std::nullopt;
  const int hour = static_cast<int>(parts->number);
  const std::string rest =
      lower_case(parts->unit.substr(std::min(parts->unit.size(), parts->unit.find_first_not_of(":0. "))));
  if (rest.empty() || rest == "z") return hour;
  if (hour > 12 || (rest != "am" && rest != "pm")) return std::nullopt;
  return hour % 12 + (rest == "pm" ? 12 : 0);
}

bool is_missing_weather(std::string_view text) {
  if (const std::optional<double> number = parse_number(text))
    return *number == -99 || *number == -999 || *number == -9999;
  return text.empty() || text == "M" || equal_ignoring_case(text, "NA") || equal_ignoring_case(text, "N/A");
}

// A row, and its day or hour counted from the period's start.
struct WeatherStep {
  long step = 0;
  std::size_t row = 0;
  double value = 0;
};

class WeatherReader {
 public:
  WeatherReader(const Value& file, const Table& table, const Draft& draft)
      : file_(file), table_(table), draft_(draft), diagnostics_(file.reading().diagnostics) {}

  std::optional<WeatherRecord> read() {
    const std::size_t errors_before = diagnostics_.error_count();
    read_times();
    if (diagnostics_.error_count() > errors_before || !table_.complete() || !draft_.period)
      return std::nullopt;
    WeatherRecord record{.is_hourly = per_day_ > 1};
    for (const WeatherColumn& column : weather_columns().all) {
      if (const std::optional<std::size_t> index = find(column.field))
        record.series.*column.series = read_column(column, *index);
    }
    if (diagnostics_.error_count() > errors_before) return std::nullopt;
    warn_of_crossed_temperatures(record.series);
    if (record.series.least_air_c.empty() == record.series.most_air_c.empty()) return record;
    diagnostics_.error(table_.header_place(), "only one of min_temperature and max_temperature", "both");
    return std::nullopt;
  }

 private:
  std::optional<std::size_t> find(const Field& field) const {
    const std::vector<std::size_t> found = table_.columns_for(field.name);
    if (found.size() == 1) return found.front();
    if (!found.empty() || field.required) {
      diagnostics_.error(table_.header_place(),
                         fmt::format("{} column '{}'", found.empty() ? "no" : "more than one", field.name),
                         "one, as in 'date,precipitation (mm),air_temperature (C)'");
    }
    return std::nullopt;
  }

  void warn_of_crossed_temperatures(const WeatherSeries& series) const {
    const auto [least, most] =
        std::ranges::mismatch(series.least_air_c, series.most_air_c, std::less_equal{});
    if (least == series.least_air_c.end() || most == series.most_air_c.end()) return;
    const long step = least - series.least_air_c.begin();
    diagnostics_.report(Severity::warning,
                        table_.place_of(std::ranges::lower_bound(steps_, step, {}, &WeatherStep::step)->row),
                        "a min_temperature above the max_temperature, first on " + time_of(step),
                        "the reverse; their mean is still used");
  }

  void read_times() {
    const WeatherColumns& columns = weather_columns();
    const std::optional<std::size_t> dates = find(columns.date);
    if (!dates) return;
    const std::optional<std::size_t> hours =
        table_.find_column("time") ? table_.find_column("time") : find(columns.hour);
    const DateOrder order =
        find_date_order(table_, *dates, file_.reading().files.table_options(), diagnostics_);
    const Date start = draft_.period ? draft_.period->start : Date{};
    int first_hour = 24;
    int last_hour = 0;
    for (std::size_t row = 0; row < table_.rows(); ++row) {
      const std::string_view text = table_.cell(row, *dates);
      const std::string_view day_text = without_time_of_day(text);
      const std::optional<Date> date = parse_date(day_text, order);
      const std::optional<int> hour = parse_hour(
          hours ? table_.cell(row, *hours) : text.substr(std::min(text.size(), day_text.size() + 1)));
      if (!date || !hour) {
        Value(file_.reading(), date && hours ? columns.hour : columns.date, table_, row,
              date && hours ? *hours : *dates)
            .reject(date ? "a time on the hour, such as 14:00" : "a date such as 1995-03-04");
        continue;
      }
      steps_.push_back({24L * (*date - start) + *hour, row});
      first_hour = std::min(first_hour, *hour);
      last_hour = std::max(last_hour, *hour);
    }
    per_day_ = first_hour < last_hour ? 24 : 1;
    for (WeatherStep& entry : steps_)
      entry.step = per_day_ == 1 ? (entry.step - last_hour) / 24 : entry.step - (last_hour == 24 ? 1 : 0);
    std::ranges::stable_sort(steps_, {}, &WeatherStep::step);
    for (std::size_t index = 1; index < steps_.size(); ++index) {
      if (steps_[index].step != steps_[index - 1].step) continue;
      diagnostics_.error(
          table_.place_of(steps_[index].row),
          fmt::format("the time of line {} repeated", table_.place_of(steps_[index - 1].row).line),
          "each day or hour once, in standard time");
    }
  }

  std::string time_of(long step) const {
    const long hour = (step % per_day_ + per_day_) % per_day_;
    const std::string day = format_date(draft_.period->start + static_cast<int>((step - hour) / per_day_));
    return per_day_ == 1 ? day : fmt::format("{} {:02}:00", day, hour);
  }

  std::string span_of(long first, long last) const {
    return first == last ? time_of(first) : time_of(first) + " to " + time_of(last);
  }

  std::vector<double> read_column(const WeatherColumn& column, std::size_t index) const {
    const bool is_rain = column.series == &WeatherSeries::precipitation_mm;
    std::vector<WeatherStep> known;
    for (WeatherStep entry : steps_) {
      const Value cell(file_.reading(), column.field, table_, entry.row, index);
      if (is_missing_weather(cell.raw())) continue;
      entry.value = is_rain && cell.raw() == "T" ? 0 : column.factor * cell.number().value_or(0);
      known.push_back(entry);
    }
    if (known.empty() && !column.field.required) return {};
    const long count = per_day_ * static_cast<long>(draft_.period->days());
    if (!known.empty() && known.front().step <= 0 && known.back().step >= count - 1)
      return filled(known, count, column.field.name, is_rain);
    diagnostics_.error(
        known.empty() ? table_.header_place()
                      : table_.place_of((known.front().step > 0 ? known.front() : known.back()).row),
        known.empty() ? "no " + column.field.name
                      : column.field.name + " for " + span_of(known.front().step, known.back().step),
        "a record that covers the period, " + span_of(0, count - 1));
    return {};
  }

  // `known` covers the period.
  std::vector<double> filled(const std::vector<WeatherStep>& known, long count, const std::string& name,
                             bool is_rain) const {
    std::vector<double> series(static_cast<std::size_t>(count));
    std::vector<std::size_t> gap_ends;
    for (std::size_t index = 0; index < known.size(); ++index) {
      const WeatherStep& after = known[index];
      const WeatherStep& before = known[index == 0 ? 0 : index - 1];
      if (after.step >= 0 && after.step < count) series[static_cast<std::size_t>(after.step)] = after.value;
      const long first = std::max(before.step + 1, 0L);
      const long end = std::min(after.step, count);
      if (first >= end) continue;
      const auto length = static_cast<double>(after.step - before.step);
      if ((length - 1) / static_cast<double>(per_day_) >
          static_cast<double>(draft_.flow_series.max_gap_days)) {
        diagnostics_.error(
            table_.place_of(after.row),
            fmt::format("no {} for {}", name, span_of(before.step + 1, after.step - 1)),
            fmt::format("gaps of at most {} d (max_gap), which are filled", draft_.flow_series.max_gap_days));
        continue;
      }
      gap_ends.push_back(index);
      for (long step = first; !is_rain && step < end; ++step) {
        series[static_cast<std::size_t>(step)] =
            std::lerp(before.value, after.value, static_cast<double>(step - before.step) / length);
      }
    }
    if (gap_ends.empty()) return series;
    const WeatherStep& after = known[gap_ends.front()];
    diagnostics_.report(
        Severity::warning, table_.place_of(after.row),
        fmt::format("no {} for {}{}", name, span_of(known[gap_ends.front() - 1].step + 1, after.step - 1),
                    gap_ends.size() > 1 ? fmt::format(", the first of {} gaps", gap_ends.size()) : ""),
        fmt::format("a value for each {}, so each gap is {}", per_day_ == 1 ? "day" : "hour",
                    is_rain ? "taken as dry" : "filled by a straight line"));
    return series;
  }

  const Value& file_;
  const Table& table_;
  const Draft& draft_;
  Diagnostics& diagnostics_;
  std::vector<WeatherStep> steps_;
  long per_day_ = 1;
};

}  // namespace

const Schema& weather_table_schema() {
  return weather_columns().schema;
}

std::optional<WeatherRecord> read_weather_table(const Value& file, const Draft& draft) {
  const Table* table = file.table();
  return table != nullptr ? WeatherReader(file, *table, draft).read() : std::nullopt;
}

}  // namespace loadline
