// What the families of structures share in sizing themselves.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "engine/treatment/treatment.hpp"

namespace loadline {

/// A structure whose first-order exponent is this large at the peak flow has 1% left to gain.
inline constexpr double kAmpleExponent = 4.6;

/// The mean of a concentration, weighted by flow; 0 if it is not carried.
double flow_weighted_mg_l(const Water& water, std::span<const double> mg_l);
inline double flow_weighted_mg_l(const Water& water, Pollutant pollutant) {
  return flow_weighted_mg_l(water, water.mg_l[pollutant]);
}
/// Likewise, counting net-alkaline days as 0.
double mean_acid_mg_l(const Water& water);
/// The net acidities of the days with flow lie between these.
struct AcidityRange {
  double least_mg_l = 0;
  double most_mg_l = 0;
};
AcidityRange acidity_range(const Water& water);
double peak_flow_m3_day(const Water& water);

/// The least net acidity that limestone gives: -alkalinity, or that of pH 8.3.
double limestone_limit_mg_l(const PhCurve& curve, double alkalinity_mg_l);

double land_of(const Site& site);
/// Puts the sizes in order within the room. The least is a hundredth of the usual.
SizeRange sizes_within(double usual, double ample, double room);
/// The dimensions and excavation of a dug basin, twice as long as it is wide unless its width is stated.
Estimate dug_basin(const Structure& structure, double usual_depth_m, double extra_depth_m);

/// "aluminum of 12 mg/L, over its limit of 1"; or empty.
std::string over_limit(std::string_view what, double mg_l, double most_mg_l);

}  // namespace loadline
