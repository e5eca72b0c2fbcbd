// Paint Creek under equilibrium chemistry.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "bench/bench.hpp"

namespace loadline::bench {
namespace {

ScenarioFile paint_creek_at_equilibrium() {
  return read_scenario(example_path("paint-creek") / "equilibrium.yaml");
}

void time_equilibrium(const Flags& flags) {
  const ScenarioFile file = paint_creek_at_equilibrium();
  const ScenarioFile empirical = paint_creek(flags);
  const double empirical_s = median_seconds(11, [&] { simulate(empirical.scenario); });
  const double simulation_s = seconds_of([&] { simulate(file.scenario); });
  report("simulation", fmt::format("{:.1f} s", simulation_s), "about 10 s");
  report("over that with empirical chemistry", fmt::format("{:.0f}", simulation_s / empirical_s));
  Allocation allocation;
  const double allocation_s =
      seconds_of([&] { allocation = allocate_top_down(file.scenario, file.allocation); });
  report("top-down allocation", fmt::format("{:.0f} s", allocation_s), "about 300 s");
  report("allocation over simulation", fmt::format("{:.0f}", allocation_s / simulation_s));
  report("endpoints not met", fmt::format("{}", allocation.shortfalls.size()));
  report("peak memory", fmt::format("{:.0f} MB", peak_megabytes()), "at most 1,000 MB");
}

void refine_equilibrium(const Flags& /*flags*/) {
  Scenario scenario = paint_creek_at_equilibrium().scenario;
  const Simulation usual = simulate(scenario);
  scenario.solver.tolerance /= 10;
  const Simulation fine = simulate(scenario);
  std::map<Pollutant, double> worst;
  for (std::size_t index = 0; index < usual.verdicts.size(); ++index) {
    const Pollutant judged = scenario.endpoints[usual.verdicts[index].endpoint].quantity();
    const double exact = fine.verdicts[index].value.value_or(0);
    const double scale = judged == Pollutant::ph ? 1 : 0.01 * (exact + negligible_mg_l(judged));
    worst[judged] =
        std::max(worst[judged], std::abs(usual.verdicts[index].value.value_or(0) - exact) / scale);
  }
  for (const auto& [judged, error] : worst) {
    report(fmt::format("worst change in an endpoint's value: {}", name_of(judged)),
           fmt::format("{:.3f}{}", error, judged == Pollutant::ph ? "" : "%"));
  }
}

const Benchmark kEquilibriumSpeed("equilibrium",
                                  "simulate and allocate Paint Creek with equilibrium chemistry",
                                  time_equilibrium);
const Benchmark kEquilibriumAccuracy("equilibrium-accuracy",
                                     "the same simulation at a tenth of the tolerance", refine_equilibrium);

}  // namespace
}  // namespace loadline::bench
