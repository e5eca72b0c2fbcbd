// How finely each segment's dispersion is resolved.
#pragma once

#include <vector>

#include "engine/hydrology/hydraulics.hpp"

namespace loadline {

/// V L / D, from a day's outflow and storage. Dispersion and storage are above 0.
inline double peclet_number(double outflow_m3_day, double storage_m3, double length_m,
                            double dispersion_m2_day) {
  return outflow_m3_day * length_m * length_m / (storage_m3 * dispersion_m2_day);
}

/// The Peclet number that gives the spread of the water leaving at the end of `day`. Its variance, in volume,
/// has grown at 2 D A^2 through its whole stay, so this is storage^2 over the integral of D A^2. At steady
/// flow it is V L / D. Storage on that day is above 0.
double peclet_over_stay(const SegmentFlow& flow, std::size_t day, double length_m, double dispersion_m2_day);

/// For each segment, the fewest stream tubes that keep a daily mean within the solver's tolerance at low
/// flow. One tube is plug flow.
std::vector<std::size_t> choose_tube_counts(const Scenario& scenario, const Network& network,
                                            const std::vector<SegmentFlow>& flows);

}  // namespace loadline
