// An allocation, laid out like the tables of the Paint Creek TMDL (2001).
#pragma once

#include <vector>

#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// Tables 5-2 to 5-5. One row for each reach, in the scenario's order.
ResultTable tmdl_by_subwatershed(const Scenario& scenario, const Allocation& allocation, Pollutant pollutant);

/// Table E1. One row for each point source.
ResultTable wasteloads_by_outlet(const Scenario& scenario, const Allocation& allocation);

/// Table F1. One row for each reach, in the scenario's order.
ResultTable nonpoint_by_subwatershed(const Scenario& scenario, const Allocation& allocation,
                                     Pollutant pollutant);

/// By reach: whether an endpoint for the pollutant fails.
std::vector<bool> reaches_that_fail(const Scenario& scenario, const Simulation& simulation,
                                    Pollutant pollutant);

}  // namespace loadline
