#include "engine/land/overland_flow.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace loadline {
namespace {

constexpr double kManningPower = 1.667;  // HSPF's 5/3.

// (D / De)^3
double fullness(double depth_mm, double equilibrium_mm) {
  const double ratio = depth_mm < equilibrium_mm ? depth_mm / equilibrium_mm : 1;
  return ratio * ratio * ratio;
}

}  // namespace

OverlandPlane::OverlandPlane(const OverlandParameters& parameters, Date date)
    : resistance_(value_on(parameters.manning_n, date) * parameters.length_m / 0.3048 /
                  std::sqrt(parameters.slope)),
      from_mean_depth_(parameters.from_mean_depth) {}

double OverlandPlane::outflow_mm(double depth_mm, double equilibrium_mm) const {
  const double edge_in = depth_mm * (1 + 0.6 * fullness(depth_mm, equilibrium_mm)) / kMmPerInch;
  return kMmPerInch * 1020 / resistance_ * std::pow(edge_in, kManningPower);
}

// Solves depth + outflow(depth) = available by Newton's method, kept within a bracket.
double OverlandPlane::runoff_at_final_depth(double available_mm, double equilibrium_mm) const {
  double low_mm = 0;
  double high_mm = available_mm;
  double depth_mm = available_mm;
  for (int step = 0; step < 100; ++step) {
    const double out_mm = outflow_mm(depth_mm, equilibrium_mm);
    const double excess_mm = depth_mm + out_mm - available_mm;
    if (std::abs(excess_mm) <= 1e-9 * available_mm) break;
    (excess_mm > 0 ? high_mm : low_mm) = depth_mm;
    const double cube = fullness(depth_mm, equilibrium_mm);
    const double steepening = cube < 1 ? (1 + 2.4 * cube) / (1 + 0.6 * cube) : 1;
    depth_mm -= excess_mm / (1 + kManningPower * steepening * out_mm / depth_mm);
    if (depth_mm <= low_mm || depth_mm >= high_mm) depth_mm = std::midpoint(low_mm, high_mm);
  }
  return available_mm - depth_mm;
}

double OverlandPlane::runoff_mm(double available_mm, double detained_mm) const {
  if (available_mm <= 0.0002 * kMmPerInch) return available_mm;  // Too thin a film to route.
  const double supply_in = std::max(0.0, available_mm - detained_mm) / kMmPerInch;
  const double equilibrium_mm = kMmPerInch * 0.00982 * std::pow(resistance_ * supply_in, 0.6);
  if (!from_mean_depth_) return runoff_at_final_depth(available_mm, equilibrium_mm);
  return std::min(available_mm, outflow_mm(std::midpoint(detained_mm, available_mm), equilibrium_mm));
}

}  // namespace loadline
