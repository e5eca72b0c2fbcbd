#include "tests/support/reference.hpp"

#include <cmath>

namespace loadline::test::reference {
namespace {

double area_m2(const Channel& channel, double depth_m) {
  return (channel.bottom_width_m + channel.side_slope * depth_m) * depth_m;
}

/// Q = A R^(2/3) S^(1/2) / n.
double normal_depth_m(const Channel& channel, double flow_m3_s) {
  const auto excess_m3_s = [&](double depth_m) {
    const double area = area_m2(channel, depth_m);
    const double perimeter = channel.bottom_width_m + 2 * depth_m * std::hypot(1, channel.side_slope);
    return area * std::pow(area / perimeter, 2.0 / 3) * std::sqrt(channel.slope) / channel.manning_n -
           flow_m3_s;
  };
  return root(excess_m3_s, 0, 100);
}

}  // namespace

double root(const std::function<double(double)>& rising, double low, double high) {
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (rising(middle) < 0 ? low : high) = middle;
  }
  return (low + high) / 2;
}

double volume_m3(const Reach& reach, double flow_m3_s) {
  return area_m2(reach.channel, normal_depth_m(reach.channel, flow_m3_s)) * reach.length_m;
}

double hydraulic_depth_m(const Channel& channel, double flow_m3_s) {
  const double depth_m = normal_depth_m(channel, flow_m3_s);
  return area_m2(channel, depth_m) / (channel.bottom_width_m + 2 * channel.side_slope * depth_m);
}

double hydraulic_radius_m(const Channel& channel, double flow_m3_s) {
  const double depth_m = normal_depth_m(channel, flow_m3_s);
  return area_m2(channel, depth_m) /
         (channel.bottom_width_m + 2 * depth_m * std::hypot(1, channel.side_slope));
}

double travel_days(const Reach& reach, double flow_m3_s) {
  return volume_m3(reach, flow_m3_s) / flow_m3_s / 86400;
}

double fall_m_day(double diameter_m, double temperature_c) {
  // Poiseuille's formula stands in for the report's eq. 7, which is misprinted.
  const double viscosity_m2_day =
      86400 * 1.792e-6 / (1 + 0.0337 * temperature_c + 0.000221 * temperature_c * temperature_c);
  return 4.0684e9 * (2.5 - 1) * diameter_m * diameter_m / viscosity_m2_day;
}

double settling_per_day(const Reach& reach, double flow_m3_s, double temperature_c) {
  return fall_m_day(reach.sediment_diameter_m, temperature_c) / hydraulic_depth_m(reach.channel, flow_m3_s);
}

}  // namespace loadline::test::reference
