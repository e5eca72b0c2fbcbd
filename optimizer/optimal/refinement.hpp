// Finishing an allocation whose chemistry is not linear.
#pragma once

#include "optimizer/optimal/levers.hpp"
#include "optimizer/optimal/watch.hpp"

namespace loadline {

/// Searches on from `settings` with NLopt's SLSQP, simulating every point, and keeps the result if it meets
/// the endpoints and is less, or if `settings` did not. Problems too large for SLSQP are left as they are.
void refine(const Levers& levers, Watch& watch, std::vector<double>& settings);

}  // namespace loadline
