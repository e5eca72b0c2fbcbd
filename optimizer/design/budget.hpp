// The most stream that a sum of money restores.
#pragma once

#include <functional>

#include "optimizer/design/workbench.hpp"

namespace loadline {

/// The least costly design for all the endpoints of a scenario, on a workbench made for it.
using LeastCost = std::function<Plan(Workbench&, const Scenario&)>;

/// The bench's options hold the budget. The answer is never worse than an affordable stage of the whole
/// design.
Plan most_stream(Workbench& bench, const Scenario& scenario, const LeastCost& least_cost);

}  // namespace loadline
