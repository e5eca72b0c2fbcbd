// The least allocation over the whole watershed, with a proof of how near the least it is.
// See docs/allocation.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "optimizer/allocation/allocation.hpp"

namespace loadline {

struct OptimalOptions {
  /// A later tier is cut only as far as the earlier ones cannot serve, and alkalinity comes last of all.
  bool strict_tiers = false;
  /// The most by which the cuts of one pollutant in one category may differ between reaches: a share, 0 to 1.
  std::optional<double> greatest_spread;
  double alkalinity_weight = 1;  ///< Of a kilogram added; cuts weigh as their categories say.
};

enum class Proof : std::uint8_t {
  proven,       ///< No allocation that meets the endpoints has less of this pollutant's weighted reduction.
  conditional,  ///< The same, among those with this one's acidity (and for manganese, its iron).
  none
};

/// One pollutant's reduction in kg/yr, each kilogram times its weight. Net acidity includes added alkalinity.
struct Optimality {
  Pollutant pollutant = Pollutant::net_acidity;
  double weighted = 0;
  double top_down_weighted = 0;
  std::optional<double> lower_bound;  ///< None without a proof.
  Proof proof = Proof::none;
  std::string note;  ///< What limits the proof, in a sentence; empty if nothing does.

  /// (weighted - lower bound) / weighted.
  std::optional<double> gap() const;
};

/// One source's part in a binding endpoint, on its day.
struct Contribution {
  std::size_t source = 0;
  double mg_l = 0;   ///< What its allocated load adds to the value; negative for alkalinity.
  double share = 0;  ///< Of the sum of the contributions of that sign.
  /// What one kg/yr less, in the source's own pattern, takes from the value. A kilogram at source A is worth
  /// A's figure over B's in kilograms at B. 0 for a source with no load to cut.
  double mg_l_per_kg_yr = 0;
};

/// An endpoint and day that the allocation could not relax without failing.
struct Binding {
  Verdict verdict;                          ///< With that day and place; its value is the target.
  double price = 0;                         ///< The weighted reduction that 1 mg/L more room would save.
  std::vector<Contribution> contributions;  ///< Largest first.
};

/// What one kg/yr less at a source saves in weighted reduction elsewhere, over all the binding endpoints.
struct SourceValue {
  std::size_t source = 0;
  Pollutant pollutant = Pollutant::net_acidity;
  double value = 0;
};

/// Endpoints that cannot all be met, though any fewer of them can. Often there is just one.
using Conflict = std::vector<Verdict>;

struct OptimalAllocation {
  Allocation allocation;               ///< Its `cuts` are empty, unless it is the top-down answer.
  Allocation top_down;                 ///< For comparison; without daily values.
  bool is_top_down = false;            ///< Nothing better than top-down was found.
  std::vector<Optimality> optimality;  ///< For each of allocated_pollutants.
  std::vector<Binding> bindings;
  std::vector<SourceValue> values;
  std::vector<Conflict> conflicts;
};

OptimalAllocation allocate_optimally(const Scenario& scenario, const AllocationOptions& options,
                                     const OptimalOptions& optimal = {},
                                     const SimulationOptions& output = {});

}  // namespace loadline
