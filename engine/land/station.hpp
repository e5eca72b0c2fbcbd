// The weather that drives the land, hour by hour, and how it is estimated from less.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "engine/watershed/period.hpp"

namespace loadline {

inline constexpr std::size_t kHoursPerDay = 24;
/// HSPF's empirical constants are in inches, feet and degrees F.
inline constexpr double kMmPerInch = 25.4;

/// Each series has one value for each step (a day or an hour) of the period, or is empty.
struct WeatherSeries {
  std::vector<double> precipitation_mm;  ///< Never empty.
  std::vector<double> evaporation_mm;    ///< Potential.
  std::vector<double> air_c;
  std::vector<double> least_air_c;  ///< Of a day; both or neither.
  std::vector<double> most_air_c;
  std::vector<double> dew_point_c;
  std::vector<double> wind_m_s;
  std::vector<double> solar_w_m2;
  std::vector<double> cloud;  ///< A share of the sky.
};

enum class SnowMethod : unsigned char { none, degree_day, energy_balance };

struct WeatherStation {
  std::string id;
  double latitude_deg = 0;
  double elevation_m = 0;
  SnowMethod snow = SnowMethod::none;
  WeatherSeries hours;  ///< With evaporation, and with what `snow` needs.
};

/// The fullest method that these series allow.
SnowMethod best_snow_method(const WeatherSeries& weather);

/// Sunrise to sunset.
double daylight_hours(double latitude_deg, Date date);
/// Over water (Tetens).
double saturation_vapor_mb(double air_c);
/// Hamon (1961): 0.0055 in/day x (daylight / 12 h)^2 x saturated vapor density in g/m3.
double hamon_evaporation_mm(double mean_air_c, double daylight_h);

/// When a day's precipitation falls.
struct StormShape {
  std::size_t first_hour = 12;
  std::size_t hours = 6;  ///< It ends by midnight.
};

/// Precipitation falls evenly through the storm; evaporation and sunshine follow a half sine from sunrise to
/// sunset; the air follows a cosine that peaks at 15:00. Each keeps its daily total or mean.
WeatherSeries hours_from_days(const WeatherSeries& days, Date start, double latitude_deg, StormShape storm);

/// Hamon's evaporation from hourly air temperatures, spread over each day's daylight.
std::vector<double> estimated_evaporation_mm(const std::vector<double>& hourly_air_c, Date start,
                                             double latitude_deg);

/// HSPF's monthly parameters hold on the first of each month, with a straight line between.
double value_on(const Monthly& monthly, Date date);

constexpr Monthly all_year(double value) {
  Monthly months{};
  months.fill(value);
  return months;
}

}  // namespace loadline
