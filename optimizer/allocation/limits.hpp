// How far each source may be cut.
#pragma once

#include <vector>

#include "engine/simulation/model.hpp"
#include "optimizer/allocation/allocation.hpp"

namespace loadline {

/// One pollutant of one source, in terms of Controls::remaining.
struct CutRange {
  double full_kg_yr = 0;       ///< The cuttable load when all of it remains.
  double least_remaining = 1;  ///< Where its floor or its category's greatest reduction stops it.
  CutLimit limit = CutLimit::none;
};

/// By source. `baseline` is the simulation of the scenario as given.
std::vector<PerPollutant<CutRange>> cut_ranges(const Model& model, const AllocationOptions& options,
                                               const Simulation& baseline);

}  // namespace loadline
