#include "optimizer/allocation/top_down.hpp"

#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>

#include "engine/land/sediment_cuts.hpp"
#include "engine/simulation/run.hpp"
#include "optimizer/allocation/reach_allocator.hpp"
#include "optimizer/allocation/summary.hpp"

namespace loadline {
namespace {

// Memory for the solver's plans; beyond it they are worked out again on each run.
constexpr std::size_t kPlanBytes = std::size_t{600} << 20;
// Every walk but the last cuts something, and cuts only deepen. Two or three are usual.
constexpr std::size_t kMostWalks = 50;

// Separate branches take their turns side by side; whichever tributary finishes last goes on below.
std::vector<Cut> walk_down(const Walk& walk, const Progress& progress) {
  const Model& model = walk.solver.model();
  const std::vector<Reach>& reaches = model.scenario.reaches;
  std::vector<std::atomic<std::size_t>> awaited(reaches.size());
  std::vector<std::size_t> headwaters;
  for (const std::size_t reach : model.network.reach_order) {
    awaited[reach] = model.network.tributaries_of(reach).size();
    if (awaited[reach] == 0) headwaters.push_back(reach);
  }
  std::vector<std::vector<Cut>> cuts_at(reaches.size());
  std::atomic<std::size_t> done = 0;
  tbb::parallel_for(std::size_t{0}, headwaters.size(), [&](std::size_t headwater) {
    for (std::size_t reach = headwaters[headwater]; !tbb::is_current_task_group_canceling();) {
      cuts_at[reach] = allocate_reach(walk, reach);
      if (progress) progress("Allocating", static_cast<double>(++done) / static_cast<double>(reaches.size()));
      if (!reaches[reach].downstream || --awaited[*reaches[reach].downstream] > 0) break;
      reach = *reaches[reach].downstream;
    }
  });

  std::vector<Cut> cuts;
  for (const std::size_t reach : model.network.reach_order)
    std::ranges::move(cuts_at[reach], std::back_inserter(cuts));
  return cuts;
}

bool meets_endpoints(ParcelSolver& solver, const Controls& controls) {
  return simulate(solver, controls, {.daily_reaches = std::vector<std::size_t>{}}).met();
}

// A later cut can undo an earlier one: less iron means slower manganese loss. So can the cuts that soil
// shares.
void walk_from_failure(ParcelSolver& solver, const AllocationOptions& options,
                       const std::vector<PerPollutant<CutRange>>& ranges, const Progress& progress,
                       Allocation& allocation) {
  for (std::size_t number = 0; number < kMostWalks; ++number) {
    std::vector<Cut> cuts = walk_down({solver, options, ranges, allocation.controls, number}, progress);
    if (cuts.empty()) return;
    std::ranges::move(cuts, std::back_inserter(allocation.cuts));
    share_sediment_cuts(solver.model().scenario, allocation.controls);
    if (meets_endpoints(solver, allocation.controls)) return;
  }
}

// A step for eroded soil, or for a metal in it, is one for the others too.
std::vector<FirstStep> with_implied_steps(const Scenario& scenario, std::vector<FirstStep> steps) {
  for (const Source& source : scenario.sources) {
    const auto has_step = [&](Pollutant pollutant) {
      return std::ranges::any_of(steps, [&](const FirstStep& step) {
        return step.category == source.category && step.pollutant == pollutant;
      });
    };
    const PollutantSet together = cut_with_sediment(source);
    if (std::ranges::none_of(together, has_step)) continue;
    for (const Pollutant pollutant : together) {
      if (!has_step(pollutant)) steps.push_back({source.category, pollutant});
    }
  }
  return steps;
}

// The baseline, the controls and the cuts.
void search(const Model& model, const AllocationOptions& options, const SimulationOptions& output,
            Allocation& allocation) {
  ParcelSolver solver(model, kPlanBytes);
  allocation.baseline = simulate(solver, model.scenario.controls, output);
  const std::vector<PerPollutant<CutRange>> ranges = cut_ranges(model, options, allocation.baseline);
  take_first_steps(model, options, ranges, allocation);
  const bool met = allocation.first_cuts.empty() ? allocation.baseline.met()
                                                 : meets_endpoints(solver, allocation.controls);
  if (!met) walk_from_failure(solver, options, ranges, output.progress, allocation);
}

}  // namespace

void take_first_steps(const Model& model, const AllocationOptions& options,
                      const std::vector<PerPollutant<CutRange>>& ranges, Allocation& allocation) {
  allocation.controls = filled_controls(model.scenario);
  allocation.first_cuts.clear();
  for (const FirstStep& step : with_implied_steps(model.scenario, options.first_steps)) {
    FirstCut cut{.step = step};
    for (std::size_t source = 0; source < ranges.size(); ++source) {
      const CutRange& range = ranges[source][step.pollutant];
      double& remaining = allocation.controls.remaining[source][step.pollutant];
      if (model.scenario.sources[source].category != step.category || range.most_remaining >= remaining)
        continue;
      cut.sources.push_back({source, remaining, range.most_remaining});
      cut.removed_kg_yr += range.full_kg_yr * (remaining - range.most_remaining);
      remaining = range.most_remaining;
    }
    if (!cut.sources.empty()) allocation.first_cuts.push_back(std::move(cut));
  }
}

void walk_until_met(ParcelSolver& solver, const AllocationOptions& options,
                    const std::vector<PerPollutant<CutRange>>& ranges, const Progress& progress,
                    Allocation& allocation) {
  share_sediment_cuts(solver.model().scenario, allocation.controls);
  if (!meets_endpoints(solver, allocation.controls))
    walk_from_failure(solver, options, ranges, progress, allocation);
}

Allocation allocate_top_down(const Scenario& scenario, const AllocationOptions& options,
                             const SimulationOptions& output) {
  const Model model(scenario);
  Allocation allocation;
  search(model, options, output, allocation);
  check_and_tabulate(model, options, output, allocation);
  return allocation;
}

}  // namespace loadline
