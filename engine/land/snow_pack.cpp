#include "engine/land/snow_pack.hpp"

#include <algorithm>
#include <cmath>

namespace loadline {
namespace {

constexpr double kFahrenheitPerC = 1.8;
constexpr double kFreezingVaporMb = 6.108;
constexpr double kLangleysPerMm = 8;  // That melt a millimetre.
constexpr double kLangleysPerWattHour = 3600.0 / 41'840;
constexpr double kMilesPerHourPerMS = 3600 / 1609.344;
constexpr double kLeastClearSky = 0.15;

double fahrenheit_of(double celsius) {
  return 32 + kFahrenheitPerC * celsius;
}

// The heat that warms this much ice by one degree C.
double heat_per_degree(double frozen_mm) {
  return 0.00695 * kFahrenheitPerC * frozen_mm;
}

}  // namespace

double SnowPack::cover() const {
  return frozen_mm_ > 0 ? std::min(1.0, frozen_mm_ / covering_mm_) : 0;
}

// Rain saturates the air.
double SnowPack::dew_point_c(std::size_t hour) const {
  const WeatherSeries& weather = station_.hours;
  const double air_c = weather.air_c[hour];
  const bool is_raining = weather.precipitation_mm[hour] > 0 && air_c >= given_.threshold_c;
  return is_raining ? air_c : std::min(air_c, weather.dew_point_c[hour]);
}

// Without a record of cloud, the sky is overcast in a storm and clears by 2.4% an hour.
void SnowPack::watch_sky(std::size_t hour) {
  const WeatherSeries& weather = station_.hours;
  if (!weather.cloud.empty()) {
    clear_sky_ = std::max(kLeastClearSky, 1 - weather.cloud[hour]);
  } else {
    clear_sky_ = weather.precipitation_mm[hour] > 0 ? kLeastClearSky : std::min(1.0, clear_sky_ + 0.024);
  }
}

void SnowPack::add_snow(double snow_mm, double air_c) {
  const double warmth = std::max(0.0, fahrenheit_of(air_c)) / 100;
  frozen_mm_ += snow_mm;
  depth_mm_ += snow_mm / (given_.new_density + warmth * warmth);
  covering_mm_ =
      std::clamp(std::max(covering_mm_, frozen_mm_), 0.1 * given_.full_cover_mm, given_.full_cover_mm);
  dullness_h_ = std::max(0.0, dullness_h_ - 1000 * snow_mm / kMmPerInch);
}

// The surface darkens, and the pack settles under its weight to a density of 0.55.
void SnowPack::age() {
  dullness_h_ = std::min(800.0, dullness_h_ + 1);
  const double looseness = std::max(0.0, 0.55 - frozen_mm_ / depth_mm_);
  depth_mm_ = std::max(frozen_mm_, depth_mm_ * (1 - 0.00002 * depth_mm_ / kMmPerInch * looseness));
}

double SnowPack::remove_frozen(double wanted_mm) {
  if (frozen_mm_ <= 0) return 0;
  const double removed_mm = std::min(frozen_mm_, wanted_mm);
  const double left = 1 - removed_mm / frozen_mm_;
  depth_mm_ *= left;
  cold_mm_ *= left;
  frozen_mm_ -= removed_mm;
  return removed_mm;
}

double SnowPack::sublimate(std::size_t hour) {
  const double vapor_mb = saturation_vapor_mb(dew_point_c(hour));
  if (vapor_mb >= kFreezingVaporMb) return 0;
  const double deficit_mb = saturation_vapor_mb(station_.hours.air_c[hour]) - vapor_mb;
  const double wind_mi = station_.hours.wind_m_s[hour] * kMilesPerHourPerMS;
  return remove_frozen(kMmPerInch * given_.sublimation_factor * 0.0002 * wind_mi * deficit_mb * cover());
}

// Sunshine, long-wave radiation, convection and condensation (Corps of Engineers, Snow Hydrology, 1956).
double SnowPack::surface_heat_mm(std::size_t hour, int month) const {
  const WeatherSeries& weather = station_.hours;
  if (station_.snow == SnowMethod::degree_day)
    return given_.melt_mm_c_day / 24 * (weather.air_c[hour] - given_.melt_base_c);

  const double above_f = kFahrenheitPerC * weather.air_c[hour];
  const double open = 1 - given_.shade;
  const bool is_summer = (month >= 4 && month <= 9) == (station_.latitude_deg >= 0);
  const double age = std::sqrt(dullness_h_ / 24);
  const double albedo = is_summer ? std::max(0.45, 0.80 - 0.10 * age) : std::max(0.60, 0.85 - 0.07 * age);
  const double short_ly = weather.solar_w_m2[hour] * kLangleysPerWattHour * (1 - albedo) * open;
  const double from_trees_ly = (above_f > 0 ? 0.26 : 0.20) * above_f;
  const double from_sky_ly = (above_f > 0 ? 0.20 : 0.17) * above_f - 6.6;
  const double long_ly = given_.shade * from_trees_ly + open * from_sky_ly;
  const double radiation_ly = short_ly + (long_ly < 0 ? long_ly * clear_sky_ : long_ly);

  const double thin_air = 1 - 0.3 * station_.elevation_m / 3048;
  const double moist_mb = std::max(0.0, saturation_vapor_mb(dew_point_c(hour)) - kFreezingVaporMb);
  const double mixing_in = given_.convection_factor * 0.00026 * weather.wind_m_s[hour] * kMilesPerHourPerMS;
  return radiation_ly / kLangleysPerMm +
         kMmPerInch * mixing_in * (std::max(0.0, above_f) * thin_air + 8.59 * moist_mb);
}

// How far the pack is below freezing.
double SnowPack::coldness_c() const {
  return frozen_mm_ > 0 ? cold_mm_ / heat_per_degree(frozen_mm_) : 0;
}

// Heat first warms the pack and then melts it. Rain freezes in a pack that is still cold.
void SnowPack::exchange_heat(double heat_mm, double rain_mm, double air_c) {
  if (const double warmer_c = -coldness_c() - air_c; heat_mm < 0 && warmer_c > 0) {
    // At its coldest, the pack runs from the air's temperature at the top to freezing at the ground.
    const double most_mm = -air_c / 2 * heat_per_degree(frozen_mm_);
    cold_mm_ = std::min(most_mm, cold_mm_ + 0.0007 * kMmPerInch * kFahrenheitPerC * warmer_c);
  }
  const double gained_mm = std::max(0.0, heat_mm);
  const double warming_mm = std::min(cold_mm_, gained_mm);
  const double refrozen_mm = std::min(cold_mm_ - warming_mm, rain_mm);
  cold_mm_ = std::max(0.0, cold_mm_ - warming_mm - refrozen_mm);
  frozen_mm_ += refrozen_mm;
  depth_mm_ = std::max(depth_mm_, frozen_mm_);
  liquid_mm_ += rain_mm - refrozen_mm + remove_frozen(gained_mm - warming_mm);
}

// Lets out the liquid that the pack cannot hold, then melts its base.
double SnowPack::drain() {
  const double density = frozen_mm_ > 0 ? frozen_mm_ / depth_mm_ : 0;
  const double held_mm = given_.liquid_capacity * std::clamp(3 - 3.33 * density, 0.0, 1.0) * frozen_mm_;
  double drained_mm = liquid_mm_ - held_mm > 0.01 * kMmPerInch ? liquid_mm_ - held_mm : 0;
  liquid_mm_ -= drained_mm;
  const double thaw = std::max(0.19, 1 - 0.03 * kFahrenheitPerC * coldness_c());
  liquid_mm_ += remove_frozen(given_.ground_melt_mm_day / 24 * thaw);
  if (frozen_mm_ <= 0.005 * kMmPerInch) {
    drained_mm += water_mm();
    frozen_mm_ = liquid_mm_ = depth_mm_ = cold_mm_ = covering_mm_ = dullness_h_ = 0;
  }
  return drained_mm;
}

double SnowPack::evaporation_share(double air_c) const {
  if (air_c < given_.no_evaporation_c) return 0;
  const double exposed = 1 - (1 - given_.forest) * cover();
  return air_c < given_.half_evaporation_c ? std::min(0.5, exposed) : exposed;
}

SnowHour SnowPack::step(std::size_t hour, int month) {
  const double falling_mm = station_.hours.precipitation_mm[hour];
  SnowHour result{.precipitation_mm = falling_mm,
                  .rain_mm = falling_mm,
                  .supply_mm = falling_mm,
                  .demand_mm = station_.hours.evaporation_mm[hour]};
  if (station_.snow == SnowMethod::none) return result;

  const double air_c = station_.hours.air_c[hour];
  watch_sky(hour);
  if (falling_mm > 0 && air_c < given_.threshold_c) {
    result.precipitation_mm *= given_.catch_factor;
    result.rain_mm = result.supply_mm = 0;
    add_snow(result.precipitation_mm, air_c);
  }
  if (frozen_mm_ > 0) {
    const double covered = cover();
    age();
    if (station_.snow == SnowMethod::energy_balance) result.sublimated_mm = sublimate(hour);
    const double rain_heat_mm = result.rain_mm * air_c / 80;  // Melting takes 80 cal/g.
    exchange_heat(covered * (surface_heat_mm(hour, month) + rain_heat_mm), covered * result.rain_mm, air_c);
    result.supply_mm = (1 - covered) * result.rain_mm + drain();
  }
  result.demand_mm *= evaporation_share(air_c);
  return result;
}

}  // namespace loadline
