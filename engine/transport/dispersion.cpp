#include "engine/transport/dispersion.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "engine/transport/residence_times.hpp"

namespace loadline {
namespace {

// A day at about the 10th percentile of the flows that are judged.
std::optional<std::size_t> low_flow_day(const SegmentFlow& flow, double dry_m3_day) {
  std::vector<std::size_t> days;
  const std::size_t stride = flow.fed.size() / 200 + 1;
  for (std::size_t day = 0; day < flow.fed.size(); day += stride) {
    const bool flows = flow.fed[day] != 0 && flow.outflow_m3_day[day] > dry_m3_day;
    if (flows && flow.storage_m3[day] > 0) days.push_back(day);
  }
  if (days.empty()) return std::nullopt;
  const auto low = days.begin() + static_cast<std::ptrdiff_t>(days.size() / 10);
  std::ranges::nth_element(days, low, {}, [&](std::size_t day) { return flow.outflow_m3_day[day]; });
  return *low;
}

// Two errors are held down. A step in concentration is smeared over `sigma_days`, and tubes that are far
// apart in time miss part of that in a daily mean. And decay is slowed by a share of about K^2 / Pe, which
// needs the distribution's shape where the Peclet number is low.
std::size_t tubes_for(double peclet, double sigma_days, double tolerance) {
  if (sigma_days < 40 * tolerance && peclet > 0.4 / tolerance) return 2;
  if (sigma_days < 50 * tolerance && peclet > 0.06 / tolerance) return 3;
  const double gap_days = 3.5 * std::sqrt(tolerance);
  for (const std::size_t count : StreamTubes::counts()) {
    if (count > 3 && StreamTubes::spacing(count) * sigma_days <= gap_days) return count;
  }
  return StreamTubes::counts().back();
}

}  // namespace

std::vector<std::size_t> choose_tube_counts(const Scenario& scenario, const Network& network,
                                            const std::vector<SegmentFlow>& flows) {
  const double tolerance = scenario.solver.tolerance;
  std::vector<std::size_t> counts(network.segments.size(), 1);
  // Variances add down the stream, so plug flow is allowed only while their total stays small.
  std::vector<double> neglected_days2(counts.size(), 0);
  for (std::size_t index = 0; index < counts.size(); ++index) {
    const Segment& segment = network.segments[index];
    double& neglected = neglected_days2[index];
    for (const std::size_t above : segment.upstream) neglected = std::max(neglected, neglected_days2[above]);
    const double dispersion_m2_day = scenario.reaches[segment.reach].dispersion_m2_day;
    if (dispersion_m2_day == 0) continue;
    const SegmentFlow& flow = flows[index];
    const std::optional<std::size_t> day = low_flow_day(flow, scenario.solver.dry_flow_m3_s * kSecondsPerDay);
    if (!day) continue;

    const double outflow = flow.outflow_m3_day[*day];
    const double peclet = peclet_number(outflow, flow.storage_m3[*day], segment.length_m, dispersion_m2_day);
    const double sigma_days = residence_spread(peclet) * flow.storage_m3[*day] / outflow;
    // Plug flow misses 0.4 sigma of a full step in the mean of the day on which it arrives.
    const bool negligible = std::sqrt(neglected + sigma_days * sigma_days) < 12 * tolerance;
    if (negligible && peclet > 1 / tolerance) {
      neglected += sigma_days * sigma_days;
    } else {
      counts[index] = tubes_for(peclet, sigma_days, tolerance);
    }
  }
  return counts;
}

}  // namespace loadline
