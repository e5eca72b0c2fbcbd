// How far each source may be cut.
#pragma once

#include <vector>

#include "engine/simulation/model.hpp"
#include "optimizer/allocation/allocation.hpp"

namespace loadline {

/// No greater dose is tried: a litre of water would hold 100 g of it.
inline constexpr double kGreatestDoseMgL = 1e5;

/// One pollutant of one source, in terms of Controls::remaining.
struct CutRange {
  double full_kg_yr = 0;       ///< The cuttable load when all of it remains.
  double least_remaining = 1;  ///< Where its floor or its category's greatest reduction stops it.
  CutLimit limit = CutLimit::none;
  double most_remaining = 1;  ///< After the cuts in force and the first steps; never under the least.
};

/// By source. `baseline` is the simulation of the scenario as given.
std::vector<PerPollutant<CutRange>> cut_ranges(const Model& model, const AllocationOptions& options,
                                               const Simulation& baseline);

}  // namespace loadline
