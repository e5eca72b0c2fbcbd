#include "optimizer/allocation/limits.hpp"

#include <algorithm>

namespace loadline {
namespace {

// `criterion` is the tightest upper limit on the pollutant in the receiving reach; 0 if it has none.
double floor_mg_l(const Model& model, const Source& source, Pollutant pollutant) {
  const Floor& floor = model.scenario.categories[source.category].floor[pollutant];
  if (!floor.at_criterion) return floor.mg_l;
  std::optional<double> tightest;
  for (const std::size_t index : model.endpoints_of_reach[source.reach]) {
    const Endpoint& endpoint = model.scenario.endpoints[index];
    const std::optional<double> criterion = endpoint.is_ph ? endpoint.min : endpoint.max;
    if (endpoint.pollutant != pollutant || !criterion) continue;
    const PhCurve& curve = model.scenario.reaches[source.reach].ph_curve;
    const double mg_l = endpoint.is_ph ? curve.most_acidity_mg_l(*criterion) : *criterion;
    tightest = std::min(mg_l, tightest.value_or(mg_l));
  }
  return tightest.value_or(0);
}

CutRange cut_range(const Model& model, std::size_t index, Pollutant pollutant, const SourceMeans& means,
                   bool in_order) {
  const Source& source = model.scenario.sources[index];
  const double given = model.scenario.controls.remaining_of(index, pollutant);
  const double full_kg_yr = given > 0 ? means.cuttable_kg_yr[pollutant] / given : 0;
  if (means.kg_yr[pollutant] < 0 && full_kg_yr <= 0) return {0, given, CutLimit::alkalinity};
  if (source.category == kBackground) return {full_kg_yr, given, CutLimit::background};
  if (!in_order) return {full_kg_yr, given, CutLimit::not_in_order};
  if (full_kg_yr <= 0) return {0, given, CutLimit::none};

  const double floor_kg_yr =
      floor_mg_l(model, source, pollutant) * means.flow_m3_s * kSecondsPerDay * kKgYrPerGDay;
  const double alkaline_kg_yr = means.kg_yr[pollutant] - means.cuttable_kg_yr[pollutant];
  const double at_floor = floor_kg_yr > 0 ? (floor_kg_yr - alkaline_kg_yr) / full_kg_yr : 0;
  const double at_most = 1 - model.scenario.categories[source.category].max_reduction[pollutant];
  const double least = std::max(at_floor, at_most);
  // A source that is at its floor but for rounding is not cut by that rounding.
  return {full_kg_yr, least > given * (1 - 1e-12) ? given : least,
          at_most > at_floor ? CutLimit::max_reduction : CutLimit::floor};
}

}  // namespace

std::vector<PerPollutant<CutRange>> cut_ranges(const Model& model, const AllocationOptions& options,
                                               const Simulation& baseline) {
  std::vector<bool> in_order(model.scenario.categories.size());
  for (const std::vector<std::size_t>& tier : options.order) {
    for (const std::size_t category : tier) in_order[category] = true;
  }
  std::vector<PerPollutant<CutRange>> ranges(model.scenario.sources.size());
  for (std::size_t source = 0; source < ranges.size(); ++source) {
    for (const Pollutant pollutant : kAllocatedPollutants) {
      ranges[source][pollutant] = cut_range(model, source, pollutant, baseline.sources[source],
                                            in_order[model.scenario.sources[source].category]);
    }
  }
  return ranges;
}

}  // namespace loadline
