// The top-down method: reaches are brought to their endpoints from the headwaters down.
#pragma once

#include <vector>

#include "engine/transport/parcel_solver.hpp"
#include "optimizer/allocation/limits.hpp"

namespace loadline {

/// Sets the allocation's controls to the scenario's own with the first steps taken, and its `first_cuts`.
/// Each source is then at its range's `most_remaining`.
void take_first_steps(const Model& model, const AllocationOptions& options,
                      const std::vector<PerPollutant<CutRange>>& ranges, Allocation& allocation);

/// From the allocation's controls, walks down the watershed until every endpoint is met or nothing more can
/// be cut, and appends the steps to its `cuts`. Does nothing if the controls meet them already.
void walk_until_met(ParcelSolver& solver, const AllocationOptions& options,
                    const std::vector<PerPollutant<CutRange>>& ranges, const Progress& progress,
                    Allocation& allocation);

}  // namespace loadline
