// What the commands that read a scenario have in common.
#pragma once

#include <initializer_list>

#include "service/commands/command.hpp"
#include "service/report/study.hpp"
#include "service/report/table.hpp"

namespace loadline {

Parameter scenario_argument();
Parameter out_option();
Parameter solver_option();
/// A command's `own` options, and then --units, --threads, --gauge and --gauge-area.
std::vector<Parameter> with_common_options(std::initializer_list<Parameter> own);

UnitSystem units_of(const Request& request);

/// The reaches that a list of ids and tags names, in the scenario's order; none stands for all of them.
std::optional<std::vector<std::size_t>> reaches_named(const Scenario& scenario, const std::string& option,
                                                      std::string_view list);

/// Reads the request's scenario, and passes on its warnings.
ScenarioFile read_requested_scenario(const Request& request);

/// With the study's files, if the request has a folder for them.
Outcome study_outcome(const Request& request, Study study, std::string summary, ExitStatus status);

}  // namespace loadline
