// loadline allocate
#include <algorithm>

#include "service/commands/scenario_parameters.hpp"
#include "service/html/report.hpp"
#include "service/land/land_tables.hpp"
#include "service/report/summary.hpp"
#include "service/uncertainty/reliable.hpp"

namespace loadline {
namespace {

/// The reaches that get a load-duration table, in the scenario's order.
std::vector<std::size_t> duration_reaches(const Scenario& scenario, const Request& request) {
  constexpr std::size_t kSmallWatershed = 100;
  const std::optional<std::string> list = request.value("duration");
  if (auto named = reaches_named(scenario, "duration", list.value_or("all"))) return std::move(*named);
  const bool takes_all = list || scenario.reaches.size() <= kSmallWatershed;
  std::vector<std::size_t> reaches;
  for (std::size_t reach = 0; reach < scenario.reaches.size(); ++reach) {
    if (takes_all || !scenario.reaches[reach].downstream) reaches.push_back(reach);
  }
  return reaches;
}

/// Fills in what the study found, and returns its summary.
std::string allocate_by_method(Study& study, const SimulationOptions& output, UnitSystem units) {
  const ScenarioFile& input = study.input;
  if (input.method == AllocationMethod::optimal) {
    study.found = allocate_optimally(input.scenario, input.allocation, input.optimal, output);
    return optimal_summary(input.scenario, *study.optimal(), input.optimal, units);
  }
  study.found = allocate_top_down(input.scenario, input.allocation, output);
  return allocation_summary(input.scenario, *study.allocation(), units);
}

Outcome run_allocate(const Request& request) {
  Study study{"allocate", read_requested_scenario(request)};
  if (const std::optional<std::string> method = request.value("method")) {
    study.input.method = *method == name_of(AllocationMethod::optimal) ? AllocationMethod::optimal
                                                                       : AllocationMethod::top_down;
  }
  const std::vector<std::size_t> tabled = duration_reaches(study.scenario(), request);
  std::vector<std::size_t> kept = charted_reaches(study.scenario());
  kept.insert(kept.end(), tabled.begin(), tabled.end());
  if (!request.value("out")) kept.clear();  // Nothing would read their days.
  const SimulationOptions output{.daily_reaches = kept, .progress = request.progress};
  std::string summary = solve_as_reliably_as_asked(
      request, study, [&](Study& each) { return allocate_by_method(each, output, units_of(request)); });
  if (request.value("out")) {
    study.daily_loads = daily_loads(study.scenario(), *study.allocation());
    study.load_duration = load_duration(study.scenario(), *study.allocation());
    std::erase_if(study.load_duration,
                  [&](const DurationRow& row) { return !std::ranges::binary_search(tabled, row.reach); });
  }
  const ExitStatus status = study.met() ? ExitStatus::done : ExitStatus::not_met;
  return study_outcome(request, std::move(study), std::move(summary), status);
}

}  // namespace

Command allocate_command() {
  const Parameter method{"method",
                         "NAME",
                         "How the cuts are chosen; the scenario's by default",
                         ValueKind::text,
                         {"top-down", "optimal"}};
  const Parameter duration{"duration", "REACHES",
                           "For load_duration.csv: ids and tags with commas, all or none"};
  Command command{
      .name = "allocate",
      .help = "The load reductions that meet every endpoint, and the TMDL tables",
      .arguments = {scenario_argument()},
      .options = with_common_options({out_option(), method, duration, solver_option()}),
      .writes = with_land_files(
          {"report.html",       "tmdl.csv",       "reductions.csv",    "allocations.csv",   "cuts.csv",
           "wla_by_permit.csv", "shortfalls.csv", "structures.csv",    "subwatersheds.csv", "endpoints.csv",
           "budget.csv",        "result.json",    "results.geojson",   "tmdl.xlsx",         "scenario",
           "permit_limits.csv", "seasons.csv",    "load_duration.csv", "optimality.csv",    "binding.csv",
           "shares.csv",        "trading.csv",    "conflicts.csv",     "tmdl_by_flow.csv"}),
      .run = run_allocate};
  return with_reliability(std::move(command));
}

}  // namespace loadline
