// An ensemble of Paint Creek's allocation, and the flow study of Monday Creek's design.
#include <fmt/format.h>

#include <ctime>

#include "bench/bench.hpp"
#include "optimizer/uncertainty/chances.hpp"
#include "optimizer/uncertainty/sweep.hpp"

namespace loadline::bench {
namespace {

double processor_seconds() {
  return static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
}

void thousand_members(const Flags& flags) {
  ScenarioFile file = paint_creek(flags);
  Scenario& scenario = file.scenario;
  scenario.controls = allocate_top_down(scenario, file.allocation).controls;
  const double allocation_mb = peak_megabytes();
  const EnsembleOptions options{.inputs = assumed_inputs(scenario)};
  Prospects prospects;
  const double before_s = processor_seconds();
  const double wall_s =
      seconds_of([&] { prospects = prospects_of(scenario, run_ensemble(scenario, options)); });
  const double processor_s = processor_seconds() - before_s;

  const auto members = static_cast<double>(options.members);
  const auto numbers = static_cast<double>(scenario.reaches.size() * scenario.period.days() * 5);
  report(fmt::format("{} members of {} assumed inputs", options.members, options.inputs.size()),
         fmt::format("{:.1f} s", wall_s), "about 60 s on two cores");
  report("processor time; over wall time",
         fmt::format("{:.1f} s; {:.2f}", processor_s, processor_s / wall_s));
  report("peak memory; before the ensemble",
         fmt::format("{:.0f} MB; {:.0f} MB", peak_megabytes(), allocation_mb),
         fmt::format("far under the {:.0f} MB of every member's days",
                     members * numbers * sizeof(double) / 0x1p20));
  const Chance& chance = prospects.all.criterion;
  report("every endpoint is met in",
         fmt::format("{:.1f}% ({:.1f} to {:.1f})", 100 * chance.share, 100 * chance.low, 100 * chance.high));
}

void flow_study(const Flags& /*flags*/) {
  Scenario scenario = read_scenario(example_path("monday-creek")).scenario;
  scenario.controls = design_treatment(scenario, {}).controls;
  const std::vector<EndpointGroup> groups = endpoint_groups(scenario, verdicts_alone(scenario));
  const Sweep sweep = run_sweep(scenario, {{find_parameter(scenario, "flow")}, 0.1, 2, 20}, groups);
  const auto shown = [](const std::optional<double>& limit, const char* end) {
    return limit ? fmt::format("{:.0f}%", 100 * *limit) : end;
  };
  for (std::size_t group = 0; group < groups.size(); ++group) {
    const Endpoint& endpoint = scenario.endpoints[groups[group].first.endpoint];
    const SweepTolerance& holds = sweep.tolerances[group];
    report(fmt::format("{} holds at flows of (the paper's design: +-{}%)", endpoint.name(),
                       endpoint.is_ph ? 30 : 50),
           holds.met_as_given ? shown(holds.lowest, "<10%") + " to " + shown(holds.highest, ">200%")
                              : "fails as given");
  }
}

const Benchmark kEnsemble("ensemble", "1,000 members of Paint Creek's allocation", thousand_members);
const Benchmark kFlowStudy("flow-study", "how far the flows can be off for our design of Monday Creek",
                           flow_study);

}  // namespace
}  // namespace loadline::bench
