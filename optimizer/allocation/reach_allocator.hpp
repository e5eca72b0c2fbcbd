// One reach's turn in the top-down method.
#pragma once

#include <vector>

#include "engine/transport/parcel_solver.hpp"
#include "optimizer/allocation/limits.hpp"
#include "optimizer/search/least_effort.hpp"

namespace loadline {

/// What the reaches of one walk share. A reach changes only the controls of its own catchment.
struct Walk {
  ParcelSolver& solver;
  const AllocationOptions& options;
  const std::vector<PerPollutant<CutRange>>& ranges;
  Controls& controls;
  std::size_t number = 0;
};

/// Brings one reach to its endpoints, as far as it can be, and returns the steps taken. The reaches above
/// have had their turn. Leaves the reach's outflow in the solver for the reach below.
std::vector<Cut> allocate_reach(const Walk& walk, std::size_t reach);

}  // namespace loadline
