#include "optimizer/allocation/reach_allocator.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "engine/equilibrium/guides.hpp"

namespace loadline {
namespace {

// Under equilibrium chemistry, whose steps make a simulation dear and a little rough.
constexpr double kRoughEffort = 5e-4;
constexpr double kMostEquilibriumDoseMgL = 5000;
constexpr int kMostPasses = 4;

class ReachAllocator {
 public:
  ReachAllocator(const Walk& walk, std::size_t reach)
      : walk_(walk),
        model_(walk.solver.model()),
        reach_(reach),
        own_(model_.network.of_reach[reach]),
        outputs_(own_.size()) {}

  std::vector<Cut> allocate() {
    run(own_, model_.carried);
    const std::vector<Judge> judges = Judge::all_of(model_, reach_);
    // Under equilibrium chemistry every cut moves pH, and so every other endpoint.
    for (int pass = 0; pass < (model_.equilibrium ? kMostPasses : 1); ++pass) {
      const std::size_t cuts_before = cuts_.size();
      for (const Pollutant pollutant : kAllocatedPollutants) {
        for (const Judge* judge : worst_first(judges, pollutant)) meet(*judge);
      }
      if (cuts_.size() == cuts_before) break;
    }
    walk_.solver.forget_inflows_of(reach_);
    return std::move(cuts_);
  }

 private:
  // The worst goes first, so that each cut is put down to the endpoint that really forces it.
  std::vector<const Judge*> worst_first(const std::vector<Judge>& judges, Pollutant pollutant) const {
    std::vector<std::pair<double, const Judge*>> failing;
    for (const Judge& judge : judges) {
      if (judge.endpoint().pollutant != pollutant || !judge.fails_on_excess()) continue;
      const Judgement judgement = standing(judge);
      if (!judgement.verdict.met) failing.emplace_back(-judgement.excess, &judge);
    }
    std::ranges::sort(failing);
    std::vector<const Judge*> order;
    order.reserve(failing.size());
    for (const auto& entry : failing) order.push_back(entry.second);
    return order;
  }

  void meet(const Judge& judge) {
    for (std::size_t tier = 0; tier < walk_.options.order.size(); ++tier) {
      for (const CutScope scope : {CutScope::reach, CutScope::upstream}) {
        if (standing(judge).verdict.met) return;
        cut_tier(judge, tier, scope);
      }
    }
    const bool dose_helps =
        judge.endpoint().pollutant == Pollutant::net_acidity || judge.endpoint().is_dissolved;
    if (walk_.options.add_alkalinity && dose_helps && !standing(judge).verdict.met) add_dose(judge);
  }

  void cut_tier(const Judge& judge, std::size_t tier, CutScope scope) {
    std::vector<SourceCut> sources = cuttable(judge.endpoint().pollutant, tier,
                                              scope == CutScope::reach ? own_ : model_.network.above(reach_));
    if (sources.empty()) return;
    if (walk_.options.sharing == Sharing::equal) return cut_together(judge, tier, scope, std::move(sources));

    sort_largest_first(judge, sources);
    const auto last = sources.begin() + static_cast<std::ptrdiff_t>(fewest_needed(judge, scope, sources) - 1);
    if (last != sources.begin()) cut_together(judge, tier, scope, {sources.begin(), last});
    if (!standing(judge).verdict.met) cut_together(judge, tier, scope, {*last});
  }

  // By their present loads on the day that sets the endpoint's value.
  void sort_largest_first(const Judge& judge, std::vector<SourceCut>& sources) const {
    const std::size_t day = standing(judge).verdict.day;
    std::map<std::size_t, double> g_day;
    for (const SourceCut& part : sources)
      g_day[part.source] =
          model_.source_load(part.source, judge.endpoint().pollutant, part.remaining_before).on(day);
    std::ranges::stable_sort(sources, std::greater{},
                             [&](const SourceCut& part) { return g_day[part.source]; });
  }

  // How many of the first sources must go to their floors to meet the endpoint; all, if even that fails.
  std::size_t fewest_needed(const Judge& judge, CutScope scope, const std::vector<SourceCut>& sources) {
    const Pollutant pollutant = judge.endpoint().pollutant;
    const auto run_with = [&](std::size_t at_floors) {
      for (std::size_t rank = 0; rank < sources.size(); ++rank) {
        const SourceCut& part = sources[rank];
        walk_.controls.remaining[part.source][pollutant] =
            rank < at_floors ? walk_.ranges[part.source][pollutant].least_remaining : part.remaining_before;
      }
      run(segments_of(scope), at_floors > 0 ? model_.needed_for(pollutant, walk_.controls) : model_.carried);
    };
    std::size_t too_few = 0;
    std::size_t enough = sources.size();
    while (enough - too_few > 1) {
      const std::size_t count = std::midpoint(too_few, enough);
      run_with(count);
      (standing(judge).excess <= 0 ? enough : too_few) = count;
    }
    if (sources.size() > 1) run_with(0);
    return enough;
  }

  Range segments_of(CutScope scope) const {
    return scope == CutScope::reach ? own_ : model_.network.of_catchment[reach_];
  }

  // Cuts the sources by the least common factor that meets the endpoint, or else to their floors.
  void cut_together(const Judge& judge, std::size_t tier, CutScope scope, std::vector<SourceCut> sources) {
    const Pollutant pollutant = judge.endpoint().pollutant;
    Cut cut = begin_step(judge, scope);
    cut.tier = tier;
    cut.sources = std::move(sources);

    // The effort is the share cut: 1 less the common factor.
    const auto apply = [&](double effort) {
      for (SourceCut& part : cut.sources) {
        const double least = walk_.ranges[part.source][pollutant].least_remaining;
        part.remaining_after = std::max(least, (1 - effort) * part.remaining_before);
        walk_.controls.remaining[part.source][pollutant] = part.remaining_after;
      }
    };
    const Range segments = segments_of(scope);
    const Judge guide = judge.endpoint().average_days == 1 ? judge.guide() : judge;
    const PollutantSet needed = model_.needed_for(pollutant, walk_.controls);
    double latest = 0;
    const auto simulate = [&](double effort) {
      apply(latest = effort);
      run(segments, needed);
      return trace(guide);
    };
    Trial none{0, trace(guide)};
    const double deepest = deepest_cut(cut);
    Trial all{deepest, simulate(1)};
    double effort = all.trace == none.trace ? 0 : 1;  // A tier that cannot matter here is left alone.
    if (judge_trace(guide, all.trace).excess <= 0) {
      effort = least_effort(guide, std::move(none), std::move(all), simulate, precision());
      if (effort == deepest) effort = 1;
    }
    apply(effort);
    if (effort != latest || needed.size() < model_.carried.size()) run(segments, model_.carried);
    if (effort == 0) return;

    cut.factor = 1 - std::min(effort, deepest);
    for (const SourceCut& part : cut.sources) {
      cut.removed_kg_yr +=
          walk_.ranges[part.source][pollutant].full_kg_yr * (part.remaining_before - part.remaining_after);
    }
    end_step(judge, std::move(cut));
  }

  void add_dose(const Judge& judge) {
    Cut cut = begin_step(judge, CutScope::dose);
    double& dose_mg_l = walk_.controls.dose_mg_l[reach_];
    const double before_mg_l = dose_mg_l;
    const bool is_linear = judge.endpoint().average_days == 1 && !judge.endpoint().is_dissolved;
    const Judge guide = is_linear ? judge.guide() : judge;
    const auto simulate = [&](double added_mg_l) {
      dose_mg_l = before_mg_l + added_mg_l;
      run(own_, model_.needed_for(Pollutant::net_acidity, walk_.controls));
      return trace(guide);
    };
    Trial too_little{0, trace(guide)};
    Trial enough = model_.equilibrium ? find_dose(guide, too_little, simulate)
                                      : Trial{kGreatestDoseMgL, simulate(kGreatestDoseMgL)};
    if (judge_trace(guide, enough.trace).excess <= 0) {
      cut.dose_mg_l = least_effort(guide, std::move(too_little), std::move(enough), simulate, precision());
    }
    cut.pollutant = Pollutant::net_acidity;
    dose_mg_l = before_mg_l + cut.dose_mg_l;
    run(own_, model_.carried);
    if (cut.dose_mg_l == 0) return;

    const double flow_m3_day = model_.calendar.judged_mean(model_.flows[own_.first].inflow_m3_day);
    cut.removed_kg_yr = cut.dose_mg_l * flow_m3_day * kKgYrPerGDay;
    end_step(judge, std::move(cut));
  }

  // A dose that meets the endpoint, or else the last one tried. Too much dissolves aluminum again, so doses
  // double only until the worst day's pH is past that of least aluminum; the range is then halved.
  Trial find_dose(const Judge& judge, Trial& too_little, const std::function<Trace(double)>& simulate) const {
    if (overshoots(judge)) return too_little;
    std::optional<double> too_much;
    for (double dose_mg_l =
             judge.endpoint().is_dissolved ? 8 : std::clamp(1.5 * standing(judge).excess, 1.0, 1000.0);
         ;) {
      Trial trial{dose_mg_l, simulate(dose_mg_l)};
      if (judge_trace(judge, trial.trace).excess <= 0) return trial;
      if (overshoots(judge)) {
        too_much = dose_mg_l;
      } else {
        too_little = trial;
      }
      dose_mg_l = too_much ? std::midpoint(too_little.effort, *too_much) : 2 * dose_mg_l;
      if (dose_mg_l > kMostEquilibriumDoseMgL || dose_mg_l - too_little.effort < 0.002 * (dose_mg_l + 1))
        return trial;
    }
  }

  // Whether, in the latest run, aluminum is dissolved by too high a pH.
  bool overshoots(const Judge& judge) const {
    if (!judge.endpoint().is_dissolved) return false;
    const Judgement worst = standing(judge);
    const double temperature_c =
        model_.scenario.water_temperature_c[model_.calendar.month_of(worst.verdict.day)];
    return outputs_[worst.place.segment - own_.first].mg_l_at(worst.place)[Pollutant::ph][worst.verdict.day] >
           ph_of_least_aluminum(*model_.scenario.chemistry.equilibrium, temperature_c);
  }

  double precision() const { return model_.equilibrium ? kRoughEffort : kFinestEffort; }

  Cut begin_step(const Judge& judge, CutScope scope) const {
    return {.forced_by = standing(judge).verdict,
            .pollutant = judge.endpoint().pollutant,
            .scope = scope,
            .walk = walk_.number};
  }

  // The day that binds after a cut need not be the one that was worst before it.
  void end_step(const Judge& judge, Cut cut) {
    const Verdict after = standing(judge).verdict;
    cut.forced_by.day = after.day;
    cut.forced_by.position_m = after.position_m;
    cuts_.push_back(std::move(cut));
  }

  std::vector<SourceCut> cuttable(Pollutant pollutant, std::size_t tier, Range segments) const {
    const std::vector<std::size_t>& categories = walk_.options.order[tier];
    std::vector<SourceCut> parts;
    for (const std::size_t source : model_.network.sources_in(segments)) {
      const double remaining = walk_.controls.remaining[source][pollutant];
      const bool in_tier = std::ranges::count(categories, model_.scenario.sources[source].category) > 0;
      if (in_tier && remaining > walk_.ranges[source][pollutant].least_remaining) {
        parts.push_back({source, remaining, remaining});
      }
    }
    return parts;
  }

  // The share cut at which the last of the sources reaches its floor.
  double deepest_cut(const Cut& cut) const {
    double factor = 1;
    for (const SourceCut& part : cut.sources) {
      factor =
          std::min(factor, walk_.ranges[part.source][cut.pollutant].least_remaining / part.remaining_before);
    }
    return 1 - factor;
  }

  void run(Range segments, PollutantSet pollutants) {
    walk_.solver.run_to(reach_, segments, {walk_.controls, pollutants},
                        [&](std::size_t segment, SegmentOutput& output) {
                          outputs_[segment - own_.first] = std::move(output);
                        });
  }

  Trace trace(const Judge& judge) const {
    Trace series;
    for (const StreamPoint place : judge.places()) {
      DailySeries room;
      series.push_back(judge.values_in(place, outputs_[place.segment - own_.first].mg_l_at(place), room));
    }
    return series;
  }

  Judgement standing(const Judge& judge) const { return judge_trace(judge, trace(judge)); }

  const Walk& walk_;
  const Model& model_;
  std::size_t reach_;
  Range own_;
  std::vector<SegmentOutput> outputs_;  // Of the latest run.
  std::vector<Cut> cuts_;
};

}  // namespace

std::vector<Cut> allocate_reach(const Walk& walk, std::size_t reach) {
  return ReachAllocator(walk, reach).allocate();
}

}  // namespace loadline
