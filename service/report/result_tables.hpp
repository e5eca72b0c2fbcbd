// The tables of a study. docs/results.md describes each column.
#pragma once

#include <vector>

#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// The engine's "kilogram" of temperature warms 1,000 m3 by one degree.
inline constexpr double kJoulesPerKgOfTemperature = 1000 * kJoulesPerCubicMetreDegree;

/// A flow-weighted mean concentration; none for a source without water.
std::optional<double> mean_mg_l(const SourceMeans& source, Pollutant pollutant);

ResultTable endpoints_table(const Study& study);
ResultTable budget_table(const Study& study);

ResultTable tmdl_table(const Scenario& scenario, const Allocation& allocation);
ResultTable reductions_table(const Scenario& scenario, const Allocation& allocation);
ResultTable allocations_table(const Scenario& scenario, const Allocation& allocation);
/// None unless some point source has a permit.
std::optional<ResultTable> wla_by_permit_table(const Scenario& scenario, const Allocation& allocation);
ResultTable cuts_table(const Scenario& scenario, const Allocation& allocation);
ResultTable shortfalls_table(const Scenario& scenario, const Allocation& allocation);

/// Every table that the study has, in the order in which to read them.
std::vector<ResultTable> result_tables(const Study& study);

}  // namespace loadline
