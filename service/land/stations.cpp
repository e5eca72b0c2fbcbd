// The weather stations, and what is estimated for each.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "service/input/sections/policy_fields.hpp"
#include "service/input/text.hpp"
#include "service/land/land_draft.hpp"
#include "service/land/weather_table.hpp"

namespace loadline {
namespace {

constexpr std::size_t kMostStationHours = 20'000'000;

const Field kStationId{
    .name = "id", .form = "text", .required = true, .meaning = "Unique among the stations."};
const Field kStationFile{
    .name = "file", .form = "a table's path", .required = true, .meaning = "Hourly or daily weather."};
const Field kLatitude{.name = "latitude",
                      .measures = {between(-90, 90)},
                      .required = true,
                      .meaning = "In degrees north, for the hours of daylight."};
const Field kElevation{.name = "elevation",
                       .measures = {between(-500, 9000, "m")},
                       .fallback = "0",
                       .meaning = "For snow's energy balance."};
const Field kSnow{.name = "snow",
                  .choices = {"none", "degree_day", "energy_balance"},
                  .meaning = "If left out, the fullest method that the table allows."};
const Field kEvaporationFactor{.name = "evaporation_factor",
                               .measures = {between(0, 3).usually(0.5, 1.6)},
                               .fallback = "1",
                               .meaning = "Scales potential evaporation, given or estimated."};
const Field kStormHours{.name = "storm_hours",
                        .measures = {between(1, 24)},
                        .fallback = "6",
                        .meaning = "A daily table's precipitation falls evenly over so many hours."};
const Field kStormStart{.name = "storm_start",
                        .measures = {between(0, 23)},
                        .fallback = "12",
                        .meaning = "From this hour, or earlier if it would pass midnight."};
const Schema kStationSchema{"stations",
                            {&kStationId, &kStationFile, &kLatitude, &kElevation, &kSnow, &kEvaporationFactor,
                             &kStormHours, &kStormStart, &notes_field()}};

std::size_t read_whole_hours(const Value& value) {
  const double hours = value.number().value_or(1);
  if (hours != std::floor(hours)) value.reject("a whole number");
  return static_cast<std::size_t>(hours);
}

// Inches under a heading of mm, or the reverse, fall outside this range.
void warn_of_odd_total(const Value& file, const std::vector<double>& hourly_mm, std::string_view what,
                       double most_mm_yr) {
  constexpr double kLeastMmYr = 100;
  const double years = static_cast<double>(hourly_mm.size()) / 24 / kDaysPerYear;
  const double mm_yr = std::accumulate(hourly_mm.begin(), hourly_mm.end(), 0.0) / years;
  if (years < 0.99 || (mm_yr >= kLeastMmYr && mm_yr <= most_mm_yr)) return;
  file.reading().diagnostics.report(
      Severity::warning, file.place(),
      fmt::format("{:.0f} mm/yr of {} in {}", mm_yr, what, in_quotes(file.raw())),
      fmt::format("{} to {} mm/yr as a rule; check its unit", kLeastMmYr, most_mm_yr));
}

// Adds to `assumed` what it estimates.
void complete_weather(const Record& record, WeatherStation& station, Date start,
                      std::vector<std::string>& assumed) {
  WeatherSeries& hours = station.hours;
  if (hours.evaporation_mm.empty() && hours.air_c.empty()) {
    record[kStationFile].reject("a table with evaporation, or with temperatures to estimate it from");
  } else if (hours.evaporation_mm.empty()) {
    hours.evaporation_mm = estimated_evaporation_mm(hours.air_c, start, station.latitude_deg);
    assumed.emplace_back("potential evaporation is Hamon's estimate");
  }
  const SnowMethod best = best_snow_method(hours);
  station.snow = static_cast<SnowMethod>(record[kSnow].choice().value_or(static_cast<std::size_t>(best)));
  if (station.snow > best) {
    record[kSnow].reject(best == SnowMethod::none
                             ? "none, as the table has no temperature"
                             : "degree_day, as the table lacks dew_point, wind or solar");
  } else if (!record[kSnow].given() && best != SnowMethod::energy_balance) {
    assumed.emplace_back(best == SnowMethod::none ? "all precipitation is rain"
                                                  : "snow melts by degree-days");
  }
}

WeatherStation read_station(const Record& record, Draft& draft) {
  WeatherStation station{.id = std::string(record[kStationId].raw()),
                         .latitude_deg = record[kLatitude].number().value_or(0),
                         .elevation_m = record[kElevation].number().value_or(0)};
  const StormShape storm{read_whole_hours(record[kStormStart]), read_whole_hours(record[kStormHours])};
  const double evaporation_factor = record[kEvaporationFactor].number().value_or(1);
  const Value file = record[kStationFile];
  std::optional<WeatherRecord> weather = read_weather_table(file, draft);
  if (!weather) return station;

  std::vector<std::string> assumed;
  if (weather->is_hourly) {
    station.hours = std::move(weather->series);
  } else {
    station.hours = hours_from_days(weather->series, draft.period->start, station.latitude_deg, storm);
    assumed.push_back(fmt::format("each day's precipitation falls in {} hours", storm.hours));
  }
  complete_weather(record, station, draft.period->start, assumed);
  for (double& mm : station.hours.evaporation_mm) mm *= evaporation_factor;
  warn_of_odd_total(file, station.hours.precipitation_mm, "precipitation", 6000);
  warn_of_odd_total(file, station.hours.evaporation_mm, "potential evaporation", 2500);
  std::string text;
  for (const std::string& part : assumed) text += (text.empty() ? "" : "; ") + part;
  if (!text.empty())
    note_assumption(file, fmt::format("At station {}, {}.", in_quotes(station.id), text), draft);
  return station;
}

}  // namespace

const Schema& station_schema() {
  return kStationSchema;
}

void read_stations(const Value& rows, LandDraft& land) {
  const std::size_t hours = land.draft.period ? land.draft.period->days() * kHoursPerDay : kHoursPerDay;
  const bool complete =
      for_each_record(rows, kStationSchema, kMostStationHours / hours, [&](const Record& record) {
        land.stations.add(record[kStationId].id(), record.place(), land.diagnostics);
        land.landscape.stations.push_back(read_station(record, land.draft));
      });
  if (complete && land.landscape.stations.empty()) rows.reject("at least one station");
  if (!complete || land.landscape.stations.empty()) land.stations.mark_incomplete();
}

}  // namespace loadline
