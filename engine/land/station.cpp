#include "engine/land/station.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

namespace loadline {
namespace {

using std::numbers::pi;
using DayShape = std::array<double, kHoursPerDay>;

// Each hour's share of a half sine that lasts from sunrise to sunset.
DayShape sunshine_shares(double latitude_deg, Date date) {
  const double daylight_h = std::max(1.0, daylight_hours(latitude_deg, date));
  const auto share_before = [&](std::size_t hour) {
    const double part = std::clamp((static_cast<double>(hour) - 12) / daylight_h + 0.5, 0.0, 1.0);
    return (1 - std::cos(pi * part)) / 2;
  };
  DayShape shares{};
  for (std::size_t hour = 0; hour < kHoursPerDay; ++hour)
    shares[hour] = share_before(hour + 1) - share_before(hour);
  return shares;
}

std::vector<double> spread_over_daylight(const std::vector<double>& daily, double factor, Date start,
                                         double latitude_deg) {
  std::vector<double> hourly;
  for (std::size_t day = 0; day < daily.size(); ++day) {
    for (const double share : sunshine_shares(latitude_deg, start + static_cast<int>(day)))
      hourly.push_back(factor * share * daily[day]);
  }
  return hourly;
}

std::vector<double> held_all_day(const std::vector<double>& daily) {
  std::vector<double> hourly;
  for (const double value : daily) hourly.insert(hourly.end(), kHoursPerDay, value);
  return hourly;
}

std::vector<double> air_by_hour(const WeatherSeries& days) {
  if (days.least_air_c.empty()) return held_all_day(days.air_c);
  std::vector<double> hourly;
  for (std::size_t day = 0; day < days.least_air_c.size(); ++day) {
    const double middle_c = std::midpoint(days.least_air_c[day], days.most_air_c[day]);
    const double swing_c = std::abs(days.most_air_c[day] - middle_c);
    for (std::size_t hour = 0; hour < kHoursPerDay; ++hour) {
      hourly.push_back((days.air_c.empty() ? middle_c : days.air_c[day]) +
                       swing_c * std::cos((static_cast<double>(hour) - 15) * pi / 12));
    }
  }
  return hourly;
}

}  // namespace

SnowMethod best_snow_method(const WeatherSeries& weather) {
  if (weather.air_c.empty()) return SnowMethod::none;
  const bool lacks_any =
      weather.dew_point_c.empty() || weather.wind_m_s.empty() || weather.solar_w_m2.empty();
  return lacks_any ? SnowMethod::degree_day : SnowMethod::energy_balance;
}

// FAO Irrigation and Drainage Paper 56, eq. 24, 25 and 34.
double daylight_hours(double latitude_deg, Date date) {
  const int day_of_year = date - Date::of(date.civil().year, 1, 1) + 1;
  const double declination = 0.409 * std::sin(2 * pi * day_of_year / 365 - 1.39);
  const double cosine = -std::tan(latitude_deg * pi / 180) * std::tan(declination);
  return 24 / pi * std::acos(std::clamp(cosine, -1.0, 1.0));
}

double saturation_vapor_mb(double air_c) {
  return 6.108 * std::exp(17.27 * air_c / (air_c + 237.3));
}

double hamon_evaporation_mm(double mean_air_c, double daylight_h) {
  const double vapor_g_m3 = 216.7 * saturation_vapor_mb(mean_air_c) / (mean_air_c + 273.3);
  return 0.0055 * kMmPerInch * (daylight_h / 12) * (daylight_h / 12) * vapor_g_m3;
}

WeatherSeries hours_from_days(const WeatherSeries& days, Date start, double latitude_deg, StormShape storm) {
  WeatherSeries hours{.evaporation_mm = spread_over_daylight(days.evaporation_mm, 1, start, latitude_deg),
                      .air_c = air_by_hour(days),
                      .dew_point_c = held_all_day(days.dew_point_c),
                      .wind_m_s = held_all_day(days.wind_m_s),
                      .solar_w_m2 = spread_over_daylight(days.solar_w_m2, 24, start, latitude_deg),
                      .cloud = held_all_day(days.cloud)};
  hours.precipitation_mm.resize(days.precipitation_mm.size() * kHoursPerDay);
  const std::size_t first_hour = std::min(storm.first_hour, kHoursPerDay - storm.hours);
  for (std::size_t day = 0; day < days.precipitation_mm.size(); ++day) {
    std::fill_n(&hours.precipitation_mm[day * kHoursPerDay + first_hour], storm.hours,
                days.precipitation_mm[day] / static_cast<double>(storm.hours));
  }
  return hours;
}

std::vector<double> estimated_evaporation_mm(const std::vector<double>& hourly_air_c, Date start,
                                             double latitude_deg) {
  std::vector<double> daily_mm(hourly_air_c.size() / kHoursPerDay);
  for (std::size_t day = 0; day < daily_mm.size(); ++day) {
    const double* first = &hourly_air_c[day * kHoursPerDay];
    daily_mm[day] = hamon_evaporation_mm(std::accumulate(first, first + kHoursPerDay, 0.0) / 24,
                                         daylight_hours(latitude_deg, start + static_cast<int>(day)));
  }
  return spread_over_daylight(daily_mm, 1, start, latitude_deg);
}

double value_on(const Monthly& monthly, Date date) {
  const auto [year, month, day] = date.civil();
  const int days = Date::of(year + month / 12, month % 12 + 1, 1) - Date::of(year, month, 1);
  const auto index = static_cast<std::size_t>(month - 1);
  return std::lerp(monthly[index], monthly[(index + 1) % 12], static_cast<double>(day - 1) / days);
}

}  // namespace loadline
