// Allocating a TMDL: the cuts and doses that bring every reach to its endpoints.
#pragma once

#include <cstddef>
#include <vector>

#include "engine/simulation/simulation.hpp"

namespace loadline {

/// A cut that is made whether or not an endpoint needs it, and whatever the category's own limits.
struct FirstStep {
  std::size_t category = 0;
  Pollutant pollutant = Pollutant::net_acidity;
  Floor level;  ///< Each source above it is cut to it. At 0 mg/L, the load is removed.
};

/// How the top-down method shares a cut among the sources of one tier.
enum class Sharing : std::uint8_t { equal, largest_first };

struct AllocationOptions {
  /// Tiers of categories (indices into Scenario::categories), cut in turn. A category in no tier is not cut.
  std::vector<std::vector<std::size_t>> order;
  bool add_alkalinity = false;
  std::vector<FirstStep> first_steps;  ///< At most one for each category and pollutant.
  Sharing sharing = Sharing::equal;
};

enum class CutScope : std::uint8_t {
  reach,     ///< One tier's sources in the failing reach.
  upstream,  ///< That tier's sources in all the reaches above it.
  dose       ///< Alkalinity added at the failing reach's head.
};

struct SourceCut {
  std::size_t source = 0;
  double remaining_before = 1;
  double remaining_after = 1;
};

/// What one of AllocationOptions::first_steps did.
struct FirstCut {
  FirstStep step;
  double removed_kg_yr = 0;
  std::vector<SourceCut> sources;
};

/// One step of the allocation, and what forced it.
struct Cut {
  Verdict forced_by;  ///< The endpoint as it stood before this step, with the day that then bound the step.
  Pollutant pollutant = Pollutant::net_acidity;
  CutScope scope = CutScope::reach;
  std::size_t tier = 0;
  std::size_t walk = 0;      ///< Which pass down the watershed, from 0.
  double factor = 1;         ///< Common to `sources`, each of which stops at its floor.
  double dose_mg_l = 0;      ///< Added by this step.
  double removed_kg_yr = 0;  ///< Or alkalinity added.
  std::vector<SourceCut> sources;
};

enum class CutLimit : std::uint8_t {
  background,
  not_in_order,
  floor,
  max_reduction,
  alkalinity,
  reserve,
  none
};

/// A load that enters above a failing endpoint.
struct Cause {
  std::size_t source = 0;
  double kg_day = 0;                ///< On the endpoint's day, after its cut.
  double share = 0;                 ///< Of all the load of that sign that enters above on that day.
  CutLimit limit = CutLimit::none;  ///< Why it is not cut further.
};

/// An endpoint that no allowed cut or dose meets.
struct Shortfall {
  Verdict best;               ///< The best value reachable, and its day.
  std::vector<Cause> causes;  ///< Largest first; at most five.
};

/// TMDL = WLA + LA + reserve + MOS + upstream, as means over the judged days.
struct TmdlRow {
  std::size_t reach = 0;
  Pollutant pollutant = Pollutant::net_acidity;
  double wla_kg_yr = 0;
  double la_kg_yr = 0;  ///< With background, and added alkalinity as a negative load.
  double mos_kg_yr = 0;
  double upstream_kg_yr = 0;
  double tmdl_kg_yr = 0;
  double reserve_kg_yr = 0;  ///< For future growth.
};

/// What one sub-watershed gives up. Its baseline is the cuttable load of its sources, background and reserve
/// aside.
struct ReductionRow {
  std::size_t reach = 0;
  Pollutant pollutant = Pollutant::net_acidity;
  double baseline_kg_yr = 0;
  double removed_kg_yr = 0;
  double alkalinity_kg_yr = 0;  ///< Added; net acidity only.
  /// (removed + alkalinity) / baseline, so above 1 where alkalinity is added; none without a baseline.
  std::optional<double> share;
};

struct Allocation {
  Controls controls;     ///< The scenario's own with the new cuts and doses; both lists are full.
  Simulation baseline;   ///< The scenario as given.
  Simulation allocated;  ///< A fresh simulation under `controls`. Its verdicts pair with the baseline's.
  std::vector<FirstCut> first_cuts;      ///< Made before `cuts`; only those that removed something.
  std::vector<Cut> cuts;                 ///< In an order in which they can be replayed.
  std::vector<Shortfall> shortfalls;     ///< One for each verdict of `allocated` that is not met.
  std::vector<TmdlRow> tmdl;             ///< By pollutant, then reach in the scenario's order.
  std::vector<ReductionRow> reductions;  ///< Likewise.

  bool met() const { return shortfalls.empty(); }
};

/// The top-down method: see docs/allocation.md. An endpoint that cannot be met is a Shortfall, not an error.
/// `output` chooses the daily values that both simulations keep, and hears of progress.
Allocation allocate_top_down(const Scenario& scenario, const AllocationOptions& options,
                             const SimulationOptions& output = {});

}  // namespace loadline
