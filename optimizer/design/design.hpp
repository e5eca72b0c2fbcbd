// Designing treatment: what to build, where and how large. See docs/design.md.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/simulation/simulation.hpp"

namespace loadline {

struct DesignOptions {
  /// The endpoints must also hold, without their margins, with all flows higher and lower by this share.
  double flow_error = 0;
  bool passive_only = false;
  std::optional<std::size_t> most_dosers;  ///< New ones, in the whole watershed.
  /// Restore the most stream for this present value, in place of all of it for the least.
  std::optional<double> budget_usd;
  /// A finished allocation of this scenario. Sources that no site collects take its cuts by other means,
  /// and treatment must bring the rest of each sub-watershed to its allocated loads.
  std::optional<Controls> allocation;
};

/// A kind that is not considered at a site.
struct RuledOut {
  std::size_t site = 0;
  StructureKind kind = StructureKind::limestone_bed;
  std::string reason;
};

/// Why a load above a failing endpoint is not lower.
enum class Obstacle : std::uint8_t {
  no_site,      ///< No site collects the source.
  no_kind,      ///< Its site allows nothing that suits the water and removes the pollutant.
  land,         ///< Its site is full.
  performance,  ///< The best train there leaves this much.
  budget
};

struct Blocker {
  std::size_t source = 0;
  std::optional<std::size_t> site;
  double kg_day = 0;  ///< On the endpoint's day, after treatment.
  double share = 0;   ///< Of all the load of that sign that enters above on that day.
  Obstacle obstacle = Obstacle::no_site;
};

/// An endpoint that the best design found does not meet.
struct Blocked {
  Verdict verdict;
  double flow_scale = 1;          ///< Other than 1 for a case of DesignOptions::flow_error.
  std::vector<Blocker> blockers;  ///< Largest first; at most five.
};

/// A sub-watershed's load beside the allocation's, for DesignOptions::allocation.
struct LoadTarget {
  std::size_t reach = 0;
  Pollutant pollutant = Pollutant::net_acidity;
  double allocated_kg_yr = 0;
  double designed_kg_yr = 0;
  bool met = true;
};

/// One site's train, in the order of construction, with the totals once it is built.
struct Stage {
  std::size_t site = 0;
  double cost_usd = 0;
  double total_usd = 0;
  double complying_m = 0;  ///< The length of the reaches that have endpoints and meet them all.
};

struct FlowCase {
  double flow_scale = 1;
  std::vector<Verdict> verdicts;  ///< Without margins.
};

struct Design {
  Controls controls;    ///< With a train for every site, existing structures first.
  Simulation baseline;  ///< With the existing structures only.
  Simulation designed;  ///< A fresh simulation under `controls`; its `structures` hold the estimates.
  std::vector<FlowCase> flow_cases;
  std::vector<LoadTarget> load_targets;
  std::vector<RuledOut> ruled_out;
  std::vector<Blocked> blocked;  ///< With a budget, these are the endpoints that it leaves unmet.
  std::vector<Stage> stages;     ///< The curve of cost against length restored.
  double judged_m = 0;           ///< The length of the reaches that have endpoints.
  double baseline_complying_m = 0;
  std::size_t simulations = 0;

  bool met() const;
};

/// Structures in the scenario that are not `existing` are set aside. The same input gives the same design,
/// on any number of threads. An endpoint that cannot be met is Blocked, not an error.
Design design_treatment(const Scenario& scenario, const DesignOptions& options,
                        const SimulationOptions& output = {});

}  // namespace loadline
