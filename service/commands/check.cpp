// loadline check
#include "service/calibration/results.hpp"
#include "service/commands/ph_tmdl.hpp"
#include "service/commands/scenario_parameters.hpp"
#include "service/report/summary.hpp"

namespace loadline {
namespace {

Outcome run_check(const Request& request) {
  if (std::optional<Outcome> outcome = check_if_ph_tmdl(request)) return std::move(*outcome);
  const ScenarioFile input = read_requested_scenario(request);
  const UnitSystem units = units_of(request);
  return {.summary = check_summary(input, units) +
                     calibration::samples_summary(input, units, request.value("all-samples") == "true")};
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .help = "Report every mistake in a scenario; run nothing",
          .arguments = {scenario_argument()},
          .options = with_common_options(
              {{"all-samples", "", "List every sample that breaks a criterion", ValueKind::flag}}),
          .run = run_check};
}

}  // namespace loadline
