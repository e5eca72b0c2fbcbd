// The air that the stream exchanges heat with. Giving it makes temperature simulated.
#include "engine/watershed/calendar.hpp"
#include "service/input/sections/quality.hpp"

namespace loadline {
namespace {

const Field kWeather{.name = "weather",
                     .form = "{file}, or {air_temperature, wind}",
                     .meaning = "With it, the stream's temperature is simulated."};
const Field kWeatherFile{
    .name = "file",
    .form = "a table's path",
    .meaning = "A dated table, with a column for each of the other keys that is left out."};
const Field kAirTemperature{.name = "air_temperature",
                            .measures = {between(-90, 60, "C").usually(-45, 40)},
                            .form = "a list of twelve, or {file, column}",
                            .meaning = "The day's mean."};
const Field kWind{.name = "wind",
                  .measures = {between(0, 100, "m/s").usually(0, 30)},
                  .form = kAirTemperature.form,
                  .meaning = "The day's mean."};
const Schema kWeatherSchema{"weather", {&kWeatherFile, &kAirTemperature, &kWind}};

DailySeries by_month(const Monthly& months, const Period& period) {
  const Calendar calendar(period);
  DailySeries series(calendar.days());
  for (std::size_t day = 0; day < series.size(); ++day) series[day] = months[calendar.month_of(day)];
  return series;
}

DailySeries read_days(const Record& weather, const Field& field, Draft& draft) {
  const Field cell{.name = field.name, .measures = field.measures, .form = "a blank for a missing day"};
  const auto dated = [&](const Value& file, const Value& column) {
    return draft.flow_series.read(file, column, cell, draft.period).value_or(DatedSeries{}).values;
  };
  const Value value = weather[field];
  if (value.is_map()) {
    const DatedTable table = dated_table_in(value);
    return dated(table.file, table.column);
  }
  if (value.given()) {
    const std::optional<Monthly> months = value.monthly();
    return months && draft.period ? by_month(*months, *draft.period) : DailySeries{};
  }
  // `value` is absent, and so leaves the column to be found by the field's name.
  if (weather[kWeatherFile].given()) return dated(weather[kWeatherFile], value);
  weather.report_missing(field, describe(field) + "; or a file with that column");
  return {};
}

void read_weather(const Record& top, Draft& draft) {
  if (!top[kWeather].given()) return;
  const Record record(top[kWeather], kWeatherSchema);
  draft.scenario().chemistry.weather =
      Weather{read_days(record, kAirTemperature, draft), read_days(record, kWind, draft)};
  if (record[kWeatherFile].given() && !record[kWeatherFile].reported() && record[kAirTemperature].given() &&
      record[kWind].given()) {
    record[kWeatherFile].reject("no file, as air_temperature and wind are both given");
  }
}

}  // namespace

const Section kWeatherSection{{&kWeather}, {&kWeatherSchema}, read_weather};

}  // namespace loadline
