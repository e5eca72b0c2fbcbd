// What every method of allocation ends with: a fresh check, and the tables.
#pragma once

#include "engine/simulation/model.hpp"
#include "optimizer/allocation/allocation.hpp"

namespace loadline {

/// The scenario's own controls, with an entry for every source and reach.
Controls filled_controls(const Scenario& scenario);

/// The five largest loads that push an endpoint the wrong way on its day, without their limits.
/// `share_left` gives what treatment leaves of a source's load.
std::vector<Cause> largest_loads(const Model& model, const Controls& controls, const Verdict& verdict,
                                 const std::function<double(std::size_t source)>& share_left = {});

/// Given an allocation's baseline and controls, simulates it on a new solver and fills in the rest.
void check_and_tabulate(const Model& model, const AllocationOptions& options, const SimulationOptions& output,
                        Allocation& allocation);

}  // namespace loadline
