#include "engine/treatment/kinds/sizing.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#include "engine/numerics/vector_math.hpp"
#include "engine/treatment/catalog.hpp"

namespace loadline {
namespace {

std::string four_figures(double value) {
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, 4).ptr};
}

}  // namespace

double flow_weighted_mg_l(const Water& water, std::span<const double> mg_l) {
  const double flow = std::accumulate(water.flow_m3_day.begin(), water.flow_m3_day.end(), 0.0);
  return mg_l.empty() || flow <= 0 ? 0 : vector_math::dot(water.flow_m3_day, mg_l) / flow;
}

double mean_acid_mg_l(const Water& water) {
  Buffer<double> acid = water.mg_l[Pollutant::net_acidity];
  for (double& mg_l : acid) mg_l = std::max(0.0, mg_l);
  return flow_weighted_mg_l(water, acid);
}

AcidityRange acidity_range(const Water& water) {
  AcidityRange range{kNoLimit, -kNoLimit};
  for (std::size_t day = 0; day < water.size(); ++day) {
    if (water.flow_m3_day[day] <= 0) continue;
    range.least_mg_l = std::min(range.least_mg_l, water.mg_l[Pollutant::net_acidity][day]);
    range.most_mg_l = std::max(range.most_mg_l, water.mg_l[Pollutant::net_acidity][day]);
  }
  return range.least_mg_l <= range.most_mg_l ? range : AcidityRange{};
}

double peak_flow_m3_day(const Water& water) {
  return water.size() == 0 ? 0 : std::ranges::max(water.flow_m3_day);
}

double limestone_limit_mg_l(const PhCurve& curve, double alkalinity_mg_l) {
  constexpr double kCalcitePh = 8.3;
  return std::max(-alkalinity_mg_l, curve.least_acidity_mg_l(kCalcitePh));
}

double land_of(const Site& site) {
  return site.land_m2.value_or(kNoLimit);
}

SizeRange sizes_within(double usual, double ample, double room) {
  constexpr double kTiny = 0.01;
  const double most = std::max(kTiny, std::min(std::max(usual, ample), room));
  const double fitting = std::clamp(usual, kTiny, most);
  return {.least = fitting / 100, .usual = fitting, .most = most};
}

Estimate dug_basin(const Structure& structure, double usual_depth_m, double extra_depth_m) {
  const double width_m = structure.width_m.value_or(std::sqrt(structure.size / 2));
  const double depth_m = structure.depth_m.value_or(usual_depth_m);
  return {.length_m = width_m > 0 ? structure.size / width_m : 0,
          .width_m = width_m,
          .depth_m = depth_m,
          .land_m2 = structure.size,
          .excavation_m3 = structure.size * (depth_m + extra_depth_m)};
}

std::string over_limit(std::string_view what, double mg_l, double most_mg_l) {
  if (mg_l <= most_mg_l) return {};
  return std::string(what) + " of " + four_figures(mg_l) + " mg/L, over its limit of " +
         four_figures(most_mg_l);
}

}  // namespace loadline
