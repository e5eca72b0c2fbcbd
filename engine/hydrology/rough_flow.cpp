#include "engine/hydrology/rough_flow.hpp"

#include <cmath>
#include <limits>

#include "engine/hydrology/cross_section.hpp"

namespace loadline {
namespace {

constexpr double kLeastRoughness = 9.54e-14;  // Eq. 31: SI units, and water near 20 C.
constexpr double kNever = std::numeric_limits<double>::infinity();

// The trapezoid's area at this hydraulic radius: (b + z h) h = R (b + 2 h sqrt(1 + z^2)).
double area_at_radius(const Channel& channel, double radius_m) {
  const double b = channel.bottom_width_m;
  const double z = channel.side_slope;
  const double linear = b - 2 * radius_m * std::sqrt(1 + z * z);
  if (z == 0 && linear <= 0) return kNever;
  const double root = std::sqrt(linear * linear + 4 * z * radius_m * b);
  const double depth_m = linear > 0 ? 2 * radius_m * b / (linear + root) : (root - linear) / (2 * z);
  return (b + z * depth_m) * depth_m;
}

}  // namespace

std::size_t days_not_fully_rough(const Scenario& scenario, const Network& network,
                                 std::span<const SegmentFlow> flows, std::size_t reach) {
  const Channel& channel = scenario.reaches[reach].channel;
  if (!channel.rating.empty()) return 0;
  const double least_radius_m = std::pow(kLeastRoughness / std::pow(channel.manning_n, 6), 2) / channel.slope;
  const double least_m2 = area_at_radius(channel, least_radius_m);
  const double full_m2 = channel.has_flood_plain() ? channel.bank_full_area_m2() : kNever;
  const auto fails = [&](double area_m2) {
    if (area_m2 <= full_m2) return area_m2 <= least_m2;
    return section_with_area(channel, area_m2).hydraulic_radius_m <= least_radius_m;
  };

  // The radius rises with depth but for one drop at the banks, so as a rule no day need be looked at.
  const double dry_m3_s = scenario.solver.dry_flow_m3_s;
  const bool fails_only_when_dry =
      least_m2 < full_m2 && section_with_area(channel, least_m2).flow_m3_s < dry_m3_s;
  if (fails_only_when_dry && !(channel.has_flood_plain() && fails(std::nextafter(full_m2, kNever)))) return 0;

  const Range segments = network.of_reach[reach];
  std::size_t days = 0;
  for (std::size_t day = scenario.period.warm_up_days; day < scenario.period.days(); ++day) {
    for (std::size_t segment = segments.first; segment < segments.end; ++segment) {
      const SegmentFlow& flow = flows[segment];
      const bool wet = flow.fed[day] != 0 && flow.storage_m3[day] > 0 &&
                       flow.outflow_m3_day[day] >= dry_m3_s * kSecondsPerDay;
      if (!wet || !fails(flow.storage_m3[day] / network.segments[segment].length_m)) continue;
      ++days;
      break;
    }
  }
  return days;
}

}  // namespace loadline
