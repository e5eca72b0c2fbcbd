// What only an optimal allocation has to report. docs/results.md describes each column.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "optimizer/optimal/optimal.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// Every source above every binding day would be millions of rows in a large watershed.
inline constexpr std::size_t kShareRowsInCsv = 200'000;
inline constexpr std::size_t kShareRowsInJson = 10'000;

std::string_view name_of(Proof proof);

/// What is cut of a pollutant in the whole watershed, with any alkalinity added.
double whole_reduction_kg_yr(const Allocation& allocation, Pollutant pollutant);

/// conflicts, optimality, binding, shares and trading. The binding days have equal parts of `share_rows`,
/// but each lists at least its three largest sources.
std::vector<ResultTable> optimal_tables(const Scenario& scenario, const OptimalAllocation& optimal,
                                        std::size_t share_rows);

/// Adds `binding_days` and `price` to a table that has a row for each verdict.
void add_binding_columns(ResultTable& endpoints, const Scenario& scenario, const OptimalAllocation& optimal);

}  // namespace loadline
