// The design search: choose layouts on a linear picture of the stream, size them, simulate, and repeat.
#include "optimizer/design/design.hpp"

#include <algorithm>

#include "engine/equilibrium/guides.hpp"
#include "optimizer/design/account.hpp"
#include "optimizer/design/budget.hpp"
#include "optimizer/design/selection.hpp"
#include "optimizer/design/sizing.hpp"

namespace loadline {
namespace {

constexpr int kMostRounds = 4;

// Designs are ranked by how far they fall short, in steps too coarse for noise, and then by cost.
struct Ranked {
  Plan plan;
  std::vector<double> excesses;
  double shortfall = 0;
  double usd = 0;

  bool beats(const Ranked& other) const {
    const bool alike = std::abs(shortfall - other.shortfall) <= 0.02 * std::min(shortfall, other.shortfall);
    return alike ? usd < other.usd : shortfall < other.shortfall;
  }
};

Ranked rank(Workbench& bench, Plan plan) {
  Ranked ranked{.excesses = bench.trials.excesses(plan), .usd = bench.trials.cost_usd(plan)};
  for (std::size_t index = 0; index < ranked.excesses.size(); ++index) {
    if (ranked.excesses[index] > 0) ranked.shortfall += 1e-3 + ranked.excesses[index] / bench.scale_of(index);
  }
  ranked.plan = std::move(plan);
  return ranked;
}

void accept(Trials& trials, const std::vector<double>& excesses) {
  for (std::size_t index = 0; index < excesses.size(); ++index) {
    double& allowance = trials.requirements[index].allowance;
    allowance = std::max(allowance, excesses[index]);
  }
}

void clear_allowances(Trials& trials) {
  for (Requirement& need : trials.requirements) need.allowance = 0;
}

// Where a requirement cannot be met, the last 2% of what can be gained would cost without limit, and is let
// go.
Plan select_what_can_be_met(Workbench& bench, const Plan& earlier) {
  Selection selection = select_trains(bench, std::nullopt, earlier);
  bool short_of_any = false;
  for (std::size_t index = 0; index < selection.shortfalls.size(); ++index) {
    if (selection.shortfalls[index] == 0) continue;
    double& allowance = bench.trials.requirements[index].allowance;
    const double best = allowance + selection.shortfalls[index];
    allowance = best + 0.02 * std::max(0.0, bench.baseline_excesses[index] - best) + 1e-3;
    short_of_any = true;
  }
  return short_of_any ? select_trains(bench, std::nullopt, earlier).plan : selection.plan;
}

// Trims a design without letting it fall any further short.
Ranked trimmed(Workbench& bench, Ranked design) {
  clear_allowances(bench.trials);
  accept(bench.trials, design.excesses);
  trim_structures(bench.trials, design.plan);
  return rank(bench, std::move(design.plan));
}

// Returns whether another round is worth its time.
bool improve(Workbench& bench, Ranked& best) {
  clear_allowances(bench.trials);
  Plan plan = select_what_can_be_met(bench, best.plan);
  size_structures(bench, plan);
  Ranked found = rank(bench, std::move(plan));
  const bool settled =
      found.shortfall == best.shortfall && std::abs(found.usd - best.usd) <= 0.003 * best.usd;
  const bool better = found.beats(best);
  if (better) best = std::move(found);
  return better && !settled;
}

// The metals react differently in treated water, so the stream is measured again about the best design.
void measure_about(Workbench& bench, const Plan& plan) {
  bench.anchor(plan, true);
  const StreamResponse::Changes changes = bench.response.changes(plan);
  bench.excuse_worst_days(changes);
  bench.prune_rows(changes);
}

// Beside requirements that cannot be met, sizing may leave others just short. A train above such a one is
// enlarged where that meets it and breaks no other.
void mend_near_misses(Workbench& bench, Ranked& design) {
  constexpr double kNearMiss = 0.05;
  const Trials& trials = bench.trials;
  const Model& model = trials.worlds.front().model;
  const auto is_above_near_miss = [&](std::size_t site) {
    for (std::size_t index = 0; index < design.excesses.size(); ++index) {
      const Requirement& need = trials.requirements[index];
      const double share = design.excesses[index] / bench.scale_of(index);
      if (need.judge && share > 0 && share < kNearMiss &&
          model.network.of_catchment[need.reach].contains(model.segment_of_site[site]))
        return true;
    }
    return false;
  };
  const auto is_met = [](double excess) { return excess <= 0; };
  for (std::size_t site = 0; site < design.plan.size(); ++site) {
    for (const double factor : {1.02, 1.2}) {
      if (design.plan[site].empty() || !is_above_near_miss(site)) break;
      Plan plan = design.plan;
      for (Structure& structure : plan[site]) structure.size *= factor;
      if (!trials.buildable(site, plan[site])) break;
      Ranked grown = rank(bench, std::move(plan));
      const bool breaks_none =
          std::ranges::equal(design.excesses, grown.excesses,
                             [&](double before, double after) { return !is_met(before) || is_met(after); });
      if (!breaks_none ||
          std::ranges::count_if(grown.excesses, is_met) == std::ranges::count_if(design.excesses, is_met))
        continue;
      design = std::move(grown);
      break;
    }
  }
}

Plan least_cost(Workbench& bench, const Progress& progress) {
  Ranked best = rank(bench, Plan(bench.sites.size()));
  if (best.shortfall == 0) return best.plan;
  // Where removing metals cannot meet their endpoints, raising the pH until the stream sheds them still may.
  for (const bool by_ph : {false, true}) {
    bench.response.counts_ph_effects = by_ph;
    for (int round = 0; round < (by_ph ? 2 : kMostRounds); ++round) {
      if (progress) progress("Designing", by_ph ? 0.9 : (round + 0.5) / (kMostRounds + 1));
      if (by_ph || round > 0) measure_about(bench, best.plan);
      if (!improve(bench, best)) break;
    }
    if (best.shortfall == 0) break;
  }
  mend_near_misses(bench, best);
  return trimmed(bench, std::move(best)).plan;
}

// Holding pH where little aluminum dissolves may cost less than settling the aluminum.
Plan least_cost_either_way(Workbench& bench, const Scenario& scenario, const Progress& progress) {
  Plan plan = least_cost(bench, progress);
  const std::optional<Scenario> held = with_aluminum_held_by_ph(scenario);
  if (!held) return plan;
  Workbench by_ph(*held, bench.options);
  Ranked other = trimmed(bench, rank(bench, least_cost(by_ph, progress)));
  return other.beats(rank(bench, plan)) ? other.plan : plan;
}

}  // namespace

bool Design::met() const {
  return blocked.empty() && std::ranges::all_of(load_targets, &LoadTarget::met);
}

Design design_treatment(const Scenario& scenario, const DesignOptions& options,
                        const SimulationOptions& output) {
  if (output.progress) output.progress("Designing", 0);
  Workbench bench(scenario, options);
  const LeastCost cheapest = [&](Workbench& on, const Scenario& wanted) {
    return least_cost_either_way(on, wanted, output.progress);
  };
  const Plan plan = options.budget_usd ? most_stream(bench, scenario, cheapest) : cheapest(bench, scenario);
  return account_for(bench, plan, output);
}

}  // namespace loadline
