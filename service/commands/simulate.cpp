// loadline simulate
#include "engine/pollutants/added_reactions.hpp"
#include "service/commands/scenario_parameters.hpp"
#include "service/input/text.hpp"
#include "service/land/land_tables.hpp"
#include "service/report/summary.hpp"

namespace loadline {
namespace {

Simulation simulate_or_refuse(const Scenario& scenario, const SimulationOptions& options) {
  if (options.solver == Solver::tamdl && scenario.chemistry.equilibrium)
    throw UsageError("--solver tamdl has no equilibrium chemistry. The default solver has");
  if (const auto reacting = first_reacting(scenario, carried_pollutants(scenario));
      reacting && options.solver == Solver::tamdl) {
    throw UsageError("--solver tamdl has no decay, settling or scour of " +
                     std::string(scenario.name_of(*reacting)) + ". The default solver has");
  }
  for (std::size_t site = 0; options.solver == Solver::tamdl && site < scenario.sites.size(); ++site) {
    if (!scenario.sites[site].in_stream() || scenario.controls.train_of(site).empty()) continue;
    throw UsageError("--solver tamdl cannot simulate structures in the stream, as at site " +
                     in_quotes(scenario.sites[site].id) + ". The default solver can");
  }
  try {
    return simulate(scenario, options);
  } catch (const RunTooLong& reason) {
    throw UsageError(std::string("--solver tamdl would take too many steps: ") + reason.what() +
                     ". The default solver has no step limit");
  }
}

Outcome run_simulate(const Request& request) {
  ScenarioFile input = read_requested_scenario(request);
  SimulationOptions options{
      .daily_reaches = reaches_named(input.scenario, "daily", request.value("daily").value_or("all")),
      .progress = request.progress,
      .solver = request.value("solver") == "tamdl" ? Solver::tamdl : Solver::parcel};
  if (!request.value("out")) options.daily_reaches.emplace();  // Nothing would read them.
  Simulation simulation = simulate_or_refuse(input.scenario, options);
  std::string summary = simulation_summary(input.scenario, simulation);
  return study_outcome(request, {"simulate", std::move(input), std::move(simulation)}, std::move(summary),
                       ExitStatus::done);
}

}  // namespace

Command simulate_command() {
  const Parameter daily{"daily", "REACHES",
                        "For daily.csv: ids and tags with commas, all (the default) or none"};
  Parameter solver = solver_option();
  solver.choices.emplace_back("tamdl");
  return {.name = "simulate",
          .help = "Daily flow and quality, endpoints and the mass budget",
          .arguments = {scenario_argument()},
          .options = with_common_options({out_option(), daily, solver}),
          .writes = with_land_files({"report.html", "daily.csv", "structures.csv", "subwatersheds.csv",
                                     "endpoints.csv", "budget.csv", "result.json", "results.geojson"}),
          .run = run_simulate};
}

}  // namespace loadline
