// The optimal method: acidity first, since pH sets the metals' rates, then iron, which sets manganese's.
#include "optimizer/optimal/optimal.hpp"

#include <algorithm>

#include "engine/equilibrium/guides.hpp"
#include "engine/land/sediment_cuts.hpp"
#include "engine/simulation/run.hpp"
#include "optimizer/allocation/summary.hpp"
#include "optimizer/allocation/top_down.hpp"
#include "optimizer/optimal/pollutant_search.hpp"

namespace loadline {
namespace {

constexpr std::size_t kOptimalPlanBytes = std::size_t{200} << 20;

// From the scenario as given to these controls.
double weighted_reduction(const Model& model, const OptimalOptions& optimal,
                          const std::vector<PerPollutant<CutRange>>& ranges, const Controls& controls,
                          Pollutant pollutant) {
  const Scenario& scenario = model.scenario;
  double weighted = 0;
  for (const std::size_t source : model.network.sources_in(model.network.all())) {
    const double share =
        scenario.controls.remaining_of(source, pollutant) - controls.remaining[source][pollutant];
    weighted += scenario.categories[scenario.sources[source].category].weight_of(pollutant) * share *
                ranges[source][pollutant].full_kg_yr;
  }
  if (pollutant != Pollutant::net_acidity) return weighted;
  for (const std::size_t reach : model.network.reach_order) {
    const double flow_m3_day =
        model.calendar.judged_mean(model.flows[model.network.of_reach[reach].first].inflow_m3_day);
    weighted += optimal.alkalinity_weight * (controls.dose_mg_l[reach] - scenario.controls.dose_of(reach)) *
                flow_m3_day * kKgYrPerGDay;
  }
  return weighted;
}

// Whether the pollutant's loss in the stream depends on one that was settled before it.
bool depends_on_earlier(const Scenario& scenario, Pollutant pollutant) {
  return std::ranges::any_of(scenario.reaches, [&](const Reach& reach) {
    return (pollutant == Pollutant::al && reach.al_rate > 0) ||
           (pollutant == Pollutant::mn && reach.mn_rate > 0);
  });
}

Optimality optimality_of(const Scenario& scenario, const OptimalOptions& optimal,
                         const PollutantAnswer& answer, Pollutant pollutant, double first_steps) {
  Optimality result{.pollutant = pollutant};
  const auto add_note = [&](std::string_view sentence) {
    result.note.append(result.note.empty() ? "" : " ").append(sentence);
  };
  if (!answer.lower_bound) {
    const bool is_geometric = std::ranges::any_of(scenario.endpoints, [&](const Endpoint& endpoint) {
      return endpoint.pollutant == pollutant && endpoint.monthly_geometric_mean;
    });
    result.note = is_geometric ? "A geometric mean" : "The chemistry or treatment";
    add_note("is not linear in the loads, so this is the least found, not a proven least.");
    return result;
  }
  if (answer.excuses_days && *answer.lower_bound <= 0 && !answer.bindings.empty()) {
    add_note(
        "Percentiles and allowed exceedances leave no bound, so this is the least found, not a proven "
        "least.");
    return result;
  }
  result.lower_bound = first_steps + *answer.lower_bound;
  result.proof = depends_on_earlier(scenario, pollutant) ? Proof::conditional : Proof::proven;
  if (result.proof == Proof::conditional) {
    add_note(pollutant == Pollutant::al ? "The bound holds at this allocation's pH."
                                        : "The bound holds at this allocation's pH and iron.");
  }
  if (answer.excuses_days)
    add_note(
        "Percentiles and allowed exceedances are left out of the bound, so the gap may be far wider than the "
        "true one.");
  if (optimal.strict_tiers)
    add_note("The bound holds for allocations that cut the later tiers no more than this one.");
  if (optimal.greatest_spread)
    add_note(
        "The limit on the spread can leave a wide gap, and can cost more than top-down, which ignores it.");
  if (!answer.conflicts.empty())
    add_note("The bound is for coming as near as this to the endpoints that cannot be met.");
  return result;
}

// The pollutants that bear on one another, and then each of the others by itself. Reductions are summed only
// within a group: counts cannot be added to kilograms.
std::vector<PollutantSet> groups_of(const Scenario& scenario) {
  const bool has_soil = std::ranges::any_of(
      scenario.sources, [](const Source& source) { return cut_with_sediment(source).size() > 1; });
  std::vector<PollutantSet> groups(1);
  for (const Pollutant pollutant : allocated_pollutants(scenario)) {
    const bool is_coupled = !is_added(pollutant) ||
                            (is_major_ion(pollutant) && scenario.chemistry.equilibrium) ||
                            (has_soil && pollutant == Pollutant::tss);
    (is_coupled ? groups.front() : groups.emplace_back()).add(pollutant);
  }
  return groups;
}

double total(const std::vector<Optimality>& rows, PollutantSet group, double Optimality::*figure) {
  double sum = 0;
  for (const Optimality& row : rows) sum += group.has(row.pollutant) ? row.*figure : 0;
  return sum;
}

// Each search sees its own pollutant, and so says nothing of what is cut with another's soil.
void drop_bounds_of_shared_cuts(const Model& model, const OptimalOptions& optimal,
                                const std::vector<PerPollutant<CutRange>>& ranges,
                                OptimalAllocation& result) {
  Controls shared = result.allocation.controls;
  share_sediment_cuts(model.scenario, shared);
  for (Optimality& row : result.optimality) {
    const auto weighted = [&](const Controls& controls) {
      return weighted_reduction(model, optimal, ranges, controls, row.pollutant);
    };
    if (weighted(shared) > weighted(result.allocation.controls) * (1 + 1e-9))
      row = {.pollutant = row.pollutant,
             .note = "Some of it is cut with the soil that carries another pollutant."};
  }
}

void search_each_pollutant(const Model& model, const AllocationOptions& options,
                           const OptimalOptions& optimal, const SimulationOptions& output,
                           OptimalAllocation& result) {
  Allocation& allocation = result.allocation;
  ParcelSolver solver(model, kOptimalPlanBytes);
  allocation.baseline = simulate(solver, model.scenario.controls, output);
  const std::vector<PerPollutant<CutRange>> ranges = cut_ranges(model, options, allocation.baseline);
  take_first_steps(model, options, ranges, allocation);
  // Under equilibrium chemistry the metals move pH. Until its turn comes, each is taken as top-down cut it.
  const Controls first = allocation.controls;
  if (model.equilibrium) allocation.controls.remaining = result.top_down.controls.remaining;
  const PollutantSet allocated = allocated_pollutants(model.scenario);
  for (const Pollutant pollutant : allocated) {
    for (std::size_t source = 0; source < ranges.size(); ++source)
      allocation.controls.remaining[source][pollutant] = first.remaining[source][pollutant];
    if (output.progress)
      output.progress("Optimizing",
                      static_cast<double>(result.optimality.size()) / static_cast<double>(allocated.size()));
    const double first_steps = weighted_reduction(model, optimal, ranges, allocation.controls, pollutant);
    const Levers levers(model, options, optimal, ranges, allocation.controls, pollutant);
    PollutantAnswer answer = least_cuts(solver, levers, optimal, ranges, pollutant);
    result.optimality.push_back(optimality_of(model.scenario, optimal, answer, pollutant, first_steps));
    allocation.controls = std::move(answer.controls);
    std::ranges::move(answer.bindings, std::back_inserter(result.bindings));
    std::ranges::move(answer.values, std::back_inserter(result.values));
    std::ranges::move(answer.conflicts, std::back_inserter(result.conflicts));
  }
  drop_bounds_of_shared_cuts(model, optimal, ranges, result);
  // Where the pollutants are coupled, a later one's cuts can undo an earlier one's; top-down walks mend that.
  if (result.conflicts.empty()) walk_until_met(solver, options, ranges, {}, allocation);
  share_sediment_cuts(model.scenario, allocation.controls);
  for (Optimality& row : result.optimality) {
    row.weighted = weighted_reduction(model, optimal, ranges, allocation.controls, row.pollutant);
    row.top_down_weighted =
        weighted_reduction(model, optimal, ranges, result.top_down.controls, row.pollutant);
  }
}

bool is_of(const Scenario& scenario, const Verdict& verdict, PollutantSet group) {
  return group.has(scenario.endpoints[verdict.endpoint].pollutant);
}

bool has_conflict(const Scenario& scenario, const OptimalAllocation& result, PollutantSet group) {
  return std::ranges::any_of(result.conflicts, [&](const Conflict& conflict) {
    return conflict.empty() || is_of(scenario, conflict.front(), group);
  });
}

// Holding pH where little aluminum dissolves may weigh less than cutting the aluminum.
void try_holding_aluminum_by_ph(const Scenario& scenario, const AllocationOptions& options,
                                const OptimalOptions& optimal, const SimulationOptions& output,
                                OptimalAllocation& result) {
  const std::optional<Scenario> held = with_aluminum_held_by_ph(scenario);
  if (!held) return;
  OptimalAllocation other{.top_down = result.top_down};
  search_each_pollutant(Model(*held), options, optimal, {std::vector<std::size_t>{}, output.progress}, other);
  const auto is_own = [&](const Verdict& verdict) { return verdict.endpoint < scenario.endpoints.size(); };
  const PollutantSet group = groups_of(scenario).front();
  const bool is_less = total(other.optimality, group, &Optimality::weighted) <
                       total(result.optimality, group, &Optimality::weighted);
  if (has_conflict(*held, other, group) || (!is_less && !has_conflict(scenario, result, group))) return;
  other.allocation.baseline = std::move(result.allocation.baseline);
  std::erase_if(other.bindings, [&](const Binding& binding) { return !is_own(binding.verdict); });
  std::erase_if(other.allocation.cuts, [&](const Cut& cut) { return !is_own(cut.forced_by); });
  other.optimality.front().note +=
      " It also holds pH where little aluminum dissolves, which weighs less than cutting the aluminum.";
  result = std::move(other);
}

// The prices and the conditional bounds belong to the answer that is set aside.
void fall_back_on_top_down(const Scenario& scenario, PollutantSet group, OptimalAllocation& result) {
  Allocation& allocation = result.allocation;
  const Controls& controls = result.top_down.controls;
  for (std::size_t source = 0; source < controls.remaining.size(); ++source) {
    for (const Pollutant pollutant : group)
      allocation.controls.remaining[source][pollutant] = controls.remaining[source][pollutant];
  }
  if (group.has(Pollutant::net_acidity)) allocation.controls.dose_mg_l = controls.dose_mg_l;
  const auto is_in_group = [&](const auto& item) { return group.has(item.pollutant); };
  std::erase_if(allocation.cuts, is_in_group);
  std::ranges::copy_if(result.top_down.cuts, std::back_inserter(allocation.cuts), is_in_group);
  std::erase_if(result.values, is_in_group);
  std::erase_if(result.bindings,
                [&](const Binding& binding) { return is_of(scenario, binding.verdict, group); });
  std::erase_if(result.conflicts, [&](const Conflict& conflict) {
    return conflict.empty() || is_of(scenario, conflict.front(), group);
  });
  result.is_top_down = allocation.controls.remaining == controls.remaining &&
                       allocation.controls.dose_mg_l == controls.dose_mg_l;
  for (Optimality& row : result.optimality) {
    if (!group.has(row.pollutant)) continue;
    row.weighted = row.top_down_weighted;
    if (row.proof == Proof::conditional || (row.proof == Proof::none && !result.is_top_down))
      row = {row.pollutant, row.weighted,
             row.weighted,  {},
             Proof::none,   "Top-down's answer is the least found."};
  }
}

}  // namespace

std::optional<double> Optimality::gap() const {
  if (!lower_bound) return std::nullopt;
  return weighted > 0 ? std::max(0.0, 1 - *lower_bound / weighted) : 0;
}

OptimalAllocation allocate_optimally(const Scenario& scenario, const AllocationOptions& options,
                                     const OptimalOptions& optimal, const SimulationOptions& output) {
  OptimalAllocation result;
  result.top_down = allocate_top_down(scenario, options, {std::vector<std::size_t>{}, output.progress});
  const Model model(scenario);
  search_each_pollutant(model, options, optimal, output, result);
  try_holding_aluminum_by_ph(scenario, options, optimal, output, result);

  // Top-down keeps neither to a spread nor, over the whole watershed, to strict tiers, so it is then no
  // rival.
  const std::vector<PollutantSet> groups = groups_of(scenario);
  for (const PollutantSet& group : groups) {
    const bool is_met = std::ranges::none_of(result.top_down.shortfalls, [&](const Shortfall& shortfall) {
      // An endpoint that no cut is made for, such as oxygen's, goes with the first group.
      const Pollutant pollutant = whole_of(scenario.endpoints[shortfall.best.endpoint].pollutant);
      return group.has(pollutant) || (&group == &groups.front() && !is_added(pollutant));
    });
    const bool is_rival = is_met && !optimal.greatest_spread && !optimal.strict_tiers;
    const bool is_less = total(result.optimality, group, &Optimality::top_down_weighted) <
                         total(result.optimality, group, &Optimality::weighted) * (1 - 1e-7);
    if (is_rival && (is_less || has_conflict(scenario, result, group)))
      fall_back_on_top_down(scenario, group, result);
  }
  check_and_tabulate(model, options, output, result.allocation);
  return result;
}

}  // namespace loadline
