#include "engine/land/bank_erosion.hpp"

#include <algorithm>
#include <cmath>

#include "engine/hydrology/cross_section.hpp"

namespace loadline {

double bank_perimeter_m(const Channel& channel, double flow_m3_s) {
  Channel banks = channel;
  banks.flood_plain_width_m = 0;
  const CrossSection section = section_at_flow(banks, flow_m3_s);
  return section.hydraulic_radius_m > 0 ? section.area_m2 / section.hydraulic_radius_m : 0;
}

double bank_full_flow_m3_s(const Channel& channel) {
  return section_with_area(channel, channel.bank_full_area_m2()).flow_m3_s;
}

double flow_exceeded_m3_s(std::span<const double> flow_m3_s, double share) {
  DailySeries sorted(flow_m3_s.begin(), flow_m3_s.end());
  std::ranges::sort(sorted, std::greater{});
  const auto days_above = static_cast<std::size_t>(share * static_cast<double>(sorted.size()));
  return sorted[std::min(days_above, sorted.size() - 1)];
}

DailySeries scoured_bank_m2(const Reach& reach, std::span<const double> flow_m3_s, double threshold_m3_s,
                            double exponent) {
  const double stable_m = bank_perimeter_m(reach.channel, threshold_m3_s);
  DailySeries scoured_m2(flow_m3_s.size());
  for (std::size_t day = 0; day < flow_m3_s.size(); ++day) {
    if (flow_m3_s[day] <= threshold_m3_s) continue;
    const double erodible_m = std::max(0.0, bank_perimeter_m(reach.channel, flow_m3_s[day]) - stable_m);
    scoured_m2[day] = std::pow(flow_m3_s[day] / threshold_m3_s - 1, exponent) * erodible_m * reach.length_m;
  }
  return scoured_m2;
}

}  // namespace loadline
