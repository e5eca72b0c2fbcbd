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

// Two errors are held down. A front is smeared over `sigma_days`, and tubes miss part of that in a daily
// mean: 0.1 sigma of it with two or three, 0.06 sigma with four, and spacing^2 sigma / 30 with more. A pulse
// has two fronts, and a peak that falls as sigma grows. And decay is slowed by a share of about K^2 / Pe,
// which needs the distribution's shape where the Peclet number is low.
std::size_t tubes_for(double peclet, double sigma_days, double tolerance) {
  if (sigma_days < 20 * tolerance && peclet > 0.4 / tolerance) return 2;
  if (sigma_days < 20 * tolerance && peclet > 0.06 / tolerance) return 3;
  if (sigma_days < 32 * tolerance && peclet > 0.06 / tolerance) return 4;
  for (const std::size_t count : StreamTubes::counts()) {
    const double spacing = StreamTubes::spacing(count);
    if (count > 4 && spacing * spacing * sigma_days * std::max(sigma_days, 0.25) <= 12 * tolerance)
      return count;
  }
  return StreamTubes::counts().back();
}

}  // namespace

double peclet_over_stay(const SegmentFlow& flow, std::size_t day, double length_m, double dispersion_m2_day) {
  // Before this many days back, and before the period, the earliest day looked at is taken to have gone on.
  constexpr std::size_t kLookBackDays = 60;
  const double storage_m3 = flow.storage_m3[day];
  double older_m3 = storage_m3;  // What was already in the channel at the end of day `back`.
  double integral = 0;           // Of storage^2.
  for (std::size_t back = day;; --back) {
    const double inflow = flow.inflow_m3_day[back];
    const double late = flow.storage_m3[back];
    const double early = back > 0 ? flow.storage_m3[back - 1] : flow.first_storage_m3;
    const bool is_last = older_m3 <= inflow || back == 0 || day - back == kLookBackDays;
    const double days = is_last && inflow > 0 ? older_m3 / inflow : 1;
    const double first = late + std::min(days, 1.0) * (early - late);
    integral += days * (first * first + first * late + late * late) / 3;
    if (is_last)
      return storage_m3 * storage_m3 * length_m * length_m / (dispersion_m2_day * integral + 1e-300);
    older_m3 -= inflow;
  }
}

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
    // Plug flow misses 0.4 sigma of each front in the mean of the day on which it arrives.
    const bool negligible = std::sqrt(neglected + sigma_days * sigma_days) < 5.5 * tolerance;
    if (negligible && peclet > 1 / tolerance) {
      neglected += sigma_days * sigma_days;
    } else {
      counts[index] = tubes_for(peclet, sigma_days, tolerance);
    }
  }
  return counts;
}

}  // namespace loadline
