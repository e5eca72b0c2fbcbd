#include "optimizer/allocation/limits.hpp"

#include <algorithm>

#include "engine/land/sediment_cuts.hpp"

namespace loadline {
namespace {

// The tightest upper limit on the pollutant in a reach.
std::optional<double> tightest_criterion_mg_l(const Model& model, std::size_t reach, Pollutant pollutant) {
  std::optional<double> tightest;
  for (const std::size_t index : model.endpoints_of_reach[reach]) {
    const Endpoint& endpoint = model.scenario.endpoints[index];
    const std::optional<double> criterion = endpoint.is_ph ? endpoint.min : endpoint.max;
    if (endpoint.pollutant != pollutant || !criterion) continue;
    const PhCurve& curve = model.scenario.reaches[reach].ph_curve;
    // Equilibrium ties no acidity to a pH; water without net acidity stands for it.
    const double mg_l = !endpoint.is_ph     ? *criterion
                        : model.equilibrium ? 0
                                            : curve.most_acidity_mg_l(*criterion);
    tightest = std::min(mg_l, tightest.value_or(mg_l));
  }
  return tightest;
}

// What 1 mg/L weighs in this flow.
double kg_yr_per_mg_l(const SourceMeans& means) {
  return means.flow_m3_s * kSecondsPerDay * kKgYrPerGDay;
}

class RangeFinder {
 public:
  RangeFinder(const Model& model, const AllocationOptions& options, const Simulation& baseline)
      : model_(model),
        baseline_(baseline),
        in_order_(model.scenario.categories.size()),
        first_levels_(model.scenario.categories.size()),
        background_(model.scenario.reaches.size()) {
    for (const std::vector<std::size_t>& tier : options.order) {
      for (const std::size_t category : tier) in_order_[category] = true;
    }
    for (const FirstStep& step : options.first_steps)
      first_levels_[step.category][step.pollutant] = step.level;
    for (std::size_t index = 0; index < baseline.sources.size(); ++index) add_to_background(index);
  }

  CutRange range(std::size_t index, Pollutant pollutant) const {
    const Source& source = model_.scenario.sources[index];
    const Category& category = model_.scenario.categories[source.category];
    const SourceMeans& means = baseline_.sources[index];
    const double given = model_.scenario.controls.remaining_of(index, pollutant);
    const double full_kg_yr = given > 0 ? means.cuttable_kg_yr[pollutant] / given : 0;
    if (means.kg_yr[pollutant] < 0 && full_kg_yr <= 0) return {0, given, CutLimit::alkalinity, given};
    if (source.category == kBackground) return {full_kg_yr, given, CutLimit::background, given};
    if (category.kind == CategoryKind::reserve) return {full_kg_yr, given, CutLimit::reserve, given};
    const double most = full_kg_yr > 0 ? after_first_step(index, pollutant, full_kg_yr, given) : given;
    if (!in_order_[source.category]) return {full_kg_yr, most, CutLimit::not_in_order, most};
    if (full_kg_yr <= 0) return {0, given, CutLimit::none, given};

    const double floor_mg_l = level_mg_l(category.floor[pollutant], source.reach, pollutant).value_or(0);
    const double at_floor = remaining_at(floor_mg_l, means, pollutant, full_kg_yr);
    const double at_most = 1 - category.max_reduction[pollutant];
    return {full_kg_yr, no_more_than(most, std::max(at_floor, at_most)),
            at_most > at_floor ? CutLimit::max_reduction : CutLimit::floor, most};
  }

 private:
  // A source that is at a level but for rounding is not cut by that rounding.
  static double no_more_than(double present, double remaining) {
    return remaining > present * (1 - 1e-12) ? present : remaining;
  }

  // What is left of the cuttable load at a flow-weighted concentration.
  static double remaining_at(double mg_l, const SourceMeans& means, Pollutant pollutant, double full_kg_yr) {
    const double kg_yr = mg_l * kg_yr_per_mg_l(means);
    const double alkaline_kg_yr = means.kg_yr[pollutant] - means.cuttable_kg_yr[pollutant];
    return kg_yr > 0 ? (kg_yr - alkaline_kg_yr) / full_kg_yr : 0;
  }

  // A source without water has no concentration to set: it can only be removed.
  double after_first_step(std::size_t index, Pollutant pollutant, double full_kg_yr, double given) const {
    const Source& source = model_.scenario.sources[index];
    const std::optional<Floor>& level = first_levels_[source.category][pollutant];
    if (!level) return given;
    if (!level->at_criterion && !level->at_background && level->mg_l == 0) return 0;
    const SourceMeans& means = baseline_.sources[index];
    const std::optional<double> mg_l = level_mg_l(*level, source.reach, pollutant);
    if (!mg_l || means.flow_m3_s <= 0) return given;
    return no_more_than(given, remaining_at(*mg_l, means, pollutant, full_kg_yr));
  }

  // None where there is no such criterion, or no background water anywhere.
  std::optional<double> level_mg_l(const Floor& level, std::size_t reach, Pollutant pollutant) const {
    if (level.at_criterion) return tightest_criterion_mg_l(model_, reach, pollutant);
    if (!level.at_background) return level.mg_l;
    const SourceMeans& water = background_[reach].flow_m3_s > 0 ? background_[reach] : all_background_;
    if (water.flow_m3_s <= 0) return std::nullopt;
    return water.kg_yr[pollutant] / kg_yr_per_mg_l(water);
  }

  void add_to_background(std::size_t index) {
    const Source& source = model_.scenario.sources[index];
    const SourceMeans& means = baseline_.sources[index];
    if (source.category != kBackground || means.flow_m3_s <= 0) return;
    for (SourceMeans* sum : {&background_[source.reach], &all_background_}) {
      sum->flow_m3_s += means.flow_m3_s;
      for (const Pollutant pollutant : model_.carried) sum->kg_yr[pollutant] += means.kg_yr[pollutant];
    }
  }

  const Model& model_;
  const Simulation& baseline_;
  std::vector<bool> in_order_;                                    // By category.
  std::vector<PerPollutant<std::optional<Floor>>> first_levels_;  // By category.
  std::vector<SourceMeans> background_;                           // By reach.
  SourceMeans all_background_;
};

// Soil and what it carries fall in step: a first step for one cuts all, and a limit on one stops all.
void join_sediment_ranges(const Source& source, PerPollutant<CutRange>& ranges) {
  const PollutantSet together = cut_with_sediment(source);
  CutRange joint{.least_remaining = 0};
  for (const Pollutant pollutant : together) {
    const CutRange& own = ranges[pollutant];
    if (own.least_remaining >= joint.least_remaining) joint.limit = own.limit;
    joint.least_remaining = std::max(joint.least_remaining, own.least_remaining);
    joint.most_remaining = std::min(joint.most_remaining, own.most_remaining);
  }
  for (const Pollutant pollutant : together) {
    ranges[pollutant] = {ranges[pollutant].full_kg_yr, std::min(joint.least_remaining, joint.most_remaining),
                         joint.limit, joint.most_remaining};
  }
}

}  // namespace

std::vector<PerPollutant<CutRange>> cut_ranges(const Model& model, const AllocationOptions& options,
                                               const Simulation& baseline) {
  const RangeFinder finder(model, options, baseline);
  std::vector<PerPollutant<CutRange>> ranges(model.scenario.sources.size());
  const PollutantSet allocated = allocated_pollutants(model.scenario);
  for (std::size_t source = 0; source < ranges.size(); ++source) {
    for (const Pollutant pollutant : allocated) ranges[source][pollutant] = finder.range(source, pollutant);
  }
  for (std::size_t source = 0; source < ranges.size(); ++source)
    join_sediment_ranges(model.scenario.sources[source], ranges[source]);
  return ranges;
}

}  // namespace loadline
