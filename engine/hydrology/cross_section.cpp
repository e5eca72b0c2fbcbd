#include "engine/hydrology/cross_section.hpp"

#include <cmath>

namespace loadline {

CrossSection section_with_area(const Channel& channel, double area_m2) {
  const double b = channel.bottom_width_m;
  const double z = channel.side_slope;
  if (area_m2 <= 0) return {.top_width_m = b};
  // A = (b + z h) h and T = b + 2 z h give T^2 = b^2 + 4 z A.
  const double top_width_m = std::sqrt(b * b + 4 * z * area_m2);
  const double depth_m = 2 * area_m2 / (b + top_width_m);
  const double banks = 2 * std::sqrt(1 + z * z);
  const double radius_m = area_m2 / (b + banks * depth_m);
  const double velocity_m_s = std::cbrt(radius_m * radius_m) * std::sqrt(channel.slope) / channel.manning_n;
  return {.area_m2 = area_m2,
          .top_width_m = top_width_m,
          .hydraulic_radius_m = radius_m,
          .flow_m3_s = velocity_m_s * area_m2,
          .celerity_m_s = velocity_m_s * (5.0 / 3 - 2.0 / 3 * radius_m * banks / top_width_m)};
}

CrossSection section_where(const Channel& channel, double area_weight, double flow_weight, double total,
                           double guess_m2) {
  if (total <= 0) return section_with_area(channel, 0);
  // The sum is nearly a power of the area, so Newton's method on logarithms needs two or three steps.
  CrossSection section = section_with_area(channel, guess_m2);
  for (int step = 0; step < 50; ++step) {
    const double sum = area_weight * section.area_m2 + flow_weight * section.flow_m3_s;
    if (std::abs(sum - total) <= 1e-12 * total || sum <= 0) break;
    const double power = (area_weight + flow_weight * section.celerity_m_s) * section.area_m2 / sum;
    section = section_with_area(channel, section.area_m2 * std::pow(total / sum, 1 / power));
  }
  return section;
}

}  // namespace loadline
