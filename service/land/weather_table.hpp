// A table of daily or hourly weather, laid onto the period.
#pragma once

#include <optional>

#include "engine/land/station.hpp"
#include "service/input/sections/section.hpp"

namespace loadline {

struct WeatherRecord {
  bool is_hourly = false;
  WeatherSeries series;
};

/// The columns that are read; any others are passed over.
const Schema& weather_table_schema();

/// Gaps up to `max_gap` are filled with a warning: as dry for precipitation, and otherwise by a straight
/// line. None after a report, or without a period.
std::optional<WeatherRecord> read_weather_table(const Value& file, const Draft& draft);

}  // namespace loadline
