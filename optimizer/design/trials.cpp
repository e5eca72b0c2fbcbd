#include "optimizer/design/trials.hpp"

#include <algorithm>

#include "engine/numerics/wavefront.hpp"
#include "optimizer/allocation/summary.hpp"

namespace loadline {
namespace {

constexpr std::size_t kDesignPlanBytes = std::size_t{150} << 20;

// The scenario that new structures are added to.
Scenario starting_point(Scenario scenario, const DesignOptions& options) {
  Controls& controls = scenario.controls;
  controls = filled_controls(scenario);
  controls.trains.resize(scenario.sites.size());
  for (Train& train : controls.trains)
    std::erase_if(train, [](const Structure& built) { return !built.existing; });
  if (!options.allocation) return scenario;
  std::vector<bool> collected(scenario.sources.size());
  for (const Site& site : scenario.sites) {
    for (const std::size_t source : site.sources) collected[source] = true;
  }
  for (std::size_t source = 0; source < collected.size(); ++source) {
    if (!collected[source] && !options.allocation->remaining.empty()) {
      controls.remaining[source] = options.allocation->remaining[source];
    }
  }
  return scenario;
}

Scenario flow_case(Scenario scenario, double scale) {
  scale_flows(scenario, scale);
  for (Endpoint& endpoint : scenario.endpoints) endpoint.margin = {};
  return scenario;
}

}  // namespace

FlowWorld::FlowWorld(Scenario case_scenario)
    : scenario(std::move(case_scenario)),
      model(scenario),
      solver(model, kDesignPlanBytes),
      outputs(model.network.segments.size()) {
  run({scenario.controls, model.carried});
}

Controls FlowWorld::controls_with(const Plan& plan) const {
  Controls controls = scenario.controls;
  for (std::size_t site = 0; site < plan.size(); ++site) {
    controls.trains[site].insert(controls.trains[site].end(), plan[site].begin(), plan[site].end());
  }
  return controls;
}

void FlowWorld::run(const RunSettings& settings) {
  solver.run_all(settings,
                 [&](std::size_t segment, SegmentOutput& output) { outputs[segment] = std::move(output); });
}

const DailySeries& FlowWorld::series(const Judge& judge, StreamPoint point, DailySeries& room) const {
  return judge.values_in(point, outputs[point.segment].mg_l_at(point), room);
}

Water water_for_new_structures(const FlowWorld& world, std::size_t site) {
  Water water = site_influent(world.model, site, world.scenario.controls);
  if (world.scenario.sites[site].in_stream()) {
    const SegmentOutput& output = world.outputs[world.model.segment_of_site[site]];
    for (const Pollutant pollutant : world.model.carried) {
      water.mg_l[pollutant].assign(output.untreated_mg_l[pollutant].begin(),
                                   output.untreated_mg_l[pollutant].end());
    }
  }
  for (const Structure& built : world.scenario.controls.trains[site])
    treat(setting_of(world.scenario, site), built, water);
  return water;
}

Trials::Trials(const Scenario& given, const DesignOptions& options) {
  worlds.emplace_back(starting_point(given, options));
  for (const double scale : {1 - options.flow_error, 1 + options.flow_error}) {
    if (scale != 1) worlds.emplace_back(flow_case(scenario(), scale));
  }
  for (std::size_t world = 0; world < worlds.size(); ++world) {
    for (const std::size_t reach : worlds[world].model.network.reach_order) {
      for (const Judge& judge : Judge::all_of(worlds[world].model, reach)) {
        for (const StreamPoint point : judge.places()) {
          requirements.push_back({world, reach, judge.endpoint().pollutant, judge.guide(), point});
        }
      }
    }
  }
  const FlowWorld& nominal = worlds.front();
  for (std::size_t site = 0; site < given.sites.size(); ++site) {
    judged_water_.push_back(
        days_of(water_for_new_structures(nominal, site), nominal.model.calendar.judged()));
    double free_m2 = given.sites[site].land_m2.value_or(1e30);
    Water water = judged_water_.back();
    for (const Estimate& built :
         treat_and_estimate(setting_of(scenario(), site), scenario().controls.trains[site], water)) {
      free_m2 -= built.land_m2;
    }
    free_land_m2_.push_back(std::max(0.0, free_m2));
  }
  if (options.allocation) require_loads(*options.allocation);
}

// A requirement for each load that the allocation cuts and the starting point does not.
void Trials::require_loads(const Controls& allocation) {
  const Model& model = worlds.front().model;
  Controls allocated = allocation;
  allocated.trains = scenario().controls.trains;
  for (const std::size_t reach : model.network.reach_order) {
    for (const Pollutant pollutant : kAllocatedPollutants) {
      const Requirement load{
          .reach = reach,
          .pollutant = pollutant,
          .untreated_kg_yr = reach_load_kg_yr(model, reach, pollutant, scenario().controls),
          .allocated_kg_yr = reach_load_kg_yr(model, reach, pollutant, allocated)};
      if (load.untreated_kg_yr - load.allocated_kg_yr > 1e-9 * load.load_scale_kg_yr())
        requirements.push_back(load);
    }
  }
}

double Trials::load_kg_yr(const Requirement& requirement, const Plan& plan) const {
  double kg_yr = requirement.untreated_kg_yr;
  for (std::size_t site = 0; site < plan.size(); ++site) {
    if (scenario().sites[site].reach != requirement.reach || plan[site].empty()) continue;
    Water water = judged_water_[site];
    for (const Structure& structure : plan[site]) treat(setting_of(scenario(), site), structure, water);
    kg_yr +=
        mean_kg_yr(water, requirement.pollutant) - mean_kg_yr(judged_water_[site], requirement.pollutant);
  }
  return kg_yr;
}

void Trials::run(std::size_t world, const Plan& plan, std::vector<double>& excesses) {
  const Controls controls = worlds[world].controls_with(plan);
  worlds[world].run({controls, worlds[world].model.carried});
  ++simulations;
  for_each_index(requirements.size(), [&](std::size_t index) {
    const Requirement& need = requirements[index];
    if (need.world != world) return;
    excesses[index] =
        need.judge
            ? need.judge->of(need.point, worlds[world].outputs[need.point.segment].mg_l_at(need.point)).excess
            : (load_kg_yr(need, plan) - need.allocated_kg_yr) / need.load_scale_kg_yr();
  });
}

std::vector<double> Trials::excesses(const Plan& plan) {
  std::vector<double> found(requirements.size());
  for (std::size_t world = 0; world < worlds.size(); ++world) run(world, plan, found);
  return found;
}

bool Trials::within_allowances(const std::vector<double>& found) const {
  return std::ranges::equal(found, requirements, std::less_equal{}, {}, &Requirement::allowance);
}

bool Trials::passes(const Plan& plan) {
  std::vector<double> found(requirements.size(), std::numeric_limits<double>::lowest());
  for (std::size_t world = 0; world < worlds.size(); ++world) {
    run(world, plan, found);
    if (!within_allowances(found)) return false;
  }
  return true;
}

std::vector<Estimate> Trials::estimates(std::size_t site, const Train& train) const {
  if (train.empty()) return {};
  Water water = judged_water_[site];
  return treat_and_estimate(setting_of(scenario(), site), train, water);
}

double Trials::cost_usd(std::size_t site, const Train& train) const {
  double usd = 0;
  for (const Estimate& part : estimates(site, train)) usd += part.cost_usd;
  return usd;
}

double Trials::cost_usd(const Plan& plan) const {
  double usd = 0;
  for (std::size_t site = 0; site < plan.size(); ++site) usd += cost_usd(site, plan[site]);
  return usd;
}

bool Trials::buildable(std::size_t site, const Train& train) const {
  const Setting setting = setting_of(scenario(), site);
  Water water = judged_water_[site];
  double land_m2 = 0;
  for (const Structure& structure : train) {
    if (!why_unsuitable(setting, structure.kind, water).empty()) return false;
    land_m2 += treat_and_estimate(setting, {structure}, water).front().land_m2;
  }
  return land_m2 <= free_land_m2_[site] * (1 + 1e-9);
}

}  // namespace loadline
