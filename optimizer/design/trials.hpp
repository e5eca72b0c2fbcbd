// Trying a design in the real simulation, under each case of flow.
#pragma once

#include <deque>
#include <vector>

#include "engine/endpoints/judge.hpp"
#include "engine/transport/parcel_solver.hpp"
#include "engine/treatment/site_water.hpp"
#include "optimizer/design/design.hpp"

namespace loadline {

/// The new structures of each site.
using Plan = std::vector<Train>;

/// The watershed under one case of flow. It may not be moved.
struct FlowWorld {
  Scenario scenario;  ///< Its controls hold the existing structures only.
  Model model;
  ParcelSolver solver;
  std::vector<SegmentOutput> outputs;  ///< Of the latest run, by segment.

  explicit FlowWorld(Scenario case_scenario);
  Controls controls_with(const Plan& plan) const;
  void run(const RunSettings& settings);
  /// What the judge sees there in the latest run. `room` may be used to hold it.
  const DailySeries& series(const Judge& judge, StreamPoint point, DailySeries& room) const;
};

/// One thing that a design must do: meet a bound of an endpoint at a place, or a reach's allocated load.
struct Requirement {
  std::size_t world = 0;
  std::size_t reach = 0;
  Pollutant pollutant = Pollutant::net_acidity;
  std::optional<Judge> judge;
  StreamPoint point;
  double untreated_kg_yr = 0;  ///< Where there is no judge.
  double allocated_kg_yr = 0;
  /// The excess that is accepted: 0, but for what cannot be met or has been given up.
  double allowance = 0;

  double load_scale_kg_yr() const {
    return std::max({std::abs(allocated_kg_yr), 0.01 * std::abs(untreated_kg_yr), 1e-3});
  }
};

class Trials {
 public:
  Trials(const Scenario& scenario, const DesignOptions& options);

  std::deque<FlowWorld> worlds;  ///< The scenario as given comes first.
  std::vector<Requirement> requirements;
  std::size_t simulations = 0;

  const Scenario& scenario() const { return worlds.front().scenario; }
  /// Simulates every case, and returns each requirement's excess.
  std::vector<double> excesses(const Plan& plan);
  bool within_allowances(const std::vector<double>& excesses) const;
  /// The same test, which stops at the first case that fails.
  bool passes(const Plan& plan);

  /// The estimates of a site's new structures, over all the judged days.
  std::vector<Estimate> estimates(std::size_t site, const Train& train) const;
  double cost_usd(std::size_t site, const Train& train) const;
  double cost_usd(const Plan& plan) const;
  /// Whether the train has room, and each structure suits the water that reaches it.
  bool buildable(std::size_t site, const Train& train) const;
  /// The water that a site's new structures get, on the judged days, and the land that is left for them.
  const Water& judged_water(std::size_t site) const { return judged_water_[site]; }
  double free_land_m2(std::size_t site) const { return free_land_m2_[site]; }
  /// A reach's own load under a plan, for a requirement without a judge.
  double load_kg_yr(const Requirement& requirement, const Plan& plan) const;

 private:
  void run(std::size_t world, const Plan& plan, std::vector<double>& excesses);
  void require_loads(const Controls& allocation);

  std::vector<Water> judged_water_;
  std::vector<double> free_land_m2_;
};

/// The water that leaves a site's existing structures on every day, given the world's latest run.
Water water_for_new_structures(const FlowWorld& world, std::size_t site);

}  // namespace loadline
