// The tables of structures and of a design. docs/results.md describes each column.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

/// Sums over structures that are still to be built.
struct CostTotals {
  std::size_t structures = 0;
  Estimate sum;             ///< Of quantities and costs; dimensions and life are 0.
  double lifetime_usd = 0;  ///< Capital, and upkeep and reagent through one life, undiscounted.
  double lifetime_acid_kg = 0;

  /// An existing structure adds nothing.
  void add(const Structure& structure, const Estimate& estimate);
  /// Eq. 11 of the Monday Creek report; none where no acid is removed.
  std::optional<double> usd_per_kg() const;
};
CostTotals whole_bill(const Controls& controls, const Simulation& simulation);

/// The length of stream that complies once the design is built.
inline double complying_m(const Design& design) {
  return design.stages.empty() ? design.baseline_complying_m : design.stages.back().complying_m;
}

ResultTable structures_table(const Study& study);
ResultTable subwatersheds_table(const Study& study);

ResultTable construction_table(const Scenario& scenario, const Design& design);
ResultTable ruled_out_table(const Scenario& scenario, const Design& design);
ResultTable blocked_table(const Scenario& scenario, const Design& design);
ResultTable load_targets_table(const Scenario& scenario, const Design& design);
ResultTable flow_cases_table(const Scenario& scenario, const Design& design);

/// Those of the above that the study has.
std::vector<ResultTable> design_tables(const Study& study);

/// Why a load is not lower: "no site collects it".
std::string_view plain_name(Obstacle obstacle);

}  // namespace loadline
