#include "optimizer/allocation/summary.hpp"

#include <algorithm>
#include <cmath>

#include "engine/endpoints/judge.hpp"
#include "engine/land/sediment_cuts.hpp"
#include "engine/simulation/run.hpp"
#include "optimizer/allocation/limits.hpp"

namespace loadline {
namespace {

// The margin of the reach's tightest upper limit on a pollutant, as a share of that limit. Acidity has
// none: its margin is in the endpoint.
double margin_share(const Model& model, std::size_t reach, Pollutant pollutant) {
  const Endpoint* tightest = nullptr;
  for (const std::size_t index : model.endpoints_of_reach[reach]) {
    const Endpoint& endpoint = model.scenario.endpoints[index];
    if (endpoint.pollutant != pollutant || !endpoint.max) continue;
    if (tightest == nullptr || endpoint.target(Bound::max) < tightest->target(Bound::max))
      tightest = &endpoint;
  }
  if (tightest == nullptr || pollutant == Pollutant::net_acidity || tightest->target(Bound::max) <= 0)
    return 0;
  return 1 - tightest->target(Bound::max) / *tightest->max;
}

double& part_for(TmdlRow& row, CategoryKind kind) {
  if (kind == CategoryKind::reserve) return row.reserve_kg_yr;
  return kind == CategoryKind::point ? row.wla_kg_yr : row.la_kg_yr;
}

std::vector<TmdlRow> tmdl_rows(const Model& model, const Simulation& allocated, Pollutant pollutant) {
  const Scenario& scenario = model.scenario;
  std::vector<TmdlRow> rows(scenario.reaches.size());
  for (const std::size_t reach : model.network.reach_order) {
    TmdlRow& row = rows[reach];
    row.reach = reach;
    row.pollutant = pollutant;
    for (const std::size_t source : model.network.sources_in(model.network.of_reach[reach])) {
      part_for(row, scenario.categories[scenario.sources[source].category].kind) +=
          allocated.sources[source].kg_yr[pollutant];
    }
    if (pollutant == Pollutant::net_acidity) row.la_kg_yr -= allocated.reaches[reach].dose_kg_yr;
    row.la_kg_yr -= allocated.reaches[reach].treated_kg_yr[pollutant];
    // MOS = m x (WLA + LA + reserve + MOS).
    const double allowed_kg_yr = row.wla_kg_yr + row.la_kg_yr + row.reserve_kg_yr;
    const double margin = margin_share(model, reach, pollutant);
    if (margin > 0) row.mos_kg_yr = allowed_kg_yr * margin / (1 - margin);
    row.tmdl_kg_yr = allowed_kg_yr + row.mos_kg_yr + row.upstream_kg_yr;
    if (const auto below = scenario.reaches[reach].downstream) rows[*below].upstream_kg_yr += row.tmdl_kg_yr;
  }
  return rows;
}

ReductionRow reduction_row(const Model& model, const Allocation& allocation, std::size_t reach,
                           Pollutant pollutant) {
  ReductionRow row{.reach = reach, .pollutant = pollutant};
  for (const std::size_t source : model.network.sources_in(model.network.of_reach[reach])) {
    const std::size_t category = model.scenario.sources[source].category;
    if (category == kBackground || model.scenario.categories[category].kind == CategoryKind::reserve)
      continue;
    const double before_kg_yr = allocation.baseline.sources[source].cuttable_kg_yr[pollutant];
    row.baseline_kg_yr += before_kg_yr;
    row.removed_kg_yr += before_kg_yr - allocation.allocated.sources[source].cuttable_kg_yr[pollutant];
  }
  if (pollutant == Pollutant::net_acidity) {
    row.alkalinity_kg_yr =
        allocation.allocated.reaches[reach].dose_kg_yr - allocation.baseline.reaches[reach].dose_kg_yr;
  }
  if (row.baseline_kg_yr > 0) row.share = (row.removed_kg_yr + row.alkalinity_kg_yr) / row.baseline_kg_yr;
  return row;
}

}  // namespace

std::vector<Cause> largest_loads(const Model& model, const Controls& controls, const Verdict& verdict,
                                 const std::function<double(std::size_t source)>& share_left) {
  const Judge judge(model, verdict.endpoint, verdict.reach, verdict.bound);
  const Pollutant pollutant = judge.endpoint().pollutant;
  const double direction = judge.fails_on_excess() ? 1 : -1;
  std::vector<Cause> causes;
  if (!can_be_cut(pollutant)) return causes;  // No cut is made for it, so no limit is to blame.
  double total_kg_day = 0;
  for (const std::size_t index : model.network.sources_in(model.network.of_catchment[verdict.reach])) {
    const Source& source = model.scenario.sources[index];
    if (source.reach == verdict.reach && source.position_m > verdict.position_m * (1 + 1e-12)) continue;
    const double g_day =
        model.source_load(index, pollutant, controls.remaining_of(index, pollutant)).on(verdict.day);
    const double kg_day = g_day / 1000 * (share_left ? share_left(index) : 1);
    if (direction * kg_day <= 0) continue;
    total_kg_day += kg_day;
    causes.push_back({index, kg_day});
  }
  std::ranges::stable_sort(causes, std::greater{}, [](const Cause& cause) { return std::abs(cause.kg_day); });
  causes.resize(std::min<std::size_t>(causes.size(), 5));
  causes.shrink_to_fit();
  for (Cause& cause : causes) cause.share = cause.kg_day / total_kg_day;
  return causes;
}

Controls filled_controls(const Scenario& scenario) {
  Controls controls = scenario.controls;
  controls.remaining.resize(scenario.sources.size(), PerPollutant<double>::all(1));
  controls.dose_mg_l.resize(scenario.reaches.size(), 0);
  return controls;
}

void check_and_tabulate(const Model& model, const AllocationOptions& options, const SimulationOptions& output,
                        Allocation& allocation) {
  share_sediment_cuts(model.scenario, allocation.controls);
  ParcelSolver fresh(model);
  allocation.allocated = simulate(fresh, allocation.controls, output);

  const std::vector<PerPollutant<CutRange>> ranges = cut_ranges(model, options, allocation.baseline);
  for (const Verdict& verdict : allocation.allocated.verdicts) {
    if (verdict.met) continue;
    allocation.shortfalls.push_back({verdict, largest_loads(model, allocation.controls, verdict)});
    const Pollutant pollutant = model.scenario.endpoints[verdict.endpoint].pollutant;
    for (Cause& cause : allocation.shortfalls.back().causes) {
      cause.limit = cause.kg_day < 0 ? CutLimit::alkalinity : ranges[cause.source][pollutant].limit;
    }
  }
  for (const Pollutant pollutant : allocated_pollutants(model.scenario)) {
    std::ranges::copy(tmdl_rows(model, allocation.allocated, pollutant), std::back_inserter(allocation.tmdl));
    for (std::size_t reach = 0; reach < model.scenario.reaches.size(); ++reach) {
      allocation.reductions.push_back(reduction_row(model, allocation, reach, pollutant));
    }
  }
}

}  // namespace loadline
