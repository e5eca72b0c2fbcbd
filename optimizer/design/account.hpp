// What is said about a finished design: a fresh check, what blocks it, and the order of construction.
#pragma once

#include "optimizer/design/workbench.hpp"

namespace loadline {

/// The length of the reaches that have requirements and meet them all.
double complying_length_m(const Trials& trials, const std::vector<double>& excesses);

/// Next comes the train that does the most for its cost. Each stage is then simulated.
std::vector<Stage> order_of_construction(Workbench& bench, const Plan& plan);

Design account_for(Workbench& bench, const Plan& plan, const SimulationOptions& output);

}  // namespace loadline
