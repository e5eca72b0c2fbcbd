#include "optimizer/design/account.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "engine/simulation/run.hpp"
#include "optimizer/allocation/summary.hpp"

namespace loadline {
namespace {

// Whether any candidate at the site lowers the pollutant.
bool can_remove(const Workbench& bench, std::size_t site, Pollutant pollutant) {
  const SiteCandidates& list = bench.sites[site];
  for (std::size_t candidate = list.trains.size(); candidate-- > 1;) {
    const LoadChange change =
        load_change(setting_of(bench.trials.scenario(), site), list.train_of(candidate), list.sample);
    if (std::ranges::any_of(change[pollutant], [](double g_day) { return g_day < -1e-9; })) return true;
  }
  return false;
}

Obstacle obstacle_at(const Workbench& bench, const Plan& plan, std::size_t site, Pollutant pollutant) {
  double land_m2 = 0;
  for (const Estimate& part : bench.trials.estimates(site, plan[site])) land_m2 += part.land_m2;
  const bool crowded_out =
      std::ranges::count(bench.sites[site].ruled_out, kTooLittleLand, &RuledOut::reason) > 0;
  if (!can_remove(bench, site, pollutant)) return crowded_out ? Obstacle::land : Obstacle::no_kind;
  if (bench.options.budget_usd) return Obstacle::budget;
  return land_m2 >= 0.8 * bench.trials.free_land_m2(site) ? Obstacle::land : Obstacle::performance;
}

// A site's effluent is shared among its sources as their loads were.
Blocked explain_blocked(const Workbench& bench, const Plan& plan, std::size_t index, const Verdict& verdict) {
  const FlowWorld& world = bench.trials.worlds[index];
  const Pollutant pollutant = world.scenario.endpoints[verdict.endpoint].pollutant;
  std::map<std::size_t, double> passing;
  const auto share_left = [&](std::size_t source) {
    const std::optional<std::size_t> site = world.model.site_of_source[source];
    if (!site) return 1.0;
    if (!passing.contains(*site)) {
      Water water = days_of(site_influent(world.model, *site, world.scenario.controls),
                            Range{verdict.day, verdict.day + 1});
      const double before_g_day = g_day_of(water, pollutant, 0);
      const Controls controls = world.controls_with(plan);
      for (const Structure& structure : controls.trains[*site])
        treat(setting_of(world.scenario, *site), structure, water);
      passing[*site] = before_g_day == 0 ? 1 : g_day_of(water, pollutant, 0) / before_g_day;
    }
    return passing[*site];
  };
  Blocked blocked{.verdict = verdict, .flow_scale = world.scenario.flow_scale};
  for (const Cause& cause : largest_loads(world.model, world.scenario.controls, verdict, share_left)) {
    if (cause.share < 1e-3) continue;
    const std::optional<std::size_t> site = world.model.site_of_source[cause.source];
    blocked.blockers.push_back({cause.source, site, cause.kg_day, cause.share,
                                site ? obstacle_at(bench, plan, *site, pollutant) : Obstacle::no_site});
  }
  return blocked;
}

// How near the stream is to complying, in metres: a reach counts half for its progress and half for arriving.
double progress_m(const Workbench& bench, const std::vector<double>& row_excesses) {
  std::map<std::size_t, double> left;
  for (std::size_t index = 0; index < bench.rows.size(); ++index) {
    const Row& row = bench.rows[index];
    if (bench.is_excused(row)) continue;
    double& worst = left[bench.trials.requirements[row.requirement].reach];
    if (row_excesses[index] > 1e-4) worst = std::max(worst, row_excesses[index] / std::max(row.base, 0.01));
  }
  double metres = 0;
  for (const auto& [reach, share] : left)
    metres += bench.trials.scenario().reaches[reach].length_m * (share == 0 ? 1 : 0.5 * (1 - share));
  return metres;
}

}  // namespace

std::vector<Stage> order_of_construction(Workbench& bench, const Plan& plan) {
  bench.anchor(plan, false);
  const StreamResponse::Changes changes = bench.response.changes(plan);
  bench.excuse_worst_days(changes);
  for (Requirement& need : bench.trials.requirements) need.allowance = 0;
  bench.add_failing_rows(bench.response.changes(Plan(plan.size())), [](std::size_t) { return 0.0; });

  std::vector<double> excesses;
  std::map<std::size_t, std::vector<double>> effects;
  std::map<std::size_t, double> costs;
  for (std::size_t site = 0; site < plan.size(); ++site) {
    if (plan[site].empty()) continue;
    effects[site].resize(bench.rows.size());
    costs[site] = bench.trials.cost_usd(site, plan[site]);
  }
  for (const Row& row : bench.rows) {
    const Requirement& need = bench.trials.requirements[row.requirement];
    for (const Row::Term& term : row.terms) {
      if (plan[term.site].empty()) continue;
      effects[term.site][excesses.size()] +=
          term.weight * changes[need.world][term.site][term.pollutant][term.day];
    }
    excesses.push_back(row.base);
  }
  const auto with = [&](std::size_t site) {
    std::vector<double> after(excesses.size());
    std::ranges::transform(excesses, effects[site], after.begin(), std::plus{});
    return after;
  };

  std::vector<Stage> stages;
  Plan built(plan.size());
  for (double total_usd = 0; !costs.empty();) {
    const double now_m = progress_m(bench, excesses);
    const auto next = std::ranges::max_element(costs, {}, [&](const auto& entry) {
      return (progress_m(bench, with(entry.first)) - now_m) / std::max(entry.second, 1.0);
    });
    const auto [site, usd] = *next;
    costs.erase(next);
    excesses = with(site);
    built[site] = plan[site];
    total_usd += usd;
    stages.push_back({site, usd, total_usd, complying_length_m(bench.trials, bench.trials.excesses(built))});
  }
  return stages;
}

double complying_length_m(const Trials& trials, const std::vector<double>& excesses) {
  std::map<std::size_t, bool> complies;
  for (std::size_t index = 0; index < excesses.size(); ++index) {
    if (!trials.requirements[index].judge) continue;
    bool& so_far = complies.try_emplace(trials.requirements[index].reach, true).first->second;
    so_far = so_far && excesses[index] <= kEndpointTolerance;
  }
  double metres = 0;
  for (const auto& [reach, met] : complies) metres += met ? trials.scenario().reaches[reach].length_m : 0;
  return metres;
}

Design account_for(Workbench& bench, const Plan& plan, const SimulationOptions& output) {
  Trials& trials = bench.trials;
  Design design{.controls = trials.worlds.front().controls_with(plan)};
  design.baseline = simulate(trials.worlds.front().solver, trials.scenario().controls, output);
  for (std::size_t index = 0; index < trials.worlds.size(); ++index) {
    const FlowWorld& world = trials.worlds[index];
    ParcelSolver fresh(world.model);
    Simulation checked =
        simulate(fresh, world.controls_with(plan),
                 index == 0 ? output : SimulationOptions{.daily_reaches = std::vector<std::size_t>{}});
    for (const Verdict& verdict : checked.verdicts) {
      if (!verdict.met) design.blocked.push_back(explain_blocked(bench, plan, index, verdict));
    }
    if (index == 0) {
      design.designed = std::move(checked);
    } else {
      design.flow_cases.push_back({world.scenario.flow_scale, std::move(checked.verdicts)});
    }
  }
  for (const Requirement& need : trials.requirements) {
    if (need.judge) continue;
    const double kg_yr = trials.load_kg_yr(need, plan);
    design.load_targets.push_back(
        {need.reach, need.pollutant, need.allocated_kg_yr, kg_yr,
         kg_yr <= need.allocated_kg_yr + kEndpointTolerance * need.load_scale_kg_yr()});
  }
  for (const SiteCandidates& site : bench.sites)
    std::ranges::copy(site.ruled_out, std::back_inserter(design.ruled_out));
  design.judged_m = complying_length_m(trials, std::vector<double>(trials.requirements.size()));
  design.baseline_complying_m = complying_length_m(trials, bench.baseline_excesses);
  design.stages = order_of_construction(bench, plan);
  design.simulations = trials.simulations;
  return design;
}

}  // namespace loadline
