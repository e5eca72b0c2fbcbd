// loadline check
#include "service/commands/ph_tmdl.hpp"
#include "service/commands/scenario_parameters.hpp"
#include "service/report/summary.hpp"

namespace loadline {
namespace {

Outcome run_check(const Request& request) {
  if (std::optional<Outcome> outcome = check_if_ph_tmdl(request)) return std::move(*outcome);
  return {.summary = check_summary(read_requested_scenario(request), units_of(request))};
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .help = "Report every mistake in a scenario; run nothing",
          .arguments = {scenario_argument()},
          .options = with_common_options({}),
          .run = run_check};
}

}  // namespace loadline
