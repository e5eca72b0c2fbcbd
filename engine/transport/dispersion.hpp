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

/// For each segment, the fewest stream tubes that keep a daily mean within the solver's tolerance at low
/// flow. One tube is plug flow.
std::vector<std::size_t> choose_tube_counts(const Scenario& scenario, const Network& network,
                                            const std::vector<SegmentFlow>& flows);

}  // namespace loadline
