#include "engine/simulation/simulation.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>

#include "engine/endpoints/judge.hpp"
#include "engine/hydrology/rough_flow.hpp"
#include "engine/numerics/wavefront.hpp"
#include "engine/simulation/run.hpp"
#include "engine/tamdl/tamdl_solver.hpp"

namespace loadline {
namespace {

// Gathers the segments' output as it comes, keeping of each only what the result needs.
class Collector {
 public:
  Collector(const Model& model, const SimulationOptions& options)
      : model_(model),
        keeps_daily_(model.scenario.reaches.size(), !options.daily_reaches),
        segments_(model.network.segments.size()) {
    if (options.daily_reaches) {
      for (const std::size_t reach : *options.daily_reaches) keeps_daily_[reach] = true;
    }
    result_.reaches.resize(model.scenario.reaches.size());
  }

  void add(std::size_t segment, SegmentOutput& output) {
    const std::size_t reach = model_.network.segments[segment].reach;
    Kept& kept = segments_[segment];
    kept.budget = output.budget;
    kept.gross_out_kg = output.gross_out_kg;
    for (const Judge& judge : Judge::all_of(model_, reach)) {
      std::optional<Judgement>& worst = kept.judgements.emplace_back();
      for (const StreamPoint place : judge.places()) {
        if (place.segment != segment) continue;
        keep_worse(worst, judge.of(place, output.mg_l_at(place)));
      }
    }
    if (segment != model_.network.of_reach[reach].last()) return;
    count_lost(model_.flows[segment].lost_m3_day, output, kept);
    result_.reaches[reach].days_not_fully_rough =
        days_not_fully_rough(model_.scenario, model_.network, model_.flows, reach);
    result_.reaches[reach].mean_flow_m3_s =
        model_.calendar.judged_mean(model_.flows[segment].outflow_m3_day) / kSecondsPerDay;
    if (keeps_daily_[reach])
      result_.reaches[reach].outlet = daily_values(segment, std::move(output.outlet_mg_l));
  }

  Simulation finish() {
    for (std::size_t reach = 0; reach < result_.reaches.size(); ++reach) add_verdicts(reach);
    for (const std::size_t reach : model_.network.reach_order) {
      for (const Pollutant pollutant : model_.carried) add_budget(reach, pollutant);
    }
    return std::move(result_);
  }

 private:
  struct Kept {
    PerPollutant<Budget> budget;
    PerPollutant<double> gross_out_kg;
    std::vector<std::optional<Judgement>> judgements;  // By judge; none where it has no place in the segment.
  };

  static void keep_worse(std::optional<Judgement>& worst, const Judgement& another) {
    if (!worst || another.excess > worst->excess) worst = another;
  }

  void count_lost(std::span<const double> lost_m3_day, const SegmentOutput& output, Kept& kept) const {
    for (const Pollutant pollutant : model_.carried) {
      kept.budget[pollutant].lost_kg = 1e-3 * std::inner_product(lost_m3_day.begin(), lost_m3_day.end(),
                                                                 output.outlet_mg_l[pollutant].begin(), 0.0);
    }
  }

  DailyValues daily_values(std::size_t segment, PerPollutant<DailySeries> mg_l) const {
    DailyValues daily{.mg_l = std::move(mg_l)};
    const Buffer<double>& outflow = model_.flows[segment].outflow_m3_day;
    daily.flow_m3_s.resize(outflow.size());
    std::ranges::transform(outflow, daily.flow_m3_s.begin(),
                           [](double m3_day) { return m3_day / kSecondsPerDay; });
    daily.dry = dry_days(model_, {segment, false});
    return daily;
  }

  void add_verdicts(std::size_t reach) {
    const Range segments = model_.network.of_reach[reach];
    for (std::size_t judge = 0; judge < segments_[segments.first].judgements.size(); ++judge) {
      std::optional<Judgement> worst;
      for (std::size_t segment = segments.first; segment < segments.end; ++segment) {
        if (const auto& here = segments_[segment].judgements[judge]) keep_worse(worst, *here);
      }
      result_.verdicts.push_back(worst->verdict);
    }
  }

  void add_budget(std::size_t reach, Pollutant pollutant) {
    const Range segments = model_.network.of_reach[reach];
    Budget& budget = result_.reaches[reach].budget[pollutant];
    Budget& watershed = result_.budget[pollutant];
    for (std::size_t segment = segments.first; segment < segments.end; ++segment) {
      const Budget& part = segments_[segment].budget[pollutant];
      for (Budget* total : {&budget, &watershed}) {
        total->in_kg += part.in_kg;
        total->out_kg += part.lost_kg;
        total->lost_kg += part.lost_kg;
        total->removed_kg += part.removed_kg;
        total->stored_kg += part.stored_kg;
        total->gross_kg += part.gross_kg;
      }
    }
    for (const std::size_t above : model_.network.segments[segments.first].upstream) {
      budget.in_kg += segments_[above].budget[pollutant].out_kg;
      budget.gross_kg += segments_[above].gross_out_kg[pollutant];
    }
    const double passed_on_kg = segments_[segments.last()].budget[pollutant].out_kg;
    budget.out_kg += passed_on_kg;
    if (!model_.scenario.reaches[reach].downstream) watershed.out_kg += passed_on_kg;
  }

  const Model& model_;
  std::vector<bool> keeps_daily_;
  std::vector<Kept> segments_;
  Simulation result_;
};

SourceMeans means_of(const Model& model, std::size_t source, const Controls& controls) {
  DailySum water(model.scenario, model.calendar);
  water.add_water(model.source(source));
  SourceMeans means{.flow_m3_s = water.judged_mean() / kSecondsPerDay};
  for (const Pollutant pollutant : model.carried) {
    const auto kg_yr_at = [&](double remaining) {
      return kKgYrPerGDay * model.source_load(source, pollutant, remaining).judged_mean();
    };
    means.kg_yr[pollutant] = kg_yr_at(controls.remaining_of(source, pollutant));
    means.cuttable_kg_yr[pollutant] = means.kg_yr[pollutant] - kg_yr_at(0);
  }
  return means;
}

void add_structures(const Model& model, const Controls& controls, Simulation& result) {
  result.structures.resize(model.scenario.sites.size());
  for (const Segment& segment : model.network.segments) {
    for (const std::size_t site : segment.sites) {
      if (controls.train_of(site).empty()) continue;
      const Water influent = days_of(site_influent(model, site, controls), model.calendar.judged());
      Water effluent = influent;
      result.structures[site] =
          treat_and_estimate(setting_of(model.scenario, site), controls.train_of(site), effluent);
      for (const Pollutant pollutant : model.carried) {
        result.reaches[segment.reach].treated_kg_yr[pollutant] +=
            mean_kg_yr(influent, pollutant) - mean_kg_yr(effluent, pollutant);
      }
    }
  }
}

void add_what_enters(const Model& model, const Controls& controls, Simulation& result) {
  add_structures(model, controls, result);
  result.sources.resize(model.scenario.sources.size());
  for_each_index(result.sources.size(),
                 [&](std::size_t source) { result.sources[source] = means_of(model, source, controls); });
  for (std::size_t reach = 0; reach < result.reaches.size(); ++reach) {
    if (controls.dose_of(reach) == 0) continue;
    const SegmentFlow& head = model.flows[model.network.of_reach[reach].first];
    result.reaches[reach].dose_kg_yr =
        controls.dose_of(reach) * model.calendar.judged_mean(head.inflow_m3_day) * kKgYrPerGDay;
  }
}

Simulation simulate_as_tamdl(const Scenario& scenario, const SimulationOptions& options) {
  if (scenario.chemistry.equilibrium)
    throw std::invalid_argument("the TAMDL solver has no equilibrium chemistry");
  const Model model(scenario, Routing::none);
  Collector collector(model, options);
  tamdl::run_all(model, scenario.controls, options.progress,
                 [&](std::size_t segment, SegmentOutput& output) { collector.add(segment, output); });
  Simulation result = collector.finish();
  result.solver = Solver::tamdl;
  add_what_enters(model, scenario.controls, result);
  return result;
}

}  // namespace

bool Simulation::met() const {
  return std::ranges::all_of(verdicts, &Verdict::met);
}

Simulation simulate(ParcelSolver& solver, const Controls& controls, const SimulationOptions& options) {
  const Model& model = solver.model();
  Collector collector(model, options);
  std::atomic<std::size_t> done = 0;
  solver.run_all({controls, model.carried, true}, [&](std::size_t segment, SegmentOutput& output) {
    collector.add(segment, output);
    const double share = static_cast<double>(++done) / static_cast<double>(model.network.segments.size());
    if (options.progress) options.progress("Simulating", share);
  });
  Simulation result = collector.finish();
  add_what_enters(model, controls, result);
  return result;
}

Simulation simulate(const Scenario& scenario, const SimulationOptions& options) {
  if (options.solver == Solver::tamdl) return simulate_as_tamdl(scenario, options);
  const Model model(scenario);
  ParcelSolver solver(model);
  return simulate(solver, scenario.controls, options);
}

}  // namespace loadline
