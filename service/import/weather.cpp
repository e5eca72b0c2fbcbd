// import weather: GHCN observations as the table that a scenario's `weather` reads.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "service/import/ghcn.hpp"
#include "service/import/importer.hpp"
#include "service/import/mopex.hpp"
#include "service/input/dates.hpp"
#include "service/input/text.hpp"
#include "service/report/numbers.hpp"
#include "service/report/wording.hpp"

namespace loadline {
namespace {

/// By GhcnElement, in C, mm and m/s.
using WeatherDay = std::array<std::optional<double>, kGhcnElements.size()>;
using WeatherDays = std::map<Date, WeatherDay>;

bool is_temperature(const GhcnValue& value) {
  return value.element <= GhcnElement::tavg;
}

void keep_one_station(std::vector<GhcnValue>& values, const Request& request, ImportNotes& notes) {
  std::set<std::string> stations;
  for (const GhcnValue& value : values) stations.insert(value.station);
  const std::string station = request.value("station").value_or(*stations.begin());
  if (!stations.contains(station) || (stations.size() > 1 && !request.value("station"))) {
    const std::vector<std::string_view> names(stations.begin(), stations.end());
    throw UsageError("--station: expected one of the file's stations, " + printable(one_of(names), 300));
  }
  std::erase_if(values, [&](const GhcnValue& value) { return value.station != station; });
  notes.push_back("Read GHCN daily values" + (station.empty() ? "" : " of station " + station) + ".");
  if (stations.size() > 1)
    notes.push_back("Skipped " + counted(stations.size() - 1, "other station.", "other stations."));
}

// A CSV file does not state its units. NOAA writes whole degrees F with hundredths of an inch, degrees C to
// a tenth, or whole tenths of everything.
std::optional<std::string> evident_units(const std::vector<GhcnValue>& values) {
  bool has_fraction = false;
  bool beyond_fahrenheit = false;
  for (const GhcnValue& value : values) {
    const bool is_whole = value.number == std::floor(value.number);
    if (is_temperature(value) && !is_whole) return "si";
    has_fraction = has_fraction || !is_whole;
    beyond_fahrenheit = beyond_fahrenheit || (is_temperature(value) && std::abs(value.number) > 140);
  }
  if (has_fraction) return "us";
  return beyond_fahrenheit ? std::optional<std::string>("tenths") : std::nullopt;
}

double metric_value(const GhcnValue& value, std::string_view units) {
  if (units != "us") return units == "tenths" ? value.number / 10 : value.number;
  if (is_temperature(value)) return (value.number - 32) * 5 / 9;
  return value.number * (value.element == GhcnElement::prcp ? 25.4 : 0.44704);
}

WeatherDays weather_days(const std::vector<GhcnValue>& values, std::string_view units, std::string_view file,
                         Diagnostics& diagnostics) {
  WeatherDays days;
  for (const GhcnValue& value : values) {
    const auto element = static_cast<std::size_t>(value.element);
    const double metric = metric_value(value, units);
    const auto refuse = [&](std::string_view expected) {
      diagnostics.error(
          {file, value.line},
          fmt::format("{} {:g} on {}", kGhcnElements[element], value.number, format_date(value.date)),
          expected);
    };
    if (is_temperature(value) ? metric < -90 || metric > 60 : metric < 0 || metric > 2000)
      refuse(fmt::format("a possible value in {} units; see --file-units", units));
    std::optional<double>& kept = days[value.date][element];
    if (kept && *kept != metric) refuse("one value for each day");
    kept = metric;
  }
  return days;
}

void write_weather(const WeatherDays& days, Imported& result) {
  const bool has_wind =
      std::ranges::any_of(days, [](const auto& day) { return day.second.back().has_value(); });
  result.csv = "date,air_temperature (C),precipitation (mm)";
  result.csv += has_wind ? ",wind (m/s)\n" : "\n";
  const auto append = [&](std::optional<double> value) {
    result.csv += ',';
    if (value) append_number(result.csv, *value);
  };
  const Period period{days.begin()->first, days.rbegin()->first};
  std::size_t missing = 0;
  for (std::size_t day = 0; day < period.days(); ++day) {
    const auto found = days.find(period.date_of(day));
    const auto [high, low, mean, rain, wind] = found == days.end() ? WeatherDay{} : found->second;
    const std::optional<double> temperature = high && low ? (*high + *low) / 2 : mean;
    if (!temperature) ++missing;
    result.csv += format_date(period.date_of(day));
    append(temperature);
    append(rain);
    if (has_wind) append(wind);
    result.csv += '\n';
  }
  result.notes.push_back(fmt::format("The table runs from {} to {}: {}, of which {} without a temperature.",
                                     format_date(period.start), format_date(period.end),
                                     counted(period.days(), "day", "days"), missing));
  result.notes.emplace_back("A day's temperature is the mean of TMAX and TMIN, or without them TAVG.");
  if (!has_wind)
    result.notes.emplace_back(
        "There is no wind (AWND), so give one: weather: {file: weather.csv, wind: 2 m/s}.");
}

Imported import_weather(std::string_view bytes, std::string_view file, const Request& request,
                        Diagnostics& diagnostics) {
  Imported result;
  const TableOptions options = table_options_of(request);
  std::string converted;
  const std::optional<std::string_view> text = decode_download(bytes, file, options, converted, diagnostics);
  if (!text) return result;
  if (is_mopex(*text)) {
    result.csv = mopex_weather_csv(*text, file, diagnostics, result.notes);
    return result;
  }
  std::vector<GhcnValue> values = read_ghcn(*text, file, options, diagnostics);
  if (diagnostics.error_count() > 0) return result;
  if (!values.empty()) keep_one_station(values, request, result.notes);
  if (const std::size_t flagged = std::erase_if(values, [](const GhcnValue& value) { return value.flagged; }))
    result.notes.push_back("Skipped " + counted(flagged, "value", "values") + " that failed NOAA's checks.");
  if (values.empty()) {
    diagnostics.error(
        {file}, "no weather",
        "GHCN daily values, as .dly or with a column for each of TMAX, TMIN, TAVG, PRCP or AWND");
    return result;
  }
  std::optional<std::string> units = is_ghcn_dly(*text) ? "tenths" : request.value("file-units");
  if (!units) {
    units = evident_units(values);
    if (!units) {
      diagnostics.error({file}, "values whose units cannot be told", "--file-units us, si or tenths");
      return result;
    }
    result.notes.push_back("Assumed --file-units " + *units + ", from the way that the numbers are written.");
  }
  write_weather(weather_days(values, *units, file, diagnostics), result);
  return result;
}

}  // namespace

Importer weather_importer() {
  return {.name = "weather",
          .file_name = "weather.csv",
          .options = {{"station", "ID", "The station to take, where there are several"},
                      {"file-units",
                       "SYSTEM",
                       "The units of a CSV file of weather: us, si or tenths",
                       ValueKind::text,
                       {"us", "si", "tenths"}}},
          .run = import_weather};
}

}  // namespace loadline
