#include "engine/land/land_water.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace loadline {
namespace {

// Capacity varies over the land in a straight line from `least` to `most`. This is the supply above that
// line.
double above_capacity(double supply, double least, double most) {
  if (supply <= least) return 0;
  if (supply > most) return supply - (least + most) / 2;
  return (supply - least) * (supply - least) / (2 * (most - least));
}

// The curve from which both zones' shares are built: (1 / (1 + k))^k.
double stanford_curve(double k) {
  return std::pow(1 + k, -k);
}

// Beyond the table, its last piece goes on.
double along_table(std::span<const double> from, std::span<const double> to, double value) {
  std::size_t piece = 0;
  while (piece + 2 < from.size() && value >= from[piece + 1]) ++piece;
  return std::lerp(to[piece], to[piece + 1], (value - from[piece]) / (from[piece + 1] - from[piece]));
}

// Moves up to `wanted` out of a store.
double draw(double& store, double wanted) {
  const double taken = std::min(store, wanted);
  store -= taken;
  return taken;
}

}  // namespace

void LandWater::begin_day(Date date) {
  const SoilParameters& soil = given_.soil;
  plane_ = OverlandPlane(given_.overland, date);
  interception_mm_ = value_on(given_.interception_mm, date);
  upper_zone_mm_ = value_on(soil.upper_zone_mm, date);
  interflow_ = value_on(soil.interflow, date);
  root_density_ = value_on(soil.lower_zone_evaporation, date);
  // A linear reservoir, solved exactly for a steady inflow.
  const double rate_per_h = -std::log(value_on(soil.interflow_recession, date)) / 24;
  interflow_of_store_ = -std::expm1(-rate_per_h);
  interflow_of_inflow_ = 1 - interflow_of_store_ / rate_per_h;
  groundwater_of_store_ = 1 - std::pow(soil.groundwater_recession, 1.0 / 24);
  is_first_hour_ = true;
}

LandOutflow LandWater::step(double supply_mm, double demand_mm) {
  stores_.intercepted_mm += supply_mm;
  const double through_mm =
      draw(stores_.intercepted_mm, std::max(0.0, stores_.intercepted_mm - interception_mm_));
  const double moisture_mm = through_mm + stores_.detained_mm;
  if (given_.impervious)
    return {.surface_mm = route_surface(moisture_mm),
            .evaporated_mm = draw(stores_.intercepted_mm, demand_mm)};

  const double lower_ratio = stores_.lower_mm / given_.soil.lower_zone_mm;
  const Division parts = divide(moisture_mm, lower_ratio);
  LandOutflow out{.surface_mm = route_surface(parts.surface_mm),
                  .interflow_mm = route_interflow(parts.interflow_mm)};
  const double soaked_mm = parts.infiltrated_mm + percolate(parts.upper_mm, lower_ratio);
  const double recharge_mm = soaked_mm - fill_lower_zone(soaked_mm, lower_ratio);
  out.deep_mm = given_.soil.deep_share * recharge_mm;
  out.groundwater_mm = route_groundwater(recharge_mm - out.deep_mm);
  evaporate(demand_mm, out);
  is_first_hour_ = false;
  return out;
}

// The mean infiltration capacity is INFILT / (LZS / LZSN)^INFEXP. A second line, INTFW x 2^(LZS / LZSN) times
// as high, parts interflow from surface flow. The upper zone takes the same share of each.
LandWater::Division LandWater::divide(double moisture_mm, double lower_ratio) const {
  if (moisture_mm <= 0) return {};
  const SoilParameters& soil = given_.soil;
  const double mean_mm = soil.infiltration_mm_h / std::pow(lower_ratio, soil.infiltration_exponent);
  const double most_mm = soil.infiltration_spread * mean_mm;
  const double least_mm = 2 * mean_mm - most_mm;
  const double excess_mm = above_capacity(moisture_mm, least_mm, most_mm);
  if (excess_mm <= 0) return {.infiltrated_mm = moisture_mm};

  const double lift = std::max(1.0001, interflow_ * std::exp2(lower_ratio));
  const double over_land_mm = above_capacity(moisture_mm, lift * least_mm, lift * most_mm);
  const double upper_mm = std::clamp(upper_zone_inflow_mm(excess_mm), 0.0, excess_mm);
  const double passing = 1 - upper_mm / excess_mm;
  return {.infiltrated_mm = moisture_mm - excess_mm,
          .upper_mm = upper_mm,
          .interflow_mm = passing * (excess_mm - over_land_mm),
          .surface_mm = passing * over_land_mm};
}

// The upper zone's share falls as it fills.
double LandWater::upper_zone_inflow_mm(double excess_mm) const {
  const double ratio = stores_.upper_mm / upper_zone_mm_;
  if (given_.soil.upper_zone_from_start)
    return excess_mm *
           (ratio < 2 ? 1 - ratio / 2 * stanford_curve(3 - ratio) : stanford_curve(2 * ratio - 3));
  // HSPF's table of the supply, over UZSN, that fills an empty zone to each ratio.
  static constexpr std::array kRatios{0.0, 1.25, 1.5, 1.75, 2.0, 2.1, 2.2, 2.25, 2.5, 4.0};
  static constexpr std::array kSupplies{0.0, 1.29, 1.58, 1.92, 2.36, 2.81, 3.41, 3.8, 7.1, 3478.0};
  const double supply = along_table(kRatios, kSupplies, ratio) + excess_mm / upper_zone_mm_;
  return (along_table(kSupplies, kRatios, supply) - ratio) * upper_zone_mm_;
}

double LandWater::route_surface(double available_mm) {
  const double runoff_mm = plane_.runoff_mm(available_mm, stores_.detained_mm);
  stores_.detained_mm = available_mm - runoff_mm;
  return runoff_mm;
}

double LandWater::route_interflow(double inflow_mm) {
  const double outflow_mm = interflow_of_inflow_ * inflow_mm + interflow_of_store_ * stores_.interflow_mm;
  stores_.interflow_mm += inflow_mm;
  if (stores_.interflow_mm > 0.00002 * kMmPerInch) return draw(stores_.interflow_mm, outflow_mm);
  stores_.upper_mm += draw(stores_.interflow_mm, stores_.interflow_mm);
  return 0;
}

// In inches, PERC = 0.1 INFILT UZSN (UZS / UZSN - LZS / LZSN)^3.
double LandWater::percolate(double inflow_mm, double lower_ratio) {
  const double wetter = stores_.upper_mm / upper_zone_mm_ - lower_ratio;
  stores_.upper_mm += inflow_mm;
  if (wetter <= 0.01) return 0;
  return draw(stores_.upper_mm,
              0.1 * given_.soil.infiltration_mm_h * upper_zone_mm_ / kMmPerInch * wetter * wetter * wetter);
}

double LandWater::fill_lower_zone(double inflow_mm, double lower_ratio) {
  if (inflow_mm <= 0) return 0;
  // HSPF keeps a share until the ratio has moved by 0.02, and its results depend on that.
  if (std::abs(lower_ratio - lower_share_ratio_) > 0.02) {
    const double curve = stanford_curve(1.5 * std::abs(lower_ratio - 1) + 1);
    lower_share_ = lower_ratio <= 1 ? 1 - lower_ratio * curve : curve;
    lower_share_ratio_ = lower_ratio;
  }
  stores_.lower_mm += lower_share_ * inflow_mm;
  return lower_share_ * inflow_mm;
}

// AGWO = KGW (1 + KVARY GWVS) AGWS. GWVS gains each inflow and loses 3% a day.
double LandWater::route_groundwater(double inflow_mm) {
  double& index_mm = stores_.slope_index_mm;
  index_mm += inflow_mm;
  if (is_first_hour_) index_mm = index_mm > 0.0001 * kMmPerInch ? 0.97 * index_mm : 0;
  const double steepening = std::max(0.0, 1 + given_.soil.recession_variation_per_mm * index_mm);
  const double outflow_mm = groundwater_of_store_ * steepening * stores_.groundwater_mm;
  stores_.groundwater_mm += inflow_mm;
  return draw(stores_.groundwater_mm, outflow_mm);
}

// The chance to evaporate varies over the land in a straight line from 0 to RPARM.
double LandWater::lower_zone_demand_mm(double demand_mm) const {
  if (root_density_ >= 0.99999) return demand_mm * root_density_;
  return (demand_mm - above_capacity(demand_mm, 0, opportunity_mm_)) * std::min(1.0, 2 * root_density_);
}

// Five stores meet the demand in turn.
void LandWater::evaporate(double demand_mm, LandOutflow& out) {
  const SoilParameters& soil = given_.soil;
  if (is_first_hour_ && root_density_ < 1)
    opportunity_mm_ = 0.25 * kMmPerInch / (1 - root_density_) * stores_.lower_mm / soil.lower_zone_mm / 24;
  if (demand_mm <= 0) return;
  const auto take = [&](double& store_mm, double wanted_mm) {
    const double taken_mm = draw(store_mm, wanted_mm);
    out.evaporated_mm += taken_mm;
    demand_mm -= taken_mm;
    return taken_mm;
  };
  take(out.groundwater_mm, soil.baseflow_evaporation * demand_mm);
  take(stores_.intercepted_mm, demand_mm);
  if (stores_.upper_mm > 0.001 * kMmPerInch)
    take(stores_.upper_mm, demand_mm * std::min(1.0, stores_.upper_mm / upper_zone_mm_ / 2));
  stores_.slope_index_mm -= take(stores_.groundwater_mm, soil.groundwater_evaporation * demand_mm);
  const double within_reach_mm = std::max(0.0, stores_.lower_mm - 0.02 * kMmPerInch);
  take(stores_.lower_mm, std::min(within_reach_mm, lower_zone_demand_mm(demand_mm)));
}

}  // namespace loadline
