// The least cuts of one pollutant, with the others as they stand.
#pragma once

#include "optimizer/optimal/levers.hpp"

namespace loadline {

struct PollutantAnswer {
  Controls controls;
  /// On the weighted reduction beyond the start; none where the pollutant is not linear in its loads.
  std::optional<double> lower_bound;
  bool excuses_days = false;
  std::vector<Binding> bindings;
  std::vector<SourceValue> values;
  std::vector<Conflict> conflicts;
};

/// Whether a pollutant, with the others fixed, is linear in its own loads.
bool is_linear(const Model& model, const Controls& controls);

PollutantAnswer least_cuts(ParcelSolver& solver, const Levers& levers, const OptimalOptions& options,
                           const std::vector<PerPollutant<CutRange>>& ranges, Pollutant pollutant);

}  // namespace loadline
