// Monday Creek: the published design beside ours, with the same sites, catalog and simulation.
#include <fmt/format.h>

#include <algorithm>

#include "bench/bench.hpp"
#include "optimizer/design/design.hpp"

namespace loadline::bench {
namespace {

double total_usd(const Simulation& simulation, double Estimate::*figure) {
  double usd = 0;
  for (const std::vector<Estimate>& train : simulation.structures) {
    for (const Estimate& part : train) usd += part.*figure;
  }
  return usd;
}

void report_design(std::string_view name, const Simulation& simulation) {
  report(fmt::format("{}: present value; capital", name),
         fmt::format("${:.3f}M; ${:.3f}M", total_usd(simulation, &Estimate::cost_usd) / 1e6,
                     total_usd(simulation, &Estimate::capital_usd) / 1e6));
  report("  endpoints met",
         fmt::format("{} of {}", std::ranges::count(simulation.verdicts, true, &Verdict::met),
                     simulation.verdicts.size()));
}

// Each endpoint of each reach becomes the value that the published design gives it.
Scenario held_to(Scenario scenario, const Simulation& published) {
  std::vector<Endpoint> endpoints;
  for (const Verdict& verdict : published.verdicts) {
    Endpoint& endpoint = endpoints.emplace_back(scenario.endpoints[verdict.endpoint]);
    endpoint.min = verdict.bound == Bound::min ? verdict.value : std::nullopt;
    endpoint.max = verdict.bound == Bound::max ? verdict.value : std::nullopt;
    endpoint.margin = {};
    endpoint.reaches = {verdict.reach};
  }
  scenario.endpoints = std::move(endpoints);
  return scenario;
}

void design_monday_creek(const Flags& /*flags*/) {
  const Scenario scenario = read_scenario(example_path("monday-creek")).scenario;
  Design ours;
  const double seconds = seconds_of([&] { ours = design_treatment(scenario, {}); });
  report(fmt::format("design of {} sites; simulations", scenario.sites.size()),
         fmt::format("{:.1f} s; {}", seconds, ours.simulations), "under 60 s");
  report("peak memory", fmt::format("{:.0f} MB", peak_megabytes()), "at most 1,000 MB");
  report("the same design a second time",
         design_treatment(scenario, {}).controls.trains == ours.controls.trains ? "yes" : "NO", "yes");

  const Simulation published =
      simulate(read_scenario(example_path("monday-creek") / "published-design.yaml").scenario);
  report_design("published", published);
  report_design("ours", ours.designed);
  report_design("ours, one doser", design_treatment(scenario, {.most_dosers = 1}).designed);
  const Simulation equal = design_treatment(held_to(scenario, published), {.most_dosers = 1}).designed;
  report_design("ours, one doser, as published", equal);
  const double saving = 1 - total_usd(equal, &Estimate::cost_usd) / total_usd(published, &Estimate::cost_usd);
  report("  cheaper than published by", fmt::format("{:.0f}%", 100 * saving), "25%");
}

const Benchmark kDesign("design", "design Monday Creek, beside the published design", design_monday_creek);

}  // namespace
}  // namespace loadline::bench
