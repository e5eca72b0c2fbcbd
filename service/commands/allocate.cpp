// loadline allocate
#include "service/commands/scenario_parameters.hpp"
#include "service/html/report.hpp"
#include "service/report/summary.hpp"

namespace loadline {
namespace {

Outcome run_allocate(const Request& request) {
  ScenarioFile input = read_requested_scenario(request);
  const SimulationOptions output{.daily_reaches = charted_reaches(input.scenario),
                                 .progress = request.progress};
  Allocation allocation = allocate_top_down(input.scenario, input.allocation, output);
  const ExitStatus status = allocation.met() ? ExitStatus::done : ExitStatus::not_met;
  std::string summary = allocation_summary(input.scenario, allocation, units_of(request));
  return study_outcome(request, {"allocate", std::move(input), std::move(allocation)}, std::move(summary),
                       status);
}

}  // namespace

Command allocate_command() {
  const Parameter method{"method", "NAME", "How the cuts are chosen", ValueKind::text, {"top-down"}};
  return {.name = "allocate",
          .help = "The load reductions that meet every endpoint, and the TMDL tables",
          .arguments = {scenario_argument()},
          .options = with_common_options({out_option(), method, solver_option()}),
          .writes = {"report.html", "tmdl.csv", "reductions.csv", "allocations.csv", "cuts.csv",
                     "wla_by_permit.csv", "shortfalls.csv", "structures.csv", "subwatersheds.csv",
                     "endpoints.csv", "budget.csv", "result.json", "scenario"},
          .run = run_allocate};
}

}  // namespace loadline
